//! A tree that lies in its caller's scratch.

use super::source::Origin;
use super::{Node, Source, lines, linked};
use crate::engine::shift;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

/// The preferred tree of an input, from [`Grammar::tree_in`](crate::Grammar::tree_in).
///
/// It borrows the scratch for `'s`. The text of its nodes borrows only the input, so that outlives
/// the tree. It displays as its root does.
///
/// ```
/// use grammar_runtime::Scratch;
///
/// grammar_macro::grammar! {
///     keep Key, Value;
///     Setting -> Key '=' Value;
///     Key -> 'a'..='z'+;
///     Value -> '0'..='9'+;
/// }
///
/// let mut scratch = Scratch::<2048>::new();
/// let tree = GRAMMAR.tree_in("speed=1500", &mut scratch)?;
/// assert_eq!(tree.root().find(Rule::Value).map(|node| node.text()), Some("1500"));
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ScratchTree<'s, 'i, R> {
    source: Source<'i>,
    words: &'s [u32],
    rules: PhantomData<R>,
}

impl<'s, 'i, R> ScratchTree<'s, 'i, R> {
    /// `words` end with its `elements`, and what is before those is free.
    pub(super) fn new(source: Source<'i>, words: &'s mut [u32], elements: Range<usize>) -> Self {
        let marks = lines::words_for(source.input, elements.len(), elements.start);
        let (length, words) = (elements.len(), &mut words[elements.start - marks..elements.end]);
        if marks > 0 {
            shift(words, marks..marks + length, 0);
            lines::mark(source, &mut words[length..]);
        }
        linked::link(&mut words[..length], source.tables);
        Self { source, words, rules: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R> {
        Node::root(Origin::Borrowed(&self.source), self.words)
    }

    /// The tree in Graphviz's DOT language. Needs the `alloc` feature.
    #[cfg(feature = "alloc")]
    pub fn dot(&self) -> super::Dot<'_, 'i, R> {
        super::Dot(self.root())
    }
}

impl<R> PartialEq for ScratchTree<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.root().has_same_tree(other.root())
    }
}

impl<R> Eq for ScratchTree<'_, '_, R> {}

impl<R> fmt::Display for ScratchTree<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R> fmt::Debug for ScratchTree<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
