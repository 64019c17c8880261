//! `prefer first` against a parser that backtracks.

use crate::preferred::{keeping, sentences, try_scratch_sizes};
use crate::seeds;
use grammar_compiler::Built;
use grammar_runtime::Count;
use support::preferred::{Flat, flat, kept};
use support::random::{Dice, Grammar, seeded};
use support::{CrossCheck, Words, backtrack, build, compile_with, messages};

/// Calls `test` with each random grammar that has first parses.
fn for_grammars(count: u64, mut test: impl FnMut(&Grammar, &Built, &mut Dice)) {
    for seed in seeds(count) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        let compilation = compile_with(&format!("prefer first; {grammar}"), &[]);
        match &compilation.built {
            Some(built) => test(&grammar, built, &mut dice),
            None => assert!(messages(&compilation).concat().contains("no first parse")),
        }
    }
}

/// With each rule's number as it is in its name.
fn renumbered(mut nodes: Vec<Flat>, built: &Built) -> Vec<Flat> {
    for rule in nodes.iter_mut().filter_map(|it| it.0.as_mut()) {
        *rule = built.rule_names[*rule as usize][1..].parse().unwrap();
    }
    nodes
}

#[test]
fn the_tree_is_that_of_the_first_parse() {
    let (mut ambiguous, mut not_longest) = (0, 0);
    for_grammars(2500, |grammar, built, dice| {
        let (runner, longest) = (CrossCheck::new(built), build(&grammar.to_string()));
        for input in sentences(grammar, dice, &[2, 4, 6, 9]) {
            let Some(expected) = backtrack::first_parse(grammar, &input) else { continue };
            let (tree, forest) = (runner.tree(&input).unwrap(), runner.parse(&input).unwrap());
            assert_eq!(renumbered(flat(tree.root()), built), expected, "{grammar}\n{input:?}");
            assert_eq!(forest.trees().next().as_ref(), Some(&tree), "{grammar}\n{input:?}");
            if forest.count() != Count::Exact(1) {
                let longest = CrossCheck::new(&longest);
                let longest = longest.parse(&input).unwrap();
                assert_eq!(longest.count(), forest.count());
                ambiguous += 1;
                not_longest += usize::from(flat(longest.tree().root()) != flat(tree.root()));
            }
        }
    });
    assert!(ambiguous > 500 && not_longest > 50, "{ambiguous} {not_longest}");
}

/// A forest drops no dominated entry, and only long input has many.
#[test]
fn long_inputs_get_the_forests_tree_with_and_without_keep() {
    for_grammars(1200, |grammar, built, dice| {
        let (source, rules) = keeping(grammar, dice);
        let (runner, with_keep) =
            (CrossCheck::new(built), build(&format!("prefer first; {source}")));
        for input in sentences(grammar, dice, &[5, 15, 30]) {
            let tree = runner.parse(&input).unwrap().tree();
            assert_eq!(runner.tree(&input).as_ref(), Ok(&tree), "{grammar}\n{input}");
            assert_eq!(
                flat(CrossCheck::new(&with_keep).tree(&input).unwrap().root()),
                kept(&flat(tree.root()), &rules),
                "{source}\n{input}"
            );
        }
    });
}

#[test]
fn every_scratch_size_gives_the_tree_or_gives_up() {
    let mut used = [2048, 3072, 20_000].map(Words::new);
    for_grammars(120, |grammar, _, dice| {
        let source = if dice(2) == 0 { keeping(grammar, dice).0 } else { grammar.to_string() };
        try_scratch_sizes(grammar, &format!("prefer first; {source}"), dice, &mut used);
    });
}
