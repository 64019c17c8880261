//! A walk's memory. A task and a node each take one slot. The tasks are a stack at the front, and
//! the nodes go from the back down, so they end up parents first and left to right.

use super::task::Task;
use super::{Element, Stored};
use crate::engine::shift;
use core::ops::Range;

/// How much of the memory is in use. It outlasts a move to more memory.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    tasks: usize,
    /// The slot of the latest node, and the number of slots.
    latest: usize,
    end: usize,
}

impl Extent {
    /// The words that the nodes take.
    pub fn nodes(self) -> Range<usize> {
        Element::WORDS * self.latest..Element::WORDS * self.end
    }
}

pub(super) struct Slots<'a> {
    slots: &'a mut [Stored],
    pub extent: Extent,
}

impl<'a> Slots<'a> {
    /// `words` must begin with what they held when they had this `extent`.
    pub fn new(words: &'a mut [u32], old: Extent) -> Self {
        let slots: &mut [Stored] = words.as_chunks_mut().0;
        let latest = slots.len() - (old.end - old.latest);
        shift(slots.as_flattened_mut(), old.nodes(), Element::WORDS * latest);
        Self { extent: Extent { latest, end: slots.len(), ..old }, slots }
    }

    #[inline]
    pub fn free(&self) -> usize {
        self.extent.latest - self.extent.tasks
    }

    #[inline]
    pub fn used(&self) -> usize {
        self.extent.end - self.free()
    }

    #[inline]
    pub fn has_tasks(&self) -> bool {
        self.extent.tasks > 0
    }

    #[inline]
    pub fn node_count(&self) -> u32 {
        (self.extent.end - self.extent.latest) as u32
    }

    #[inline]
    pub fn pop(&mut self) -> Task {
        self.extent.tasks -= 1;
        Task::read(self.slots[self.extent.tasks])
    }

    #[inline]
    pub fn push(&mut self, task: Task) {
        self.push_if(true, task);
    }

    /// It takes no branch, since a processor could not guess it.
    #[inline]
    pub fn push_if(&mut self, is_wanted: bool, task: Task) {
        task.write(&mut self.slots[self.extent.tasks]);
        self.extent.tasks += usize::from(is_wanted);
    }

    #[inline]
    pub fn write(&mut self, node: Element) {
        self.extent.latest -= 1;
        debug_assert!(self.extent.tasks <= self.extent.latest);
        self.slots[self.extent.latest] = node.words();
    }

    /// Moves the latest `count` nodes, which are empty, to `offset` of the input.
    #[inline]
    pub fn move_latest(&mut self, count: usize, offset: u32) {
        for node in &mut self.slots[self.extent.latest..][..count] {
            *node = Element { start: offset, end: offset, ..Element::read(*node) }.words();
        }
    }
}
