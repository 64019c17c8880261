//! A workspace on the heap, for the calls that allocate anyway.

use crate::engine::cache;
use alloc::vec::Vec;
use grammar_tables::IS_FAST;

/// Its pages cost nothing until they are touched.
pub(super) struct Block {
    pub words: Vec<u32>,
    pub cache: Vec<u32>,
}

impl Block {
    pub const EMPTY: Self = Self { words: Vec::new(), cache: Vec::new() };

    /// Gives it at least so many words and so large a cache, if the allocator will. Returns the bytes that
    /// a new cache has taken.
    pub fn provide(&mut self, words: usize, cache: usize) -> usize {
        let zeros = |length: usize| bytemuck::try_zeroed_vec(length).unwrap_or_default();
        if self.words.len() < words {
            self.words = zeros(words.next_power_of_two());
        }
        if !IS_FAST || cache < cache::LEAST_WORDS || cache <= self.cache.len() {
            return 0;
        }
        self.cache = zeros(cache);
        size_of_val(&self.cache[..])
    }
}
