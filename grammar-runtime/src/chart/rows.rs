//! The cells that end at the current position: for each symbol found, a row of start columns.

use super::entry::{Column, Starts, highest_below};
use crate::machine::Full;
use crate::tables::Symbol;

/// The words before a row's bits: its symbol, and the range of its words in use. The other words
/// hold anything, so that a deep stack never pays to clear them.
pub(super) const HEADER: usize = 3;

pub(super) struct Rows<'a> {
    /// By symbol: where its row is, or zero. All zero between steps.
    slots: &'a mut [u32],
    /// The first row holds the columns that are still to be visited.
    words: &'a mut [u32],
    stride: usize,
    used: usize,
}

impl<'a> Rows<'a> {
    #[inline]
    pub fn new(slots: &'a mut [u32], words: &'a mut [u32], columns: Column) -> Result<Self, Full> {
        let stride = HEADER + columns.index().div_ceil(32);
        words.get_mut(..stride).ok_or(Full)?[..HEADER].fill(0);
        Ok(Self { slots, words, stride, used: stride })
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// Gives up the words that no row uses.
    #[inline]
    pub fn take_spare(&mut self) -> &'a mut [u32] {
        let (words, spare) = core::mem::take(&mut self.words).split_at_mut(self.used);
        self.words = words;
        spare
    }

    #[inline(always)]
    pub fn add(&mut self, symbol: Symbol, starts: Starts<'_>) -> Result<(), Full> {
        let mut at = self.slots[symbol.index()] as usize;
        if at == 0 {
            at = self.used;
            let row = self.words.get_mut(at..at + self.stride).ok_or(Full)?;
            row[..HEADER].copy_from_slice(&[symbol.0, 0, 0]);
            self.slots[symbol.index()] = at as u32;
            self.used += self.stride;
        }
        unite(&mut self.words[at..], starts);
        Ok(())
    }

    #[inline(always)]
    pub fn visit(&mut self, starts: Starts<'_>) {
        unite(self.words, starts);
    }

    /// The highest column under `limit` that is to be visited.
    #[inline]
    pub fn start_below(&self, limit: Column) -> Option<Column> {
        let Starts { first, words } = self.starts(0);
        highest_below(first, words, limit)
    }

    #[inline]
    pub fn has(&self, symbol: Symbol, start: Column) -> bool {
        let at = self.slots[symbol.index()] as usize;
        at != 0 && self.starts(at).word(start.word()) & start.bit() != 0
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, Starts<'_>)> {
        let offsets = core::iter::successors(Some(self.stride), |at| Some(at + self.stride));
        offsets.take_while(|&at| at < self.used).map(|at| (Symbol(self.words[at]), self.starts(at)))
    }

    #[inline]
    fn starts(&self, at: usize) -> Starts<'_> {
        let (first, end) = (self.words[at + 1] as usize, self.words[at + 2] as usize);
        Starts { first, words: &self.words[at + HEADER + first..at + HEADER + end] }
    }
}

impl Drop for Rows<'_> {
    #[inline]
    fn drop(&mut self) {
        while self.used > self.stride {
            self.used -= self.stride;
            self.slots[self.words[self.used] as usize] = 0;
        }
    }
}

#[inline(always)]
fn unite(row: &mut [u32], starts: Starts<'_>) {
    let Some(([_, first, end], bits)) = row.split_first_chunk_mut::<HEADER>() else {
        return;
    };
    if starts.first < *first as usize || starts.end() > *end as usize {
        if *end == 0 {
            (*first, *end) = (starts.first as u32, starts.first as u32);
        }
        while *first as usize > starts.first {
            *first -= 1;
            bits[*first as usize] = 0;
        }
        while (*end as usize) < starts.end() {
            bits[*end as usize] = 0;
            *end += 1;
        }
    }
    if let [word] = starts.words {
        bits[starts.first] |= word;
    } else {
        for (target, word) in bits[starts.first..].iter_mut().zip(starts.words) {
            *target |= word;
        }
    }
}
