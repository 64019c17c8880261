//! `languages LANGUAGE FILE` prints the file's tree as JSON, or else every mistake in it.

use grammar_runtime::{Error, Grammar, Rules};
use languages::{go, java, javascript, lua, postgresql, python, rust};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: languages go|java|javascript|lua|postgresql|python|rust FILE";

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

/// Whether the file is accepted.
fn run(arguments: &[String]) -> Result<bool, Box<dyn std::error::Error>> {
    let [language, path] = arguments else { return Err(USAGE.into()) };
    let input = std::fs::read(path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    match &**language {
        "go" => show(go::GRAMMAR, &input),
        "java" => show(java::GRAMMAR, &input),
        "javascript" => show(javascript::GRAMMAR, &input),
        "lua" => show(lua::GRAMMAR, &input),
        "postgresql" => show(postgresql::GRAMMAR, &input),
        "python" => show(python::GRAMMAR, &input),
        "rust" => show(rust::GRAMMAR, &input),
        _ => Err(USAGE.into()),
    }
}

fn show<R: Rules>(grammar: Grammar<R>, input: &[u8]) -> Result<bool, Box<dyn std::error::Error>> {
    let recovered = grammar.recover(input)?;
    for mistake in recovered.mistakes() {
        eprintln!("{}\nhelp: {}", Error::Syntax(*mistake.error()).report(input), mistake.repair());
    }
    if recovered.mistakes().is_empty() {
        let mut out = BufWriter::new(io::stdout().lock());
        writeln!(out, "{}", recovered.tree().root().json())?;
        out.flush()?;
    }
    Ok(recovered.mistakes().is_empty())
}
