//! The memory of one run: words that were lent, and the heap if the run may move there.
//!
//! A stream's unfinished token lies at the front, and the machine has the rest.

use crate::Error;
use crate::shift::Shift;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub(crate) struct Memory<'m> {
    lent: &'m mut [u32],
    /// Takes the place of `lent` once it is not empty.
    #[cfg(feature = "alloc")]
    heap: Vec<u32>,
    /// The most words of heap to use, or `None` to use only what was lent.
    #[cfg(feature = "alloc")]
    heap_limit: Option<usize>,
    /// The words before the machine's.
    front: usize,
}

impl<'m> Memory<'m> {
    #[inline]
    pub fn fixed(lent: &'m mut [u32]) -> Self {
        // The chart holds offsets as `u32`.
        let length = lent.len().min(u32::MAX as usize);
        Self {
            lent: &mut lent[..length],
            #[cfg(feature = "alloc")]
            heap: Vec::new(),
            #[cfg(feature = "alloc")]
            heap_limit: None,
            front: 0,
        }
    }

    /// Memory that moves to the heap, where there is one, and grows there to `limit` bytes.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn growing(lent: &'m mut [u32], limit: usize) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            heap_limit: Some((limit / 4).min(u32::MAX as usize)),
            ..Self::fixed(lent)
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

    #[inline]
    fn words_mut(&mut self) -> &mut [u32] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &mut self.heap;
        }
        self.lent
    }

    #[inline]
    pub fn machine(&mut self) -> &mut [u32] {
        let front = self.front;
        &mut self.words_mut()[front..]
    }

    pub fn len(&self) -> usize {
        self.words().len()
    }

    pub fn front_words(&self) -> usize {
        self.front
    }

    pub fn front(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words()[..self.front])
    }

    /// The bytes at the front, and the machine's words.
    pub fn split(&mut self) -> (&mut [u8], &mut [u32]) {
        let front = self.front;
        let (front, machine) = self.words_mut().split_at_mut(front);
        (bytemuck::cast_slice_mut(front), machine)
    }

    /// Makes the front longer if there is room, moving the `used` words of the machine.
    pub fn widen_front(&mut self, used: usize) -> bool {
        let (front, extra) = (self.front, 2 + self.front / 4);
        let fits = front + extra + used <= self.len();
        if fits {
            self.words_mut().shift(front..front + used, front + extra);
            self.front += extra;
        }
        fits
    }

    /// Makes the memory larger, with its contents kept.
    #[cold]
    pub fn grow(&mut self) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if let Some(limit) = self.heap_limit {
            let size = self.len();
            if size >= limit {
                return Err(Error::MemoryLimit);
            }
            let size = size.saturating_mul(2).max(1024).min(limit);
            self.heap.try_reserve_exact(size - self.heap.len()).map_err(|_| Error::OutOfMemory)?;
            if self.heap.is_empty() {
                self.heap.extend_from_slice(self.lent);
            }
            self.heap.resize(size, 0);
            return Ok(());
        }
        Err(Error::OutOfScratch)
    }
}
