use super::*;
use crate::encode::{self, Engine};
use crate::read::Files;

fn built(source: &str) -> crate::Built {
    crate::compile(source.parse().unwrap(), Files::default()).0.built.unwrap()
}

fn reason(source: &str) -> String {
    match &built(source).tables.engines[0] {
        Engine::Chart(reason) => reason.clone(),
        other => panic!("{source} runs on {other:?}"),
    }
}

#[test]
fn the_worked_example_is_what_is_built() {
    let printed = encode::print_automaton(&built("S -> '(' S* ')';").plain).unwrap();
    assert_eq!(printed, include_str!("example.txt"));
}

#[test]
fn states_that_behave_alike_are_merged() {
    let states =
        |source: &str| encode::print_automaton(&built(source).plain).unwrap().lines().count();
    // One state for the letters, and one after the end.
    assert_eq!(states("S -> ('a'* 'a'*)* | 'a' S;"), 2);
    assert_eq!(states("S -> 'a'{3};"), 4);
}

#[test]
fn each_obstacle_is_told_in_the_users_rule_names() {
    let mirror = reason("Top -> '[' Mirror ']'; Mirror -> 'a' Mirror 'a' | 'b' Mirror 'b' | ();");
    assert_eq!(mirror, "`Mirror` nests, and the input so far does not always say how deeply");
    let window = reason("Top -> .* <the-window>; <the-window> -> 'a' .{20};");
    assert_eq!(window, "it would have too many states, most of all in `the-window`");

    let rules: String = (0..150).map(|n| format!("R{n} -> 'a' R{} 'b' | 'c';", n + 1)).collect();
    let deep = reason(&format!("{rules} R150 -> 'c';"));
    assert!(
        deep.starts_with("`R") && deep.ends_with("` lies under too many unfinished rules"),
        "{deep}"
    );
    assert!(reason("S -> 'a'{1,11000};").contains("too many rules"));
}

#[test]
fn the_order_of_the_starts_does_not_matter() {
    let rules =
        "Wide -> .* 'a' .{20}; Wider -> .* 'b' .{21}; Fits -> .* 'c' .{8}; Nest -> '(' Nest* ')';";
    let engines = |starts: &str| built(&format!("start {starts}; {rules}")).tables.engines;
    let (forward, mut backward) =
        (engines("Wide, Wider, Fits, Nest"), engines("Nest, Fits, Wider, Wide"));
    backward.reverse();
    assert_eq!(forward, backward);
    assert_eq!(forward[2..], [Engine::FiniteAutomaton, Engine::PushdownAutomaton]);
}

#[test]
fn only_the_starts_that_overflow_the_table_lose_their_automaton() {
    let chain = |length: u32| {
        let node = |number: u32| {
            let next = if number + 1 < length { number + 1 } else { NONE };
            Node { role: Role::State, edges: [vec![next], vec![NONE; 399]].concat() }
        };
        Ok(((0..length).map(node).collect(), 0))
    };
    let mut parts = [chain(500), Err(Obstacle::TooManyRules), chain(200), chain(400)];
    drop_largest(&mut parts, &[0, 1, 2, 3]);
    let outcomes = parts.map(|part| part.err());
    assert_eq!(outcomes, [Some(Obstacle::TableTooLarge), Some(Obstacle::TooManyRules), None, None]);
}
