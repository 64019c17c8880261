//! The state of one run of a grammar's actions.

use super::ValueNode;
use crate::error::{ActionError, Error, Position};
use crate::output::stack_address;
use crate::run::Limits;
use core::ops::Range;
use grammar_tables::{Mode, TreeTables};

/// A rule has no value. The [`Evaluation`] knows why.
pub struct Failure;

/// Why there is no value. `E` is the grammar's type of error.
pub(crate) enum Refusal<E> {
    TooDeep,
    Message(&'static str, Range<usize>),
    /// With where its alternative starts.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    Own(E, usize),
}

/// What an evaluation needs to know of a tree that has been repaired.
pub(crate) trait Repairs<E> {
    /// Whether a pattern's token is missing under `node`, with no `!` between the two.
    fn has_hole(&self, node: ValueNode<'_>) -> bool;

    /// The string that `node` is, if that has been inserted.
    fn spelling(&self, node: ValueNode<'_>) -> Option<&'static str>;

    fn report(&mut self, refusal: Refusal<E>);
}

/// One evaluation of an input, which is `str` or `[u8]`.
pub struct Evaluation<'i, 'r, I: ?Sized, E> {
    input: &'i I,
    stack_base: usize,
    stack: usize,
    depth: usize,
    pub(crate) refusal: Option<Refusal<E>>,
    repairs: Option<&'r mut dyn Repairs<E>>,
    /// The address of the first node after the one that failed last.
    failed_before: usize,
}

impl<'i, E> Evaluation<'i, '_, str, E> {
    /// Indexing would link the code that says why it failed.
    #[inline]
    pub fn text(&self, node: ValueNode<'_>) -> &'i str {
        self.spelling(node)
            .or_else(|| self.input.get(node.span()))
            .expect("symbols are whole characters")
    }
}

impl<'i, E> Evaluation<'i, '_, [u8], E> {
    #[inline]
    pub fn text(&self, node: ValueNode<'_>) -> &'i [u8] {
        self.spelling(node).map_or(&self.input[node.span()], str::as_bytes)
    }
}

impl<'i, 'r, I: ?Sized, E> Evaluation<'i, 'r, I, E> {
    #[inline(always)]
    pub(crate) fn new(
        input: &'i I,
        limits: Limits,
        repairs: Option<&'r mut dyn Repairs<E>>,
    ) -> Self {
        let (stack_base, stack, depth) = (stack_address(), limits.stack(), limits.depth());
        Self { input, stack_base, stack, depth, refusal: None, repairs, failed_before: 0 }
    }

    #[inline]
    fn spelling(&self, node: ValueNode<'_>) -> Option<&'static str> {
        self.repairs.as_ref()?.spelling(node)
    }

    /// Fails if the rule of `node` lies too deep.
    #[inline]
    pub fn enter(&mut self, node: ValueNode<'_>) -> Result<(), Failure> {
        if node.depth >= self.depth || self.stack_base.abs_diff(stack_address()) > self.stack {
            return Err(self.fail(node, Some(Refusal::TooDeep)));
        }
        Ok(())
    }

    /// Fails if a value of `node` would be made from a token that is missing.
    #[inline]
    pub fn check_whole(&mut self, node: ValueNode<'_>) -> Result<(), Failure> {
        if self.repairs.as_ref().is_some_and(|it| it.has_hole(node)) {
            return Err(self.fail(node, None));
        }
        Ok(())
    }

    /// Runs a `=>?` action of `node`.
    #[inline]
    pub fn try_act<T>(
        &mut self,
        node: ValueNode<'_>,
        action: impl FnOnce() -> Result<T, &'static str>,
    ) -> Result<T, Failure> {
        action().map_err(|message| self.fail(node, Some(Refusal::Message(message, node.span()))))
    }

    /// The same, in a grammar with `error`.
    #[inline]
    pub fn try_own_act<T>(
        &mut self,
        node: ValueNode<'_>,
        action: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, Failure> {
        action().map_err(|error| self.fail(node, Some(Refusal::Own(error, node.span().start))))
    }

    /// Fails at `node`, all of which has been evaluated, because some part of it has failed.
    pub fn fail_after(&mut self, node: ValueNode<'_>) -> Failure {
        self.fail(node, None)
    }

    #[cold]
    fn fail(&mut self, node: ValueNode<'_>, refusal: Option<Refusal<E>>) -> Failure {
        self.failed_before = node.nodes.as_ptr_range().end.addr();
        match (refusal, &mut self.repairs) {
            (Some(refusal @ (Refusal::Message(..) | Refusal::Own(..))), Some(repairs)) => {
                repairs.report(refusal)
            }
            (refusal, _) => self.refusal = refusal,
        }
        Failure
    }

    /// After a failure under `node`: fails again unless it is recovering, and otherwise has `run`
    /// evaluate each rule under `node` that has not been begun, so that their errors are found too.
    pub fn catch(
        &mut self,
        node: ValueNode<'_>,
        mut run: impl FnMut(&mut Self, ValueNode<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (first, size) = (node.nodes.as_ptr().addr(), size_of_val(&node.nodes[0]));
        while self.repairs.is_some() && self.refusal.is_none() {
            let next = (self.failed_before - first) / size;
            let is_rule = |&index: &usize| node.at(index).kind() >= TreeTables::FIRST_RULE_NODE;
            let Some(index) = (next..node.nodes.len()).find(is_rule) else { return Ok(()) };
            let rule = ValueNode { depth: node.depth + 1, ..node.at(index) };
            if run(self, rule).is_ok() {
                self.failed_before = rule.nodes.as_ptr_range().end.addr();
            }
        }
        Err(Failure)
    }
}

impl<E: From<Error>> Refusal<E> {
    #[cfg(feature = "alloc")]
    pub fn offset(&self) -> usize {
        match self {
            Self::TooDeep => usize::MAX,
            Self::Message(_, span) => span.start,
            Self::Own(_, offset) => *offset,
        }
    }

    /// `position` is moved on to it.
    pub fn into_error(self, mode: Mode, input: &[u8], position: &mut Position) -> E {
        match self {
            Self::TooDeep => Error::TooDeep.into(),
            Self::Message(message, span) => {
                position.advance(mode, &input[position.offset..span.start]);
                Error::Action(ActionError { position: *position, end: span.end, message }).into()
            }
            Self::Own(error, _) => error,
        }
    }
}
