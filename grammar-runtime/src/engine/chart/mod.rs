//! The general engine: CYK from left to right, in memory that the caller lends.
//!
//! `cyk` holds the recurrence. `stack` keeps only the columns that a later step can use, and
//! merges equal ones, so that memory follows nesting and ambiguity, not length.

#[cfg(feature = "fast")]
pub(super) mod cached;
mod columns;
mod compact;
mod cyk;
mod draft;
mod entry;
mod rows;
mod stack;
#[cfg_attr(feature = "fast", path = "fast/mod.rs")]
#[cfg_attr(not(feature = "fast"), path = "plain.rs")]
mod stepper;
mod visits;

use super::{Choice, Full, Halt, Work};
use crate::tables::{ChartTables, Class, Symbol};
use cyk::Step;
use entry::{Column, Entry};
use rows::Rows;
use stack::Stack;
use stepper::Stepper;
use visits::OneByOne;

/// The most words that any input of `length` symbols can need.
pub(crate) const fn worst_case_words(tables: &ChartTables<'_>, length: usize) -> usize {
    let columns = length.saturating_add(1);
    let width = columns.div_ceil(32);
    let entries = tables.pair_count().saturating_add(1).saturating_mul(Entry::HEADER + width);
    let column = entries.saturating_add(columns::HEADER + tables.prediction_words);
    // The due entries take no more than a column, and a draft no more than two.
    let stack = columns.saturating_add(3).saturating_mul(column);
    let rows = (tables.symbols + Rows::RESERVED).saturating_mul(rows::HEADER + width);
    let fixed = tables.symbols + tables.wanted.div_ceil(32);
    let directory = Stack::directory_words(columns);
    stack.saturating_add(rows).saturating_add(fixed).saturating_add(directory)
}

/// A step needs one symbol of lookahead, so the chart runs one symbol behind the input.
#[derive(Clone, Copy)]
pub(crate) struct Chart<'t> {
    tables: &'t ChartTables<'t>,
    start: Symbol,
    start_is_nullable: bool,
    stack: Stack,
    /// The symbol that has been read and not yet stepped over, and the column where it starts.
    last: Option<Class>,
    here: Option<Column>,
    stepper: Stepper,
    pub peak: usize,
}

impl<'t> Chart<'t> {
    pub fn new(choice: Choice<'t>) -> Self {
        let tables = &choice.program.chart;
        let (start, start_is_nullable) = tables.start(choice.start);
        Self {
            tables,
            start,
            start_is_nullable,
            stack: Stack::default(),
            last: None,
            here: Some(Column(0)),
            stepper: Stepper::new(choice),
            peak: 0,
        }
    }

    /// The words that a column takes before its entries.
    #[cfg(feature = "fast")]
    fn column_header(&self) -> usize {
        columns::HEADER + self.tables.prediction_words
    }

    pub fn used(&self) -> usize {
        self.stack.end
    }

    pub fn step(&mut self, memory: &mut [u32], next: Class, work: &mut Work) -> Result<(), Halt> {
        let Some(last) = self.last else {
            return self.first_step(memory, next);
        };
        self.stack.reserve(memory)?;
        work.spend(self.stepper.prepare(&mut self.stack, memory));
        let (slots, columns, spare) = self.stack.split(memory);
        let step = Step { tables: self.tables, columns, last, here: self.here, next };
        let mut draft = self.stepper.draft(&step, slots, spare)?;
        self.peak = self.peak.max(self.stack.end + draft.peak);
        if draft.keeps == [0, 0] {
            return Err(Halt::Dead);
        }
        self.here = self.stack.commit(self.tables, memory, &mut draft);
        self.last = Some(next);
        work.spend(draft.work);
        Ok(())
    }

    fn first_step(&mut self, memory: &mut [u32], next: Class) -> Result<(), Halt> {
        if !self.tables.filters.begins(next).contains(self.start.0) {
            return Err(Halt::Dead);
        }
        self.stack = Stack::new(self.tables, self.start, memory)?;
        self.peak = self.peak.max(self.stack.end);
        self.last = Some(next);
        Ok(())
    }

    /// Whether the input so far is a sentence. With `list`, also leaves the set of symbols wanted
    /// next in spare memory, for [`Self::admits`]. The chart itself does not change.
    pub fn probe(&mut self, memory: &mut [u32], list: bool) -> Result<bool, Full> {
        let Some(last) = self.last else {
            return Ok(self.start_is_nullable);
        };
        let set = if list { self.tables.wanted.div_ceil(32) } else { 0 };
        let (slots, columns, spare) = self.stack.split(memory);
        let (wanted, spare) = spare.split_at_mut_checked(set).ok_or(Full)?;
        let next = if list { Class::ANY } else { Class::END };
        let step = Step { tables: self.tables, columns, last, here: self.here, next };
        if !list
            && let Some(outcome) = self.stepper.spans_everything(&step, slots, spare, self.start)
        {
            let (is_sentence, used) = outcome?;
            self.peak = self.peak.max(self.stack.end + used);
            return Ok(is_sentence);
        }
        let mut found = Rows::new(slots, spare, columns.count())?;
        cyk::complete(&step, &mut OneByOne, &mut found)?;
        self.peak = self.peak.max(self.stack.end + set + found.used());
        if list {
            wanted.fill(0);
            for (left, starts) in found.iter() {
                for pair in self.tables.pairs(left) {
                    if columns.any_predicts(starts, pair.prediction) {
                        wanted[pair.want.index() / 32] |= 1 << (pair.want.0 % 32);
                    }
                }
            }
        }
        Ok(found.spans_everything(self.start))
    }

    /// Whether `class` can come next. It reads what `probe` listed.
    pub fn admits(&self, memory: &[u32], class: Class) -> bool {
        let begins = self.tables.filters.begins(class);
        match self.last {
            None => begins.contains(self.start.0),
            Some(_) => begins.meets(&memory[self.stack.end..]),
        }
    }

    /// Whether `class` can come next, with nothing prepared.
    pub fn try_step(&mut self, memory: &mut [u32], class: Class) -> Result<bool, Full> {
        self.probe(memory, true)?;
        Ok(self.admits(memory, class))
    }

    /// Frees what it can. Returns how many words it still uses, if it freed any.
    pub fn reclaim(&mut self, memory: &mut [u32], work: &mut Work) -> Option<usize> {
        self.last?;
        let (has_freed, done) =
            compact::compact(self.tables, &mut self.stack, memory, &mut self.here);
        work.spend(done);
        has_freed.then_some(self.used())
    }
}
