//! Grammars large enough for sets of predictions of several words, and for lists of several batches.

use crate::{mutated, seeds};
use support::random::{Grammar, seeded};
use support::{CrossCheck, agree, build, preferred};

/// The chart's table begins with its numbers of symbols and of wanted ones, then this.
fn prediction_words(built: &grammar_compiler::Built) -> u32 {
    u32::from_le_bytes(built.tables.chart.wide[8..12].try_into().unwrap())
}

#[test]
fn large_grammars_match_brute_force() {
    let (mut widest, mut accepted) = (0, 0);
    for seed in seeds(12) {
        let dice = &mut seeded(seed);
        let grammar = Grammar::large(dice, [20, 60, 150][seed as usize % 3]);
        let built = build(&grammar.to_string());
        let (runner, binary) = (CrossCheck::new(&built), preferred::binary(&built.plain));
        widest = widest.max(prediction_words(&built));
        for size in [2, 4, 6, 8, 12, 40] {
            let Some(sentence) = grammar.sentence(dice, size).filter(|it| it.len() < 60) else {
                continue;
            };
            assert!(runner.accepts(&sentence), "{grammar}\n{sentence}");
            let other = mutated(&sentence, "abcd", dice);
            agree::stream(&runner, other.as_bytes(), 1 << 17, dice);
            if sentence.len() < 12 {
                agree::verdict(&grammar, &runner, &other);
                let tree = runner.tree(&sentence).unwrap();
                assert_eq!(
                    preferred::flat(tree.root()),
                    preferred::tree(&binary, grammar.0.len(), &sentence)
                );
                assert_eq!(runner.parse(&sentence).unwrap().tree(), tree);
                accepted += 1;
            }
        }
    }
    assert!(widest > 2 && accepted > 20, "{widest} words, {accepted} sentences");
}

/// One symbol begins 200 rules and one column has 200 entries, of which only a late one goes on.
#[test]
fn every_batch_of_a_long_list_is_read() {
    let tails: Vec<String> =
        (0..200).map(|n| format!("{n:08b}").replace('0', "a").replace('1', "b")).collect();
    let rules: String = (0..200)
        .map(|n| format!("S -> 'c' T{n} '{}'; T{n} -> 'c' \"{}\";", ['a', 'b'][n % 2], tails[n]))
        .collect();
    let built = build(&format!("input chars; {rules}"));
    let runner = CrossCheck::new(&built);
    for (n, tail) in tails.iter().enumerate() {
        let verdicts = ['a', 'b'].map(|last| runner.accepts(format!("cc{tail}{last}")));
        assert_eq!(verdicts, [n % 2 == 0, n % 2 == 1], "{n}");
    }
}
