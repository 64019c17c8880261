//! Reads the stack of columns.
//!
//! A column is a header, the set of groups predicted there, and its entries. After the last one
//! comes the tip: the entries that the symbol already read is sure to complete.

use super::entry::{Column, Entries, Starts};
use crate::tables::Group;

/// The header's words are for the fast paths, and two of them for compaction.
#[cfg(feature = "fast")]
pub(super) use super::fast::HEADER;
#[cfg(not(feature = "fast"))]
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
        let start = self.offset(column) + self.header();
        Entries(&self.words[start..self.directory[column.index() + 1] as usize])
    }

    #[inline]
    pub fn tip(&self) -> Entries<'a> {
        Entries(&self.words[self.offset(self.count())..])
    }

    /// The words that a column takes before its entries.
    #[inline]
    pub fn header(&self) -> usize {
        HEADER + self.group_words
    }

    #[cfg(feature = "fast")]
    #[inline]
    pub fn groups(&self, column: Column) -> &'a [u32] {
        &self.words[self.offset(column) + HEADER..][..self.group_words]
    }

    #[inline]
    pub fn predicts(&self, column: Column, group: Group) -> bool {
        self.words[self.offset(column) + HEADER + group.index() / 32] >> (group.0 % 32) & 1 != 0
    }

    pub fn any_predicts(&self, starts: Starts<'_>, group: Group) -> bool {
        starts.iter().any(|column| self.predicts(column, group))
    }

    /// Removes the columns that do not predict `group` from the set whose words from number `first`
    /// on are `words`. Returns the work done.
    #[inline]
    pub fn keep_predicting(&self, group: Group, first: usize, words: &mut [u32]) -> usize {
        let mut work = 1 + words.len() / 4;
        for (number, word) in (first..).zip(words) {
            let mut rest = *word;
            while rest != 0 {
                let column = Column::highest(number, rest);
                rest ^= column.bit();
                if !self.predicts(column, group) {
                    *word ^= column.bit();
                }
                work += 1;
            }
        }
        work
    }
}
