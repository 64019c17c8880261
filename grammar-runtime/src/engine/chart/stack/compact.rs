//! Drops the entries that nothing can complete any more, and the columns that only they start at. It
//! runs only when memory is full.
//!
//! An entry is live if a live entry starts at its column and makes a left corner of what it wants.

use super::Stack;
use super::columns::NOTES;
use crate::engine::chart::entry::{Column, Entries, Entry};
use crate::engine::shift;
use core::ops::Range;
use grammar_tables::{ChartTables, set_bit};

/// A column's notes are borrowed for these, and its predictions for those of the live
/// entries that start there. Both are worked out again afterwards.
const IS_LIVE: usize = 0;
const LENGTH: usize = 1;
/// How many entries [`Collector::mark_starts`] remembers. A dense chart has few lists of parents.
const REMEMBERED: usize = 8;

struct Collector<'a> {
    tables: &'a ChartTables<'a>,
    stack: Stack,
    memory: &'a mut [u32],
    work: usize,
}

impl Stack {
    /// Renumbers the live columns, `here` among them. Returns whether that freed anything, and the
    /// work.
    pub fn compact(
        &mut self,
        tables: &ChartTables<'_>,
        memory: &mut [u32],
        here: &mut Option<Column>,
    ) -> (bool, usize) {
        let mut collector = Collector { tables, stack: *self, memory, work: self.end };
        let (live, slack) = collector.mark(*here);
        let has_garbage = live < self.end - self.base;
        if has_garbage && self.end + slack > collector.memory.len() {
            collector.drop_dead_entries();
        }
        let has_freed = collector.stack.end < self.end;
        let can_slide = has_garbage && collector.stack.end + slack <= collector.memory.len();
        *self = if can_slide { collector.slide(slack, here) } else { collector.stack };
        self.noted = 0;
        for column in 1..self.count {
            collector.work += self.predict(tables, collector.memory, Column(column as u32));
        }
        (has_freed || can_slide, collector.work)
    }
}

/// The entry that `words` begin with, and its length.
fn entry(words: &[u32]) -> Option<(Entry<'_>, usize)> {
    Entries(words).next().map(|entry| (entry, entry.len()))
}

impl Collector<'_> {
    fn head(&self, column: usize) -> usize {
        self.stack.head(self.memory, column)
    }

    /// Where the entries of `column` are. The place above the stack stands for the due ones.
    fn body(&self, column: usize) -> Range<usize> {
        if column == self.stack.count {
            self.head(column)..self.stack.end
        } else {
            self.head(column) + Stack::column_header(self.tables)..self.head(column + 1)
        }
    }

    /// Whether `entry` is live, in the column with this `header`. That of the due entries is empty.
    fn is_live(&self, entry: Entry<'_>, header: Range<usize>) -> bool {
        let predictions = self.memory[header].get(NOTES..);
        predictions
            .is_none_or(|predictions| self.tables.filters.predicts(entry.want).meets(predictions))
    }

    /// Returns the words that are live, and how far ahead of the rewritten entries the old ones must
    /// lie: a renumbered set can straddle one more word than it did.
    fn mark(&mut self, here: Option<Column>) -> (usize, usize) {
        let (count, header) = (self.stack.count, Stack::column_header(self.tables));
        for column in 1..count {
            let head = self.head(column);
            let is_root = here == Some(Column(column as u32));
            self.memory[head..head + header].fill(if is_root { u32::MAX } else { 0 });
        }
        self.memory[self.stack.base + IS_LIVE] = 1;
        let (mut live, mut slack) = (0, Entry::HEADER + count.div_ceil(32));
        let mut marked = [self.stack.end; REMEMBERED];
        for column in (0..=count).rev() {
            let (head, Range { start, end }) = (self.head(column), self.body(column));
            if column < count && self.memory[head + IS_LIVE] == 0 {
                continue;
            }
            live += start - head;
            let mut at = start;
            while let Some((entry, length)) = entry(&self.memory[at..end]) {
                if self.is_live(entry, head..start) {
                    live += length;
                    slack += usize::from(count > 32 && entry.starts.only().is_none());
                    self.mark_starts(at, &mut marked);
                }
                at += length;
            }
        }
        (live, slack)
    }

    /// In a dense chart an entry's starts are mostly those of the one before with the same parents.
    /// `marked` remembers some of those, so that only the other starts are visited.
    fn mark_starts(&mut self, at: usize, marked: &mut [usize; REMEMBERED]) {
        let Stack { directory, base, end, .. } = self.stack;
        let (low, high) = self.memory[..end].split_at_mut(at);
        let Some((Entry { parents, starts, .. }, _)) = entry(high) else { return };
        // Entries lower in memory are out of sight here, and are treated as not remembered.
        let remembered_at = core::mem::replace(&mut marked[parents.index() % REMEMBERED], at);
        let remembered = high.get(remembered_at.wrapping_sub(at)..).and_then(entry);
        let done = remembered.filter(|(other, _)| other.parents == parents);
        let prediction = self.tables.prediction(parents);
        for (word, &bits) in (starts.first..).zip(starts.words) {
            let mut bits = bits & !done.map_or(0, |(other, _)| other.starts.word(word));
            // Column 0 is always live, and nothing could work out its predictions again.
            bits &= !u32::from(word == 0);
            while bits != 0 {
                let column = Column::highest(word, bits);
                let head = base + low[directory + column.index()] as usize;
                low[head + IS_LIVE] = 1;
                set_bit(&mut low[head + NOTES..], prediction.0);
                bits ^= column.bit();
                self.work += 1;
            }
        }
    }

    /// Closes up the live entries, and keeps every column's header. This takes no spare room.
    fn drop_dead_entries(&mut self) {
        let mut to = self.stack.base;
        for column in 0..=self.stack.count {
            let (head, Range { start: mut at, end }) = (self.head(column), self.body(column));
            shift(self.memory, head..at, to);
            self.memory[self.stack.directory + column] = (to - self.stack.base) as u32;
            let header = to..to + at - head;
            to = header.end;
            while let Some((entry, length)) = entry(&self.memory[at..end]) {
                if self.is_live(entry, header.clone()) {
                    shift(self.memory, at..at + length, to);
                    to += length;
                }
                at += length;
            }
        }
        self.stack.end = to;
    }

    /// Moves everything up by `slack`, then writes what is live back down. Meanwhile the directory
    /// holds the new number of each column that has moved.
    fn slide(&mut self, slack: usize, here: &mut Option<Column>) -> Stack {
        let mut new = Stack { count: 0, end: self.stack.base, ..self.stack };
        shift(self.memory, new.base..self.stack.end, new.base + slack);
        self.stack.base += slack;
        self.stack.end += slack;
        for column in 0..=self.stack.count {
            let (head, Range { start: mut at, end }) = (self.head(column), self.body(column));
            let is_due = column == self.stack.count;
            if !is_due && self.memory[head + IS_LIVE] == 0 {
                continue;
            }
            shift(self.memory, head..at, new.end);
            let header = new.end..new.end + at - head;
            new.end = header.end;
            while let Some((entry, length)) = entry(&self.memory[at..end]) {
                if self.is_live(entry, header.clone()) {
                    new.end += self.renumber(at, new.end);
                }
                at += length;
            }
            if !is_due {
                self.memory[header.start + LENGTH] = (new.end - header.start) as u32;
                self.memory[new.directory + column] = new.count as u32;
                new.count += 1;
            }
        }
        *here = here.map(|column| Column(self.memory[new.directory + column.index()]));
        for slot in new.directory..new.directory + new.count {
            let head = self.memory[slot];
            self.memory[slot + 1] = head + self.memory[new.base + head as usize + LENGTH];
        }
        new
    }

    /// Rewrites the entry at `at` to `to`, and returns its new length.
    fn renumber(&mut self, at: usize, to: usize) -> usize {
        let (low, high) = self.memory.split_at_mut(at);
        let Some((Entry { want, parents, starts }, _)) = entry(high) else { return 0 };
        let (mut first, mut length) = (0, 0);
        for column in starts.iter() {
            let column = Column(low[self.stack.directory + column.index()]);
            if length == 0 {
                first = column.word();
            }
            while first + length <= column.word() {
                low[to + Entry::HEADER + length] = 0;
                length += 1;
            }
            low[to + Entry::HEADER + length - 1] |= column.bit();
            self.work += 1;
        }
        low[to..to + Entry::HEADER].copy_from_slice(&Entry::header(want, parents, first, length));
        Entry::HEADER + length
    }
}
