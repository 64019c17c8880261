//! How a step goes through the columns. The plain way takes each by itself, and `fast::dense`
//! takes many at once.

use super::entry::{Column, Starts};
use super::rows::Rows;
use super::stack::Columns;
use grammar_tables::Prediction;

/// The provided methods are the plain way.
pub(super) trait Visits {
    /// Begins a visit to `column`. Returns the columns, in its word of a set, that it stands for.
    fn begin(&mut self, _columns: &Columns<'_>, column: Column, _found: &mut Rows<'_>) -> u32 {
        column.bit()
    }

    /// Where an entry starts in each of the columns `met`, given its `starts` in `column`.
    fn starts<'a>(
        &self,
        _column: Column,
        _met: u32,
        starts: Starts<'a>,
        _buffer: &'a mut [u32; 2],
    ) -> Starts<'a> {
        starts
    }

    /// Ends the visit, and returns the column under which to look for the next.
    fn end(
        &mut self,
        _columns: &Columns<'_>,
        column: Column,
        _are_all_met: bool,
        _found: &mut Rows<'_>,
    ) -> Column {
        column
    }

    /// Removes the columns that lack `prediction` from the set whose words from number `first` on
    /// are `words`. Returns the work done.
    fn keep_predicting(
        &self,
        columns: &Columns<'_>,
        prediction: Prediction,
        first: usize,
        words: &mut [u32],
    ) -> usize {
        let mut work = 1 + words.len() / 4;
        for (number, word) in (first..).zip(words) {
            let mut rest = *word;
            while rest != 0 {
                let column = Column::highest(number, rest);
                rest ^= column.bit();
                if !columns.predicts(column, prediction) {
                    *word ^= column.bit();
                }
                work += 1;
            }
        }
        work
    }
}

pub(super) struct OneByOne;

impl Visits for OneByOne {}
