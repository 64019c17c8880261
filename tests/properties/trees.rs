use crate::for_grammars;
use grammar_runtime::Count;
use std::collections::{BTreeMap, BTreeSet};
use support::{agree, all_strings};

#[test]
fn counts_and_trees_match_brute_force() {
    let inputs = all_strings("abc", 3);
    for_grammars(600, |grammar, _, runner, dice| {
        inputs.iter().for_each(|input| agree::trees(grammar, runner, input));
        for size in 4..10 {
            if let Some(sentence) = grammar.sentence(dice, size).filter(|it| it.len() < 11) {
                agree::trees(grammar, runner, &sentence);
            }
        }
    });
}

/// Without groups or repetitions, every choice shows in the tree.
#[test]
fn ambiguities_are_where_the_listed_trees_differ() {
    let (inputs, mut ambiguous) = (all_strings("ab", 4), 0);
    for_grammars(1500, |grammar, _, runner, _| {
        if grammar.to_string().contains(['(', '{']) {
            return;
        }
        for forest in inputs.iter().filter_map(|input| runner.parse(input).ok()) {
            let Count::Exact(count @ ..200) = forest.count() else { continue };
            let trees: Vec<_> = forest.trees().collect();
            assert!((0..trees.len()).all(|at| !trees[..at].contains(&trees[at])), "{grammar}");
            let mut ways = BTreeMap::<_, BTreeSet<_>>::new();
            for node in trees.iter().flat_map(|tree| tree.root().descendants()) {
                let cuts: Vec<usize> = node.children().map(|child| child.span().end).collect();
                ways.entry((node.rule(), node.span().start, node.span().end))
                    .or_default()
                    .insert((node.alternative(), cuts));
            }
            ways.retain(|_, ways| ways.len() > 1);
            let found =
                forest.ambiguities().map(|it| (Some(it.rule()), it.span().start, it.span().end));
            assert_eq!(
                found.collect::<BTreeSet<_>>(),
                ways.into_keys().collect(),
                "{grammar}\n{}",
                trees[0]
            );
            ambiguous += usize::from(count > 1);
        }
    });
    assert!(ambiguous > 100);
}
