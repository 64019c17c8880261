//! A tree that holds its own text.

use super::source::{Origin, OwnedSource};
use super::{Derivation, Dot, Node, Tree};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use grammar_tables::TreeTables;

/// A [`Tree`] that holds a copy of its input, and so borrows nothing. It has the same methods.
///
/// ```
/// use grammar_runtime::OwnedTree;
///
/// grammar_macro::grammar! { Bits -> ('0' | '1')+; }
///
/// fn read(text: String) -> OwnedTree<Rule> {
///     GRAMMAR.tree(&text).unwrap().into_owned()
/// }
///
/// assert_eq!(read("0110".into()).root().children().count(), 4);
/// ```
#[derive(Clone)]
pub struct OwnedTree<R> {
    source: OwnedSource,
    words: Vec<u32>,
    pub(crate) removed: Vec<Range<usize>>,
    rules: PhantomData<R>,
}

impl<R> OwnedTree<R> {
    /// `tables` must be of the tree's grammar.
    pub(crate) fn new(tree: Tree<'_, R>, tables: &'static TreeTables<'static>) -> Self {
        let input = tree.source.text.map(Into::into).ok_or_else(|| tree.source.input.into());
        Self {
            source: OwnedSource { tables, input },
            words: tree.words,
            removed: tree.removed,
            rules: PhantomData,
        }
    }

    /// As [`Tree::root`].
    #[must_use]
    pub fn root(&self) -> Node<'_, '_, R> {
        Node::root(Origin::Owned(&self.source), &self.words)
    }

    /// As [`Tree::dot`].
    pub fn dot(&self) -> Dot<'_, '_, R> {
        Dot(self.root())
    }

    /// As [`Tree::leftmost_derivation`].
    pub fn leftmost_derivation(&self) -> Derivation<'_, '_, R> {
        Derivation::new(self.root(), true)
    }

    /// As [`Tree::rightmost_derivation`].
    pub fn rightmost_derivation(&self) -> Derivation<'_, '_, R> {
        Derivation::new(self.root(), false)
    }
}

impl<R> PartialEq for OwnedTree<R> {
    fn eq(&self, other: &Self) -> bool {
        self.root().has_same_tree(other.root())
    }
}

impl<R> Eq for OwnedTree<R> {}

impl<R> fmt::Display for OwnedTree<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R> fmt::Debug for OwnedTree<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
