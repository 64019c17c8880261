//! Vectors that stay under a limit on the heap, and that do not abort if the allocator refuses.

use crate::error::GaveUp;
use alloc::vec::Vec;

/// A full vector grows by this many items and half of itself.
const LEAST_GROWTH: usize = 16;

/// The bytes that may still be taken.
pub(crate) struct Budget(pub usize);

impl Budget {
    /// `vec![value; length]`.
    pub fn filled<T: Clone>(&mut self, value: T, length: usize) -> Result<Vec<T>, GaveUp> {
        let mut items = Vec::new();
        self.reserve(&mut items, length)?;
        items.resize(length, value);
        Ok(items)
    }

    /// Fills `items` up with `value`, to at least `length`.
    pub fn lengthen<T: Clone>(
        &mut self,
        items: &mut Vec<T>,
        length: usize,
        value: T,
    ) -> Result<(), GaveUp> {
        self.make_room(items, length.saturating_sub(items.len()))?;
        items.resize(length.max(items.len()), value);
        Ok(())
    }

    /// Pushes, and returns an index that fits in 31 bits.
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<u32, GaveUp> {
        self.make_room(items, 1)?;
        items.push(item);
        Ok(items.len() as u32 - 1)
    }

    /// Makes sure that `items` can take `more`.
    pub fn make_room<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), GaveUp> {
        if items.capacity() - items.len() >= more {
            return Ok(());
        }
        // Other vectors are growing too, so none takes more than half of what is left.
        let ample = (LEAST_GROWTH + items.len() / 2).min(self.0 / 2 / size_of::<T>());
        self.reserve(items, more.max(ample))
    }

    /// The same, with no room to spare.
    #[cold]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), GaveUp> {
        let capacity = items.len().checked_add(more).filter(|&it| it <= i32::MAX as usize);
        let added = capacity.ok_or(GaveUp::MemoryLimit)?.saturating_sub(items.capacity());
        self.take(added.saturating_mul(size_of::<T>()))?;
        items.try_reserve_exact(more).map_err(|_| GaveUp::OutOfMemory)
    }

    /// Whether a few vectors are sure to fit if their items take `bytes` in all, however they grow.
    pub fn is_ample_for(&self, bytes: usize) -> bool {
        /// More than a few vectors can have in spare capacity while they are short.
        const SLACK: usize = 1 << 13;
        self.0 / 2 >= bytes.saturating_add(SLACK)
    }

    pub fn free<T>(&mut self, items: Vec<T>) {
        self.0 += items.capacity() * size_of::<T>();
    }

    /// Pays for one more `T` in a B-tree that holds `length` of them. Its nodes may be half empty,
    /// and the first is allocated whole.
    pub fn take_for_map_entry<T>(&mut self, length: usize) -> Result<(), GaveUp> {
        const ENTRIES_IN_A_NODE: usize = 12;
        self.take(size_of::<T>() * if length == 0 { 2 * ENTRIES_IN_A_NODE } else { 3 })
    }

    pub fn take(&mut self, bytes: usize) -> Result<(), GaveUp> {
        self.0 = self.0.checked_sub(bytes).ok_or(GaveUp::MemoryLimit)?;
        Ok(())
    }
}
