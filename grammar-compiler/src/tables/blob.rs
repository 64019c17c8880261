//! Writes the sections that the runtime's `Sections` reads.

use crate::limits::{Budget, Limit};

/// One table in both encodings.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Blob {
    /// Four bytes to a number. Every build can read this.
    pub wide: Vec<u8>,
    /// As few as each section needs.
    pub compact: Vec<u8>,
}

fn write_numbers(out: &mut Vec<u8>, numbers: &[u32], width: usize) {
    out.extend_from_slice(&(1 + (width * numbers.len()) as u32).to_le_bytes());
    out.push(width as u8);
    let (mut at, end) = (out.len(), out.len() + width * numbers.len());
    // Unoptimised, indexing a slice is far faster than a call for each number. The next number
    // overwrites the zeros that a narrow one leaves.
    out.resize(end + 3, 0);
    let bytes: &mut [u8] = out;
    for &number in numbers {
        (bytes[at], bytes[at + 1]) = (number as u8, (number >> 8) as u8);
        (bytes[at + 2], bytes[at + 3]) = ((number >> 16) as u8, (number >> 24) as u8);
        at += width;
    }
    out.truncate(end);
}

impl Blob {
    pub fn number(&mut self, number: usize) {
        self.append(&(number as u32).to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.append(bytes);
    }

    fn append(&mut self, bytes: &[u8]) {
        self.wide.extend_from_slice(bytes);
        self.compact.extend_from_slice(bytes);
    }

    pub fn numbers(&mut self, numbers: &[u32]) {
        let width = match numbers.iter().fold(0, |bits, number| bits | number) {
            ..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        write_numbers(&mut self.wide, numbers, 4);
        write_numbers(&mut self.compact, numbers, width);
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
