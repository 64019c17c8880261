//! Shows each reading of a dangling `else`.
//!
//! `cargo run --example ambiguity -- "if a then if b then go else stop"`

use std::process::ExitCode;

grammar_macro::grammar! {
    Statement -> "if" Name "then" Statement
               | "if" Name "then" Statement "else" Statement
               | "go" | "stop";
    Name      -> regex("[a-z]");
}

const MOST_SHOWN: usize = 10;

fn main() -> ExitCode {
    let input = std::env::args().nth(1).unwrap_or("if a then if b then go else stop".into());
    let forest = match GRAMMAR.parse(&input) {
        Ok(forest) => forest,
        Err(error) => {
            eprintln!("{}", error.report(&input));
            return ExitCode::FAILURE;
        }
    };
    println!("Readings: {}", forest.count());
    for ambiguity in forest.ambiguities() {
        println!("{ambiguity}");
    }
    for tree in forest.trees().take(MOST_SHOWN) {
        println!("\n{tree:#}");
    }
    ExitCode::SUCCESS
}
