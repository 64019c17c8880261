//! The entries that a step makes. They are drafted apart from the stack, so that a step that fails
//! leaves the chart as it was.

use super::entry::{Entries, Entry, Starts};
use crate::engine::{Full, shift};
use core::ops::Range;
use grammar_tables::Pair;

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
#[derive(Clone)]
pub(super) struct Drafted {
    /// Where the new column's entries lie, and the due ones.
    pub column: Range<usize>,
    pub due: Range<usize>,
    /// How many columns, from the bottom, are kept alive by each of those.
    pub kept_by_column: usize,
    pub kept_by_due: usize,
    /// The most working space that the step used.
    pub peak: usize,
    pub work: usize,
}

impl Drafted {
    /// Whether the step has made no entry, so that no sentence goes on this way.
    pub fn is_empty(&self) -> bool {
        self.kept() == 0
    }

    /// Entries start only at earlier columns, so all above the highest start are dead.
    pub fn kept(&self) -> usize {
        self.kept_by_column.max(self.kept_by_due)
    }

    /// The new column's entries and the due ones, in the step's working space.
    pub fn entries<'a>(&self, spare: &'a [u32]) -> [Entries<'a>; 2] {
        [Entries(&spare[self.column.clone()]), Entries(&spare[self.due.clone()])]
    }

    /// The same draft, in a working space that begins `offset` words earlier.
    pub fn moved(self, offset: usize) -> Self {
        let moved = |range: &Range<usize>| offset + range.start..offset + range.end;
        Self {
            column: moved(&self.column),
            due: moved(&self.due),
            peak: offset + self.peak,
            ..self
        }
    }
}

impl<'a> Draft<'a> {
    pub fn new(words: &'a mut [u32]) -> Self {
        let back = words.len();
        Self { words, front: 0, back, staged: 0, least_room: back }
    }

    /// Stages a copy of a set of starts, for the caller to filter.
    pub fn stage(&mut self, starts: &[u32]) -> Result<&mut [u32], Full> {
        self.staged = Entry::HEADER + starts.len();
        let room = (self.back - self.front).checked_sub(self.staged).ok_or(Full)?;
        self.least_room = self.least_room.min(room);
        let words = &mut self.words[self.front + Entry::HEADER..self.front + self.staged];
        words.copy_from_slice(starts);
        Ok(words)
    }

    /// Makes an entry of the staged starts, whose first word is number `first`, if any are left.
    pub fn trim(&mut self, pair: Pair, first: usize) -> Option<Entry<'_>> {
        let staged = &mut self.words[self.front..self.front + self.staged];
        let (header, words) = staged.split_at_mut(Entry::HEADER);
        let Starts { first: start, words: kept } = Starts::trimmed(0, words);
        let length = kept.len();
        if length == 0 {
            return None;
        } else if start > 0 {
            shift(words, start..start + length, 0);
        }
        header.copy_from_slice(&Entry::header(pair.want, pair.parents, first + start, length));
        self.staged = Entry::HEADER + length;
        Entries(staged).next()
    }

    pub fn keep_in_column(&mut self) {
        self.front += self.staged;
    }

    pub fn keep_as_due(&mut self) {
        self.back -= self.staged;
        shift(self.words, self.front..self.front + self.staged, self.back);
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

    pub fn finish(self, work: usize) -> Drafted {
        let (column, due) = (0..self.front, self.back..self.words.len());
        let [kept_by_column, kept_by_due] = [column.clone(), due.clone()].map(|range| {
            let highest = Entries(&self.words[range]).map(|entry| entry.starts.highest());
            highest.max().map_or(0, |column| column.index() + 1)
        });
        let peak = self.words.len() - self.least_room;
        Drafted { column, due, kept_by_column, kept_by_due, peak, work }
    }
}
