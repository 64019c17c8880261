//! Visits for charts in which cells start at most columns. It takes few of them one by one.
//!
//! Once all of a column's entries are met, the columns that it covers can add nothing. Lists and
//! operators that associate both ways make such columns. Shifted copies of a column are all done at
//! once, by shifting the word that holds them. Nesting whose middle is not marked makes those.

use super::comparison::Comparison;
use crate::engine::chart::entry::{Column, Starts};
use crate::engine::chart::rows::Rows;
use crate::engine::chart::stack::Columns;
use crate::engine::chart::visits::Visits;
use grammar_tables::Prediction;

/// Counts columns, to tell whether dense visits pay.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub visited: usize,
    pub skipped: usize,
}

/// The visits of one step.
pub(super) struct Dense<'a> {
    tally: &'a mut Tally,
    /// The word of a set that is being visited, and the columns in it that are known to be covered.
    word: usize,
    covered: u32,
}

impl<'a> Dense<'a> {
    pub fn new(tally: &'a mut Tally) -> Self {
        Self { tally, word: 0, covered: 0 }
    }
}

impl Visits for Dense<'_> {
    #[inline]
    fn begin(&mut self, columns: &Columns<'_>, column: Column, found: &mut Rows<'_>) -> u32 {
        let copies = found.unvisit(column.word(), Comparison::of(columns, column).shifted_copies);
        self.tally.visited += 1;
        self.tally.skipped += copies.count_ones() as usize;
        column.bit() | copies
    }

    #[inline]
    fn starts<'a>(
        &self,
        column: Column,
        met: u32,
        starts: Starts<'a>,
        buffer: &'a mut [u32; 2],
    ) -> Starts<'a> {
        if met == column.bit() {
            return starts;
        }
        // In each copy the entry has one start, at this same distance.
        let distance = column.0 - starts.highest().0;
        let shifted = u64::from(met) << 32 >> (distance % 32);
        Starts::of_two_words(column.word() - distance as usize / 32, shifted, buffer)
    }

    #[inline]
    fn end(
        &mut self,
        columns: &Columns<'_>,
        column: Column,
        are_all_met: bool,
        found: &mut Rows<'_>,
    ) -> Column {
        if core::mem::replace(&mut self.word, column.word()) != column.word() {
            self.covered = 0;
        }
        let (known, mut below) = (self.covered, column);
        if are_all_met {
            let comparison = Comparison::of(columns, column);
            below = comparison.covered_from;
            // Those in lower words are passed over too, but counting them would cost as much again.
            let lowest = below.max(Column(column.0 / 32 * 32));
            self.covered |= comparison.covered | (column.bit() - lowest.bit());
        }
        // Each visit can ask again for columns that an earlier one has covered.
        let skipped = found.unvisit(column.word(), self.covered);
        self.tally.skipped += (skipped & !known).count_ones() as usize;
        below
    }

    /// Decides for a whole run of columns with the same predictions at a time.
    #[inline]
    fn keep_predicting(
        &self,
        columns: &Columns<'_>,
        prediction: Prediction,
        first: usize,
        words: &mut [u32],
    ) -> usize {
        let mut work = 1 + words.len() / 8;
        let mut below = columns.count();
        while let Some(column) = highest_below(first, words, below) {
            work += 2;
            below = Comparison::of(columns, column).same_predictions_from;
            if !columns.predicts(column, prediction) {
                for word in below.word().max(first)..=column.word() {
                    let under = if word == below.word() { below.bit() - 1 } else { 0 };
                    let over = if word == column.word() { !(column.bit() - 1) << 1 } else { 0 };
                    words[word - first] &= under | over;
                }
            }
        }
        work
    }
}

/// The highest column under `limit` in the set whose words from number `first` on are `words`.
#[inline]
fn highest_below(first: usize, words: &[u32], limit: Column) -> Option<Column> {
    let at = limit.word().checked_sub(first)?;
    if let Some(word) = words.get(at).map(|word| word & (limit.bit() - 1))
        && word != 0
    {
        return Some(Column::highest(limit.word(), word));
    }
    let at = words[..at.min(words.len())].iter().rposition(|&word| word != 0)?;
    Some(Column::highest(first + at, words[at]))
}
