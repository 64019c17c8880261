//! A matrix of bits that stores each row only from its first set word to its last.

use crate::limits::{Budget, Limit};
use bitvec::vec::BitVec;

/// Rows of up to this many words are stored whole.
const LONGEST_PADDED: usize = 32;
const WORD_BITS: usize = u32::BITS as usize;

pub struct BitRows(pub Vec<BitRow>);

#[derive(Default)]
pub struct BitRow {
    /// How many words of zeros come before `bits`.
    pub first: u32,
    pub bits: BitVec<u32>,
}

impl BitRow {
    /// The row of a matrix with `width` columns in which these `columns`, which ascend, are set.
    pub fn new(columns: &[u32], width: usize, budget: &mut Budget) -> Result<Self, Limit> {
        let (Some(&lowest), Some(&highest)) = (columns.first(), columns.last()) else {
            return Ok(Self::default());
        };
        let used = lowest as usize / WORD_BITS..highest as usize / WORD_BITS + 1;
        // Stored words cost rustc's time too.
        budget.spend(4 * used.len())?;
        // In a whole row, the engine's bounds checks and loops are predictable.
        let whole = 0..width.div_ceil(WORD_BITS);
        let stored = if whole.len() <= LONGEST_PADDED { whole } else { used };
        let mut bits = BitVec::repeat(false, stored.len() * WORD_BITS);
        // A large grammar has millions of these, and unoptimised `BitVec::set` is slow.
        let words: &mut [u32] = bits.as_raw_mut_slice();
        for &column in columns {
            words[column as usize / WORD_BITS - stored.start] |= 1 << (column % u32::BITS);
        }
        Ok(Self { first: stored.start as u32, bits })
    }
}
