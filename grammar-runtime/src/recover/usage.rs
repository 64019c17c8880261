//! Which symbols follow each other in the input. Most of an input is right, so the likelier repair is
//! the one that makes it look more like the rest.

use crate::engine::Budget;
use crate::error::GaveUp;
use alloc::vec::Vec;
use grammar_tables::Kind;

/// Pairs that share a count only make a repair seem likelier than it is.
const MOST_COUNTS: usize = 1 << 14;

/// How often each pair of kinds has been seen, by its hash.
pub(super) struct Usage(Vec<u8>);

impl Usage {
    pub fn new(input_length: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        budget.filled(0, input_length.saturating_mul(8).clamp(64, MOST_COUNTS)).map(Self)
    }

    pub fn free(self, budget: &mut Budget) {
        budget.free(self.0);
    }

    fn index(&self, [Kind(first), Kind(second)]: [Kind; 2]) -> usize {
        const SPREAD: u32 = 0x9E37_79B9;
        let hash = (first.wrapping_mul(SPREAD) ^ second).wrapping_mul(SPREAD);
        ((u64::from(hash) * self.0.len() as u64) >> 32) as usize
    }

    pub fn note(&mut self, pair: [Kind; 2]) {
        let index = self.index(pair);
        self.0[index] = self.0[index].saturating_add(1);
    }

    /// How often the rarest pair in a row has been seen.
    pub fn count(&self, kinds: impl Iterator<Item = Kind> + Clone) -> u8 {
        let pairs = kinds.clone().zip(kinds.skip(1));
        pairs.map(|pair| self.0[self.index(pair.into())]).min().unwrap_or(0)
    }
}
