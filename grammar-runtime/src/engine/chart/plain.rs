//! Stands in for `fast` where that feature is off: every step is the plain one.

use super::cyk::{self, Step};
use super::draft::Drafted;
use super::stack::Stack;
use super::visits::OneByOne;
use crate::engine::{Choice, Full};
use crate::tables::Symbol;

/// The words before a column's predictions, which only compaction uses.
pub(super) const HEADER: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Stepper;

impl Stepper {
    pub fn new(_: Choice<'_>) -> Self {
        Self
    }

    pub fn prepare(self, _: &mut Stack, _: &mut [u32]) -> usize {
        0
    }

    pub fn spans_everything(
        self,
        _: &Step<'_>,
        _: &mut [u32],
        _: &mut [u32],
        _: Symbol,
    ) -> Option<Result<(bool, usize), Full>> {
        None
    }

    pub fn draft(
        self,
        step: &Step<'_>,
        slots: &mut [u32],
        spare: &mut [u32],
    ) -> Result<Drafted, Full> {
        cyk::draft(step, &mut OneByOne, slots, spare)
    }
}
