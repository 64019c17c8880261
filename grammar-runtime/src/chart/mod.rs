//! The general engine: CYK from left to right, in memory that the caller lends.
//!
//! `cyk` holds the recurrence. `stack` keeps only the columns that a later step can use, and
//! merges equal ones, so that memory follows nesting and ambiguity, not length.

mod columns;
mod compact;
mod cyk;
mod draft;
mod entry;
#[cfg(feature = "fast")]
mod fast;
mod rows;
mod stack;
mod tail;

use crate::job::Job;
use crate::limits::Work;
use crate::machine::{Full, Halt};
use crate::tables::{ChartTables, Class, Symbol};
use bitvec::{order::Lsb0, view::BitView};
use cyk::Step;
use entry::{Column, Entry};
use rows::Rows;
use stack::Stack;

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
    #[cfg(feature = "fast")]
    fast: fast::Fast,
    pub peak: usize,
}

impl<'t> Chart<'t> {
    pub fn new(job: &Job<'t>) -> Self {
        let tables = &job.program.chart;
        let (start, start_is_nullable) = tables.start(job.start);
        Self {
            tables,
            start,
            start_is_nullable,
            stack: Stack::default(),
            last: None,
            here: Some(Column(0)),
            #[cfg(feature = "fast")]
            fast: fast::Fast::new(job.paths != crate::job::Paths::Plain),
            peak: 0,
        }
    }

    /// The most words that any input of `length` symbols can need.
    pub const fn worst_case(tables: &ChartTables<'_>, length: usize) -> usize {
        let columns = length.saturating_add(1);
        let width = columns.div_ceil(32);
        let entries = tables.pair_count().saturating_add(1).saturating_mul(Entry::HEADER + width);
        let column = entries.saturating_add(columns::HEADER + tables.group_words);
        // The tip takes no more than a column, and a draft no more than two.
        let stack = columns.saturating_add(3).saturating_mul(column);
        let rows = (tables.symbols + Rows::RESERVED).saturating_mul(rows::HEADER + width);
        let fixed = tables.symbols + tables.wanted.div_ceil(32);
        let directory = Stack::directory_words(columns);
        stack.saturating_add(rows).saturating_add(fixed).saturating_add(directory)
    }

    pub fn used(&self) -> usize {
        self.stack.end
    }

    pub fn step(&mut self, memory: &mut [u32], next: Class, work: &mut Work) -> Result<(), Halt> {
        let Some(last) = self.last else {
            return self.first_step(memory, next);
        };
        self.stack.reserve(memory)?;
        #[cfg(feature = "fast")]
        self.fast.prepare(&mut self.stack, memory);
        let (slots, columns, spare) = self.stack.split(memory);
        let step = Step { tables: self.tables, columns, last, here: self.here, next };
        #[cfg(feature = "fast")]
        let mut draft = self.fast.draft(&step, slots, spare)?;
        #[cfg(not(feature = "fast"))]
        let mut draft =
            cyk::draft(&step, slots, spare, cyk::complete, columns::Columns::keep_predicting)?;

        self.peak = self.peak.max(self.stack.end + draft.peak);
        if draft.named == [0, 0] {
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
        #[cfg(feature = "fast")]
        if !list && let Some(outcome) = self.fast.spans_everything(&step, slots, spare, self.start)
        {
            let (is_sentence, used) = outcome?;
            self.peak = self.peak.max(self.stack.end + used);
            return Ok(is_sentence);
        }
        let mut found = Rows::new(slots, spare, columns.count())?;
        cyk::complete(&step, &mut found)?;
        self.peak = self.peak.max(self.stack.end + set + found.used());
        if list {
            wanted.fill(0);
            for (left, starts) in found.iter() {
                for pair in self.tables.pairs(left) {
                    if columns.any_predicts(starts, pair.group) {
                        wanted.view_bits_mut::<Lsb0>().set(pair.want.index(), true);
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

    /// Frees what it can, and returns whether that was anything.
    pub fn reclaim(&mut self, memory: &mut [u32], work: &mut Work) -> bool {
        if self.last.is_none() {
            return false;
        }
        let (has_freed, done) =
            compact::compact(self.tables, &mut self.stack, memory, &mut self.here);
        work.spend(done);
        has_freed
    }
}
