//! The fuzzer's bytes choose a grammar and inputs, and every engine is held to the reference.

#![no_main]

use support::random::Grammar;
use support::{CrossCheck, agree, build};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = data.iter();
    let dice = &mut |bound: usize| bytes.next().map_or(0, |&byte| usize::from(byte) % bound);
    let grammar = Grammar::random(dice);
    let built = build(&grammar.to_string());
    let runner = CrossCheck::new(&built);

    let size = 1 + dice(90);
    let sentence = grammar.sentence(dice, size).filter(|it| it.len() < 150).unwrap_or_default();
    let noise: String = (0..dice(6)).map(|_| ['a', 'b', 'c', 'd'][dice(4)]).collect();
    let (before, after) = sentence.split_at(dice(sentence.len() + 1));
    for input in [format!("{before}{noise}{after}"), format!("{before}{noise}"), sentence] {
        if input.len() < 25 {
            agree::verdict(&grammar, &runner, &input);
        }
        if input.len() < 9 {
            agree::trees(&grammar, &runner, &input);
        }
        let words = dice(256) * (1 + dice(16));
        agree::stream(&runner, input.as_bytes(), words, dice);
    }
});
