//! The textbook's CYK: every cell of the triangle, with no filter and nothing merged.

use crate::Error;
use crate::error::Escaped;
use crate::generated::Lend;
use crate::input::Symbols;
use crate::job::Job;
use crate::limits::Work;
use crate::run::Stop;
use crate::tables::{ChartTables, Class, CnfText, Symbol};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use bitvec::vec::BitVec;
use core::fmt;
use core::ops::Range;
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
    /// By length less one, then by start.
    rows: Vec<Vec<Vec<&'i str>>>,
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
        let row = self.rows.get(span.len().wrapping_sub(1));
        row.and_then(|row| row.get(span.start)).into_iter().flatten().copied()
    }

    /// Whether the start symbol derives the whole input.
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }
}

fn fill(
    tables: &ChartTables<'_>,
    input: &[Class],
    work: &mut Work,
) -> Result<Vec<Vec<BitVec>>, Error> {
    let mut rows: Vec<Vec<BitVec>> = Vec::new();
    for length in 1..=input.len() {
        let mut row = vec![BitVec::repeat(false, tables.symbols); input.len() - length + 1];
        for (start, cell) in row.iter_mut().enumerate() {
            let mut add = |list| {
                tables.parents(list).for_each(|(a, _)| cell.set(a.index(), true));
                tables.parents(list).len()
            };
            if length == 1 {
                add(tables.derivers(input[start]));
            }
            for cut in 1..length {
                let (left, right) = (&rows[cut - 1][start], &rows[length - cut - 1][start + cut]);
                for pair in left.iter_ones().flat_map(|b| tables.pairs(Symbol(b as u32))) {
                    work.spend(1 + if right[pair.want.index()] { add(pair.parents) } else { 0 });
                }
                work.spend(tables.symbols / 64);
            }
            work.settle()?;
        }
        rows.push(row);
    }
    Ok(rows)
}

impl Job<'_> {
    /// The table of `text`.
    pub fn table<'i>(
        &self,
        cnf: &CnfText<'i>,
        text: &'i str,
        lend: Lend,
    ) -> Result<Table<'i>, Error> {
        let (alphabet, tables) = (&self.program.alphabet, &self.program.chart);
        let (mut symbols, mut work) = (Symbols::new(alphabet, text), self.limits.meter(0));
        let (mut input, mut classes) = (Vec::new(), Vec::new());
        loop {
            match symbols.next(&mut work) {
                Ok(Some(_)) if input.len() == Table::MAX_SYMBOLS => return Err(Error::TooLong),
                Ok(Some((kind, span))) => {
                    input.push(&text.as_bytes()[span]);
                    classes.push(alphabet.class(kind));
                }
                Ok(None) => break,
                Err(Stop::Rejected(..)) => return Err(self.rejection(text, lend)),
                Err(Stop::GaveUp(error)) => return Err(error),
            }
        }
        let (rows, (start, is_nullable)) =
            (fill(tables, &classes, &mut work)?, tables.start(self.start));
        let is_accepted = rows.last().map_or(is_nullable, |top| top[0][start.index()]);
        let names: Vec<&str> = cnf.names.lines().collect();
        let name = |cell: &BitVec| {
            let mut cell: Vec<&str> = cell.iter_ones().map(|symbol| names[symbol]).collect();
            cell.sort_unstable();
            cell
        };
        let rows = rows.iter().map(|row| row.iter().map(name).collect()).collect();
        Ok(Table { input, rows, is_accepted })
    }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = |symbol: &&[u8]| match Escaped(symbol).to_string() {
            text if text.trim() == text => text,
            text => format!("\"{text}\""),
        };
        let text = |cell: &Vec<&str>| if cell.is_empty() { "-".into() } else { cell.join(", ") };
        let input: Vec<String> = self.input.iter().map(label).collect();
        let rows: Vec<Vec<String>> =
            self.rows.iter().map(|row| row.iter().map(text).collect()).collect();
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
