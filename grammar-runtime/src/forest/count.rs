//! Counts derivations without listing them.

use super::cells::{Cells, Child};
use super::components::components;
use alloc::vec;
use core::fmt;

/// How many derivations an input has in the grammar as written.
///
/// `x?` is a choice, a repetition is a list, and an alternative written twice counts once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// This many.
    Exact(u128),
    /// A finite number that does not fit in a `u128`.
    Overflow,
    /// No end of them, because a rule derives itself or a repetition can repeat nothing.
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(count) => count.fmt(f),
            Self::Overflow => f.pad("2^128 or more"),
            Self::Infinite => f.pad("infinitely many"),
        }
    }
}

pub(super) fn count(cells: &Cells, root: Child) -> Count {
    if cells.more.is_empty() {
        return Count::Exact(1);
    }
    // Every cell has a derivation and is part of the root's, so one cycle or overflow decides, and
    // a count of zero can only mean a child in the same cycle.
    let mut counts = vec![0_u128; cells.all.len()];
    let mut worst = Count::Exact(0);
    components(
        cells.all.len(),
        |cell| cells.children(cell),
        |members| {
            let mut total = Some(0_u128);
            for split in cells.splits(Child(members[0])) {
                let [left, right] =
                    [split.left, split.right].map(|child| *counts.get(child.index()).unwrap_or(&1));
                if left == 0 || right == 0 {
                    worst = Count::Infinite;
                }
                total = total.and_then(|total| total.checked_add(left.checked_mul(right)?));
            }
            if total.is_none() {
                worst = worst.max(Count::Overflow);
            }
            counts[members[0] as usize] = total.unwrap_or(1);
        },
    );
    worst.max(Count::Exact(counts[root.index()]))
}

/// At most how many of the preferred tree's nodes are empty. Empty cells are shared, so that can be
/// exponential in the grammar's size, unlike the rest of a tree.
pub(super) fn empty_nodes(cells: &Cells, root: Child) -> usize {
    let count = cells.all.iter().take_while(|cell| cell.end == 0).count();
    let children = |cell| cells.get(Child(cell)).first.cells().map(|child| child.0);
    let mut sizes = vec![0_usize; count];
    components(count, children, |members| {
        let below = children(members[0]).map(|child| sizes[child as usize]);
        sizes[members[0] as usize] = below.fold(1, usize::saturating_add);
    });
    let used = cells.all[count..].iter().flat_map(|cell| [cell.first.left, cell.first.right]);
    used.chain([root])
        .filter_map(|child| sizes.get(child.index()).copied())
        .fold(0, usize::saturating_add)
}
