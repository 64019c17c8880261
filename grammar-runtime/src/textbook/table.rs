//! The CYK triangle of an input, with names, and how it is printed.

use super::triangle::{Triangle, cell_number, spans};
use crate::engine::{Budget, Chart};
use crate::error::{Error, Escaped};
use crate::input::{Lexer, Stop};
use crate::run::Job;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use grammar_tables::{Class, CnfText};
use unicode_width::UnicodeWidthStr;

/// The classic CYK table of an input, from [`Grammar::table`](crate::Grammar::table).
///
/// A cell holds every symbol of [`cnf`](crate::Grammar::cnf) that derives a span. The table displays
/// as a triangle above the input, with a row for each length and a column for each start.
///
/// ```
/// grammar_macro::grammar! { S -> A B; A -> 'a'; B -> 'b'; }
///
/// let table = GRAMMAR.table("ab")?;
/// assert!(table.is_accepted());
/// assert!(table.cell(0..1).eq(["A"]));
/// assert_eq!(table.to_string(), "2 │ S0 │\n1 │ A  │ B │\n    a    b");
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table<'i> {
    input: Vec<&'i [u8]>,
    /// The names in every cell, and where each cell's are.
    names: Vec<&'i str>,
    cells: Vec<Range<usize>>,
    is_accepted: bool,
}

impl<'i> Table<'i> {
    /// The longest input that gets a table, in tokens, characters or bytes.
    pub const MAX_SYMBOLS: usize = 64;

    /// The number of symbols in the input.
    #[must_use]
    pub fn symbol_count(&self) -> usize {
        self.input.len()
    }

    /// The names of the symbols that derive `span`, which counts input symbols, not bytes. There are
    /// none for a span that is empty or past the end.
    pub fn cell(&self, span: Range<usize>) -> impl Iterator<Item = &'i str> + '_ {
        let is_cell = !span.is_empty() && span.end <= self.input.len();
        let names = is_cell.then(|| self.cells[cell_number(self.input.len(), span)].clone());
        self.names[names.unwrap_or_default()].iter().copied()
    }

    /// Whether the start symbol derives the whole input.
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }
}

/// The table of `text`.
pub fn table<'i>(
    job: &Job<'_, impl Lexer, Chart<'_>>,
    cnf: &CnfText<'i>,
    text: &'i str,
) -> Result<Table<'i>, Error> {
    let (tables, text) = (job.pipeline.machine.tables, text.as_bytes());
    let mut classes = [Class::UNKNOWN; Table::MAX_SYMBOLS];
    let (mut symbol_spans, mut count) = ([const { 0..0 }; Table::MAX_SYMBOLS], 0);
    let outcome = job.pipeline.cut(text, &mut |class, span| {
        if count < Table::MAX_SYMBOLS {
            (classes[count], symbol_spans[count]) = (class, span);
        }
        count += 1;
        count <= Table::MAX_SYMBOLS
    });
    if count > Table::MAX_SYMBOLS {
        return Err(Error::TooLong);
    }
    let mut work = outcome.map_err(|stop| match stop {
        Stop::GaveUp(reason) => reason.into(),
        // Only a parser knows what was expected.
        Stop::Rejected(..) => job.check(text).expect_err("a sentence can be cut into symbols"),
    })?;
    let budget = &mut Budget(job.pipeline.limits.tree_heap());
    let triangle = Triangle::fill(tables, &classes[..count], &mut work, budget)?;
    let Chart { start, start_is_nullable, .. } = job.pipeline.machine;
    let is_accepted =
        if count == 0 { start_is_nullable } else { triangle.cell(0..count)[start.index()] };

    let mut table = Table { input: Vec::new(), names: Vec::new(), cells: Vec::new(), is_accepted };
    let mut names: Vec<&str> = budget.filled("", tables.symbols)?;
    names.iter_mut().zip(cnf.names.lines()).for_each(|(slot, name)| *slot = name);
    for span in &symbol_spans[..count] {
        budget.push(&mut table.input, &text[span.clone()])?;
    }
    for span in spans(count) {
        let first = table.names.len();
        for symbol in triangle.symbols(span) {
            budget.push(&mut table.names, names[symbol.index()])?;
        }
        table.names[first..].sort_unstable();
        budget.push(&mut table.cells, first..table.names.len())?;
    }
    Ok(table)
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = |symbol: &&[u8]| match Escaped(symbol).to_string() {
            text if text.trim() == text => text,
            text => format!("\"{text}\""),
        };
        let text = |span: Range<usize>| match &self.cell(span).collect::<Vec<_>>()[..] {
            [] => "-".into(),
            names => names.join(", "),
        };
        let row = |length: usize| {
            (length..=self.input.len()).map(|end| text(end - length..end)).collect()
        };
        let input: Vec<String> = self.input.iter().map(label).collect();
        let rows: Vec<Vec<String>> = (1..=self.input.len()).map(row).collect();
        let widest = |start| {
            rows.iter()
                .chain([&input])
                .filter_map(|row| row.get(start))
                .map(|cell: &String| cell.width())
                .max()
        };
        let widths: Vec<usize> = (0..input.len()).filter_map(widest).collect();
        let gutter = input.len().to_string().len();
        for (length, row) in rows.iter().enumerate().rev() {
            write!(f, "{:gutter$} │", length + 1)?;
            for (cell, width) in row.iter().zip(&widths) {
                write!(f, " {cell}{} │", " ".repeat(width - cell.width()))?;
            }
            f.write_str("\n")?;
        }
        let mut gap = gutter + 3;
        for (symbol, width) in input.iter().zip(&widths) {
            write!(f, "{}{symbol}", " ".repeat(gap))?;
            gap = width - symbol.width() + 3;
        }
        Ok(())
    }
}
