//! Writes the sections that the tables' `Sections` reads.

use crate::analysis::bit_rows::BitRows;
use grammar_tables::{Encoded, LAYOUT};
use std::hash::{DefaultHasher, Hash, Hasher};

/// How many of the largest numbers are marks: `NONE`, and the lexer's `SKIP`.
const MARKS: u8 = 2;

/// One table in both encodings.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Blob {
    /// Four bytes to a number. Every build can read this.
    pub wide: Vec<u8>,
    /// As few as each section needs.
    pub compact: Vec<u8>,
}

fn write_numbers(out: &mut Vec<u8>, numbers: &[u32], width: usize, bias: u8) {
    out.extend_from_slice(&(1 + (width * numbers.len()) as u32).to_le_bytes());
    out.push(width as u8 + 8 * bias);
    let (mut at, end) = (out.len(), out.len() + width * numbers.len());
    // Unoptimised, indexing a slice is far faster than a call for each number. The next number
    // overwrites the zeros that a narrow one leaves.
    out.resize(end + 3, 0);
    let bytes: &mut [u8] = out;
    for &number in numbers {
        let number = number.wrapping_add(bias as u32);
        (bytes[at], bytes[at + 1]) = (number as u8, (number >> 8) as u8);
        (bytes[at + 2], bytes[at + 3]) = ((number >> 16) as u8, (number >> 24) as u8);
        at += width;
    }
    out.truncate(end);
}

impl Blob {
    pub fn encodings(&self) -> [&[u8]; 2] {
        [&self.wide, &self.compact]
    }

    pub fn view(&self) -> Encoded<'_> {
        Encoded::new(LAYOUT, self.encodings())
    }

    /// Ends it with a hash of itself and of `alphabet`.
    pub fn with_fingerprint(mut self, alphabet: &Self) -> Self {
        let mut hasher = DefaultHasher::new();
        [&self.compact, &alphabet.compact].hash(&mut hasher);
        self.append(&hasher.finish().to_le_bytes());
        self
    }

    pub fn number(&mut self, number: usize) {
        self.append(&(number as u32).to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.append(bytes);
    }

    /// Numbers of 16 bits.
    pub fn halves(numbers: &[u32]) -> Vec<u8> {
        numbers.iter().flat_map(|&number| (number as u16).to_le_bytes()).collect()
    }

    /// A section that only the fast paths read. It is empty in the compact encoding.
    pub fn wide_only_bytes(&mut self, bytes: &[u8]) {
        self.wide.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
        self.wide.extend_from_slice(bytes);
        self.compact.extend_from_slice(&0_u32.to_le_bytes());
    }

    /// Adds what `wide` has in its wide encoding, and what `compact` has in its compact one.
    pub fn append_each(&mut self, wide: &Self, compact: &Self) {
        self.wide.extend_from_slice(&wide.wide);
        self.compact.extend_from_slice(&compact.compact);
    }

    fn append(&mut self, bytes: &[u8]) {
        self.wide.extend_from_slice(bytes);
        self.compact.extend_from_slice(bytes);
    }

    pub fn numbers(&mut self, numbers: &[u32]) {
        let bits =
            |bias: u8| numbers.iter().fold(0, |bits, it| bits | it.wrapping_add(bias as u32));
        let (mut bias, mut used) = (0, bits(0));
        if used > u32::MAX - u32::from(MARKS) {
            (bias, used) = (MARKS, bits(MARKS));
        }
        let width = match used {
            ..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        write_numbers(&mut self.wide, numbers, 4, 0);
        write_numbers(&mut self.compact, numbers, width, bias);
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
            words.extend_from_slice(row.bits.as_raw_slice());
            windows.push([row.first, start, words.len() as u32]);
        }
        self.records(&windows);
        self.numbers(&words);
    }
}
