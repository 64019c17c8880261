//! Says whether its argument is a sentence of a small grammar of English.
//!
//! `cargo run --example sentence -- "she eats a fish with a fork"`

use grammar_macro::grammar;
use grammar_runtime::Error;
use std::process::ExitCode;

grammar! {
    S   -> NP VP;
    VP  -> VP PP | V NP | "eats";
    PP  -> P NP;
    NP  -> Det N | "she";
    V   -> "eats";
    P   -> "with";
    N   -> "fish" | "fork";
    Det -> "a";
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if words.is_empty() {
        eprintln!("usage: sentence \"she eats a fish with a fork\"");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match GRAMMAR.check(&input) {
        Ok(()) => {
            println!("accepted");
            ExitCode::SUCCESS
        }
        Err(error @ Error::Syntax(_)) => {
            println!("rejected\n{}", error.report(&input));
            ExitCode::FAILURE
        }
        Err(gave_up) => {
            eprintln!("{gave_up}");
            ExitCode::from(2)
        }
    }
}
