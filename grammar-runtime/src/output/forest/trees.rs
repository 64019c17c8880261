//! Makes trees from a forest, with the same walk that makes the preferred tree by itself.

use super::{Budget, Forest, sure};
use crate::error::GaveUp;
use crate::output::tree::{Chooser, Tree, Walker};
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

/// Every tree of a forest, made on demand, from [`Forest::trees`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Trees<'f, 'i, R> {
    pub(super) forest: &'f Forest<'i, R>,
    /// `None` after the last tree.
    pub(super) odometer: Option<Odometer>,
}

/// A wheel for each fork that a walk meets, in order: the way to take there, and how many it has.
#[derive(Clone, Default)]
pub(super) struct Odometer {
    wheels: Vec<(usize, usize)>,
    forks_met: usize,
}

impl Chooser for Odometer {
    const IS_PREFERRED: bool = false;

    fn choose(&mut self, ways: usize) -> usize {
        if self.forks_met == self.wheels.len() {
            self.wheels.push((0, ways));
        }
        self.forks_met += 1;
        self.wheels[self.forks_met - 1].0
    }
}

impl Odometer {
    /// Turns the last wheel that can turn. The forks after it may be others now.
    fn turned(mut self) -> Option<Self> {
        while self.wheels.pop_if(|(way, ways)| *way + 1 == *ways).is_some() {}
        self.wheels.last_mut()?.0 += 1;
        Some(Self { forks_met: 0, ..self })
    }
}

impl<'i, R> Iterator for Trees<'_, 'i, R> {
    type Item = Tree<'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut odometer = self.odometer.take()?;
        // Only the preferred tree is known to fit in the limit: in a cycle, they grow without end.
        let tree = sure(unfold(self.forest, &mut odometer, &mut Budget(usize::MAX)));
        self.odometer = odometer.turned();
        Some(tree)
    }
}

impl<R> FusedIterator for Trees<'_, '_, R> {}

impl<R> fmt::Debug for Trees<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("forest", &self.forest).finish_non_exhaustive()
    }
}

/// The tree that `chooser` picks.
pub(super) fn unfold<'i, R>(
    forest: &Forest<'i, R>,
    chooser: &mut impl Chooser,
    budget: &mut Budget,
) -> Result<Tree<'i, R>, GaveUp> {
    let (mut walker, mut words) = (Walker::new(forest.root), Vec::new());
    let nodes = loop {
        budget.make_room(&mut words, Walker::LEAST_WORDS)?;
        words.resize(words.capacity(), 0);
        if let Ok(nodes) =
            walker.resume(forest.source.tables, forest.log.log(), chooser, &mut words)
        {
            break nodes;
        }
    };
    words.truncate(nodes.end);
    words.drain(..nodes.start);
    words.shrink_to_fit();
    Ok(Tree::new(forest.source, words))
}
