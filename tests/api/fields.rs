//! `tree`, `tree_in`, `keep` and `find`.

use crate::{grammar_in, json, on_a_small_stack};
use grammar_runtime::{Count, Error, Node, Scratch};
use std::collections::HashSet;

grammar_in!(call: keep Name, Arguments; Call -> Name "(" Arguments ")";
    Arguments -> (Value ("," Value)*)?; Value -> Name | Call; Name -> regex("[a-z]+"););

#[test]
fn keep_leaves_the_root_and_the_kept_rules_even_where_they_are_empty() {
    let expected = "(Call (Name) (Arguments (Name) (Name) (Arguments)))";
    let mut scratch = Scratch::<4096>::new();
    assert_eq!(call::GRAMMAR.tree("f(x, g( ))").unwrap().to_string(), expected);
    assert_eq!(call::GRAMMAR.tree_in("f(x, g( ))", &mut scratch).unwrap().to_string(), expected);
    assert_eq!(call::GRAMMAR.parse("f(x, g( ))").unwrap().tree().to_string(), expected);
}

#[test]
fn find_looks_at_a_node_and_under_it_parents_first() {
    use call::Rule;
    let tree = call::GRAMMAR.tree("f(x, g( ))").unwrap();
    let (root, arguments) = (tree.root(), tree.root().find(Rule::Arguments).unwrap());
    assert!(root.find_all(Rule::Name).map(Node::text).eq(["f", "x", "g"]));
    assert!(arguments.find_all(Rule::Arguments).map(Node::span).eq([2..9, 7..7]));
    assert_eq!(arguments.find(Rule::Name).map(Node::text), Some("x"));
    assert_eq!(root.find(Rule::Call).map(Node::span), Some(0..10));
    assert!(root.find(Rule::Value).is_none() && arguments.find(Rule::Call).is_none());
}

#[test]
fn an_empty_node_lies_where_it_would_with_nothing_left_out() {
    grammar_in!(marks: keep Mark; S -> "a" Hidden Mark; Hidden -> Mark "b"; Mark -> (););
    let tree = marks::GRAMMAR.tree(" a  b  ").unwrap();
    assert!(tree.root().descendants().map(Node::span).eq([1..5, 4..4, 5..5]));
}

#[test]
fn keep_changes_no_count_and_no_ambiguity() {
    grammar_in!(sums: keep N; E -> E '+' E | N Gap; N -> 'n'; Gap -> ' '? ' '?;);
    let forest = sums::GRAMMAR.parse("n+n +n").unwrap();
    assert_eq!((forest.count(), forest.trees().count()), (Count::Exact(4), 4));
    assert!(forest.ambiguities().map(|it| it.rule()).eq([sums::Rule::E, sums::Rule::Gap]));
    assert!(forest.trees().all(|tree| tree.to_string() == "(E (N) (N) (N))"));
}

#[test]
fn nothing_is_made_under_a_rule_that_holds_nothing_kept() {
    let rules: String = (0..60).map(|n| format!("R{n} -> R{0} R{0};", n + 1)).collect();
    let built = support::build(&format!("keep A; S -> R0 A R0; A -> 'a'; {rules} R60 -> ();"));
    let runner = support::CrossCheck::new(&built);
    assert_eq!(runner.tree("a").unwrap().to_string(), "(S (A))");
    assert_eq!(runner.parse("a").unwrap().tree().to_string(), "(S (A))");

    // The memory does not grow with the text that is skipped.
    grammar_in!(quoted: keep Key; S -> Key '=' Text; Key -> 'a'..='z'+; Text -> '"' ('a'..='z' | Text)* '"';);
    let (input, mut scratch) = (format!("k=\"{}\"", "a".repeat(100_000)), Scratch::<2048>::new());
    assert_eq!(quoted::GRAMMAR.tree_in(&input, &mut scratch).unwrap().to_string(), "(S (Key))");
}

#[test]
fn a_grammar_of_bytes_has_trees_of_input_that_is_not_utf8() {
    grammar_in!(frame: input bytes; keep Name, Body; Frame -> Name b'\xFF' Body; Name -> [^ b'\xFF']*; Body -> .*;);
    let input: &[u8] = b"caf\xC3\xA9\xFF\x00\xFE";
    let mut scratch = Scratch::<2048>::new();
    let (on_heap, in_scratch) =
        (frame::GRAMMAR.tree(input).unwrap(), frame::GRAMMAR.tree_in(input, &mut scratch).unwrap());
    for root in [on_heap.root(), in_scratch.root()] {
        let fields: Vec<_> = root.children().map(|node| (node.bytes(), node.text())).collect();
        assert_eq!(fields, [("café".as_bytes(), "café"), (b"\x00\xFE", "\u{FFFD}")]);
    }
    let Err(Error::Syntax(error)) = call::GRAMMAR.tree(b"f(\xFF)") else { panic!() };
    assert_eq!(error.kind(), grammar_runtime::SyntaxErrorKind::InvalidUtf8);
}

#[test]
fn text_outlives_the_scratch_and_the_scratch_serves_any_call() {
    let mut scratch = Scratch::<{ 64 << 10 }>::new();
    let mut name = |input| {
        Ok::<_, Error>(
            call::GRAMMAR.tree_in(input, &mut scratch)?.root().children().next().unwrap().text(),
        )
    };
    assert_eq!(
        [name("f()"), name("gg(x)"), name("f(")],
        [Ok("f"), Ok("gg"), call::GRAMMAR.check("f(").map(|()| "")]
    );
    assert_eq!(json::GRAMMAR.check_in("[1]", &mut scratch), Ok(()));
    assert_eq!(
        json::GRAMMAR.tree_in("[1]", &mut scratch).unwrap().to_string(),
        json::GRAMMAR.tree("[1]").unwrap().to_string()
    );
    assert_eq!(
        call::GRAMMAR.tree_in("f()", &mut Scratch::<64>::new()).err(),
        Some(Error::OutOfScratch)
    );
}

#[test]
fn long_and_deep_input_needs_little_stack() {
    grammar_in!(list: keep Item; List -> Item ',' List | Item; Item -> 'a'..='z'+;);
    on_a_small_stack(|| {
        let input = "ab,".repeat(100_000) + "c";
        let tree = list::GRAMMAR.tree(&input).unwrap();
        assert_eq!(tree.root().children().count(), 100_001);
        let input = "[".repeat(50_000) + &" ".repeat(50_000) + &"]".repeat(50_000);
        assert_eq!(
            json::GRAMMAR.tree(&input).unwrap().root().find_all(json::Rule::Array).count(),
            50_000
        );
    });
}

#[test]
fn a_forest_holds_two_thousand_ambiguous_spaces() {
    let input = format!("[{}]", " ".repeat(2000));
    assert_eq!(json::GRAMMAR.parse(&input).unwrap().count(), Count::Exact(2001));
}

#[test]
fn a_drawing_shows_the_text_of_a_kept_rule() {
    let tree = call::GRAMMAR.tree("f()").unwrap();
    assert_eq!(format!("{tree:#}"), "Call\n├─ Name \"f\"\n└─ Arguments");
}

#[test]
fn a_node_equals_only_itself() {
    let (tree, other) =
        (json::GRAMMAR.tree("[1,1]").unwrap(), json::GRAMMAR.tree("[1,1]").unwrap());
    let nodes = || tree.root().descendants();
    assert!(nodes().eq(nodes()) && tree == other && tree.root() != other.root());
    assert_eq!(nodes().chain(nodes()).collect::<HashSet<_>>().len(), nodes().len());
}

#[test]
fn a_tree_in_a_scratch_draws_as_one_on_the_heap() {
    let mut scratch = Scratch::<4096>::new();
    let drawn = call::GRAMMAR.tree_in("f()", &mut scratch).unwrap().dot().to_string();
    assert_eq!(drawn, call::GRAMMAR.tree("f()").unwrap().dot().to_string());
}
