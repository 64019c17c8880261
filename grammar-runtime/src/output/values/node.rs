//! The nodes of a tree that is made for typed rules.

use crate::output::tree::{Element, Stored};
use core::ops::Range;
use grammar_tables::TreeTables;

/// A node and all under it, parents first.
#[derive(Clone, Copy)]
pub struct ValueNode<'t> {
    pub(crate) nodes: &'t [Stored],
    /// How many typed rules lie above it.
    pub(super) depth: usize,
}

/// The nodes that are still to be evaluated under one.
pub struct ValueNodes<'t>(ValueNode<'t>);

impl<'t> ValueNode<'t> {
    pub(crate) fn root(words: &'t [u32]) -> Self {
        Self { nodes: words.as_chunks().0, depth: 0 }
    }

    #[inline]
    fn element(self) -> Element {
        Element::read(self.nodes[0])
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
        let depth = self.depth + usize::from(self.kind() >= TreeTables::FIRST_RULE_NODE);
        ValueNodes(Self { nodes: &self.nodes[1..], depth })
    }

    /// The node at `index` of these, with all under it.
    #[inline]
    pub(super) fn at(self, index: usize) -> Self {
        let nodes = &self.nodes[index..];
        Self { nodes: &nodes[..Element::read(nodes[0]).size as usize], ..self }
    }

    /// Its first child, that one's first child and so on, for as long as each is a group or of a
    /// kind that `is_in_chain`. They come from the bottom up, and without the groups.
    #[inline]
    pub fn chain(self, is_in_chain: impl Fn(u32) -> bool) -> impl Iterator<Item = Self> {
        let element = move |index: usize| Element::read(self.nodes[index]);
        let (mut length, mut depth) = (0, self.depth + 1);
        while element(length).size > 1 {
            match element(length + 1).rule {
                TreeTables::GROUP_NODE => {}
                kind if is_in_chain(kind) => depth += 1,
                _ => break,
            }
            length += 1;
        }
        let rules = (1..length + 1)
            .rev()
            .filter(move |&index| element(index).rule != TreeTables::GROUP_NODE);
        rules.map(move |index| {
            depth -= 1;
            Self { depth, ..self.at(index) }
        })
    }
}

impl<'t> ValueNodes<'t> {
    /// The next one, which the grammar says is there.
    #[inline]
    pub fn part(&mut self) -> ValueNode<'t> {
        let node = self.0.at(0);
        self.0.nodes = &self.0.nodes[node.nodes.len()..];
        node
    }
}

impl<'t> Iterator for ValueNodes<'t> {
    type Item = ValueNode<'t>;

    #[inline]
    fn next(&mut self) -> Option<ValueNode<'t>> {
        (!self.0.nodes.is_empty()).then(|| self.part())
    }
}
