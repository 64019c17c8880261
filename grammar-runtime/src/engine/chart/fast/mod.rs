//! Faster ways to take the step that `cyk` takes. Each leaves a chart that the others can read.

mod dense;
mod likeness;
pub(super) mod narrow;

use super::cyk::{self, Step};
use super::draft::Drafted;
use super::stack::Stack;
use super::visits::OneByOne;
use crate::engine::{Choice, Full, Paths};
use crate::tables::Symbol;
use dense::{Dense, Tally};

pub(super) use likeness::HEADER;

/// Comparing a column with those under it costs about as much as this many visits, so a step that
/// does less work than those would has nothing to gain.
const DENSE_WORK: usize = 64;
/// How many columns dense steps visit before they are judged: enough for a pattern to show.
const TRIAL_VISITS: usize = 512;

/// Picks the way to take each step.
#[derive(Clone, Copy)]
pub(super) struct Stepper {
    is_on: bool,
    /// For how many more steps to take the chart as dense. Dense steps often alternate with sparse
    /// ones, as at operands and operators.
    dense_for: usize,
    /// For how many more steps not to, after a trial that skipped too little.
    plain_for: usize,
    trial: Tally,
}

impl Stepper {
    pub fn new(choice: Choice<'_>) -> Self {
        let is_on = choice.paths != Paths::Plain;
        Self { is_on, dense_for: 0, plain_for: 0, trial: Tally::default() }
    }

    /// Makes the stack ready for the next step, and returns the work done.
    #[inline]
    pub fn prepare(&self, stack: &mut Stack, memory: &mut [u32]) -> usize {
        let is_dense = self.dense_for > 0 && stack.count > narrow::COLUMNS;
        if is_dense { likeness::compare_new_columns(stack, memory) } else { 0 }
    }

    /// Whether `start` spans all the input and the words used, if there is a fast way to tell.
    #[inline]
    pub fn spans_everything(
        &self,
        step: &Step<'_>,
        slots: &mut [u32],
        spare: &mut [u32],
        start: Symbol,
    ) -> Option<Result<(bool, usize), Full>> {
        let found =
            self.is_narrow(step).then(|| narrow::starts_of(&step.narrow(), slots, spare, start))?;
        Some(found.map(|(starts, used)| (starts & 1 != 0, used)))
    }

    fn is_narrow(&self, step: &Step<'_>) -> bool {
        self.is_on && step.columns.count().index() <= narrow::COLUMNS
    }

    #[inline]
    pub fn draft(
        &mut self,
        step: &Step<'_>,
        slots: &mut [u32],
        spare: &mut [u32],
    ) -> Result<Drafted, Full> {
        if self.is_narrow(step) {
            return narrow::draft(&step.narrow(), step.columns.header(), slots, spare);
        }
        let drafted = if self.dense_for > 0 {
            cyk::draft(step, &mut Dense::new(&mut self.trial), slots, spare)?
        } else {
            cyk::draft(step, &mut OneByOne, slots, spare)?
        };
        self.choose_next(drafted.work, step.columns.count().index());
        Ok(drafted)
    }

    /// Each choice lasts for as many steps as there are columns, which pays for comparing them all.
    fn choose_next(&mut self, work: usize, columns: usize) {
        let Tally { visited, skipped } = self.trial;
        self.dense_for = self.dense_for.saturating_sub(1);
        self.plain_for = self.plain_for.saturating_sub(1);
        if visited >= TRIAL_VISITS {
            self.trial = Tally::default();
            if skipped < visited {
                (self.dense_for, self.plain_for) = (0, 2 * columns);
            }
        }
        if self.is_on && self.plain_for == 0 && work >= DENSE_WORK {
            self.dense_for = columns;
        }
    }
}
