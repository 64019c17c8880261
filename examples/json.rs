//! Validates JSON of any size from a file or standard input, with a grammar in an ABNF file.
//!
//! `echo '{"a": [1, 2.5e3]}' | cargo run --example json`

use grammar_runtime::Error;
use std::process::ExitCode;
use std::{env, fs, io};

grammar_macro::grammar! {
    include "examples/grammars/json.abnf";
    start document;
}

fn main() -> ExitCode {
    let verdict = match env::args_os().nth(1) {
        Some(path) => fs::File::open(path).and_then(|file| GRAMMAR.check_reader(file)),
        None => GRAMMAR.check_buf_read(io::stdin().lock()),
    };
    match verdict {
        Ok(Ok(())) => println!("valid"),
        Ok(Err(Error::Syntax(error))) => {
            println!("invalid: {error}");
            return ExitCode::FAILURE;
        }
        Ok(Err(gave_up)) => return no_verdict(&gave_up),
        Err(unreadable) => return no_verdict(&unreadable),
    }
    ExitCode::SUCCESS
}

fn no_verdict(cause: &dyn std::error::Error) -> ExitCode {
    eprintln!("error: {cause}");
    ExitCode::from(2)
}
