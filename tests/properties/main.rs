//! Seeded property tests: each clever algorithm against a naive one.

mod antlr_lexer;
mod cache;
mod completion;
mod contextual;
mod engine;
mod first;
mod hooks;
mod large;
mod lexer;
mod loops;
mod navigation;
mod nested;
mod own_lexer;
mod parameters;
mod precedence;
mod predicates;
mod preferred;
mod questions;
mod readers;
mod recovery;
mod regular;
mod scratch;
mod trees;
mod views;

use support::CrossCheck;
use support::random::{Dice, Grammar, seeded};

/// Calls `test` with each of `count` random grammars. `PROPERTY_SCALE=100` tries 100 times as many.
fn for_grammars(
    count: u64,
    mut test: impl FnMut(&Grammar, &grammar_compiler::Built, &CrossCheck, &mut Dice),
) {
    for seed in seeds(count) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        let built = support::build(&grammar.to_string());
        test(&grammar, &built, &CrossCheck::new(&built), &mut dice);
    }
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// `text` with one character changed, added or dropped.
fn mutated(text: &str, alphabet: &str, dice: &mut Dice) -> String {
    let (mut chars, alphabet): (Vec<char>, Vec<char>) =
        (text.chars().collect(), alphabet.chars().collect());
    let at = dice(chars.len() + 1);
    let end = chars.len().min(at + dice(2));
    chars.splice(at..end, (dice(3) > 0).then(|| alphabet[dice(alphabet.len())]));
    chars.into_iter().collect()
}
