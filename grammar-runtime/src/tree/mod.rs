//! One derivation. Its nodes lie in one array, parents first, so nothing about it recurses.

mod derivation;
mod node;
mod print;

use crate::tables::{ForestTables, NONE};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

pub use derivation::{Derivation, Form};
pub use node::{Children, Node};
pub use print::Dot;

/// What a tree's numbers refer to.
#[derive(Clone, Copy)]
pub(crate) struct Source<'i> {
    pub tables: &'i ForestTables<'i>,
    pub input: &'i str,
}

impl<'i> Source<'i> {
    /// The text at `span`, widened to whole characters, which a grammar of bytes can split.
    pub fn text(self, span: Range<usize>) -> &'i str {
        let is_boundary = |at: &usize| self.input.is_char_boundary(*at);
        let start = (0..=span.start).rfind(is_boundary).unwrap_or(0);
        let end = (span.end..self.input.len()).find(is_boundary).unwrap_or(self.input.len());
        if span.is_empty() { "" } else { &self.input[start..end] }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Element {
    /// `NONE` for a token.
    rule: u32,
    alternative: u32,
    pub start: u32,
    end: u32,
    /// The number of elements in its subtree, itself included.
    pub size: u32,
}

impl Element {
    #[inline]
    pub fn rule(rule: u32, alternative: u32, span: Range<usize>) -> Self {
        Self { rule, alternative, start: span.start as u32, end: span.end as u32, size: 1 }
    }

    #[inline]
    pub fn token(span: Range<usize>) -> Self {
        Self::rule(NONE, 0, span)
    }
}

/// One derivation of an input, from [`Forest::tree`](crate::Forest::tree).
///
/// It displays as an S-expression, and with `{:#}` as a drawing. However deep it is, building,
/// printing and dropping it use little stack.
///
/// ```
/// grammar_macro::grammar! {
///     Pair -> Number ',' Number;
///     Number -> '0'..='9'+;
/// }
///
/// let tree = GRAMMAR.parse("4,20")?.tree();
/// assert_eq!(tree.to_string(), r#"(Pair (Number "4") "," (Number "2" "0"))"#);
///
/// let numbers: Vec<&str> = tree.root().rules().map(|number| number.text()).collect();
/// assert_eq!(numbers, ["4", "20"]);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree<'i, R> {
    source: Source<'i>,
    elements: Vec<Element>,
    rules: PhantomData<R>,
}

impl<'i, R> Tree<'i, R> {
    pub(crate) fn new(source: Source<'i>, elements: Vec<Element>) -> Self {
        Self { source, elements, rules: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R> {
        Node::new(self, 0)
    }

    /// The tree in Graphviz's DOT language.
    ///
    /// ```
    /// grammar_macro::grammar! { S -> 'a'; }
    ///
    /// assert!(GRAMMAR.parse("a")?.tree().dot().to_string().starts_with("digraph"));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    pub fn dot(&self) -> Dot<'_, 'i, R> {
        Dot(self)
    }

    /// The derivation that rewrites the leftmost rule at each step. [`Derivation`] has an example.
    pub fn leftmost_derivation(&self) -> Derivation<'_, 'i, R> {
        Derivation::new(self.root(), true)
    }

    /// The derivation that rewrites the rightmost rule at each step.
    pub fn rightmost_derivation(&self) -> Derivation<'_, 'i, R> {
        Derivation::new(self.root(), false)
    }
}

impl<R> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.elements == other.elements && self.source.input == other.source.input
    }
}

impl<R> Eq for Tree<'_, R> {}

impl<R> fmt::Display for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R> fmt::Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
