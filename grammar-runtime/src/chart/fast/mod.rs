//! Faster ways to take the step that `cyk` takes. Each leaves a chart that the others can read.

mod dense;
mod links;
mod narrow;

use super::columns::Columns;
use super::cyk::{self, Step};
use super::draft::Drafted;
use super::stack::Stack;
use crate::machine::Full;
use crate::tables::Symbol;

/// A step that starts cells at this many columns makes it worth comparing columns.
const DENSE: usize = 8;

pub(super) use links::HEADER;

/// Picks the path for each step.
#[derive(Clone, Copy)]
pub(super) struct Fast {
    is_on: bool,
    /// For how many more steps to take the chart as dense. Dense steps often alternate with sparse
    /// ones, as at operands and operators.
    dense_for: usize,
}

impl Fast {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, dense_for: 0 }
    }

    #[inline]
    pub fn prepare(&self, stack: &mut Stack, memory: &mut [u32]) {
        if self.dense_for > 0 && stack.count > narrow::COLUMNS {
            links::link_all(stack, memory);
        }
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
        self.is_narrow(step).then(|| narrow::spans_everything(step, slots, spare, start))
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
        let drafted = if self.is_narrow(step) {
            narrow::draft(step, slots, spare)?
        } else if self.dense_for > 0 {
            cyk::draft(step, slots, spare, dense::complete, dense::keep_predicting)?
        } else {
            cyk::draft(step, slots, spare, cyk::complete, Columns::keep_predicting)?
        };
        let is_dense = self.is_on && drafted.reached >= DENSE;
        self.dense_for =
            if is_dense { step.columns.count().index() } else { self.dense_for.saturating_sub(1) };
        Ok(drafted)
    }
}
