//! The textbook's CYK: every cell of the triangle, with no filter and nothing merged.

use crate::engine::Work;
use crate::error::GaveUp;
use crate::output::forest::Budget;
use crate::tables::{ChartTables, Class, Parents, Symbol, has_bit};
use alloc::vec::Vec;
use core::ops::Range;

/// For each span of the input, the set of symbols that derive it.
pub(super) struct Triangle {
    input_length: usize,
    set_words: usize,
    sets: Vec<u32>,
}

/// The number of a span among those of an input: by length, and then by start.
#[inline]
pub(super) fn cell_number(input_length: usize, span: Range<usize>) -> usize {
    let shorter = span.len() - 1;
    shorter * (2 * input_length + 1 - shorter) / 2 + span.start
}

/// Every span, in the order of their numbers.
#[inline]
pub(super) fn spans(input_length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    (1..=input_length)
        .flat_map(move |length| (0..=input_length - length).map(move |at| at..at + length))
}

impl Triangle {
    /// `A` derives a span if `A → class` and the span is one symbol of that class, or if `A → B C`
    /// and the span can be cut into a part that `B` derives and a part that `C` does.
    #[inline]
    pub fn fill(
        tables: &ChartTables<'_>,
        input: &[Class],
        work: &mut Work,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (input_length, set_words) = (input.len(), tables.symbols.div_ceil(32));
        let sets = budget.filled(0, spans(input_length).count() * set_words)?;
        let mut triangle = Self { input_length, set_words, sets };
        let mut cell: Vec<u32> = budget.filled(0, set_words)?;
        for span in spans(input_length) {
            let mut add = |parents: Parents| {
                tables.parents(parents).for_each(|(a, _)| cell[a.index() / 32] |= 1 << (a.0 % 32));
                tables.parents(parents).len()
            };
            if span.len() == 1 {
                add(tables.derivers(input[span.start]));
            }
            for cut in span.start + 1..span.end {
                let right = triangle.set(cut..span.end);
                for pair in triangle.symbols(span.start..cut).flat_map(|b| tables.pairs(b)) {
                    work.spend(1 + if has_bit(right, pair.want.0) { add(pair.parents) } else { 0 });
                }
                work.spend(set_words / 2);
            }
            let at = cell_number(input_length, span) * set_words;
            triangle.sets[at..at + set_words].swap_with_slice(&mut cell);
            work.end_symbol()?;
        }
        Ok(triangle)
    }

    #[inline]
    pub fn set(&self, span: Range<usize>) -> &[u32] {
        &self.sets[cell_number(self.input_length, span) * self.set_words..][..self.set_words]
    }

    #[inline]
    pub fn symbols(&self, span: Range<usize>) -> impl Iterator<Item = Symbol> + '_ {
        let words = (0..).zip(self.set(span)).filter(|&(_, &bits)| bits != 0);
        words.flat_map(|(word, &bits)| {
            (0..32).filter(move |bit| bits >> bit & 1 != 0).map(move |bit| Symbol(32 * word + bit))
        })
    }
}
