//! `grammar generate`.

use crate::arguments::Generate;
use crate::{Status, terminal};
use grammar_cli::runner::Runner;
use grammar_cli::text::on_one_line;
use grammar_compiler::plain::Terminal;
use serde_json::Value;
use std::io::{self, IsTerminal, Write};

pub fn generate(
    runner: &Runner<'_>,
    options: &Generate,
    out: &mut dyn Write,
) -> io::Result<Status> {
    let random = |number: u64| runner.generate(options.seed.wrapping_add(number), options.size);
    let sentences: Box<dyn Iterator<Item = Vec<u8>>> = match options {
        Generate { shortest: true, json: true, .. } if runner.sentences().next().is_some() => {
            Box::new(runner.sentences().map(String::into_bytes))
        }
        Generate { shortest: true, .. } => Box::new(runner.sentences().bytes()),
        _ => Box::new((0..).map_while(random)),
    };
    if options.shortest && runner.built.plain.terminals.iter().any(Terminal::has_many_members) {
        terminal::report("note: each class or pattern stands for at most three of its members");
    }
    let (is_terminal, mut has_some) = (io::stdout().is_terminal(), false);
    for sentence in sentences.take(options.count) {
        has_some = true;
        match (options.json, str::from_utf8(&sentence)) {
            (true, Ok(text)) => {
                writeln!(out, "{}", terminal::json(&Value::from(text).to_string()))?
            }
            (true, Err(_)) => {
                return Ok(terminal::fail(
                    "this grammar's sentences are not UTF-8, so JSON cannot hold them",
                ));
            }
            _ if is_terminal => writeln!(out, "{}", on_one_line(&sentence))?,
            // Whatever reads a pipe or a file needs the very bytes.
            _ => out.write_all(&[&sentence[..], b"\n"].concat())?,
        }
    }
    Ok(if has_some || options.count == 0 {
        Status::Fine
    } else {
        terminal::fail("found no sentence of this grammar")
    })
}
