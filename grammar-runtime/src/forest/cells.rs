//! The nodes of a shared forest: a cell for each symbol and span, with each way to split it.

use crate::Error;
use crate::tables::{NONE, Symbol};
use alloc::vec::Vec;
use core::iter::successors;

crate::__indexes! {
    /// A cell, or one of the two values that stand for no cell.
    Child;
}

impl Child {
    /// The production has no such child.
    pub const ABSENT: Self = Self(u32::MAX);
    /// One symbol of the input.
    pub const TOKEN: Self = Self(u32::MAX - 1);

    #[inline]
    pub fn is_cell(self) -> bool {
        self < Self::TOKEN
    }
}

/// One way to derive a cell.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    pub production: u32,
    pub left: Child,
    pub right: Child,
    /// The cell's next split in [`Cells::more`], or `NONE`.
    pub next: u32,
}

impl Split {
    #[inline]
    pub fn new(production: u32, left: Child, right: Child) -> Self {
        Self { production, left, right, next: NONE }
    }

    #[inline]
    pub fn cells(self) -> impl Iterator<Item = Child> {
        [self.left, self.right].into_iter().filter(|child| child.is_cell())
    }
}

/// Spans count input symbols. An empty cell serves every position, and its span is `0..0`.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub symbol: Symbol,
    pub start: u32,
    pub end: u32,
    pub first: Split,
}

#[derive(Clone, Default)]
pub(crate) struct Cells {
    pub all: Vec<Cell>,
    pub more: Vec<Split>,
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

    pub fn children(&self, cell: u32) -> impl Iterator<Item = u32> + '_ {
        self.splits(Child(cell)).flat_map(Split::cells).map(|child| child.0)
    }

    /// How many input symbols `child` spans.
    #[inline]
    pub fn length(&self, child: Child) -> u32 {
        match child {
            Child::ABSENT => 0,
            Child::TOKEN => 1,
            _ => self.get(child).end - self.get(child).start,
        }
    }

    #[inline]
    pub fn add(&mut self, cell: Cell) -> Result<Child, Error> {
        push(&mut self.all, cell).map(Child)
    }

    pub fn add_split(&mut self, cell: Child, split: Split) -> Result<(), Error> {
        let first = &mut self.all[cell.index()].first;
        first.next = push(&mut self.more, Split { next: first.next, ..split })?;
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.more[..])
    }
}

/// Pushes without aborting, and returns an index that fits in 31 bits.
#[inline]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<u32, Error> {
    let index = items.len();
    if index == items.capacity() {
        if index >= 1 << 30 {
            return Err(Error::MemoryLimit);
        }
        items.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
    }
    items.push(item);
    Ok(index as u32)
}

/// `vec![value; length]`, without aborting.
pub(super) fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| Error::OutOfMemory)?;
    items.resize(length, value);
    Ok(items)
}
