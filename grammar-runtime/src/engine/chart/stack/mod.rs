//! Changes the stack of columns: where it lies in memory, and how a drafted column joins it.
//!
//! Memory holds the rows' slots, the directory, the columns and the due entries, in that order, and the
//! rest is a step's working space. So the chart can be moved by copying a prefix.

mod columns;
mod compact;

use super::draft::Drafted;
use super::entry::{Column, Entries, Entry};
use crate::engine::{Full, shift};
pub(super) use columns::Columns;
use columns::NOTES;
use grammar_tables::{ChartTables, Symbol};

/// The first size of the directory. Most short inputs need no more, and it doubles when full.
const FIRST_CAPACITY: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Stack {
    /// Where the directory, the first column and the working space begin.
    directory: usize,
    base: usize,
    end: usize,
    count: usize,
    /// How many columns, from the bottom, have their notes.
    noted: usize,
    prediction_words: usize,
}

impl Stack {
    /// A stack of one column, which has no entries and predicts `start`.
    pub fn new(tables: &ChartTables<'_>, start: Symbol, memory: &mut [u32]) -> Result<Self, Full> {
        let mut stack = Self::empty(tables, 1, memory)?;
        tables.filters.predicts(start).add_to(stack.open_column(memory)?);
        stack.close_column(memory);
        Ok(stack)
    }

    /// A stack with a directory for `columns`.
    pub fn empty(
        tables: &ChartTables<'_>,
        columns: usize,
        memory: &mut [u32],
    ) -> Result<Self, Full> {
        let (directory, prediction_words) = (tables.symbols, tables.prediction_words);
        let base = directory + (columns + 1).next_power_of_two().max(FIRST_CAPACITY);
        memory.get_mut(..base).ok_or(Full)?.fill(0);
        Ok(Self { directory, base, end: base, count: 0, noted: 0, prediction_words })
    }

    /// Begins a column, and returns its predictions, which are none so far.
    pub fn open_column<'a>(&mut self, memory: &'a mut [u32]) -> Result<&'a mut [u32], Full> {
        let header = memory[self.end..].get_mut(..NOTES + self.prediction_words).ok_or(Full)?;
        header.fill(0);
        self.end += header.len();
        Ok(&mut header[NOTES..])
    }

    /// Adds an entry to the open column. If none is open, it is a due entry.
    pub fn push_entry(&mut self, memory: &mut [u32], entry: Entry<'_>) -> Result<(), Full> {
        entry.write(&mut memory[self.end..])?;
        self.end += entry.len();
        Ok(())
    }

    pub fn close_column(&mut self, memory: &mut [u32]) {
        self.count += 1;
        memory[self.directory + self.count] = (self.end - self.base) as u32;
    }

    /// The number of columns.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The words at the front of the memory that it takes.
    pub fn used(&self) -> usize {
        self.end
    }

    /// The most that a directory takes with up to `columns` columns.
    pub const fn directory_words(columns: usize) -> usize {
        columns.saturating_mul(2).saturating_add(FIRST_CAPACITY)
    }

    /// The words that a column takes before its entries.
    pub const fn column_header(tables: &ChartTables<'_>) -> usize {
        NOTES + tables.prediction_words
    }

    pub fn columns<'a>(&self, memory: &'a [u32]) -> Columns<'a> {
        self.view(&memory[self.directory..self.end])
    }

    /// Splits memory into the slots, the columns and the working space.
    pub fn split<'a>(&self, memory: &'a mut [u32]) -> (&'a mut [u32], Columns<'a>, &'a mut [u32]) {
        let (used, spare) = memory.split_at_mut(self.end);
        let (slots, stored) = used.split_at_mut(self.directory);
        (slots, self.view(stored), spare)
    }

    fn view<'a>(&self, stored: &'a [u32]) -> Columns<'a> {
        let (directory, words) = stored.split_at(self.base - self.directory);
        Columns {
            directory: &directory[..=self.count],
            words,
            prediction_words: self.prediction_words,
        }
    }

    /// Makes sure that the directory can take one more column.
    pub fn reserve(&mut self, memory: &mut [u32]) -> Result<(), Full> {
        let capacity = self.base - self.directory;
        if self.count + 2 > capacity {
            if self.end + capacity > memory.len() {
                return Err(Full);
            }
            shift(memory, self.base..self.end, self.base + capacity);
            self.base += capacity;
            self.end += capacity;
        }
        Ok(())
    }

    /// Takes in a draft. Returns the column that stands for this position, if it needs one.
    pub fn commit(
        &mut self,
        tables: &ChartTables<'_>,
        memory: &mut [u32],
        draft: &mut Drafted,
    ) -> Option<Column> {
        let Drafted { column: entries, due, .. } = draft.clone().moved(self.end);
        let live = draft.kept();
        debug_assert!((1..=self.count).contains(&live));
        let mut here = None;
        if !entries.is_empty() {
            // An old column above all of the new one's starts may be equal to it, and then stands in.
            let (columns, new) = (self.columns(memory), &memory[entries.clone()]);
            let mut higher = (draft.kept_by_column..live).map(|place| Column(place as u32));
            draft.work += higher.len();
            here = higher.find(|&old| columns.entries(old).0.iter().eq(new));
        }
        self.truncate(memory, live);
        if here.is_none() && !entries.is_empty() {
            let (new, body) = (Column(live as u32), self.end + Self::column_header(tables));
            self.end = body + entries.len();
            shift(memory, entries, body);
            self.close_column(memory);
            draft.work += self.predict(tables, memory, new);
            here = Some(new);
        }
        shift(memory, due.clone(), self.end);
        self.end += due.len();
        here
    }

    /// Has `write` fill in the notes of each column that has none yet, from the lowest up. Returns
    /// how many words those columns take.
    pub fn note_new_columns(
        &mut self,
        memory: &mut [u32],
        write: impl Fn(&Columns<'_>, Column) -> [u32; 4],
    ) -> usize {
        let first = self.head(memory, self.noted);
        for column in self.noted..self.count {
            let notes = write(&self.columns(memory), Column(column as u32));
            let head = self.head(memory, column);
            memory[head..][..NOTES].copy_from_slice(&notes[..NOTES]);
        }
        self.noted = self.count;
        self.end - first
    }

    /// Where a column begins. The place above the stack stands for the due entries.
    fn head(&self, memory: &[u32], column: usize) -> usize {
        self.base + memory[self.directory + column] as usize
    }

    /// Drops the due entries, and all columns but the lowest `count`.
    fn truncate(&mut self, memory: &[u32], count: usize) {
        self.count = count;
        self.noted = self.noted.min(count);
        self.end = self.head(memory, count);
    }

    /// Works out what `column` predicts, from its entries. Returns the work done.
    fn predict(&self, tables: &ChartTables<'_>, memory: &mut [u32], column: Column) -> usize {
        let (head, end) =
            (self.head(memory, column.index()), self.head(memory, column.index() + 1));
        let (predictions, entries) = memory[head + NOTES..end].split_at_mut(self.prediction_words);
        predictions.fill(0);
        for entry in Entries(entries) {
            tables.filters.predicts(entry.want).add_to(predictions);
        }
        // Sets are joined several words at a time.
        (1 + Entries(entries).most()) * (self.prediction_words / 8)
    }
}
