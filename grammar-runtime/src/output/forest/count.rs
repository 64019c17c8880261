//! Counts derivations without listing them.

use super::cells::{Cells, Child};
use alloc::vec;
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

/// The heap that counting takes for each cell.
pub(super) const BYTES_PER_CELL: usize = size_of::<u128>() + size_of::<(Child, Option<u32>)>();

pub(super) fn count(cells: &Cells) -> Count {
    // Every cell has a derivation and is part of the root's, so one cycle or overflow decides.
    match cells {
        Cells { has_cycle: true, .. } => Count::Infinite,
        _ if cells.more.is_empty() => Count::Exact(1),
        _ => count_acyclic(cells).map_or(Count::Overflow, Count::Exact),
    }
}

/// `None` if it overflows.
fn count_acyclic(cells: &Cells) -> Option<u128> {
    // With no cycle, a child is never on the path, so its count is zero or final.
    let mut counts = vec![0_u128; cells.all.len()];
    // Each cell, and which of its later splits is to be added next, if the first has been.
    let mut path: Vec<(Child, Option<u32>)> = Vec::with_capacity(cells.all.len());
    path.push((Child::ROOT, None));
    while let Some((cell, later)) = path.last_mut() {
        let split =
            later.map_or(Some(cells.get(*cell).first), |at| cells.more.get(at as usize).copied());
        let Some(split) = split else {
            path.pop();
            continue;
        };
        if let Some(uncounted) = split.cells().find(|child| counts[child.index()] == 0) {
            path.push((uncounted, None));
            continue;
        }
        let ways =
            split.cells().try_fold(1_u128, |ways, it| ways.checked_mul(counts[it.index()]))?;
        counts[cell.index()] = counts[cell.index()].checked_add(ways)?;
        *later = Some(split.next);
    }
    Some(counts[Child::ROOT.index()])
}
