//! The nodes of a shared forest: a cell for each symbol and span, with each way to split it.

use crate::tables::{NONE, ProductionId};
use alloc::vec::Vec;
use core::iter::successors;

crate::__indexes! {
    /// A cell, or the value that stands for none.
    Child;
}

impl Child {
    /// The production has no such child.
    pub const ABSENT: Self = Self(NONE);
    pub const ROOT: Self = Self(0);
}

/// One way to derive a cell.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    pub production: ProductionId,
    pub left: Child,
    pub right: Child,
    /// The cell's next split in [`Cells::more`], or `NONE`.
    pub next: u32,
}

impl Split {
    /// The only split of a token.
    pub const TOKEN: Self = Self::new(ProductionId(NONE), Child::ABSENT, Child::ABSENT);

    #[inline]
    pub const fn new(production: ProductionId, left: Child, right: Child) -> Self {
        Self { production, left, right, next: NONE }
    }

    #[inline]
    pub fn is_token(self) -> bool {
        self.production == Self::TOKEN.production
    }

    #[inline]
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Child> + Clone {
        [self.left, self.right].into_iter().filter(|&child| child != Child::ABSENT)
    }
}

/// Its span is in bytes. An empty cell serves every position, and its span is `0..0`.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub start: u32,
    pub end: u32,
    /// The preferred split. Following these from any cell comes to an end.
    pub first: Split,
}

impl Cell {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.end == 0
    }
}

/// Every cell is part of some derivation of the root.
#[derive(Clone, Default)]
pub(crate) struct Cells {
    pub all: Vec<Cell>,
    pub more: Vec<Split>,
    /// Whether some cell derives itself.
    pub has_cycle: bool,
    /// At most how many nodes the preferred tree has.
    pub most_nodes: usize,
}

impl Cells {
    #[inline]
    pub fn get(&self, cell: Child) -> &Cell {
        &self.all[cell.index()]
    }

    #[inline]
    pub fn after(&self, split: Split) -> Option<Split> {
        self.more.get(split.next as usize).copied()
    }

    #[inline]
    pub fn splits(&self, cell: Child) -> impl Iterator<Item = Split> + '_ {
        successors(Some(self.get(cell).first), |&split| self.after(split))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.more[..])
    }
}
