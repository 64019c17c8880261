//! Any bytes, in any notation, compile or give an error. What compiles, runs.

#![no_main]

use grammar_compiler::read::NOTATIONS;
use grammar_runtime::Error;
use support::{CrossCheck, compile_with, messages};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_first() else { return };
    let notation = NOTATIONS.get(usize::from(choice) % (NOTATIONS.len() + 1));
    let compilation = match notation.map(|it| it.name) {
        Some(notation) => compile_with(&format!("include \"g\" as {notation};"), &[("g", text)]),
        // Only what rustc would hand to the macro, and nothing that reads the disk.
        None => match str::from_utf8(text) {
            Ok(source) if !source.contains("inc") => {
                let Ok(_) = source.parse::<proc_macro2::TokenStream>() else { return };
                compile_with(source, &[])
            }
            _ => return,
        },
    };
    let messages = messages(&compilation);
    let Some(built) = compilation.built else {
        return assert!(!messages.is_empty());
    };
    let runner = CrossCheck::new(&built);
    for input in text.split(|byte| b"\"'".contains(byte)).take(8) {
        let result = runner.check(&input[..input.len().min(30)]);
        // An ANTLR lexer gives up on modes that only lead to each other.
        assert!(matches!(result, Ok(()) | Err(Error::Syntax(_) | Error::TooDeep)));
    }
});
