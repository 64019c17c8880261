//! A workbench that needs no rebuild: shows a grammar's conversion to Chomsky Normal Form step by
//! step, then the CYK table, the verdict, the tree and the derivation of an input.
//!
//! `cargo run --example explain -- examples/grammars/textbook.txt aab`

mod load;
mod steps;

use grammar_compiler::Built;
use grammar_runtime::__private::{Job, stack_scratch};
use grammar_runtime::Error;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: explain [--as NOTATION] [--start RULE] [--dot] FILE [INPUT]

  --as     abnf, bnf, nltk, gbnf, inline or textbook; by default the extension or the text decides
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
    let Some(built) = load::load(&options) else {
        return ExitCode::from(2);
    };
    match explain(&built, &options, &mut io::stdout().lock()) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(Error::Syntax(_))) => ExitCode::FAILURE,
        Ok(Err(_)) | Err(_) => ExitCode::from(2),
    }
}

fn heading(out: &mut dyn Write, title: &str) -> io::Result<()> {
    writeln!(out, "\n── {title} {}", "─".repeat(76_usize.saturating_sub(title.chars().count())))
}

fn explain(built: &Built, options: &Options, out: &mut dyn Write) -> io::Result<Result<(), Error>> {
    if !options.is_dot {
        steps::show(built.plain.clone(), out)?;
    }
    let Some(input) = &options.input else {
        return Ok(Ok(()));
    };
    let (program, forest_tables) = (built.tables.program(), built.tables.forest_tables());
    let job = Job::new(&program);
    let parsed = job.parse::<u32>(&forest_tables, input, stack_scratch::<4096>);
    if options.is_dot {
        match &parsed {
            Ok(forest) => writeln!(out, "{}", forest.tree().dot())?,
            Err(error) => eprintln!("{}", error.report(input)),
        }
        return Ok(parsed.map(drop));
    }

    heading(out, "The CYK table: a row for each length, a column for each start")?;
    match job.table(&built.tables.cnf_text(), input, stack_scratch::<4096>) {
        Ok(table) if table.symbol_count() == 0 => writeln!(out, "none: the input is empty")?,
        Ok(table) => writeln!(out, "{table}")?,
        Err(Error::Syntax(_)) => writeln!(out, "none: the input cannot be cut into tokens")?,
        Err(gave_up) => writeln!(out, "{gave_up}")?,
    }
    heading(out, "The verdict")?;
    let forest = match parsed {
        Ok(forest) => forest,
        Err(error) => {
            let verdict = if matches!(error, Error::Syntax(_)) { "rejected\n" } else { "" };
            writeln!(out, "{verdict}{}", error.report(input))?;
            return Ok(Err(error));
        }
    };
    writeln!(out, "accepted; derivations: {}", forest.count())?;
    forest.ambiguities().take(10).try_for_each(|ambiguity| writeln!(out, "{ambiguity}"))?;
    if forest.ambiguities().len() > 0 {
        built.tables.advice.iter().try_for_each(|advice| writeln!(out, "help: {advice}"))?;
    }
    let tree = forest.tree();
    heading(out, "The preferred tree")?;
    writeln!(out, "{tree:#}")?;
    heading(out, "Its leftmost derivation")?;
    writeln!(out, "{}", tree.leftmost_derivation())?;
    Ok(Ok(()))
}
