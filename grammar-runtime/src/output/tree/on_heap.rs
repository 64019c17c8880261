//! A tree on the heap.

use super::source::Origin;
use super::{Derivation, Dot, Node, Source, lines, linked};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

/// One derivation of an input, from [`Grammar::tree`](crate::Grammar::tree) or a
/// [`Forest`](crate::Forest).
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
/// let tree = GRAMMAR.tree("4,20")?;
/// assert_eq!(tree.to_string(), r#"(Pair (Number "4") "," (Number "2" "0"))"#);
///
/// let numbers: Vec<&str> = tree.root().rules().map(|number| number.text()).collect();
/// assert_eq!(numbers, ["4", "20"]);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree<'i, R> {
    pub(super) source: Source<'i>,
    pub(super) words: Vec<u32>,
    /// What repairs have removed from the input.
    pub(crate) removed: Vec<Range<usize>>,
    rules: PhantomData<R>,
}

impl<'i, R> Tree<'i, R> {
    /// `words` are those of its elements.
    pub(crate) fn new(source: Source<'i>, mut words: Vec<u32>) -> Self {
        linked::link(&mut words, source.tables);
        let (nodes, marks) = (words.len(), lines::words_for(source.input, words.len(), usize::MAX));
        // Without marks, lines only take longer to count.
        if words.try_reserve_exact(marks).is_ok() {
            words.resize(nodes + marks, 0);
            lines::mark(source, &mut words[nodes..]);
        }
        Self { source, words, removed: Vec::new(), rules: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R> {
        Node::root(Origin::Borrowed(&self.source), &self.words)
    }

    /// The tree in Graphviz's DOT language.
    ///
    /// ```
    /// grammar_macro::grammar! { S -> 'a'; }
    ///
    /// assert!(GRAMMAR.tree("a")?.dot().to_string().starts_with("digraph"));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    pub fn dot(&self) -> Dot<'_, 'i, R> {
        Dot(self.root())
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
        self.root().has_same_tree(other.root())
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
