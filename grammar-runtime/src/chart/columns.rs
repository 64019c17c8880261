//! Reads the stack of columns.
//!
//! A column is a header, the set of groups predicted there, and its entries. After the last one
//! comes the tip: the entries that the symbol already read is sure to complete.

use super::entry::{Column, Entries, Starts, highest_below};
use crate::tables::Group;

/// The header word that holds the lowest column of the run, ending here, that this one covers.
pub(super) const COVERS: usize = 0;
/// The header word that holds the lowest column of the run, ending here, that predicts the same.
pub(super) const ALIKE: usize = 1;
pub(super) const HEADER: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    /// Where each column starts in `words`, then where the tip does.
    pub directory: &'a [u32],
    pub words: &'a [u32],
    pub group_words: usize,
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
        let start = self.offset(column) + HEADER + self.group_words;
        Entries(&self.words[start..self.directory[column.index() + 1] as usize])
    }

    #[inline]
    pub fn tip(&self) -> Entries<'a> {
        Entries(&self.words[self.offset(self.count())..])
    }

    #[inline]
    pub fn lowest_covered(&self, column: Column) -> Column {
        if cfg!(feature = "fast") {
            Column(self.words[self.offset(column) + COVERS])
        } else {
            column
        }
    }

    #[inline]
    pub fn predicts(&self, column: Column, group: Group) -> bool {
        self.words[self.offset(column) + HEADER + group.index() / 32] >> (group.0 % 32) & 1 != 0
    }

    fn lowest_alike(&self, column: Column) -> Column {
        Column(self.words[self.offset(column) + ALIKE])
    }

    pub fn any_predicts(&self, starts: Starts<'_>, group: Group) -> bool {
        starts.iter().any(|column| self.predicts(column, group))
    }

    /// Removes from a set of starts the columns that do not predict `group`, a run of like columns
    /// at a time. Returns the work done.
    #[inline]
    pub fn keep_predicting(&self, group: Group, first: usize, words: &mut [u32]) -> usize {
        let mut work = 1 + words.len() / 8;
        let mut below = self.count();
        while let Some(column) = highest_below(first, words, below) {
            work += 2;
            below = self.lowest_alike(column);
            if !self.predicts(column, group) {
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
