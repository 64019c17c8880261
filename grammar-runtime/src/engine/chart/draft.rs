//! The entries that a step makes. They are drafted apart from the stack, so that a step that fails
//! leaves the chart as it was.

use super::entry::{Entries, Entry, Starts};
use crate::engine::Full;
use crate::engine::Shift;
use crate::tables::Pair;
use core::ops::Range;

/// The new column's entries grow from the front of `words`, and the due ones from the back.
/// Between them is at most one staged entry.
pub(super) struct Draft<'a> {
    words: &'a mut [u32],
    front: usize,
    back: usize,
    staged: usize,
    least_room: usize,
}

/// A finished draft, in a step's working space.
pub(super) struct Drafted {
    /// Where the column's entries begin, and how many words they take.
    pub at: usize,
    pub column: usize,
    /// Where the due entries lie, from `at`.
    pub due: Range<usize>,
    /// How many columns are kept alive by the new column, and by the due entries.
    pub keeps: [usize; 2],
    /// The most working space that the step used.
    pub peak: usize,
    pub work: usize,
}

impl<'a> Draft<'a> {
    #[inline]
    pub fn new(words: &'a mut [u32]) -> Self {
        let back = words.len();
        Self { words, front: 0, back, staged: 0, least_room: back }
    }

    /// Stages a copy of a set of starts, for the caller to filter.
    #[inline]
    pub fn stage(&mut self, starts: &[u32]) -> Result<&mut [u32], Full> {
        self.staged = Entry::HEADER + starts.len();
        let room = (self.back - self.front).checked_sub(self.staged).ok_or(Full)?;
        self.least_room = self.least_room.min(room);
        let words = &mut self.words[self.front + Entry::HEADER..self.front + self.staged];
        words.copy_from_slice(starts);
        Ok(words)
    }

    /// Makes an entry of the staged starts, whose first word is number `first`, if any are left.
    #[inline]
    pub fn trim(&mut self, pair: Pair, first: usize) -> Option<Entry<'_>> {
        let staged = &mut self.words[self.front..self.front + self.staged];
        let (header, words) = staged.split_at_mut(Entry::HEADER);
        let Starts { first: start, words: kept } = Starts::trimmed(0, words);
        let length = Some(kept.len()).filter(|&length| length > 0)?;
        if start > 0 {
            words.shift(start..start + length, 0);
        }
        header.copy_from_slice(&Entry::header(pair.want, pair.parents, first + start, length));
        self.staged = Entry::HEADER + length;
        Entries(staged).next()
    }

    #[inline]
    pub fn keep_in_column(&mut self) {
        self.front += self.staged;
    }

    #[inline]
    pub fn keep_as_due(&mut self) {
        self.back -= self.staged;
        self.words.shift(self.front..self.front + self.staged, self.back);
    }

    /// Keeps `entry` in the column, in place of the staged one.
    pub fn keep_instead(&mut self, entry: Entry<'_>) -> Result<(), Full> {
        let Starts { first, words } = entry.starts;
        self.stage(words)?;
        let header = Entry::header(entry.want, entry.parents, first, words.len());
        self.words[self.front..][..Entry::HEADER].copy_from_slice(&header);
        self.keep_in_column();
        Ok(())
    }

    #[inline]
    pub fn finish(self, at: usize, work: usize) -> Drafted {
        let (column, due) = (self.front, self.back..self.words.len());
        let keeps = [0..column, due.clone()].map(|range| {
            let highest = Entries(&self.words[range]).map(|entry| entry.starts.highest());
            highest.max().map_or(0, |column| column.index() + 1)
        });
        Drafted { at, column, peak: at + due.end - self.least_room, due, keeps, work }
    }
}
