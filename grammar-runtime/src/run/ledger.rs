//! Shares the words of a scratch between a run and a cache.

use super::Memory;

/// What a scratch knows about its words.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Ledger {
    pub peak: usize,
    /// How many of them, at the back, are a cache.
    #[cfg(feature = "fast")]
    cache_words: usize,
}

#[cfg(feature = "fast")]
impl Ledger {
    pub const NEW: Self = Self { peak: 0, cache_words: 0 };

    /// A cache takes all but this part of the scratch, and is cut to this part of itself if that is
    /// too much. Most runs need far less than the steps that they take do.
    const PART: usize = 4;
    /// But it leaves this many words, which a step that is not remembered is likely to need.
    const LEAST_LEFT: usize = 1 << 10;

    /// Sets up a cache, if there is none and there is room.
    #[inline]
    pub(super) fn provide_cache(&mut self, words: &mut [u32]) {
        if self.cache_words == 0 {
            let left = (words.len() / Self::PART).max(Self::LEAST_LEFT);
            self.resize_cache(words, words.len().saturating_sub(left));
        }
    }

    /// Returns whether there was a cache to shrink.
    pub(super) fn shrink_cache(&mut self, words: &mut [u32]) -> bool {
        let had_one = self.cache_words > 0;
        self.resize_cache(words, self.cache_words / Self::PART);
        had_one
    }

    fn resize_cache(&mut self, words: &mut [u32], length: usize) {
        use crate::engine::cache;

        // A run's memory ends where offsets of 32 bits do, and the cache must be at its end.
        let is_possible = length >= cache::LEAST_WORDS && u32::try_from(words.len()).is_ok();
        self.cache_words = if is_possible { length.min(cache::MOST_WORDS) } else { 0 };
        if is_possible {
            let start = words.len() - self.cache_words;
            cache::format(&mut words[start..]);
        }
    }

    /// Memory that takes the cache's place if it must, and where to put its peak.
    #[inline]
    pub(super) fn memory_before_cache<'a>(
        &'a mut self,
        words: &'a mut [u32],
        wants_cache: bool,
    ) -> (Memory<'a>, &'a mut usize) {
        if wants_cache {
            self.provide_cache(words);
        }
        (Memory::fixed(words).with_cache_behind(&mut self.cache_words), &mut self.peak)
    }

    /// Memory that leaves the cache where it is.
    #[inline]
    pub(super) fn memory_beside_cache<'a>(&self, words: &'a mut [u32]) -> Memory<'a> {
        let (words, cache) = words.split_at_mut(words.len() - self.cache_words);
        Memory::fixed(words).with_cache(cache)
    }
}

#[cfg(not(feature = "fast"))]
impl Ledger {
    pub const NEW: Self = Self { peak: 0 };

    pub(super) fn provide_cache(&mut self, _: &mut [u32]) {}

    pub(super) fn shrink_cache(&mut self, _: &mut [u32]) -> bool {
        false
    }

    pub(super) fn memory_before_cache<'a>(
        &'a mut self,
        words: &'a mut [u32],
        _: bool,
    ) -> (Memory<'a>, &'a mut usize) {
        (Memory::fixed(words), &mut self.peak)
    }

    pub(super) fn memory_beside_cache<'a>(&self, words: &'a mut [u32]) -> Memory<'a> {
        Memory::fixed(words)
    }
}
