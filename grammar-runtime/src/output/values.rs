//! What the code for typed rules runs on: a tree that is made for it, and a guard for the stack.

use super::tree::{self, Element, Stored};
use crate::error::{ActionError, Error, Position};
use crate::run::{Job, ScratchMut};
use crate::tables::TreeTables;
use core::ops::Range;

/// The stack that nested values may take. It is counted in bytes and not in levels, since the size of
/// a level depends on the actions and on the build. This is half of the smallest stack that a hosted
/// program commonly has, and about what a small microcontroller can spare.
const STACK_BYTES: usize = if cfg!(target_os = "none") { 2 << 10 } else { 512 << 10 };

/// A node and all under it, parents first.
#[derive(Clone, Copy)]
pub struct ValueNode<'t>(&'t [Stored]);

/// The nodes that are still to be evaluated under one.
pub struct ValueNodes<'t>(&'t [Stored]);

/// An action's message and span, or with no message, nesting that is too deep.
pub struct Failure {
    message: Option<&'static str>,
    span: Range<u32>,
}

/// One evaluation of an input, which is `str` or `[u8]`.
pub struct Evaluation<'i, I: ?Sized> {
    input: &'i I,
    stack_base: usize,
}

/// The generated function for a start rule.
pub type Evaluate<'i, I, T> = fn(&Evaluation<'i, I>, ValueNode<'_>) -> Result<T, Failure>;

impl<'t> ValueNode<'t> {
    /// The kinds of node: text, a group or a repetition, and from here on the typed rules.
    pub const TEXT: u32 = 0;
    pub const GROUP: u32 = 1;
    pub const FIRST_RULE: u32 = 2;

    #[inline]
    fn element(self) -> Element {
        Element::read(self.0[0])
    }

    #[inline]
    pub fn kind(self) -> u32 {
        self.element().rule
    }

    #[inline]
    pub fn alternative(self) -> u32 {
        self.element().alternative
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.element().start as usize..self.element().end as usize
    }

    #[inline]
    pub fn children(self) -> ValueNodes<'t> {
        ValueNodes(&self.0[1..])
    }

    /// Its first child, that one's first child and so on, for as long as each is a group or of a
    /// kind that `is_in_chain`. They come from the bottom up, and without the groups.
    #[inline]
    pub fn chain(self, is_in_chain: impl Fn(u32) -> bool) -> impl Iterator<Item = Self> {
        let from = move |node: usize| &self.0[node..];
        let goes_on = |&above: &usize| {
            let below = || Self(from(above + 1)).kind();
            Self(from(above)).element().size > 1 && (below() == Self::GROUP || is_in_chain(below()))
        };
        let length = (0..).take_while(goes_on).count();
        let nodes = (1..length + 1).rev().map(move |node| ValueNodes(from(node)).first());
        nodes.filter(|node| node.kind() != Self::GROUP)
    }

    /// Gives this node's span to an action's `Err`.
    #[inline]
    pub fn try_act<T>(
        self,
        action: impl FnOnce() -> Result<T, &'static str>,
    ) -> Result<T, Failure> {
        let span = || self.element().start..self.element().end;
        action().map_err(|message| Failure { message: Some(message), span: span() })
    }
}

/// An action runs in a closure, so that `return` and `?` end only the action.
#[inline]
pub fn act<T>(action: impl FnOnce() -> T) -> T {
    action()
}

impl<'t> ValueNodes<'t> {
    #[inline]
    fn first(&self) -> ValueNode<'t> {
        ValueNode(&self.0[..ValueNode(self.0).element().size as usize])
    }

    /// The next one, which the grammar says is there.
    #[inline]
    pub fn part(&mut self) -> ValueNode<'t> {
        let node = self.first();
        self.0 = &self.0[node.0.len()..];
        node
    }
}

impl<'t> Iterator for ValueNodes<'t> {
    type Item = ValueNode<'t>;

    #[inline]
    fn next(&mut self) -> Option<ValueNode<'t>> {
        (!self.0.is_empty()).then(|| self.part())
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    core::ptr::from_ref(&local).addr()
}

impl<'i> Evaluation<'i, str> {
    /// Indexing would link the code that says why it failed.
    #[inline]
    pub fn text(&self, node: ValueNode<'_>) -> &'i str {
        self.input.get(node.span()).expect("symbols are whole characters")
    }
}

impl<'i> Evaluation<'i, [u8]> {
    #[inline]
    pub fn text(&self, node: ValueNode<'_>) -> &'i [u8] {
        &self.input[node.span()]
    }
}

impl<I: ?Sized> Evaluation<'_, I> {
    #[inline]
    pub fn check_stack(&self) -> Result<(), Failure> {
        let is_too_deep = self.stack_base.abs_diff(stack_address()) > STACK_BYTES;
        if is_too_deep { Err(Failure { message: None, span: 0..0 }) } else { Ok(()) }
    }
}

/// Lets rustc say why an alternative's text will not do as its rule's value.
#[diagnostic::on_unimplemented(
    message = "the value of this alternative cannot be inferred: it gives its text, and the rule's type is `{T}`",
    label = "this gives `{Self}`",
    note = "with no action, an alternative has the value of its one item that is not a string or a character, or else its text",
    note = "label the items that you need, and add an action: `=> {{ … }}`"
)]
pub trait IsText<T> {
    fn itself(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> IsText<T> for T {
    #[inline]
    fn itself(self) -> T {
        self
    }
}

#[inline]
pub fn text<T, Text: IsText<T>>(text: Text) -> T {
    text.itself()
}

/// The value of `input`. Its tree lies in `scratch`.
pub(crate) fn value_in<'i, I: ?Sized + AsRef<[u8]>, T>(
    job: &Job<'_>,
    tables: &TreeTables<'_>,
    input: &'i I,
    scratch: ScratchMut<'_>,
    evaluate: Evaluate<'i, I, T>,
) -> Result<T, Error> {
    run(job, input, tree::nodes_in(job, tables, input.as_ref(), scratch)?, evaluate)
}

/// The same, with the tree on the heap, or without `alloc` on the stack.
pub(crate) fn value<'i, I: ?Sized + AsRef<[u8]>, T>(
    job: &Job<'_>,
    tables: &TreeTables<'_>,
    input: &'i I,
    evaluate: Evaluate<'i, I, T>,
) -> Result<T, Error> {
    #[cfg(feature = "alloc")]
    return run(job, input, &tree::nodes(job, tables, input.as_ref())?, evaluate);
    #[cfg(not(feature = "alloc"))]
    job.on_stack(|words| {
        let state = &mut { crate::run::ScratchState::NEW };
        value_in(job, tables, input, ScratchMut { words, state }, evaluate)
    })
}

fn run<'i, I: ?Sized + AsRef<[u8]>, T>(
    job: &Job<'_>,
    input: &'i I,
    nodes: &[u32],
    evaluate: Evaluate<'i, I, T>,
) -> Result<T, Error> {
    let evaluation = Evaluation { input, stack_base: stack_address() };
    evaluate(&evaluation, ValueNode(nodes.as_chunks().0)).map_err(|Failure { message, span }| {
        let Some(message) = message else { return Error::TooDeep };
        let mut position = Position::START;
        position.advance(job.program.alphabet.mode, &input.as_ref()[..span.start as usize]);
        Error::Action(ActionError { position, end: span.end as usize, message })
    })
}
