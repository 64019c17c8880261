//! A workbench that needs no rebuild: shows a grammar's conversion to Chomsky Normal Form step by
//! step, then the CYK table, the verdict, the tree and the derivation of an input.
//!
//! `cargo run --example explain -- examples/grammars/textbook.txt aab`
//!
//! The `grammar explain` command runs the same code.

use grammar_cli::explain::{dot, explain};
use grammar_cli::load::{self, load_file};
use grammar_cli::runner::Runner;
use grammar_cli::text::printable;
use grammar_runtime::Error;
use std::io;
use std::process::ExitCode;

const USAGE: &str = "usage: explain [--as NOTATION] [--start RULE] [--dot] FILE [INPUT]

  --as     abnf, bnf, ebnf, gbnf, nltk, rfc, inline or textbook; by default the extension or the text decides
  --start  the rule to start from
  --dot    print only the tree, for Graphviz";

#[derive(Default)]
struct Options {
    notation: Option<String>,
    start: Option<String>,
    is_dot: bool,
    path: String,
    input: Option<String>,
}

fn options() -> Option<Options> {
    let (mut options, mut arguments) = (Options::default(), std::env::args().skip(1));
    let mut plain = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--as" => options.notation = Some(arguments.next()?),
            "--start" => options.start = Some(arguments.next()?),
            "--dot" => options.is_dot = true,
            "--help" | "-h" if plain.is_empty() => return None,
            _ => plain.push(argument),
        }
    }
    let mut plain = plain.into_iter();
    let options = Options { path: plain.next()?, input: plain.next(), ..options };
    (plain.next().is_none() && (options.input.is_some() || !options.is_dot)).then_some(options)
}

fn main() -> ExitCode {
    let Some(options) = options() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let Options { notation, start, is_dot, path, input } = options;
    let loaded = load_file(
        path.as_ref(),
        &load::Options { notation, start, is_lesson: true, ..load::Options::default() },
    );
    loaded.messages.iter().for_each(|message| eprintln!("{}", printable(&message.to_string())));
    let Some(built) = loaded.built else {
        return ExitCode::from(2);
    };
    let (runner, out) = (Runner::new(&built), &mut io::stdout().lock());
    let outcome = match input.as_deref() {
        Some(input) if is_dot => dot(&runner, input.as_bytes(), out),
        input => explain(&runner, input, out),
    };
    if let (Ok(Err(error)), Some(input), true) = (&outcome, &input, is_dot) {
        eprintln!("{}", error.report(input));
    }
    match outcome {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(Error::Syntax(_))) => ExitCode::FAILURE,
        Ok(Err(_)) | Err(_) => ExitCode::from(2),
    }
}
