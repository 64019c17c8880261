//! The memory of one run: words that were lent, the heap if the run may move there, and a cache.
//!
//! A lexer's store comes first, and then the *front*, where a stream's unfinished token lies. Mostly both
//! are empty. The machine has the rest.

#[cfg(feature = "std")]
use super::Workspace;
use crate::engine::{Space, shift};
use crate::error::GaveUp;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use grammar_tables::Fast;

/// The front grows by this many words, and by this part of itself so that moving the rest is rare.
const FRONT_STEP: usize = 2;
const FRONT_PART: usize = 4;
/// The first size of the heap, in words, if less than half of that was lent.
#[cfg(feature = "alloc")]
const LEAST_HEAP: usize = 1024;
/// 32 MiB, in words. Allocators do not keep a larger block for reuse.
#[cfg(feature = "alloc")]
const MOST_KEPT: u64 = 8 << 20;

pub(crate) struct Memory<'m> {
    lent: &'m mut [u32],
    /// Takes the place of `lent` once it is not empty.
    #[cfg(feature = "alloc")]
    heap: Vec<u32>,
    /// The most words of heap to use, or `None` to use only what was lent.
    #[cfg(feature = "alloc")]
    heap_limit: Option<usize>,
    /// Where the store ends, and the most words that it has had.
    store: usize,
    largest_store: usize,
    /// Where the machine's words begin.
    front: usize,
    cache: Option<Fast<CacheHome<'m>>>,
}

/// Where a run's cache is.
enum CacheHome<'m> {
    Apart(&'m mut [u32]),
    /// This many words at the back of `lent`, which become none if the machine needs them.
    Behind(&'m mut usize),
    /// A thread cannot give this to another, so a build that has no use for it leaves it out.
    #[cfg(all(feature = "std", feature = "fast"))]
    Borrowed(Workspace),
}

impl<'m> Memory<'m> {
    #[inline]
    pub fn fixed(lent: &'m mut [u32]) -> Self {
        // Machines hold offsets as `u32`.
        let length = lent.len().min(u32::MAX as usize);
        Self {
            lent: &mut lent[..length],
            #[cfg(feature = "alloc")]
            heap: Vec::new(),
            #[cfg(feature = "alloc")]
            heap_limit: None,
            store: 0,
            largest_store: 0,
            front: 0,
            cache: None,
        }
    }

    /// Memory that moves to the heap, where there is one, and grows there to `limit` bytes.
    #[inline]
    pub fn growing(lent: &'m mut [u32], _limit: usize) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            heap_limit: Some((_limit / 4).min(u32::MAX as usize)),
            ..Self::fixed(lent)
        }
    }

    #[inline]
    pub fn with_cache(self, cache: &'m mut [u32]) -> Self {
        Self { cache: Fast::new(CacheHome::Apart(cache)), ..self }
    }

    /// Takes the last `length` words that were lent as a cache, for as long as they can be spared.
    #[inline]
    pub fn with_cache_behind(self, length: &'m mut usize) -> Self {
        Self { cache: Fast::new(CacheHome::Behind(length)), ..self }
    }

    /// Gives up any cache for that of a workspace. The machine must have nothing in the old one.
    #[cfg(feature = "std")]
    pub fn borrow_cache(&mut self, _workspace: Workspace) {
        #[cfg(feature = "fast")]
        {
            self.cache = Fast::new(CacheHome::Borrowed(_workspace));
        }
    }

    #[inline]
    fn words(&self) -> &[u32] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &self.heap;
        }
        self.lent
    }

    /// The bytes at the front, and what the machine gets.
    #[inline]
    pub fn split(&mut self) -> (&mut [u8], Space<'_>) {
        let (store, (before, space)) = (self.store, self.parts());
        (bytemuck::must_cast_slice_mut(&mut before[store..]), space)
    }

    /// The store, and the bytes at the front.
    pub fn store(&mut self) -> (&mut [u32], &[u8]) {
        let length = self.store;
        let (store, front) = self.parts().0.split_at_mut(length);
        (store, bytemuck::must_cast_slice(front))
    }

    #[inline]
    fn parts(&mut self) -> (&mut [u32], Space<'_>) {
        #[cfg(feature = "alloc")]
        let words = if self.heap.is_empty() { &mut *self.lent } else { &mut self.heap };
        #[cfg(not(feature = "alloc"))]
        let words = &mut *self.lent;
        let (front, words) = words.split_at_mut(self.front);
        let mut space = Space { words, cache: &mut [], grows_over_cache: false };
        match self.cache.as_deref_mut() {
            None => {}
            Some(CacheHome::Apart(cache)) => space.cache = cache,
            #[cfg(all(feature = "std", feature = "fast"))]
            Some(CacheHome::Borrowed(workspace)) => space.cache = workspace.parts().1,
            Some(CacheHome::Behind(length)) => {
                let (words, cache) = space.words.split_at_mut(space.words.len() - **length);
                space = Space { words, cache, grows_over_cache: true };
            }
        }
        (front, space)
    }

    #[inline]
    pub fn space(&mut self) -> Space<'_> {
        self.parts().1
    }

    pub fn front_words(&self) -> usize {
        self.front - self.store
    }

    pub fn store_words(&self) -> usize {
        self.store
    }

    /// The most words that have not been the machine's.
    pub fn most_set_aside(&self) -> usize {
        self.largest_store + self.front_words()
    }

    pub fn front(&self) -> &[u8] {
        bytemuck::must_cast_slice(&self.words()[self.store..self.front])
    }

    /// The most words that the front takes for a token of `length` bytes.
    pub const fn front_for(length: usize) -> usize {
        // A word for four bytes and a part in four more come to less than a word for three.
        length / 3 + 2 * FRONT_STEP
    }

    /// Makes the front longer if there is room, moving the `used` words of the machine.
    pub fn widen_front(&mut self, used: usize) -> bool {
        let extra = FRONT_STEP + self.front_words() / FRONT_PART;
        let words = self.space().words;
        let fits = extra + used <= words.len();
        if fits {
            shift(words, 0..used, extra);
            self.front += extra;
        }
        fits
    }

    /// Adds `extra` words to the store if there is room, moving the front and the `used` words of the machine.
    pub fn widen_store(&mut self, extra: usize, used: usize) -> bool {
        let fits = extra.saturating_add(used) <= self.space().words.len();
        if fits {
            self.move_store_end(self.store + extra, used);
            self.largest_store = self.largest_store.max(self.store);
        }
        fits
    }

    /// Gives the store to the machine. Returns whether there was one.
    pub fn free_store(&mut self) -> bool {
        let (has_store, all) = (self.store > 0, self.space().words.len());
        if has_store {
            self.move_store_end(0, all);
        }
        has_store
    }

    fn move_store_end(&mut self, end: usize, used: usize) {
        let (old, front) = (self.store..self.front + used, self.front_words());
        self.front = 0;
        shift(self.space().words, old, end);
        (self.store, self.front) = (end, end + front);
    }

    /// Why it could not grow.
    pub fn shortage(&self) -> GaveUp {
        #[cfg(feature = "alloc")]
        if self.heap_limit.is_some() {
            return GaveUp::MemoryLimit;
        }
        GaveUp::OutOfScratch
    }

    /// Makes the machine's memory larger, with its contents kept.
    #[cold]
    pub fn grow(&mut self) -> Result<(), GaveUp> {
        if let Some(CacheHome::Behind(length)) = self.cache.as_deref_mut()
            && **length > 0
        {
            **length = 0;
            return Ok(());
        }
        #[cfg(feature = "alloc")]
        if let Some(limit) = self.heap_limit {
            let size = self.words().len();
            if size >= limit {
                return Err(GaveUp::MemoryLimit);
            }
            let size = size.saturating_mul(2).max(LEAST_HEAP).min(limit);
            self.heap.try_reserve_exact(size - self.heap.len()).map_err(|_| GaveUp::OutOfMemory)?;
            if self.heap.is_empty() {
                self.heap.extend_from_slice(self.lent);
            }
            self.heap.resize(size, 0);
            return Ok(());
        }
        Err(GaveUp::OutOfScratch)
    }

    /// The most bytes of heap that it may take.
    #[cfg(feature = "alloc")]
    pub fn heap_limit(&self) -> usize {
        self.heap_limit.unwrap_or(0).saturating_mul(size_of::<u32>())
    }

    /// These words, on the heap. If they are there already, that memory is given up for them.
    #[cfg(feature = "alloc")]
    pub fn take_heap(&mut self, words: core::ops::Range<usize>) -> Result<Vec<u32>, GaveUp> {
        let mut heap = core::mem::take(&mut self.heap);
        let has_room = self.heap_limit.is_none_or(|limit| heap.len() + words.len() <= limit);
        // An allocator keeps a block that is freed whole for the next call, but gives the pages of one
        // that shrinks back to the system. So a small part is copied out.
        let is_worth_copying =
            has_room && heap.len() as u64 <= MOST_KEPT && words.len() <= heap.len() / 2;
        let mut copy = Vec::new();
        if heap.is_empty() {
            if !has_room {
                return Err(GaveUp::MemoryLimit);
            }
            copy.try_reserve_exact(words.len()).map_err(|_| GaveUp::OutOfMemory)?;
            copy.extend_from_slice(&self.lent[words]);
        } else if is_worth_copying && copy.try_reserve_exact(words.len()).is_ok() {
            copy.extend_from_slice(&heap[words]);
        } else {
            heap.truncate(words.end);
            heap.drain(..words.start);
            heap.shrink_to_fit();
            return Ok(heap);
        }
        Ok(copy)
    }
}
