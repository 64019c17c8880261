//! Stacks that share what lies under them, so that a bookmark can hold one in a word.

use crate::engine::Budget;
use crate::error::GaveUp;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stack(u32);

impl Stack {
    pub const EMPTY: Self = Self(u32::MAX);
}

#[derive(Default)]
pub(super) struct Stacks {
    nodes: Vec<Node>,
    /// The latest stack of one value.
    lowest: Option<Stack>,
}

#[derive(Clone, Copy)]
struct Node {
    top: u32,
    under: Stack,
    /// The latest stack that is this one and one more value, and the one before this that lies on `under`.
    over: Option<Stack>,
    beside: Option<Stack>,
}

impl Stacks {
    /// Its top, and what lies under that.
    pub fn pop(&self, stack: Stack) -> Option<(u32, Stack)> {
        self.nodes.get(stack.0 as usize).map(|it| (it.top, it.under))
    }

    /// `under` and then `top`. With few values, each stack is stored once.
    pub fn push(&mut self, under: Stack, top: u32, budget: &mut Budget) -> Result<Stack, GaveUp> {
        /// As many as a lexer can have modes.
        const MOST_COMPARED: usize = 256;

        let beside = *self.over(under);
        let known = core::iter::successors(beside, |it| self.nodes[it.0 as usize].beside);
        if let Some(same) =
            known.take(MOST_COMPARED).find(|it| self.nodes[it.0 as usize].top == top)
        {
            return Ok(same);
        }
        let stack = Stack(budget.push(&mut self.nodes, Node { top, under, over: None, beside })?);
        *self.over(under) = Some(stack);
        Ok(stack)
    }

    fn over(&mut self, stack: Stack) -> &mut Option<Stack> {
        self.nodes.get_mut(stack.0 as usize).map_or(&mut self.lowest, |it| &mut it.over)
    }
}
