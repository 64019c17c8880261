//! Unfolds trees from a forest, with helper symbols spliced away.

use super::Forest;
use super::cells::{Child, Split};
use crate::output::tree::{Element, Tree};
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
        let mut choose = |first: Split| {
            if fork == choices.len() {
                choices.push(first);
            }
            fork += 1;
            choices[fork - 1]
        };
        let tree = unfold(self.forest, Some(&mut choose));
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

#[derive(Clone, Copy)]
enum Task {
    Enter(Child),
    /// Sets the size of the node with this number.
    Leave(u32),
}

/// The heap that unfolding the preferred tree takes for each cell, besides its nodes. A cell on the
/// way down leaves one task for itself and one for its right child.
pub(super) const BYTES_PER_CELL: usize = 2 * size_of::<Task>();

/// The preferred tree, or the one that `choose` picks. That gets the first split of each cell that has several.
pub(super) fn unfold<'i, R>(
    forest: &Forest<'i, R>,
    mut choose: Option<&mut dyn FnMut(Split) -> Split>,
) -> Tree<'i, R> {
    let (cells, tables) = (&forest.cells, forest.source.tables);
    let mut nodes = Vec::with_capacity(cells.most_nodes);
    let mut tasks: Vec<Task> = Vec::with_capacity(2 * cells.all.len() + 1);
    tasks.push(Task::Enter(Child::ROOT));
    // Where an empty node goes: after the last token, but not before the start of its rule.
    let mut at = 0;
    while let Some(task) = tasks.pop() {
        let cell = match task {
            Task::Enter(child) => cells.get(child),
            Task::Leave(number) => {
                let size = nodes.len() as u32 - number;
                let node = &mut nodes[number as usize];
                *node = Element { size, ..Element::read(*node) }.words();
                continue;
            }
        };
        if cell.first.is_token() {
            nodes.extend(tables.shows_tokens.then(|| Element::token(cell.start..cell.end).words()));
            at = cell.end;
            continue;
        }
        let split = match &mut choose {
            Some(choose) if cells.after(cell.first).is_some() => choose(cell.first),
            _ => cell.first,
        };
        let made = tables.production(split.production);
        let (facts, is_root) = (tables.symbol(made.parent), nodes.is_empty());
        if let Some(rule) = facts.rule {
            at = at.max(cell.start);
            if facts.is_shown || is_root {
                tasks.push(Task::Leave(nodes.len() as u32));
                nodes.push(Element::rule(rule, made.alternative, at..at.max(cell.end)).words());
            }
        }
        // An empty cell can have exponentially many under it, of which the preferred tree shows none.
        if !(choose.is_none() && cell.is_empty() && facts.empty_nodes == 0) {
            tasks.extend(split.cells().rev().map(Task::Enter));
        }
    }
    nodes.shrink_to_fit();
    Tree::new(forest.source, nodes.into_flattened())
}
