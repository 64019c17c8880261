//! The general engine: CYK from left to right, in memory that the caller lends.
//!
//! `cyk` holds the recurrence. `stack` keeps only the columns that a later step can use, and
//! merges equal ones, so that memory follows nesting and ambiguity, not length.

pub(super) mod cached;
mod cyk;
mod draft;
mod entry;
mod fast;
mod machine;
mod rows;
mod stack;
#[cfg(feature = "alloc")]
pub(super) mod view;
mod visits;

use super::{Full, Halt, Outlook, Work};
use cyk::Recurrence;
use entry::{Column, Entry};
use fast::FastSteps;
use fast::narrow::{self, Narrow};
use grammar_tables::{ChartTables, Class, Fast, Symbol, set_bit};
use rows::Rows;
use stack::{Columns, Stack};
use visits::OneByOne;

/// The most words that any input of `length` symbols can need.
pub(crate) const fn worst_case_words(tables: &ChartTables<'_>, length: usize) -> usize {
    let columns = length.saturating_add(1);
    let width = columns.div_ceil(32);
    let entries = tables.pair_count().saturating_add(1).saturating_mul(Entry::HEADER + width);
    let column = entries.saturating_add(Stack::column_header(tables));
    // The due entries take no more than a column, and a draft no more than two.
    let stack = columns.saturating_add(3).saturating_mul(column);
    let rows = (tables.symbols + Rows::RESERVED).saturating_mul(rows::HEADER + width);
    let fixed = tables.symbols + tables.wanted.div_ceil(32);
    let directory = Stack::directory_words(columns);
    stack.saturating_add(rows).saturating_add(fixed).saturating_add(directory)
}

/// A step needs one symbol of lookahead, so the chart runs one symbol behind the input.
#[derive(Clone, Copy)]
pub struct Chart<'t> {
    pub(crate) tables: &'t ChartTables<'t>,
    pub(crate) start: Symbol,
    pub(crate) start_is_nullable: bool,
    stack: Stack,
    /// The symbol that has been read and not yet stepped over, and the column where it starts.
    last: Option<Class>,
    here: Option<Column>,
    fast: Option<Fast<FastSteps>>,
    peak: usize,
}

impl<'t> Chart<'t> {
    /// With the `fast` feature, it takes narrow and dense steps where it can.
    pub fn new(tables: &'t ChartTables<'t>, start: usize) -> Self {
        Self { fast: Fast::new(FastSteps::default()), ..Self::plain(tables, start) }
    }

    /// One with nothing but the plain recurrence, which the other machines are held to.
    pub fn plain(tables: &'t ChartTables<'t>, start: usize) -> Self {
        let (start, start_is_nullable) = tables.start(start);
        Self {
            tables,
            start,
            start_is_nullable,
            stack: Stack::default(),
            last: None,
            here: Some(Column(0)),
            fast: None,
            peak: 0,
        }
    }

    /// The words at the front of its memory that hold its state.
    fn used(&self) -> usize {
        self.stack.used()
    }

    /// Whether its next step is a dense one.
    pub fn is_dense(&self) -> bool {
        self.fast.is_some_and(|fast| fast.is_dense(&self.stack))
    }

    /// Steps over a symbol of the class `next`.
    pub fn advance(
        &mut self,
        memory: &mut [u32],
        next: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let Some(last) = self.last else {
            return self.first_step(memory, next);
        };
        self.stack.reserve(memory)?;
        if let Some(fast) = &self.fast {
            work.spend(fast.prepare(&mut self.stack, memory));
        }
        let (slots, columns, spare) = self.stack.split(memory);
        let step = self.recurrence(columns, last, next);
        let mut draft = match &mut self.fast {
            Some(fast) => fast.draft(&step, slots, spare)?,
            None => cyk::draft(&step, &mut OneByOne, slots, spare)?,
        };
        self.note_peak(draft.peak);
        if draft.is_empty() {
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
        self.note_peak(0);
        self.last = Some(next);
        Ok(())
    }

    /// Whether the input so far is a sentence.
    fn may_end(&mut self, memory: &mut [u32]) -> Result<bool, Full> {
        let Some(last) = self.last else {
            return Ok(self.start_is_nullable);
        };
        let (slots, columns, spare) = self.stack.split(memory);
        let step = self.recurrence(columns, last, Class::END);
        if self.fast.is_some() && narrow::fits(columns) {
            let (starts, used) = Narrow::of(&step).starts_of(self.start, slots, spare)?;
            self.note_peak(used);
            return Ok(starts & Column(0).bit() != 0);
        }
        let mut found = Rows::new(slots, spare, columns.count())?;
        cyk::complete(&step, &mut OneByOne, &mut found)?;
        self.note_peak(found.used());
        Ok(found.spans_everything(self.start))
    }

    /// What can come next. This takes half a step with no lookahead, and changes nothing.
    fn wanted<'a>(&'a mut self, memory: &'a mut [u32]) -> Result<Outlook<'a>, Full> {
        let tables = self.tables;
        let Some(last) = self.last else {
            return Ok(Outlook { may_end: self.start_is_nullable, machine: self, words: &[] });
        };
        let (slots, columns, spare) = self.stack.split(memory);
        let (wanted, spare) = spare.split_at_mut_checked(tables.wanted.div_ceil(32)).ok_or(Full)?;
        let mut found = Rows::new(slots, spare, columns.count())?;
        cyk::complete(&self.recurrence(columns, last, Class::ANY), &mut OneByOne, &mut found)?;
        self.note_peak(wanted.len() + found.used());
        wanted.fill(0);
        for (left, starts) in found.iter() {
            for pair in tables.pairs(left) {
                if starts.iter().any(|column| columns.predicts(column, pair.prediction)) {
                    set_bit(wanted, pair.want.0);
                }
            }
        }
        let may_end = found.spans_everything(self.start);
        Ok(Outlook { may_end, machine: self, words: wanted })
    }

    /// Frees what it can. Returns how many words it still uses, if it freed any.
    fn compact(&mut self, memory: &mut [u32], work: &mut Work) -> Option<usize> {
        self.last?;
        let (has_freed, done) = self.stack.compact(self.tables, memory, &mut self.here);
        work.spend(done);
        has_freed.then_some(self.used())
    }

    fn recurrence<'a>(&self, columns: Columns<'a>, last: Class, next: Class) -> Recurrence<'a>
    where
        't: 'a,
    {
        Recurrence { tables: self.tables, columns, last, here: self.here, next }
    }

    /// Notes that a step has used this many words after the stack.
    fn note_peak(&mut self, working: usize) {
        self.peak = self.peak.max(self.stack.used() + working);
    }
}
