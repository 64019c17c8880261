//! A matrix of bits that stores each row only from its first set word to its last.

use crate::limits::{Budget, Limit};

/// Rows of up to this many words are stored whole.
const LONGEST_PADDED: usize = 32;

pub struct BitRows(pub Vec<BitRow>);

#[derive(Clone, Default)]
pub struct BitRow {
    pub first: u32,
    pub words: Vec<u32>,
}

impl BitRows {
    pub fn new(rows: usize) -> Self {
        Self(vec![BitRow::default(); rows])
    }

    /// Stores short rows whole, so that the engine's bounds checks and loops are predictable.
    pub fn pad(&mut self, width: usize) {
        for row in self.0.iter_mut().filter(|row| width <= LONGEST_PADDED && !row.words.is_empty())
        {
            row.words.splice(..0, vec![0; std::mem::take(&mut row.first) as usize]);
            row.words.resize(width, 0);
        }
    }

    /// The bits of a row must be set in ascending order.
    pub fn set(&mut self, row: u32, bit: u32, budget: &mut Budget) -> Result<(), Limit> {
        let row = &mut self.0[row as usize];
        if row.words.is_empty() {
            row.first = bit / 32;
        }
        let word = (bit / 32 - row.first) as usize;
        if word >= row.words.len() {
            // Stored words cost rustc's time too.
            budget.spend(4 * (word + 1 - row.words.len()))?;
            row.words.resize(word + 1, 0);
        }
        row.words[word] |= 1 << (bit % 32);
        Ok(())
    }
}
