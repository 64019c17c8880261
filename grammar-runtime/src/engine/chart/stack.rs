//! Changes the stack of columns: where it lies in memory, and how a drafted column joins it.
//!
//! Memory holds the rows' slots, the directory, the columns and the due entries, in that order, and the
//! rest is a step's working space. So the chart can be moved by copying a prefix.

use super::columns::{Columns, HEADER};
use super::draft::Drafted;
use super::entry::{Column, Entries, Entry};
use crate::engine::Full;
use crate::engine::Shift;
use crate::tables::{ChartTables, Symbol};

/// The first size of the directory. Most short inputs need no more, and it doubles when full.
const FIRST_CAPACITY: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Stack {
    /// Where the directory, the first column and the working space begin.
    pub directory: usize,
    pub base: usize,
    pub end: usize,
    pub count: usize,
    /// How many columns, from the bottom, have the headers that the fast paths read.
    pub compared: usize,
    pub prediction_words: usize,
}

impl Stack {
    /// A stack of one column, which has no entries and predicts `start`.
    pub fn new(tables: &ChartTables<'_>, start: Symbol, memory: &mut [u32]) -> Result<Self, Full> {
        let mut stack = Self::empty(tables, 1, memory)?;
        tables.filters.predicts(start).add_to(&mut memory[stack.base + HEADER..]);
        stack.end += stack.column_header();
        stack.close_column(memory);
        Ok(stack)
    }

    /// A stack with a directory for `columns`, and the zeroed header of the first.
    #[inline]
    pub fn empty(
        tables: &ChartTables<'_>,
        columns: usize,
        memory: &mut [u32],
    ) -> Result<Self, Full> {
        let (directory, prediction_words) = (tables.symbols, tables.prediction_words);
        let base = directory + (columns + 1).next_power_of_two().max(FIRST_CAPACITY);
        memory.get_mut(..base + HEADER + prediction_words).ok_or(Full)?.fill(0);
        Ok(Self { directory, base, end: base, count: 0, compared: 0, prediction_words })
    }

    /// Makes a column of all that lies between the last one and `end`.
    #[inline]
    pub fn close_column(&mut self, memory: &mut [u32]) {
        self.count += 1;
        memory[self.directory + self.count] = (self.end - self.base) as u32;
    }

    /// The most that a directory takes with up to `columns` columns.
    pub const fn directory_words(columns: usize) -> usize {
        columns.saturating_mul(2).saturating_add(FIRST_CAPACITY)
    }

    /// The words that a column takes before its entries.
    #[inline]
    pub fn column_header(&self) -> usize {
        HEADER + self.prediction_words
    }

    #[inline]
    pub fn columns<'a>(&self, memory: &'a [u32]) -> Columns<'a> {
        self.view(&memory[self.directory..self.end])
    }

    /// Splits memory into the slots, the columns and the working space.
    #[inline]
    pub fn split<'a>(&self, memory: &'a mut [u32]) -> (&'a mut [u32], Columns<'a>, &'a mut [u32]) {
        let (used, spare) = memory.split_at_mut(self.end);
        let (slots, stored) = used.split_at_mut(self.directory);
        (slots, self.view(stored), spare)
    }

    #[inline]
    fn view<'a>(&self, stored: &'a [u32]) -> Columns<'a> {
        let (directory, words) = stored.split_at(self.base - self.directory);
        Columns {
            directory: &directory[..=self.count],
            words,
            prediction_words: self.prediction_words,
        }
    }

    /// Makes sure that the directory can take one more column.
    #[inline]
    pub fn reserve(&mut self, memory: &mut [u32]) -> Result<(), Full> {
        let capacity = self.base - self.directory;
        if self.count + 2 > capacity {
            if self.end + capacity > memory.len() {
                return Err(Full);
            }
            memory.shift(self.base..self.end, self.base + capacity);
            self.base += capacity;
            self.end += capacity;
        }
        Ok(())
    }

    /// Takes in a draft. Returns the column that stands for this position, if it needs one.
    #[inline]
    pub fn commit(
        &mut self,
        tables: &ChartTables<'_>,
        memory: &mut [u32],
        draft: &mut Drafted,
    ) -> Option<Column> {
        let at = self.end + draft.at;
        let (entries, due) = (at..at + draft.column, at + draft.due.start..at + draft.due.end);
        // Entries start only at earlier columns, so all above the highest start are dead.
        let live = draft.keeps[0].max(draft.keeps[1]);
        debug_assert!((1..=self.count).contains(&live));
        let mut here = None;
        if !entries.is_empty() {
            let (columns, new) = (self.columns(memory), &memory[entries.clone()]);
            let mut places = (draft.keeps[0]..live).map(|place| Column(place as u32));
            draft.work += places.len();
            here = places.find(|&place| columns.entries(place).0.iter().eq(new));
        }
        self.count = live;
        self.compared = self.compared.min(live);
        self.end = self.base + memory[self.directory + live] as usize;
        if here.is_none() && !entries.is_empty() {
            let body = self.end + self.column_header();
            memory.shift(entries, body);
            self.end = body + draft.column;
            self.close_column(memory);
            draft.work += self.predict(tables, memory, *here.insert(Column(live as u32)));
        }
        memory.shift(due, self.end);
        self.end += draft.due.len();
        here
    }

    /// Works out what `column` predicts, from its entries. Returns the work done.
    #[inline]
    pub fn predict(&self, tables: &ChartTables<'_>, memory: &mut [u32], column: Column) -> usize {
        let [at, end] =
            [0, 1].map(|next| self.base + memory[self.directory + column.index() + next] as usize);
        let (predictions, entries) = memory[at + HEADER..end].split_at_mut(self.prediction_words);
        predictions.fill(0);
        for entry in Entries(entries) {
            tables.filters.predicts(entry.want).add_to(predictions);
        }
        // Sets are joined several words at a time.
        (1 + entries.len() / Entry::HEADER) * (self.prediction_words / 8)
    }
}
