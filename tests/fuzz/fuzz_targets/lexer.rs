//! The fuzzer's bytes choose regexes and a `skip` pattern. They give an error, or a lexer that ends
//! and that reads a stream as it reads the whole input.

#![no_main]

use support::random::Dice;
use support::{CrossCheck, agree, compile_with, messages};

fn pattern(depth: usize, dice: &mut Dice) -> String {
    const LEAVES: [&str; 8] = ["a", "b", "é", " ", ".", "[^a]", "[a&&b]", ""];
    if depth == 0 {
        return LEAVES[dice(LEAVES.len())].to_owned();
    }
    let (left, right) = (pattern(dice(depth), dice), pattern(depth - 1, dice));
    format!("(?:{left}{}{right}){}", ["", "|"][dice(2)], ["", "", "?", "*", "+", "{2}"][dice(6)])
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = data.iter();
    let dice = &mut |bound: usize| bytes.next().map_or(0, |&byte| usize::from(byte) % bound);
    let [skip, first, second] = [(); 3].map(|()| format!("regex({:?})", pattern(dice(4), dice)));
    let mode = ["tokens", "contextual"][dice(2)];
    let source =
        format!("input {mode}; skip {skip}; S -> ({first} \"ab\"? | {second} - {first})*;");
    let compilation = compile_with(&source, &[]);
    let Some(built) = &compilation.built else {
        return assert!(!messages(&compilation).is_empty());
    };
    let input: String = (0..dice(40)).map(|_| ['a', 'b', 'é', ' '][dice(4)]).collect();
    agree::stream(&CrossCheck::new(built), input.as_bytes(), 4096, dice);
});
