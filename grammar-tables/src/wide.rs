//! Numbers of four bytes each, which the `fast` feature reads.

use super::views::{Packed, unpack};

/// Which of a table's two encodings this is.
pub(crate) const ENCODING: usize = 0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers<'t>(&'t [[u8; 4]]);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Records<'t, const N: usize>(&'t [Packed<N>]);

impl<'t> Numbers<'t> {
    pub const fn new(bytes: &'t [u8], _format: u8) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub const fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    #[inline]
    pub fn slice(self, start: usize, end: usize) -> Self {
        Self(&self.0[start..end])
    }

    /// The `N` numbers from `index` on, and those after them.
    #[inline(always)]
    pub fn record_at<const N: usize>(self, index: usize) -> ([u32; N], Self) {
        let (record, rest) = self.0[index..].split_first_chunk().expect("the record is whole");
        (unpack(record), Self(rest))
    }

    /// ORs them into `set`. Each block is one vector operation, with no loop to set up.
    #[inline]
    pub fn add_to(self, set: &mut [u32]) {
        let (blocks, rest) = self.0.as_chunks::<4>();
        let (targets, others) = set[..self.len()].as_chunks_mut::<4>();
        for (target, block) in targets.iter_mut().zip(blocks) {
            let block = unpack(block);
            *target = core::array::from_fn(|at| target[at] | block[at]);
        }
        for (target, word) in others.iter_mut().zip(rest) {
            *target |= u32::from_le_bytes(*word);
        }
    }
}

impl<'t, const N: usize> Records<'t, N> {
    pub const fn new(numbers: Numbers<'t>) -> Self {
        Self(numbers.0.as_chunks().0)
    }

    pub const fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn at(self, index: usize) -> [u32; N] {
        unpack(&self.0[index])
    }

    #[inline]
    pub fn packed(self, start: usize, end: usize) -> &'t [Packed<N>] {
        &self.0[start..end]
    }

    #[inline]
    pub fn range(self, start: usize, end: usize) -> impl ExactSizeIterator<Item = [u32; N]> + 't {
        self.0[start..end].iter().map(unpack)
    }
}
