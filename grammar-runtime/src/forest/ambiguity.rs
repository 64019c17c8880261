//! Finds where derivations part.

use super::Forest;
use super::cells::{Cells, Child, Split};
use super::components::components;
use crate::generated::Numbered;
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use bitvec::vec::BitVec;
use core::cmp::Reverse;
use core::fmt;
use core::ops::Range;

/// A rule that derives one stretch of the input in several ways, from [`Forest::ambiguities`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity<'i, R> {
    rule: R,
    name: &'i str,
    span: Range<usize>,
    text: &'i str,
}

impl<'i, R: Copy> Ambiguity<'i, R> {
    /// The rule.
    #[must_use]
    pub fn rule(&self) -> R {
        self.rule
    }

    /// The bytes of the input that it derives.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text that it derives.
    #[must_use]
    pub fn text(&self) -> &'i str {
        self.text
    }
}

impl<R> fmt::Display for Ambiguity<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is ambiguous at {:?}: {:?}", self.name, self.span, self.text)
    }
}

pub(super) fn find<'i, R: Numbered>(forest: &Forest<'i, R>) -> Vec<Ambiguity<'i, R>> {
    let (cells, source) = (&forest.cells, forest.source);
    if cells.more.is_empty() {
        return Vec::new();
    }
    let rule = |cell| source.tables.rule(cells.get(cell).symbol);
    // A helper's choice is that of the rule in which it is written.
    let helpers =
        |cell| cells.get(Child(cell)).first.cells().filter(|&child| rule(child).is_none());
    let mut forks: BitVec = BitVec::repeat(false, cells.all.len());
    components(
        cells.all.len(),
        |cell| helpers(cell).map(|child| child.0),
        |members| {
            let own = cells.after(cells.get(Child(members[0])).first).is_some();
            let below = helpers(members[0]).any(|child| forks[child.index()]);
            forks.set(members[0] as usize, own || below);
        },
    );

    let forked = || forks.iter_ones().map(|cell| Child(cell as u32));
    let mut places: Vec<(Child, u32)> =
        forked().map(|cell| (cell, cells.get(cell).start)).collect();
    places.retain(|&(cell, _)| cells.length(cell) > 0);
    if forked().any(|cell| cells.length(cell) == 0) {
        places.extend(
            empty_places(cells, forest.root).iter().filter(|(cell, _)| forks[cell.index()]),
        );
    }
    places.sort_by_key(|&(cell, start)| (start, Reverse(cells.length(cell)), rule(cell)));
    let describe = |(cell, start): (Child, u32)| {
        let (number, span) = (rule(cell)?, forest.bytes(start..start + cells.length(cell)));
        let (name, text) = (source.tables.name(number), source.text(span.clone()));
        Some(Ambiguity { rule: R::from_number(number), name, span, text })
    };
    places.into_iter().filter_map(describe).collect()
}

/// Each empty cell with each position at which it is used.
fn empty_places(cells: &Cells, root: Child) -> BTreeSet<(Child, u32)> {
    let mut pending = vec![(root, 0)];
    for (number, cell) in (0..).zip(&cells.all).filter(|(_, cell)| cell.end > 0) {
        let ends = |split: Split| [(split.left, cell.start), (split.right, cell.end)];
        let children = cells.splits(Child(number)).flat_map(ends);
        pending.extend(children.filter(|&(child, _)| child.is_cell() && cells.length(child) == 0));
    }
    let mut places = BTreeSet::new();
    while let Some((cell, at)) = pending.pop() {
        if cells.length(cell) == 0 && places.insert((cell, at)) {
            pending.extend(cells.children(cell.0).map(|child| (Child(child), at)));
        }
    }
    places
}
