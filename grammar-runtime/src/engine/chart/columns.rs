//! Reads the stack of columns.
//!
//! A column is a header, the set of predictions made there, and its entries. After the last one
//! come the due entries: those that the symbol already read is sure to complete.

use super::entry::{Column, Entries, Starts};
use crate::tables::{Prediction, has_bit};

pub(super) use super::stepper::HEADER;

#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    /// Where each column starts in `words`, then where the due entries do.
    pub directory: &'a [u32],
    pub words: &'a [u32],
    pub prediction_words: usize,
}

impl<'a> Columns<'a> {
    /// The first place above the stack.
    #[inline]
    pub fn count(&self) -> Column {
        Column(self.directory.len() as u32 - 1)
    }

    #[inline]
    pub fn offset(&self, column: Column) -> usize {
        self.directory[column.index()] as usize
    }

    #[inline]
    pub fn entries(&self, column: Column) -> Entries<'a> {
        let start = self.offset(column) + self.header();
        Entries(&self.words[start..self.directory[column.index() + 1] as usize])
    }

    #[inline]
    pub fn due(&self) -> Entries<'a> {
        Entries(&self.words[self.offset(self.count())..])
    }

    /// The words that a column takes before its entries.
    #[inline]
    pub fn header(&self) -> usize {
        HEADER + self.prediction_words
    }

    #[cfg(feature = "fast")]
    #[inline]
    pub fn predictions(&self, column: Column) -> &'a [u32] {
        &self.words[self.offset(column) + HEADER..][..self.prediction_words]
    }

    #[inline]
    pub fn predicts(&self, column: Column, prediction: Prediction) -> bool {
        has_bit(&self.words[self.offset(column) + HEADER..], prediction.0)
    }

    pub fn any_predicts(&self, starts: Starts<'_>, prediction: Prediction) -> bool {
        starts.iter().any(|column| self.predicts(column, prediction))
    }
}
