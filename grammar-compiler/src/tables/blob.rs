//! Writes the sections that the runtime's `Sections` reads.

use crate::limits::{Budget, Limit};

#[derive(Default)]
pub struct Blob(pub Vec<u8>);

impl Blob {
    pub fn number(&mut self, number: usize) {
        self.0.extend_from_slice(&(number as u32).to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    pub fn numbers(&mut self, numbers: &[u32]) {
        self.number(4 * numbers.len());
        let mut at = self.0.len();
        self.0.resize(at + 4 * numbers.len(), 0);
        // Unoptimised, indexing a slice is far faster than a call for each number.
        let bytes: &mut [u8] = &mut self.0;
        for &number in numbers {
            (bytes[at], bytes[at + 1]) = (number as u8, (number >> 8) as u8);
            (bytes[at + 2], bytes[at + 3]) = ((number >> 16) as u8, (number >> 24) as u8);
            at += 4;
        }
    }

    pub fn records<const N: usize>(&mut self, records: &[[u32; N]]) {
        self.numbers(records.as_flattened());
    }

    pub fn lists<const N: usize>(&mut self, lists: &[Vec<[u32; N]>]) {
        let mut bounds = vec![0];
        lists.iter().for_each(|list| bounds.push(bounds[bounds.len() - 1] + list.len() as u32));
        self.numbers(&bounds);
        self.records(&lists.concat());
    }

    pub fn bit_rows(&mut self, rows: &BitRows) {
        let (mut windows, mut words) = (Vec::new(), Vec::new());
        for row in &rows.0 {
            let start = words.len() as u32;
            words.extend_from_slice(&row.words);
            windows.push([row.first, start, words.len() as u32]);
        }
        self.records(&windows);
        self.numbers(&words);
    }
}

pub struct BitRows(Vec<BitRow>);

#[derive(Clone, Default)]
struct BitRow {
    first: u32,
    words: Vec<u32>,
}

impl BitRows {
    pub fn new(rows: usize) -> Self {
        Self(vec![BitRow::default(); rows])
    }

    /// Stores short rows whole, so that the engine's bounds checks and loops are predictable.
    pub fn pad(&mut self, width: usize) {
        for row in self.0.iter_mut().filter(|row| width <= 32 && !row.words.is_empty()) {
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
