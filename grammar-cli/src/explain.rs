//! Shows a grammar's conversion to Chomsky Normal Form step by step, and then the CYK table, the
//! verdict, the tree and the derivation of an input.

use crate::runner::Runner;
use crate::steps::{self, Step};
use crate::text::printable;
use grammar_runtime::Error;
use std::fmt::Display;
use std::io::{self, Write};

const WIDTH: usize = 76;
const AMBIGUITIES_SHOWN: usize = 10;

/// Writes lines in which a user's text stays text.
struct Page<'a>(&'a mut dyn Write);

impl Page<'_> {
    fn line(&mut self, text: impl Display) -> io::Result<()> {
        writeln!(self.0, "{}", printable(&text.to_string()))
    }

    fn heading(&mut self, title: &str) -> io::Result<()> {
        self.line(format_args!(
            "\n── {title} {}",
            "─".repeat(WIDTH.saturating_sub(title.chars().count()))
        ))
    }

    fn step(&mut self, Step { title, notes, lines }: &Step) -> io::Result<()> {
        self.heading(title)?;
        if !notes.is_empty() {
            self.line(notes.join("\n") + "\n")?;
        }
        if lines.is_empty() {
            self.line("Nothing changes.")?;
        }
        let width = lines.iter().map(|line| line.name.chars().count()).max().unwrap_or(0);
        lines.iter().try_for_each(|it| {
            self.line(format_args!("{} {:width$} -> {}", it.mark, it.name, it.sides))
        })
    }
}

/// The inner result is the verdict on `input`.
pub fn explain(
    runner: &Runner<'_>,
    input: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<Result<(), Error>> {
    let mut page = Page(out);
    steps::convert(&mut runner.built.plain.clone()).iter().try_for_each(|step| page.step(step))?;
    let Some(input) = input else {
        return Ok(Ok(()));
    };
    page.heading("The CYK table: a row for each length, a column for each start")?;
    match runner.table(input) {
        Ok(table) if table.symbol_count() == 0 => page.line("none: the input is empty")?,
        Ok(table) => page.line(table)?,
        Err(Error::Syntax(_)) => page.line("none: the input cannot be cut into tokens")?,
        Err(gave_up) => page.line(gave_up)?,
    }
    page.heading("The verdict")?;
    let forest = match runner.parse(input) {
        Ok(forest) => forest,
        Err(error) => {
            let verdict = if matches!(error, Error::Syntax(_)) { "rejected\n" } else { "" };
            page.line(format_args!("{verdict}{}", error.report(input)))?;
            return Ok(Err(error));
        }
    };
    page.line(format_args!("accepted; derivations: {}", forest.count()))?;
    forest.ambiguities().take(AMBIGUITIES_SHOWN).try_for_each(|ambiguity| page.line(ambiguity))?;
    if forest.ambiguities().len() > 0 {
        runner
            .built
            .tables
            .advice
            .iter()
            .try_for_each(|advice| page.line(format_args!("help: {advice}")))?;
    }
    let tree = forest.tree();
    page.heading("The preferred tree")?;
    page.line(format_args!("{tree:#}"))?;
    page.heading("Its leftmost derivation")?;
    page.line(tree.leftmost_derivation())?;
    Ok(Ok(()))
}

/// Writes only the tree, for Graphviz.
pub fn dot(
    runner: &Runner<'_>,
    input: &[u8],
    out: &mut dyn Write,
) -> io::Result<Result<(), Error>> {
    match runner.tree(input) {
        Ok(tree) => Page(out).line(tree.dot()).map(Ok),
        Err(error) => Ok(Err(error)),
    }
}
