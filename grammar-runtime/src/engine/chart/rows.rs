//! The cells that end at the current position: for each symbol found, a row of start columns.

use super::entry::{Column, Starts};
use crate::engine::Full;
use grammar_tables::Symbol;

/// The word before a row's bits holds its symbol.
pub(super) const HEADER: usize = 1;

/// Rows are cleared only from the top of the stack down to `floor`, so a step in a deep stack pays
/// for no more of it than it reaches.
pub(super) struct Rows<'a> {
    /// By symbol: where its row is, or zero. All zero between steps.
    slots: &'a mut [u32],
    /// The first row is always empty, and the second holds the columns that are to be visited.
    words: &'a mut [u32],
    stride: usize,
    floor: usize,
    used: usize,
    count: usize,
}

/// Where a row begins.
#[derive(Clone, Copy)]
pub(super) struct Row(usize);

impl<'a> Rows<'a> {
    /// The rows that belong to no symbol.
    pub const RESERVED: usize = 2;

    pub fn new(slots: &'a mut [u32], words: &'a mut [u32], columns: Column) -> Result<Self, Full> {
        let floor = Column(columns.0 - 1).word();
        let stride = HEADER + floor + 1;
        let used = Self::RESERVED * stride;
        let reserved = words.get_mut(..used).ok_or(Full)?;
        (reserved[stride - 1], reserved[used - 1]) = (0, 0);
        Ok(Self { slots, words, stride, floor, used, count: 0 })
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// Gives up the words that no row uses.
    pub fn take_spare(&mut self) -> &'a mut [u32] {
        let (words, spare) = core::mem::take(&mut self.words).split_at_mut(self.used);
        self.words = words;
        spare
    }

    pub fn to_visit(&self) -> Row {
        Row(self.stride)
    }

    /// The row of `symbol`, which is made if need be.
    pub fn row(&mut self, symbol: Symbol) -> Result<Row, Full> {
        let slot = &mut self.slots[symbol.index()];
        if *slot == 0 {
            let row = self.words.get_mut(self.used..self.used + self.stride).ok_or(Full)?;
            row[0] = symbol.0;
            match &mut row[HEADER + self.floor..] {
                [only] => *only = 0,
                several => several.fill(0),
            }
            *slot = self.used as u32;
            self.used += self.stride;
            self.count += 1;
        }
        Ok(Row(*slot as usize))
    }

    /// Makes every row ready to take `starts`.
    pub fn reach(&mut self, starts: Starts<'_>) {
        if starts.first < self.floor {
            lower_floor(&mut self.words[..self.used], self.stride, starts.first, self.floor);
            self.floor = starts.first;
        }
    }

    pub fn add(&mut self, row: Row, starts: Starts<'_>) {
        let at = row.0 + HEADER + starts.first;
        if let [word] = starts.words {
            self.words[at] |= word;
        } else {
            for (target, word) in self.words[at..].iter_mut().zip(starts.words) {
                *target |= word;
            }
        }
    }

    /// The highest column under `limit` that is to be visited.
    pub fn visit_below(&self, limit: Column) -> Option<Column> {
        let top = Column(limit.0.checked_sub(1)?);
        let (mut word, mut mask) = (top.word(), top.bit() | (top.bit() - 1));
        while word.wrapping_add(1) > self.floor {
            let bits = self.words[self.stride + HEADER + word] & mask;
            if bits != 0 {
                return Some(Column::highest(word, bits));
            }
            (word, mask) = (word.wrapping_sub(1), u32::MAX);
        }
        None
    }

    /// Word number `word` of a symbol's row. It must not be under the floor.
    pub fn word(&self, symbol: Symbol, word: usize) -> u32 {
        self.words[self.slots[symbol.index()] as usize + HEADER + word]
    }

    /// Takes `columns` out of one word of those to be visited, and returns those that were there.
    pub fn unvisit(&mut self, word: usize, columns: u32) -> u32 {
        let word = &mut self.words[self.stride + HEADER + word];
        core::mem::replace(word, *word & !columns) & columns
    }

    pub fn spans_everything(&self, symbol: Symbol) -> bool {
        self.floor == 0 && self.word(symbol, 0) & 1 != 0
    }

    /// How many words have been cleared.
    pub fn cleared(&self) -> usize {
        self.count * (self.stride - self.floor)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, Starts<'_>)> {
        let mut rest = &self.words[Self::RESERVED * self.stride..self.used];
        core::iter::from_fn(move || {
            let row = rest.split_off(..self.stride)?;
            Some((Symbol(row[0]), Starts::trimmed(self.floor, &row[HEADER + self.floor..])))
        })
    }
}

#[inline(never)]
fn lower_floor(rows: &mut [u32], stride: usize, new: usize, old: usize) {
    let mut at = HEADER;
    while at < rows.len() {
        rows[at + new..at + old].fill(0);
        at += stride;
    }
}

impl Drop for Rows<'_> {
    fn drop(&mut self) {
        while self.used > Self::RESERVED * self.stride {
            self.used -= self.stride;
            self.slots[self.words[self.used] as usize] = 0;
        }
    }
}
