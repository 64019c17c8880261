//! The top of a stack of shapes, as the narrow step reads it.
//!
//! A remembered step is only right where all the columns that it read are the same. So this window
//! keeps track of how far down it has been read.

use super::items::{self, State, StoredEntry};
use crate::engine::cache::{Cache, Handle};
use crate::engine::chart::entry::{Column, ShortEntry};
use crate::engine::chart::fast::narrow::{COLUMNS, Window};
use core::cell::Cell;
use grammar_tables::Parents;

/// Columns are numbered from the bottom of the window, not of the stack.
pub(super) struct Tracked<'a> {
    cache: &'a Cache<'a>,
    shapes: &'a [u32],
    due: &'a [[u32; 2]],
    read: Cell<u32>,
    is_too_shallow: Cell<bool>,
}

/// The relative form of `starts`, for an entry that lies just above `count` columns.
pub(super) fn relative(starts: u32, count: usize) -> u32 {
    (u64::from(starts) << (COLUMNS - count)) as u32
}

/// The reverse of [`relative`]. `None` if a start lies under the window.
pub(super) fn absolute(relative: u32, count: usize) -> Option<u32> {
    let both = u64::from(relative) << count;
    (both as u32 == 0).then_some((both >> COLUMNS) as u32)
}

impl<'a> Tracked<'a> {
    /// `shapes` are at most [`COLUMNS`].
    pub fn new(cache: &'a Cache<'a>, shapes: &'a [u32], state: &State<'a>) -> Self {
        let lowest_known = shapes.len() - state.shapes.len();
        debug_assert_eq!(&shapes[lowest_known..], state.shapes);
        let (read, is_too_shallow) = (Cell::new(1 << lowest_known), Cell::new(false));
        Self { cache, shapes, due: state.due, read, is_too_shallow }
    }

    /// The lowest column that has been read, unless the step needed one under the window.
    pub fn lowest_read(&self) -> Option<usize> {
        (!self.is_too_shallow.get()).then(|| self.read.get().trailing_zeros() as usize)
    }

    /// Notes that the step depends on `column`.
    pub fn mark_read(&self, column: Column) {
        self.read.set(self.read.get() | column.bit());
    }

    fn shape(&self, column: Column) -> Handle {
        self.mark_read(column);
        Handle(self.shapes[column.index()])
    }

    fn absolute(&self, relative: u32, count: usize) -> u32 {
        absolute(relative, count).unwrap_or_else(|| {
            self.is_too_shallow.set(true);
            0
        })
    }
}

impl Window for Tracked<'_> {
    type Entry = StoredEntry;

    fn entries(&self, column: Column) -> &[StoredEntry] {
        items::entries(self.cache, self.shape(column))
    }

    fn starts(&self, column: Column, entry: &StoredEntry) -> u32 {
        self.absolute(entry.starts(), column.index())
    }

    fn predictions(&self, column: Column) -> &[u32] {
        items::predictions(self.cache, self.shape(column))
    }

    fn due(&self) -> impl Iterator<Item = (Parents, u32)> {
        let count = self.shapes.len();
        self.due
            .iter()
            .map(move |&[parents, starts]| (Parents(parents), self.absolute(starts, count)))
    }
}
