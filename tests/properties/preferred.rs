//! `tree` and `tree_in` against the definition of the preferred tree.

use crate::{for_grammars, mutated};
use grammar_runtime::{Count, Error};
use support::random::{Dice, Grammar};
use support::{CrossCheck, Words, all_strings, build, compile_with, preferred};

fn rule_count(grammar: &Grammar) -> usize {
    compile_with(&grammar.to_string(), &[]).outline.rules.len()
}

pub fn sentences(grammar: &Grammar, dice: &mut Dice, sizes: &[usize]) -> Vec<String> {
    let sentence = |&size: &usize| grammar.sentence(dice, size).filter(|it| it.len() < size + 6);
    sizes.iter().filter_map(sentence).collect()
}

/// `grammar` with `keep` for some of its rules, and their numbers.
pub fn keeping(grammar: &Grammar, dice: &mut Dice) -> (String, Vec<u32>) {
    let rules = compile_with(&grammar.to_string(), &[]).outline.rules;
    let mut kept = vec![dice(rules.len()) as u32, dice(rules.len()) as u32];
    kept.dedup();
    let names: Vec<&str> = kept.iter().map(|&rule| rules[rule as usize].name.as_str()).collect();
    (format!("keep {}; {grammar}", names.join(", ")), kept)
}

#[test]
fn trees_match_their_definition_with_and_without_keep() {
    let (short, mut cyclic) = (all_strings("abc", 2), 0);
    for_grammars(500, |grammar, built, runner, dice| {
        let (binary, rules) = (preferred::binary(&built.plain), rule_count(grammar));
        let (source, kept) = keeping(grammar, dice);
        let with_keep = build(&source);
        let with_keep = CrossCheck::new(&with_keep);
        for input in sentences(grammar, dice, &[3, 5, 8]).iter().chain(&short) {
            assert_eq!(with_keep.check(input), runner.check(input), "{source}\n{input:?}");
            let Ok(tree) = runner.tree(input) else { continue };
            let expected = preferred::tree(&binary, rules, input);
            assert_eq!(preferred::flat(tree.root()), expected, "{grammar}\n{input:?}");
            let (tree, forest) = (with_keep.tree(input).unwrap(), with_keep.parse(input).unwrap());
            assert_eq!(
                preferred::flat(tree.root()),
                preferred::kept(&expected, &kept),
                "{source}\n{input:?}"
            );
            assert_eq!(
                (forest.tree(), forest.count()),
                (tree, runner.parse(input).unwrap().count())
            );
            cyclic += usize::from(forest.count() == Count::Infinite);
        }
    });
    assert!(cyclic > 200);
}

/// A forest drops no dominated entry, and only long input has many.
#[test]
fn long_inputs_get_the_forests_tree() {
    for_grammars(500, |grammar, _, runner, dice| {
        let (source, kept) = keeping(grammar, dice);
        let with_keep = build(&source);
        for input in sentences(grammar, dice, &[15, 25, 45]) {
            let tree = runner.parse(&input).unwrap().tree();
            assert_eq!(runner.tree(&input).as_ref(), Ok(&tree), "{grammar}\n{input}");
            assert_eq!(
                preferred::flat(CrossCheck::new(&with_keep).tree(&input).unwrap().root()),
                preferred::kept(&preferred::flat(tree.root()), &kept),
                "{source}\n{input}"
            );
        }
    });
}

#[test]
fn every_scratch_size_gives_the_tree_or_gives_up() {
    let mut used = [2048, 3072, 20_000].map(Words::new);
    for_grammars(120, |grammar, _, _, dice| {
        let source = if dice(2) == 0 { keeping(grammar, dice).0 } else { grammar.to_string() };
        try_scratch_sizes(grammar, &source, dice, &mut used);
    });
}

/// `source` has the rules of `grammar`. The `used` scratches come from other grammars.
pub fn try_scratch_sizes(grammar: &Grammar, source: &str, dice: &mut Dice, used: &mut [Words]) {
    let built = build(source);
    let runner = CrossCheck::new(&built);
    for sentence in sentences(grammar, dice, &[5, 20]) {
        for input in [mutated(&sentence, "abc", dice), sentence] {
            let expected = runner.tree(&input).map(|tree| preferred::flat(tree.root()));
            let answers = |scratch: &mut Words| {
                let result =
                    runner.tree_in(&input, scratch).map(|tree| preferred::flat(tree.root()));
                assert!(
                    result == expected || result == Err(Error::OutOfScratch),
                    "{source}\n{input}"
                );
                result == expected
            };
            for scratch in &mut *used {
                let words = scratch.words.len();
                let (fits_new, fits) = (answers(&mut Words::new(words)), answers(scratch));
                assert!(fits || !fits_new, "a used scratch of {words} words: {source}\n{input}");
                let peak = scratch.peak();
                assert!(!fits || answers(&mut Words::new(peak)), "{peak} words: {source}\n{input}");
            }
            let mut large = Words::new(1 << 18);
            assert!(answers(&mut large) && answers(&mut large));
            let peak = large.peak();
            assert!(answers(&mut Words::new(peak)), "{peak} words: {source}\n{input}");
            // The nodes alone take five words each, and a few more than the peak never hurt.
            let least = expected.as_ref().map_or(0, |nodes| 5 * nodes.len());
            let top = peak.min(20_000);
            for words in (0..300).chain((300..top).step_by(1 + top / 100)).chain(peak..peak + 3) {
                let has_answered = answers(&mut Words::new(words));
                assert!(words >= least || !has_answered, "{words} words: {source}\n{input}");
                assert!(words < peak || has_answered, "{words} words: {source}\n{input}");
            }
        }
    }
}
