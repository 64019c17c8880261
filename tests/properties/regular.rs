//! Differences, `token` rules and `%`, against the `regex` crate.

use crate::seeds;
use grammar_runtime::Count;
use regex::Regex;
use support::random::{Dice, seeded};
use support::{CrossCheck, all_strings, build};

/// A regular expression in the macro's notation and in the crate's. It may add to `rules`.
fn expression(depth: usize, rules: &mut Vec<String>, dice: &mut Dice) -> (String, String) {
    if depth == 0 {
        let leaves = [
            ("'a'", "a"),
            ("'b'", "b"),
            ("\"ab\"", "ab"),
            ("[^ 'a']", "[^a]"),
            (".", "."),
            ("()", ""),
        ];
        let (ours, theirs) = leaves[dice(leaves.len())];
        return (format!("({ours})"), format!("(?:{theirs})"));
    }
    let (a, x) = expression(dice(depth), rules, dice);
    let (b, y) = expression(depth - 1, rules, dice);
    let name = format!("R{}", rules.len());
    let mut rule = |text: String| {
        rules.push(format!("{name} -> {text};"));
        name.clone()
    };
    let (ours, theirs) = match dice(10) {
        0 | 1 => (format!("{a} {b}"), format!("{x}{y}")),
        2 | 3 => (format!("{a} | {b}"), format!("{x}|{y}")),
        4 => (format!("{a} {b}*"), format!("{x}{y}*")),
        5 => (format!("{a}{{1,3}} {b}?"), format!("{x}{{1,3}}{y}?")),
        6 => (format!("{a} % {b}"), format!("{x}(?:{y}{x})*")),
        7 => (rule(format!("{name} {a} | {b}")), format!("{y}{x}*")),
        8 => (rule(format!("{a} {name} | {b}")), format!("{x}*{y}")),
        _ => (rule(format!("{a} ({b} {name})?")), format!("{x}(?:{y}{x})*")),
    };
    (format!("({ours})"), format!("(?:{theirs})"))
}

fn whole(pattern: &str) -> Regex {
    Regex::new(&format!(r"\A{pattern}\z")).unwrap()
}

#[test]
fn a_difference_is_one_token_of_what_only_its_left_side_matches() {
    let (inputs, mut accepted) = (all_strings("abé", 4), 0);
    for seed in seeds(120) {
        let (mut dice, mut rules) = (seeded(seed), Vec::new());
        let [x, y, z] = [3, 2, 1].map(|depth| expression(depth, &mut rules, &mut dice));
        let rules =
            format!("allow duplicate; D -> {} - ({} - {}); {}", x.0, y.0, z.0, rules.join(" "));
        let [x, y, z] = [x, y, z].map(|it| whole(&it.1));
        let by_char = build(&format!("input chars; S -> '<' D '>'; {rules}"));
        let by_token = build(&format!("token T; S -> T; T -> '<' D '>'; {rules}"));
        let printed = build(&by_token.tables.cnf_source);
        for input in &inputs {
            let expected = x.is_match(input) && (!y.is_match(input) || z.is_match(input));
            let text = format!("<{input}>");
            for built in [&by_char, &by_token, &printed] {
                assert_eq!(CrossCheck::new(built).accepts(&text), expected, "{rules}\n{input}");
            }
            if expected {
                accepted += 1;
                let runner = CrossCheck::new(&by_char);
                assert_eq!(
                    runner.parse(&text).unwrap().count(),
                    Count::Exact(1),
                    "{rules}\n{input}"
                );
                let tree = runner.tree(&text).unwrap();
                let tokens = tree.root().descendants().filter(|it| it.is_token());
                let expected = ["<", input, ">"].into_iter().filter(|it| !it.is_empty());
                assert!(tokens.map(|it| it.text()).eq(expected), "{rules}\n{tree}");
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn a_separated_list_has_the_trees_of_the_repetition_that_it_stands_for() {
    let inputs = all_strings("ab", 5);
    for seed in seeds(40) {
        let (mut dice, mut rules) = (seeded(seed), Vec::new());
        let [x, y] = [1, 1].map(|depth| expression(depth, &mut rules, &mut dice).0);
        let [short, long] = [format!("{x} % {y}"), format!("{x} ({y} {x})*")]
            .map(|list| build(&format!("input chars; S -> {list}; {}", rules.join(" "))));
        for input in &inputs {
            let [ours, theirs] = [&short, &long]
                .map(|it| CrossCheck::new(it).parse(input).map(|forest| forest.count()).ok());
            assert_eq!(ours, theirs, "{x} % {y}\n{input}");
        }
    }
}
