//! The stack and the log of a run, and its steps with no cache.

use super::Derivations;
use super::log::{LogWriter, StepHeader};
use super::stack::{Offset, Stack};
use super::step::{Goal, Lookahead, Outcome, Step};
use crate::engine::cache::Contents;
use crate::engine::outlook::Foresight;
use crate::engine::{Full, Halt, Outlook, Work};
use grammar_tables::Class;

pub(super) struct TreeChart<'t> {
    pub goal: Goal<'t>,
    pub log: LogWriter,
    pub stack: Stack,
    /// The most room that a step has needed, of those that were worked out.
    largest_step: usize,
}

/// What came of working a step out.
pub(super) struct WorkedOut {
    pub outcome: Result<Outcome, Halt>,
    /// The first column of the stack that it did not read.
    pub unread: Offset,
    /// See [`Step::room`].
    pub room: usize,
    /// Unless this is 0, it depends on the log since so many columns down.
    pub disputed_columns: usize,
}

impl Foresight for TreeChart<'_> {
    fn admits(&self, wanted: &[u32], class: Class) -> bool {
        self.goal.tables.filters.admit(class, self.goal.start, wanted)
    }
}

impl<'t> TreeChart<'t> {
    pub fn new(goal: Goal<'t>) -> Self {
        let is_in_forest = goal.derivations == Derivations::All;
        let log = LogWriter::new(StepHeader { is_lexed: goal.is_lexed, is_in_forest });
        Self { goal, log, stack: Stack::default(), largest_step: 0 }
    }

    /// Takes the step before a symbol that starts at `offset` of the input.
    #[inline(never)]
    pub fn advance(
        &mut self,
        words: &mut [u32],
        next: Lookahead,
        offset: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let outcome = self.work_out(words, Contents::default(), next, work).outcome?;
        Ok(self.commit(words, &outcome, offset)?)
    }

    /// Leaves a step's outcome in the spare words, between the log and the stack.
    pub fn work_out(
        &mut self,
        words: &mut [u32],
        cache: Contents<'_>,
        next: Lookahead,
        work: &mut Work,
    ) -> WorkedOut {
        let (front, columns) = self.stack.split(words);
        let (log, spare) = self.log.split(front, cache);
        let step = Step::new(self.goal, next, columns, cache, Some(log), spare);
        let outcome = step.take();
        work.spend(step.work());
        self.largest_step = self.largest_step.max(step.room());
        WorkedOut {
            outcome,
            unread: step.unread(),
            room: step.room(),
            disputed_columns: step.disputed_columns(),
        }
    }

    /// Puts all of an outcome in the log and on the stack, or else changes nothing.
    pub fn commit(
        &mut self,
        words: &mut [u32],
        outcome: &Outcome,
        offset: usize,
    ) -> Result<(), Full> {
        // The outcome is read while the stack is written, so the two must not meet.
        let border = self.log.len() + outcome.len();
        let (front, back) = words.split_at_mut(border);
        let new_words = outcome.columns(self.log.spare(front)).words_on_stack();
        if self.stack.len_under(outcome.unread) + new_words > back.len()
            || !LogWriter::can_reach(border)
        {
            return Err(Full);
        }
        let (old_log, old_columns) = (self.log, self.stack.columns(back));
        let place = self.log.append_own(
            front,
            outcome.record.clone(),
            outcome.slots.clone(),
            old_columns,
            offset,
        );
        self.stack.replace_with_bodies(
            back,
            outcome.unread,
            outcome.columns(old_log.spare(front)),
            place,
        );
        self.stack.note_growth(outcome.growth);
        Ok(())
    }

    /// What can come next. It works where the log is, so nothing can be read from that afterwards.
    pub fn outlook_over_log<'a>(
        &'a mut self,
        words: &'a mut [u32],
        cache: Contents<'_>,
    ) -> Result<Outlook<'a>, Full> {
        let goal = self.goal;
        if self.stack.is_empty() {
            return Ok(Outlook { may_end: goal.is_nullable(), machine: self, words: &[] });
        }
        let (front, columns) = self.stack.split(words);
        let set_words = goal.tables.symbol_count().div_ceil(32);
        let (set, spare) = front.split_at_mut_checked(set_words).ok_or(Full)?;
        let step = Step::new(goal, Lookahead::ANY, columns, cache, None, spare);
        let may_end = step.list_wanted(set)?;
        self.largest_step = self.largest_step.max(set_words + step.room());
        Ok(Outlook { may_end, machine: self, words: set })
    }

    /// How many words are enough for its steps with no cache, and then for the log and `more`.
    /// `looked_up` is the room for any step that it did not work out.
    pub fn peak(&self, looked_up: usize, more: usize) -> usize {
        let steps = self.stack.largest() + self.largest_step.max(looked_up);
        self.log.len_with_no_cache().saturating_add(more.max(steps))
    }
}
