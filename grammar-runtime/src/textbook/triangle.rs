//! The textbook's CYK: every cell of the triangle, with no filter and nothing merged.
//!
//! The grammar is in Chomsky Normal Form. `A` derives one symbol of the input if `A → symbol`. It
//! derives a longer span if `A → B C`, and the span can be cut into a part that `B` derives and a part
//! that `C` does. So the cells are filled from the shortest spans up.
//!
//! `engine/chart/cyk.rs` has the same recurrence as `recognize` runs it.

use crate::engine::{Budget, Work};
use crate::error::GaveUp;
use bitvec::slice::BitSlice;
use bitvec::vec::BitVec;
use core::ops::Range;
use grammar_tables::{ChartTables, Class, Parents, Symbol};

/// For each span of the input, a cell: the set of symbols that derive it.
pub(super) struct Triangle {
    input_length: usize,
    cell_bits: usize,
    cells: BitVec<u32>,
}

impl Triangle {
    pub fn fill(
        tables: &ChartTables<'_>,
        input: &[Class],
        work: &mut Work,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (input_length, cell_bits) = (input.len(), tables.symbols.next_multiple_of(32));
        let cells = no_bits(spans(input_length).count() * cell_bits, budget)?;
        let mut triangle = Self { input_length, cell_bits, cells };
        let mut cell = no_bits(cell_bits, budget)?;
        for span in spans(input_length) {
            let mut add = |parents: Parents, work: &mut Work| {
                work.spend(tables.parents(parents).len());
                tables.parents(parents).for_each(|(a, _)| cell.set(a.index(), true));
            };
            if span.len() == 1 {
                add(tables.derivers(input[span.start]), work);
            }
            for cut in span.start + 1..span.end {
                let right = triangle.cell(cut..span.end);
                // Each of these stands for the rules `A → B C` that have one `B` and one `C`.
                for rules in triangle.symbols(span.start..cut).flat_map(|b| tables.pairs(b)) {
                    work.spend(1);
                    if right[rules.want.index()] {
                        add(rules.parents, work);
                    }
                }
                work.spend(cell_bits / 64);
            }
            let bits = triangle.bits(span);
            triangle.cells[bits].copy_from_bitslice(&cell);
            cell.fill(false);
            work.end_symbol()?;
        }
        Ok(triangle)
    }

    pub fn cell(&self, span: Range<usize>) -> &BitSlice<u32> {
        &self.cells[self.bits(span)]
    }

    pub fn symbols(&self, span: Range<usize>) -> impl Iterator<Item = Symbol> + '_ {
        self.cell(span).iter_ones().map(|symbol| Symbol(symbol as u32))
    }

    fn bits(&self, span: Range<usize>) -> Range<usize> {
        let first = cell_number(self.input_length, span) * self.cell_bits;
        first..first + self.cell_bits
    }
}

/// Every span, by length and then by start.
pub(super) fn spans(input_length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    (1..=input_length)
        .flat_map(move |length| (0..=input_length - length).map(move |at| at..at + length))
}

/// The number of a span in that order.
pub(super) fn cell_number(input_length: usize, span: Range<usize>) -> usize {
    let shorter = span.len() - 1;
    shorter * (2 * input_length + 1 - shorter) / 2 + span.start
}

fn no_bits(count: usize, budget: &mut Budget) -> Result<BitVec<u32>, GaveUp> {
    BitVec::try_from_vec(budget.filled(0, count / 32)?).map_err(|_| GaveUp::MemoryLimit)
}
