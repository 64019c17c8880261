//! Faster ways to take the step that `cyk` takes. Each leaves a chart that the others can read.

mod comparison;
mod dense;
pub(super) mod narrow;

use super::cyk::{self, Recurrence};
use super::draft::Drafted;
use super::stack::Stack;
use super::visits::OneByOne;
use crate::engine::Full;
use dense::{Dense, Tally};

/// Comparing a column with those under it costs about as much as this many visits, so a step that
/// does less work than those would has nothing to gain.
const DENSE_WORK: usize = 64;
/// How many columns dense steps visit before they are judged: enough for a pattern to show.
const TRIAL_VISITS: usize = 512;

/// Picks the way to take each step.
#[derive(Clone, Copy, Default)]
pub(super) struct FastSteps {
    /// For how many more steps to take the chart as dense. Dense steps often alternate with sparse
    /// ones, as at operands and operators.
    dense_for: usize,
    /// For how many more steps not to, after a trial that skipped too little.
    plain_for: usize,
    trial: Tally,
}

impl FastSteps {
    pub fn is_dense(&self, stack: &Stack) -> bool {
        self.dense_for > 0 && stack.count() > narrow::COLUMNS
    }

    /// Makes the stack ready for the next step, and returns the work done.
    pub fn prepare(&self, stack: &mut Stack, memory: &mut [u32]) -> usize {
        if self.is_dense(stack) { comparison::compare_new_columns(stack, memory) } else { 0 }
    }

    pub fn draft(
        &mut self,
        step: &Recurrence<'_>,
        slots: &mut [u32],
        spare: &mut [u32],
    ) -> Result<Drafted, Full> {
        if narrow::fits(step.columns) {
            return narrow::Narrow::of(step).draft(step.columns.header_words(), slots, spare);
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
        if self.plain_for == 0 && work >= DENSE_WORK {
            self.dense_for = columns;
        }
    }
}
