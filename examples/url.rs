//! Splits a URL into its fields, with no allocation.
//!
//! `cargo run --example url -- "https://me@example.org:8080/a/b?c=d#e"`

use grammar_runtime::Scratch;
use std::process::ExitCode;

grammar_macro::grammar! {
    include "examples/grammars/url.abnf";
    start url;
    keep scheme, user, host, port, path, query, fragment;
}

fn main() -> ExitCode {
    let url = std::env::args().nth(1).unwrap_or("https://me@example.org:8080/a/b?c=d#e".into());
    // It also remembers steps, so a server would keep it from one URL to the next.
    let mut scratch = Scratch::<{ 32 << 10 }>::new();
    match GRAMMAR.tree_in(&url, &mut scratch) {
        Ok(tree) => {
            for field in tree.root().children() {
                println!("{}: {}", field.rule().map_or("", Rule::name), field.text());
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.report(&url));
            ExitCode::FAILURE
        }
    }
}
