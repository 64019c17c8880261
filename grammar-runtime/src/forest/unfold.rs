//! Unfolds trees from a forest, with helper symbols spliced away.

use super::Forest;
use super::cells::{Child, Split};
use crate::Tree;
use crate::tables::Symbol;
use crate::tree::Element;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

/// Every tree of a forest, made on demand, from [`Forest::trees`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Trees<'f, 'i, R> {
    pub(super) forest: &'f Forest<'i, R>,
    /// The split to take at each of the next tree's first forks, like the wheels of an odometer.
    pub(super) choices: Option<Vec<Split>>,
}

impl<'i, R> Iterator for Trees<'_, 'i, R> {
    type Item = Tree<'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut choices, mut fork) = (self.choices.take()?, 0);
        let tree = unfold(self.forest, |first| {
            if fork == choices.len() {
                choices.push(first);
            }
            fork += 1;
            choices[fork - 1]
        });
        while let Some(last) = choices.pop() {
            if let Some(next) = self.forest.cells.after(last) {
                choices.push(next);
                self.choices = Some(choices);
                break;
            }
        }
        Some(tree)
    }
}

impl<R> FusedIterator for Trees<'_, '_, R> {}

impl<R> fmt::Debug for Trees<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("forest", &self.forest).finish_non_exhaustive()
    }
}

/// The tree that `choose` picks. It gets the first split of each cell that has several.
pub(super) fn unfold<'i, R>(
    forest: &Forest<'i, R>,
    mut choose: impl FnMut(Split) -> Split,
) -> Tree<'i, R> {
    let (cells, tables) = (&forest.cells, forest.source.tables);
    let mut elements: Vec<Element> = Vec::new();
    // `ABSENT` closes the innermost open element.
    let (mut pending, mut open) = (vec![forest.root], Vec::<usize>::new());
    let mut at = 0;
    while let Some(child) = pending.pop() {
        if child == Child::ABSENT {
            let (index, count) = (open.pop().unwrap_or_default(), elements.len());
            elements[index].size = (count - index) as u32;
            continue;
        }
        let length = cells.length(child);
        let symbol: Option<Symbol> = child.is_cell().then(|| cells.get(child).symbol);
        if symbol.is_none_or(|symbol| tables.is_token(symbol)) {
            elements.push(Element::token(forest.bytes(at..at + length)));
            at += length;
            continue;
        }
        let mut split = cells.get(child).first;
        if cells.after(split).is_some() {
            split = choose(split);
        }
        if let Some(rule) = symbol.and_then(|symbol| tables.rule(symbol)) {
            let mut span = forest.bytes(at..at + length);
            if let Some(&parent) = open.last().filter(|_| length == 0) {
                // Skipped text may lie between the last token and the parent.
                span.start = span.start.max(elements[parent].start as usize);
                span.end = span.start;
            }
            open.push(elements.len());
            elements.push(Element::rule(
                rule,
                tables.production(split.production).alternative,
                span,
            ));
            pending.push(Child::ABSENT);
        }
        for child in [split.right, split.left] {
            if child != Child::ABSENT {
                pending.push(child);
            }
        }
    }
    Tree::new(forest.source, elements)
}
