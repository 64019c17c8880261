//! A parser's predicates, against a parser that backtracks and asks each as it comes to it.

use crate::{hooks, seeds};
use grammar_runtime::{Error, Node};
use std::collections::BTreeSet;
use support::random::{Dice, joined, seeded};
use support::{Paths, all_strings};

const RULES: usize = 3;

enum Item {
    Token(char),
    Predicate(usize, bool),
    End,
    Rule(usize),
    Group(Vec<Vec<Item>>),
    /// Any number of a token and more.
    Loop(Vec<Item>),
}

/// Nothing recurs on the left, since a rule begins only with later ones.
fn sequence(dice: &mut Dice, rule: usize, depth: usize, mut has_read: bool) -> Vec<Item> {
    let token = |dice: &mut Dice| Item::Token(['a', 'b'][dice(2)]);
    let mut items = Vec::new();
    for _ in 0..dice(4) {
        items.push(match dice(12) {
            0..3 => Item::Predicate(dice(3), dice(4) == 0),
            3 | 4 if has_read => Item::Rule(dice(RULES)),
            3..6 if rule + 1 < RULES => Item::Rule(rule + 1 + dice(RULES - rule - 1)),
            6 if depth > 0 => {
                Item::Group([(); 2].map(|()| sequence(dice, rule, 0, has_read)).into())
            }
            7 if depth > 0 => {
                Item::Loop([token(dice)].into_iter().chain(sequence(dice, rule, 0, true)).collect())
            }
            8 if dice(3) == 0 => Item::End,
            _ => token(dice),
        });
        has_read |= matches!(items.last(), Some(Item::Token(_)));
    }
    items
}

fn show(items: &[Item]) -> String {
    joined(items, " ", |item| match item {
        Item::Token(c) => format!("'{c}'"),
        Item::Predicate(number, is_negated) => {
            format!("{{{}p({number})}}?", ["", "!"][usize::from(*is_negated)])
        }
        Item::End => "EOF".into(),
        Item::Rule(rule) => format!("r{rule}"),
        Item::Group(inside) => format!("({})", joined(inside, " | ", |it| show(it))),
        Item::Loop(inside) => format!("({})*", show(inside)),
    })
}

/// Each way on from `at`, the first to be found first: where it ends, and its nodes. Token `n` is at `2n + 1`.
fn ways(rules: &[Vec<Vec<Item>>], items: &[Item], input: &[u8], at: usize) -> Vec<(usize, String)> {
    let Some((first, rest)) = items.split_first() else { return vec![(at, String::new())] };
    let nothing = |is_right: bool| Vec::from_iter(is_right.then(|| (at, String::new())));
    let any = |all: &[Vec<Item>]| {
        all.iter().flat_map(|it| ways(rules, it, input, at)).collect::<Vec<_>>()
    };
    let then = |heads: Vec<(usize, String)>, rest: &[Item]| -> Vec<(usize, String)> {
        let tails = |(at, head): (usize, String)| {
            ways(rules, rest, input, at)
                .into_iter()
                .map(move |(end, tail)| (end, head.clone() + &tail))
        };
        heads.into_iter().flat_map(tails).collect()
    };
    let heads = match first {
        &Item::Token(c) => {
            Vec::from_iter((input.get(at) == Some(&(c as u8))).then(|| (at + 1, c.into())))
        }
        &Item::Predicate(number, is_negated) => {
            nothing(hooks::holds(number, 2 * at + 1) != is_negated)
        }
        Item::End => nothing(at == input.len()),
        &Item::Rule(rule) => any(&rules[rule])
            .into_iter()
            .map(|(end, inside)| (end, format!("({rule}{inside})")))
            .collect(),
        Item::Group(inside) => any(inside),
        Item::Loop(inside) => {
            [then(ways(rules, inside, input, at), &items[..1]), nothing(true)].concat()
        }
    };
    then(heads, rest)
}

/// Also checks that it spans just its tokens, and that its children lie in it.
fn shape(node: Node<u32>, names: &[String]) -> String {
    let Some(rule) = node.rule() else { return node.text().into() };
    let tokens: Vec<_> =
        node.descendants().filter(|it| it.is_token()).map(|it| it.span()).collect();
    match tokens.first().zip(tokens.last()) {
        Some((first, last)) => assert_eq!(node.span(), first.start..last.end),
        None => assert_eq!(node.span().start, node.span().end),
    }
    assert!(
        node.children()
            .all(|it| node.span().start <= it.span().start && it.span().end <= node.span().end)
    );
    let inside: String = node.children().map(|it| shape(it, names)).collect();
    format!("({}{inside})", &names[rule as usize][1..])
}

#[test]
fn verdicts_trees_and_forests_are_those_of_backtracking() {
    let (mut accepted, mut mended) = (0, 0);
    for seed in seeds(180) {
        let dice = &mut seeded(seed);
        let rules: Vec<Vec<Vec<Item>>> = (0..RULES)
            .map(|rule| (0..2 + dice(2)).map(|_| sequence(dice, rule, 1, false)).collect())
            .collect();
        let rule = |(number, it): (usize, &Vec<Vec<Item>>)| {
            format!("r{number}: {};", joined(it, " | ", |it| show(it)))
        };
        let text = rules.iter().enumerate().map(rule).collect::<String>();
        let text = format!("grammar G; {text} unused: {{p(0)}}? 'a' 'b'; WS: ' ' -> skip;");
        let built =
            hooks::build("include \"G.g4\"; start r0;", &[("G.g4", text.as_bytes())]).unwrap();
        let (runner, names) = (hooks::runner(&built), &built.rule_names);
        for letters in all_strings("ab", 4) {
            let input = letters.chars().map(|c| format!(" {c}")).collect::<String>() + " ";
            let all = ways(&rules, &[Item::Rule(0)], letters.as_bytes(), 0);
            let all: Vec<String> =
                all.into_iter().filter(|it| it.0 == letters.len()).map(|it| it.1).collect();
            let tree = runner.tree(&input);
            assert_eq!(
                tree.as_ref().ok().map(|it| shape(it.root(), names)).as_ref(),
                all.first(),
                "{text}\n{input:?}"
            );
            assert_eq!(runner.check(&input).err(), tree.clone().err(), "{text}\n{input:?}");
            if let (Ok(forest), 1..50) = (runner.parse(&input), all.len()) {
                let ours: BTreeSet<String> =
                    forest.trees().map(|it| shape(it.root(), names)).collect();
                assert_eq!(ours, all.iter().cloned().collect(), "{text}\n{input:?}");
                assert!(forest.ambiguities().all(|it| input.get(it.span()).is_some()));
                accepted += 1;
            }
            if let (Err(Error::Syntax(error)), Ok(recovered)) =
                (tree, runner.0.recover(runner.job(Paths::All), input.as_bytes()))
            {
                assert_eq!(*recovered.mistakes()[0].error(), error, "{text}\n{input:?}");
                shape(recovered.tree().root(), names);
                mended += 1;
            } else if all.is_empty() {
                // Only a grammar with no sentences has no repair.
                assert!(runner.0.mistakes(input.as_bytes()).1.is_err(), "{text}\n{input:?}");
            }
        }
    }
    assert!(accepted > 500 && mended > 500, "{accepted} and {mended}");
}
