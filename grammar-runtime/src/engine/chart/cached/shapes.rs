//! The chart's stack while it is in the cache: a shape for each column, at the front of the cache's
//! workspace. It keeps count of the room that the plain chart would need.

use super::items::{self, ChartChange};
use crate::engine::Full;
use crate::engine::cache::{Cache, Change, Handle, ShapeStack, StepSize};
use crate::engine::chart::rows::Rows;
use crate::engine::chart::stack::Stack;
use grammar_tables::ChartTables;

/// The shapes get this part of the workspace.
const STACK_PART: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Shapes {
    depth: usize,
    largest_depth: usize,
    /// The words that the columns would take if they were written out, and the most that they may.
    size: usize,
    largest_size: usize,
    size_limit: usize,
    /// Of any step that the run may have taken.
    largest_step: StepSize,
    are_slots_clear: bool,
}

/// The stack, with its memory.
pub(super) struct ShapesIn<'a> {
    counts: &'a mut Shapes,
    words: &'a mut [u32],
}

impl Shapes {
    /// The stack, and the rest of the workspace.
    #[inline]
    pub fn in_workspace<'a>(
        &'a mut self,
        workspace: &'a mut [u32],
    ) -> (ShapesIn<'a>, &'a mut [u32]) {
        let (words, spare) = workspace.split_at_mut(workspace.len() / STACK_PART);
        (ShapesIn { counts: self, words }, spare)
    }

    #[cfg(feature = "alloc")]
    pub fn live_words<'a>(&self, workspace: &'a mut [u32]) -> &'a mut [u32] {
        &mut workspace[..self.depth]
    }

    /// Sets the limit that lets the chart be written out in `room` words, after any known step.
    pub fn limit_size(
        &mut self,
        tables: &ChartTables<'_>,
        cache: &Cache<'_>,
        room: usize,
    ) -> Result<(), Full> {
        self.largest_step = cache.largest_step();
        let others = fixed_words(tables) + self.largest_step.words;
        self.size_limit = room.checked_sub(others).filter(|&it| it >= self.size).ok_or(Full)?;
        Ok(())
    }

    /// Enough words for the plain chart to take the steps that this has taken.
    pub fn plain_peak(&self, tables: &ChartTables<'_>) -> usize {
        let StepSize { words, found } = self.largest_step;
        let rows = (found + Rows::RESERVED) * (2 + self.largest_depth / 32);
        fixed_words(tables) + self.largest_size + words + rows
    }

    #[inline(always)]
    fn resize(&mut self, depth: usize, size: usize) {
        (self.depth, self.size) = (depth, size);
        self.largest_depth = self.largest_depth.max(depth);
        self.largest_size = self.largest_size.max(size);
    }
}

/// What the plain chart takes before its columns.
fn fixed_words(tables: &ChartTables<'_>) -> usize {
    tables.symbols + Stack::directory_words(1)
}

impl ShapesIn<'_> {
    /// Lowest first.
    #[inline]
    pub fn all(&self) -> &[u32] {
        &self.words[..self.counts.depth]
    }

    /// `None` if there is no room.
    pub fn push(
        &mut self,
        tables: &ChartTables<'_>,
        cache: &Cache<'_>,
        shape: Handle,
    ) -> Option<()> {
        let Shapes { depth, size, .. } = *self.counts;
        *self.words.get_mut(depth)? = shape.0;
        self.counts.resize(depth + 1, size + items::written_size(tables, cache, &[shape.0]));
        Some(())
    }

    /// Cuts a step's slots, which are all zero, from the rest of the workspace. Each step leaves them
    /// so, and only a run's first has to clear them.
    pub fn slots<'s>(
        &mut self,
        tables: &ChartTables<'_>,
        spare: &'s mut [u32],
    ) -> Option<(&'s mut [u32], &'s mut [u32])> {
        let (slots, spare) = spare.split_at_mut_checked(tables.symbols)?;
        if !self.counts.are_slots_clear {
            slots.fill(0);
            self.counts.are_slots_clear = true;
        }
        debug_assert!(slots.iter().all(|&it| it == 0));
        Some((slots, spare))
    }
}

impl ShapeStack for ShapesIn<'_> {
    #[inline(always)]
    fn shape_at(&self, depth: usize) -> u32 {
        self.words[self.counts.depth - 1 - depth]
    }

    /// Such a step changes only the due entries, which the state holds.
    #[inline(always)]
    fn reach_state(&mut self, _: &Cache<'_>, _: Handle, _: usize) {}

    #[inline(always)]
    fn apply(&mut self, change: Change<'_>, _: usize) -> Result<(), Full> {
        let ChartChange { popped, growth, pushed } = ChartChange::read(change);
        let (kept, size) =
            (self.counts.depth - popped, self.counts.size.wrapping_add_signed(growth));
        if size > self.counts.size_limit || kept + pushed.len() > self.words.len() {
            return Err(Full);
        }
        // Most changes push one shape at most, and that needs no call of `memcpy`.
        match *pushed {
            [] => {}
            [only] => self.words[kept] = only,
            _ => self.words[kept..kept + pushed.len()].copy_from_slice(pushed),
        }
        self.counts.resize(kept + pushed.len(), size);
        Ok(())
    }
}
