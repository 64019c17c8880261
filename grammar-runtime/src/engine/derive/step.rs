//! One step on the grammar as written: its records, and the order of its passes.
//!
//! The step copies the columns that it reads into its arena. There they are known by *depth*: the
//! new column is 0, and the top of the stack is 1. What it does depends on nothing but those columns
//! and the next symbol, which is what lets a cache remember it.

use super::arena::{Arena, records};
use super::log::{Form, NO_PRODUCTION};
use super::stack::{self, StoredEntry};
use crate::engine::{Full, Halt};
use crate::tables::{Class, Kind, Prediction, ProductionId, Symbol, TreeTables};
use core::cell::Cell;
use core::ops::Range;

records! {
    Column {
        entries, set_entries: At;
        /// Where it lies in the stack, in words from the top.
        offset, set_offset: usize;
        /// The entries that start here and are completed by this step. Later, those that live on.
        users, set_users: At;
        /// Its slot in the log, plus one.
        slot, set_slot: u32;
        /// Its depth after the step, plus one, or zero if it is dropped.
        new_depth, set_new_depth: usize;
    }

    /// A production whose left child has been found, and that wants its right one.
    Entry {
        want, set_want: Symbol;
        production, set_production: ProductionId;
        /// The depth of the column where it starts.
        start, set_start: usize;
        /// How its children so far compare with those of other entries from there. See `Order`.
        leading, set_leading: u32;
        rank, set_rank: u32;
        trailing, set_trailing: u32;
        /// Its number in the record of the step that made it.
        index, set_index: u32;
        is_chained, set_chained: bool;
        /// If it is new, its left child. Else its right one, once that is found.
        child, set_child: At;
        is_dead, set_dead: bool;
        next, set_next: At;
        next_user, set_next_user: At;
    }

    /// A symbol that ends at this step, and where it starts.
    Found {
        symbol, set_symbol: Symbol;
        start, set_start: usize;
        /// Its ways, the preferred one first, and the `Order` of that one.
        ways, set_ways: At;
        round, set_round: u32;
        alternative, set_alternative: u32;
        leading, set_leading: u32;
        rank, set_rank: u32;
        trailing, set_trailing: u32;
        /// Its number in the record, plus one.
        number, set_number: u32;
        /// The next in its bucket. Later, the next to be recorded.
        next, set_next: At;
    }

    FoundWay {
        production, set_production: ProductionId;
        form, set_form: Form;
        entry, set_entry: u32;
        child, set_child: At;
        next, set_next: At;
    }
}

/// What a step is asked.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub tables: &'a TreeTables<'a>,
    pub start: Symbol,
    /// Whether every derivation is wanted, and not only the preferred one.
    pub keeps_all: bool,
    pub is_lexed: bool,
    /// The next symbol. At the end of the input it has a class and no kind.
    pub kind: Option<Kind>,
    pub class: Class,
}

/// What a step has left in its working space.
pub(super) struct Outcome {
    /// Empty if no tree can need anything from this step.
    pub record: Range<usize>,
    /// For each slot, the offset in the stack of its column.
    pub slots: Range<usize>,
    /// What takes the place of the words that were read: see [`stack::drafted`].
    pub columns: Range<usize>,
    pub words_read: usize,
    #[cfg_attr(not(feature = "fast"), allow(dead_code))]
    pub columns_read: usize,
    /// How many more words the columns under the top one take, if none is in a cache.
    pub growth: isize,
}

pub(super) struct Step<'a> {
    pub question: Question<'a>,
    pub tables: &'a TreeTables<'a>,
    pub arena: Arena<'a>,
    stack: &'a [u32],
    cache: &'a [u32],
    /// How many columns are in the arena, and how many words of the stack those are.
    columns: Cell<usize>,
    words_read: Cell<usize>,
    full_words_read: Cell<usize>,
    drafted_words: Cell<usize>,
    work: Cell<usize>,
}

impl<'a> Step<'a> {
    pub fn new(
        question: Question<'a>,
        stack: &'a [u32],
        cache: &'a [u32],
        spare: &'a mut [u32],
    ) -> Self {
        let [columns, words_read, full_words_read, drafted_words, work] =
            [const { Cell::new(0) }; 5];
        let (tables, arena) = (question.tables, Arena::new(spare));
        Self {
            question,
            tables,
            arena,
            stack,
            cache,
            columns,
            words_read,
            full_words_read,
            drafted_words,
            work,
        }
    }

    pub fn take(&self) -> Result<Outcome, Halt> {
        let new: Column<'a> = self.arena.add_at_back()?;
        self.columns.set(1);
        let whole = if self.stack.is_empty() {
            self.add_entry(new, NO_PRODUCTION, self.question.start, 0)?;
            None
        } else {
            self.complete()?
        };
        let Some(kind) = self.question.kind else {
            let (record, slots) = self.record(Some(whole.ok_or(Halt::Dead)?))?;
            return Ok(self.outcome(record, slots, 0..0, 0));
        };
        if !self.question.keeps_all {
            self.drop_dominated()?;
        }
        let terminals = self.wanted_terminals(kind)?;
        if terminals.is_empty() {
            return Err(Halt::Dead);
        }
        let (record, slots) = self.record(None)?;
        self.settle()?;
        let first = self.arena.end();
        let new_words = self.draft_columns(terminals)?;
        self.drafted_words.set(self.arena.end() - first);
        Ok(self.outcome(record, slots, first..self.arena.end(), new_words))
    }

    fn outcome(
        &self,
        record: Range<usize>,
        slots: Range<usize>,
        columns: Range<usize>,
        new_words: usize,
    ) -> Outcome {
        let growth =
            new_words as isize - (self.full_words_read.get() - self.old_top_words()) as isize;
        let (words_read, columns_read) = (self.words_read(), self.column_count() - 1);
        Outcome { record, slots, columns, words_read, columns_read, growth }
    }

    fn old_top_words(&self) -> usize {
        if self.stack.is_empty() { 0 } else { stack::full_words(self.body(0)) }
    }

    /// The words that it has needed, if nothing is in a cache, above the columns under the top one.
    pub fn room(&self) -> usize {
        self.old_top_words() + self.arena.peak() + self.drafted_words.get()
    }

    pub fn words_read(&self) -> usize {
        self.words_read.get()
    }

    #[inline]
    pub fn spend(&self, units: usize) {
        self.work.set(self.work.get().saturating_add(units));
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }

    /// How many columns are in the arena, the new one included.
    #[inline]
    pub fn column_count(&self) -> usize {
        self.columns.get()
    }

    /// A column that is in the arena.
    #[inline]
    pub fn column(&self, depth: usize) -> Column<'a> {
        self.arena.at_back(depth)
    }

    /// The column at `depth`. It and those above it are read from the stack if need be.
    #[inline]
    pub fn reach(&self, depth: usize) -> Result<Column<'a>, Full> {
        while self.column_count() <= depth {
            self.read_column()?;
        }
        Ok(self.column(depth))
    }

    #[inline]
    pub fn entries(&self, column: Column<'a>) -> impl Iterator<Item = Entry<'a>> + Clone {
        self.arena.list(column.entries(), Entry::next)
    }

    /// The body of the column that lies `offset` words down the stack.
    #[inline]
    pub fn body(&self, offset: usize) -> &'a [u32] {
        stack::body(&self.stack[offset..], self.cache)
    }

    #[inline]
    pub fn place(&self, column: Column<'a>) -> u32 {
        self.stack[column.offset() + stack::PLACE]
    }

    fn read_column(&self) -> Result<(), Full> {
        let (depth, offset) = (self.column_count(), self.words_read.get());
        let (column, body): (Column<'a>, _) = (self.arena.add_at_back()?, self.body(offset));
        column.set_offset(offset);
        for stored in stack::entries_backwards(body) {
            let StoredEntry { want, production, distance, leading, rank, index, is_chained } =
                stored;
            let entry = self.add_entry(column, production, want, depth + distance)?;
            entry.set_leading(leading);
            entry.set_rank(rank);
            entry.set_index(index);
            entry.set_chained(is_chained);
        }
        self.columns.set(depth + 1);
        self.words_read.set(offset + stack::stored_words(self.stack[offset]));
        self.full_words_read.set(self.full_words_read.get() + stack::full_words(body));
        self.spend(body.len());
        Ok(())
    }

    /// Puts an entry at the front of `column`.
    #[inline]
    pub fn add_entry(
        &self,
        column: Column<'a>,
        production: ProductionId,
        want: Symbol,
        start: usize,
    ) -> Result<Entry<'a>, Full> {
        let entry: Entry<'a> = self.arena.add()?;
        entry.set_production(production);
        entry.set_want(want);
        entry.set_start(start);
        entry.set_next(column.entries());
        column.set_entries(entry.at);
        Ok(entry)
    }

    /// Whether what `entry` wants can begin with a symbol that has this prediction.
    #[inline]
    pub fn predicts(&self, entry: Entry<'a>, prediction: Prediction) -> bool {
        self.tables.filters.predicts(entry.want()).contains(prediction.0)
    }

    /// Makes `set` the predictions of `column`.
    pub fn predictions(&self, column: Column<'a>, set: &[Cell<u32>]) {
        set.iter().for_each(|word| word.set(0));
        let mut last = None;
        for entry in self.entries(column).filter(|it| last.replace(it.want()) != Some(it.want())) {
            for (index, bits) in self.tables.filters.predicts(entry.want()).words() {
                set[index].set(set[index].get() | bits);
            }
            self.spend(1 + set.len() / 4);
        }
    }
}

#[inline]
pub(super) fn holds(set: &[Cell<u32>], prediction: Prediction) -> bool {
    set[prediction.index() / 32].get() >> (prediction.0 % 32) & 1 != 0
}
