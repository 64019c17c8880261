//! Counts derivations without listing them.

use super::graph::{Cell, Graph, Splits, Traversal};
use crate::engine::Budget;
use crate::error::GaveUp;
use alloc::vec::Vec;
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

impl Count {
    fn combine(self, other: Self, exact: fn(u128, u128) -> Option<u128>) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => exact(a, b).map_or(Self::Overflow, Self::Exact),
            // No count is zero, so neither a sum nor a product is less than its parts.
            _ => self.max(other),
        }
    }
}

/// The most heap that counting takes for each way, before vectors grow.
pub(super) const BYTES_PER_WAY: usize =
    Traversal::BYTES_PER_WAY + size_of::<u32>() + size_of::<u128>();

/// The count of each cell. Few are large, so those lie apart.
struct Counts {
    by_cell: Vec<u32>,
    large: Vec<u128>,
}

impl Counts {
    /// A cell that is not counted before its parent is in a cycle with it.
    const INFINITE: u32 = 0;
    const OVERFLOW: u32 = u32::MAX;
    /// A value from this on is that plus an index into `large`.
    const LARGE: u32 = 1 << 31;

    fn get(&self, cell: usize) -> Count {
        match self.by_cell[cell] {
            Self::INFINITE => Count::Infinite,
            Self::OVERFLOW => Count::Overflow,
            small @ ..Self::LARGE => Count::Exact(small.into()),
            index => Count::Exact(self.large[(index - Self::LARGE) as usize]),
        }
    }

    fn set(&mut self, cell: usize, count: Count, budget: &mut Budget) -> Result<(), GaveUp> {
        self.by_cell[cell] = match count {
            Count::Infinite => Self::INFINITE,
            Count::Overflow => Self::OVERFLOW,
            Count::Exact(small) if small < Self::LARGE.into() => small as u32,
            Count::Exact(large) => Self::LARGE + budget.push(&mut self.large, large)?,
        };
        Ok(())
    }
}

/// Why counting has stopped early.
enum Interruption {
    Overflow,
    GaveUp(GaveUp),
}

impl From<GaveUp> for Interruption {
    fn from(error: GaveUp) -> Self {
        Self::GaveUp(error)
    }
}

/// Every cell that is met is part of the root's count. So unless the graph `may_have_cycle`, the
/// first overflow decides.
pub(super) fn count(
    graph: &Graph<'_>,
    may_have_cycle: bool,
    budget: &mut Budget,
) -> Result<Count, GaveUp> {
    let mut counts =
        Counts { by_cell: budget.filled(Counts::INFINITE, graph.size())?, large: Vec::new() };
    let count_cell = |cell: Cell, budget: &mut Budget| {
        let (mut sum, mut product) = (None, Count::Exact(1));
        graph.links(cell, Splits::All, |link| {
            for child in link.cells() {
                product = product.combine(counts.get(graph.number(child)), u128::checked_mul);
            }
            if link.ends_split {
                let ways = core::mem::replace(&mut product, Count::Exact(1));
                sum = Some(sum.map_or(ways, |sum: Count| sum.combine(ways, u128::checked_add)));
            }
            if sum == Some(Count::Overflow) && !may_have_cycle {
                Err(Interruption::Overflow)
            } else {
                Ok(())
            }
        })?;
        Ok(counts.set(graph.number(cell), sum.unwrap_or(Count::Exact(1)), budget)?)
    };
    let all = (graph, graph.root, Splits::All);
    match Traversal::new(graph, budget)?.children_first(all, budget, |_| true, count_cell) {
        Ok(()) => Ok(counts.get(graph.number(graph.root))),
        Err(Interruption::Overflow) => Ok(Count::Overflow),
        Err(Interruption::GaveUp(error)) => Err(error),
    }
}
