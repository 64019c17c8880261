//! The machine for trees and forests. It is the chart's recurrence, left to right and filtered, on
//! the grammar that still has its empty and unit productions, and it logs how each cell arose.
//!
//! | Module | Job |
//! | --- | --- |
//! | `step` | Runs the next four, in an `arena`. |
//! | `complete` | Finds the cells that end here, and chooses each one's preferred way. |
//! | `dominate` | Drops entries that cannot be in the preferred tree. |
//! | `record` | Writes what a tree may need to the `log`. |
//! | `settle` | Drops dead entries and columns from the `stack`. |
//! | `cached`, `replay` | Remember all that, and do it again from memory. |
//!
//! The log grows from the front of the memory and the stack from its back. A step works in between.

mod arena;
#[cfg(feature = "fast")]
mod cached;
mod chain;
mod complete;
mod dominate;
mod log;
mod queue;
mod record;
#[cfg(feature = "fast")]
mod replay;
mod settle;
mod stack;
mod step;

use super::{Choice, Full, Halt, Machine, Shift, Space, Token, Work};
use crate::tables::{Class, Kind, NONE, Symbol, TreeTables};
use step::{Outcome, Question, Step};

pub(crate) use log::{Form, Log, Logged, Place, StepHeader, Way};

/// Offsets into the input and the log have 31 bits.
pub(crate) const LONGEST_INPUT: usize = (log::ELSEWHERE - 1) as usize;

/// Which derivations a log holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Derivations {
    Preferred,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    All,
}

/// Where a walk of the log begins.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// The input has no symbols.
    Empty(Symbol),
    /// The cell is that of this step's only entry.
    At(Place),
}

pub(crate) struct Deriver<'t> {
    tables: &'t TreeTables<'t>,
    start: Symbol,
    derivations: Derivations,
    is_lexed: bool,
    /// The words of the log, of the stack, and of the memory at whose back the stack was left.
    log_words: usize,
    stack_words: usize,
    memory_words: usize,
    /// Where the last symbol ended.
    last_end: usize,
    /// What the run would take with no cache.
    plain: Sizes,
    #[cfg(feature = "fast")]
    cursor: Option<cached::Cursor<'t>>,
}

#[derive(Clone, Copy, Default)]
struct Sizes {
    log: usize,
    /// The columns under the top one.
    stack: usize,
    largest_stack: usize,
    largest_step: usize,
}

impl Sizes {
    #[inline]
    fn grow_stack(&mut self, growth: isize) {
        self.stack = self.stack.wrapping_add_signed(growth);
        self.largest_stack = self.largest_stack.max(self.stack);
    }
}

impl<'t> Deriver<'t> {
    pub fn new(
        choice: Choice<'t>,
        tables: &'t TreeTables<'t>,
        derivations: Derivations,
        _space: Space<'_>,
    ) -> Self {
        Self {
            tables,
            start: tables.start(choice.start),
            derivations,
            is_lexed: choice.program.alphabet.mode.is_lexed(),
            log_words: 0,
            stack_words: 0,
            memory_words: 0,
            last_end: 0,
            plain: Sizes::default(),
            #[cfg(feature = "fast")]
            cursor: cached::Cursor::open(choice, tables, derivations, _space.cache),
        }
    }

    /// Takes the step at the end of the input.
    pub fn finish(&mut self, space: Space<'_>, work: &mut Work) -> Result<Root, Halt> {
        if self.stack_words == 0 {
            let is_nullable = self.tables.empties(self.start).next().is_some();
            return if is_nullable { Ok(Root::Empty(self.start)) } else { Err(Halt::Dead) };
        }
        let place = Place(self.log_words as u32);
        self.advance(space, None, Class::END, self.last_end, work)?;
        Ok(Root::At(place))
    }

    /// Fails as [`Self::finish`] would, but does not move.
    #[cfg(not(feature = "fast"))]
    pub fn try_finish(&mut self, space: Space<'_>, work: &mut Work) -> Result<(), Halt> {
        if self.stack_words == 0 {
            return self.tables.empties(self.start).next().map(drop).ok_or(Halt::Dead);
        }
        self.find_stack(space.words);
        self.take_step(space.words, &[], self.question(None, Class::END), work).0.map(drop)
    }

    #[cfg(feature = "alloc")]
    pub fn log_words(&self) -> usize {
        self.log_words
    }

    /// The log, and the words after it.
    pub fn log<'a>(&self, space: Space<'a>) -> (Log<'a>, &'a mut [u32]) {
        let (words, cache) = space.into_parts();
        let (words, spare) = words.split_at_mut(self.log_words);
        (Log { words, cache, header: self.header() }, spare)
    }

    #[inline]
    pub fn header(&self) -> StepHeader {
        StepHeader { is_lexed: self.is_lexed, is_in_forest: self.derivations == Derivations::All }
    }

    /// How many words are enough to take its steps again with no cache, and then use `more`.
    pub fn peak(&self, _space: Space<'_>, more: usize) -> usize {
        let Sizes { log, largest_stack, largest_step, .. } = self.plain;
        #[cfg(feature = "fast")]
        let largest_step = largest_step.max(self.cursor.map_or(0, |it| it.largest_step(_space)));
        log.saturating_add(more.max(largest_stack + largest_step))
    }

    /// Moves the stack to the back of `words`, which may have grown.
    #[inline]
    fn find_stack(&mut self, words: &mut [u32]) {
        if self.memory_words != words.len() {
            let stack = self.memory_words - self.stack_words..self.memory_words;
            words.shift(stack, words.len() - self.stack_words);
            self.memory_words = words.len();
        }
    }

    #[inline]
    fn question(&self, kind: Option<Kind>, class: Class) -> Question<'t> {
        let keeps_all = self.derivations == Derivations::All;
        Question {
            tables: self.tables,
            start: self.start,
            keeps_all,
            is_lexed: self.is_lexed,
            kind,
            class,
        }
    }

    /// Takes the step before a symbol that starts at the input offset `at`.
    #[cfg_attr(feature = "fast", inline(always))]
    fn advance(
        &mut self,
        space: Space<'_>,
        kind: Option<Kind>,
        class: Class,
        at: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.find_stack(space.words);
        #[cfg(feature = "fast")]
        let mut space = space;
        #[cfg(feature = "fast")]
        if let Some(outcome) = self.look_up(&mut space, kind, at) {
            return outcome;
        }
        self.work_out(space, self.question(kind, class), at, work)
    }

    /// The same, where the cache does not know the step.
    #[cfg_attr(feature = "fast", inline(never))]
    fn work_out(
        &mut self,
        space: Space<'_>,
        question: Question<'_>,
        at: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        #[cfg(feature = "fast")]
        if let Some(cursor) = self.cursor {
            return cursor.advance(self, space, question, at, work);
        }
        let outcome = self.take_step(space.words, &[], question, work).0?;
        Ok(self.commit(space.words, &outcome, at)?)
    }

    /// Leaves the outcome between the log and the stack. Also returns the words of the stack that
    /// it read, and the room that it needed.
    fn take_step(
        &mut self,
        words: &mut [u32],
        cache: &[u32],
        question: Question<'_>,
        work: &mut Work,
    ) -> (Result<Outcome, Halt>, usize, usize) {
        let (front, stack) = words.split_at_mut(self.memory_words - self.stack_words);
        let step = Step::new(question, stack, cache, &mut front[self.log_words..]);
        let outcome = step.take();
        work.spend(step.work());
        self.plain.largest_step = self.plain.largest_step.max(step.room());
        (outcome, step.words_read(), step.room())
    }

    /// Puts all of an outcome in the log and on the stack.
    fn commit(&mut self, words: &mut [u32], outcome: &Outcome, at: usize) -> Result<(), Full> {
        let (base, top) = (self.log_words, self.memory_words - self.stack_words);
        let drafted = &words[base..][outcome.columns.clone()];
        let new_words: usize = stack::drafted(drafted).map(|it| stack::full_words(it.body)).sum();
        let (floor, used) =
            (top + outcome.words_read, base + outcome.columns.end.max(outcome.slots.end));
        if used + new_words > floor || used > LONGEST_INPUT {
            return Err(Full);
        }
        // The step's own records came before its outcome, and leave room for this.
        let (header, slots) = (self.header().words(), outcome.slots.len());
        let record = base + header + slots;
        let is_logged = self.is_lexed || !outcome.record.is_empty();
        if is_logged {
            debug_assert!(outcome.record.is_empty() || header + slots <= outcome.record.start);
            for slot in 0..slots {
                let offset = words[base + outcome.slots.start + slot] as usize;
                words[base + header + slot] = words[top + offset + stack::PLACE];
            }
            let home = if outcome.record.is_empty() { NONE } else { record as u32 };
            self.header().write(&mut words[base..record], home, self.last_end, at);
            words.shift(base + outcome.record.start..base + outcome.record.end, record);
            self.log_words = record + outcome.record.len();
            self.plain.log += self.log_words - base;
        }
        let (front, back) = words.split_at_mut(floor - new_words);
        let mut end = new_words;
        for column in stack::drafted(&front[base..][outcome.columns.clone()]) {
            let start = end - stack::full_words(column.body);
            back[start + stack::TAG] = stack::INLINE | column.body.len() as u32;
            back[start + stack::PLACE] = column.place;
            back[start + stack::HEADER..end].copy_from_slice(column.body);
            end = start;
        }
        if new_words > 0 {
            back[stack::PLACE] = if is_logged { base as u32 } else { Place::unlogged(at).0 };
        }
        self.stack_words = self.stack_words - outcome.words_read + new_words;
        self.plain.grow_stack(outcome.growth);
        Ok(())
    }
}

impl Machine for Deriver<'_> {
    #[cfg_attr(feature = "fast", inline(always))]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        self.advance(space, Some(token.kind), token.class, token.span.start, work)?;
        self.last_end = token.span.end;
        Ok(())
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        kind: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.find_stack(space.words);
        let question = self.question(Some(kind), class);
        #[cfg(feature = "fast")]
        if let Some(cursor) = self.cursor {
            return cursor.try_step(self, space, question, work);
        }
        self.take_step(space.words, &[], question, work).0.map(drop)
    }

    #[cfg(feature = "fast")]
    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], from: usize) -> usize {
        let Some(mut cursor) = self.cursor else { return from };
        self.find_stack(space.words);
        let at = cursor.skim(self, space, bytes, from);
        (self.cursor, self.last_end) = (Some(cursor), at);
        at
    }
}
