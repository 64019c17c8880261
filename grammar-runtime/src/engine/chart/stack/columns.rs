//! Reads the stack of columns.
//!
//! A column is its notes, the set of predictions made there, and its entries. After the last one
//! come the due entries: those that the symbol already read is sure to complete.

use crate::engine::chart::entry::{Column, Entries};
use grammar_tables::IS_FAST;
use grammar_tables::{Prediction, has_bit};

/// The words of a column's notes. Dense steps keep a comparison there, and compaction needs two.
pub(super) const NOTES: usize = if IS_FAST { 4 } else { 2 };

#[derive(Clone, Copy)]
pub struct Columns<'a> {
    /// Where each column starts in `words`, then where the due entries do.
    pub(super) directory: &'a [u32],
    pub(super) words: &'a [u32],
    pub(super) prediction_words: usize,
}

impl<'a> Columns<'a> {
    /// The first place above the stack.
    #[inline]
    pub fn count(&self) -> Column {
        Column(self.directory.len() as u32 - 1)
    }

    #[inline]
    pub(in crate::engine::chart) fn entries(&self, column: Column) -> Entries<'a> {
        let end = self.offset(Column(column.0 + 1));
        Entries(&self.words[self.offset(column) + self.header_words()..end])
    }

    #[inline]
    pub(in crate::engine::chart) fn due(&self) -> Entries<'a> {
        Entries(&self.words[self.offset(self.count())..])
    }

    /// The words that a column takes before its entries.
    #[inline]
    pub fn header_words(&self) -> usize {
        NOTES + self.prediction_words
    }

    #[inline]
    pub fn notes(&self, column: Column) -> &'a [u32] {
        &self.words[self.offset(column)..][..NOTES]
    }

    #[inline]
    pub fn predictions(&self, column: Column) -> &'a [u32] {
        &self.words[self.offset(column) + NOTES..][..self.prediction_words]
    }

    #[inline]
    pub fn predicts(&self, column: Column, prediction: Prediction) -> bool {
        has_bit(&self.words[self.offset(column) + NOTES..], prediction.0)
    }

    #[inline]
    fn offset(&self, column: Column) -> usize {
        self.directory[column.index()] as usize
    }
}
