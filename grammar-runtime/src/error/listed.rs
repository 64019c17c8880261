//! The terminals that an error names, in as few bytes as they can be.

use grammar_tables::{Described, Style};

/// No more fit in a small `Error`.
const CELLS: usize = 16;
/// A cell with neither of these holds where a string starts in the terminals' text, which is never 0.
const RANGE: u32 = 1 << 23;
/// A range of small values has both ends in one cell. With this, the next cell has its last value.
const WIDE: u32 = 1 << 22;
const END_BITS: u32 = 11;

#[derive(Clone, Copy)]
pub(super) struct Listed([[u8; 3]; CELLS]);

impl Listed {
    pub const EMPTY: Self = Self([[0; 3]; CELLS]);

    /// Returns whether it had room. It has for any eight.
    pub fn push(&mut self, Described { style, numbers: [first, last], .. }: Described) -> bool {
        let cells = match style {
            Style::Range if last >> END_BITS == 0 => [RANGE | first << END_BITS | last, 0],
            Style::Range => [RANGE | WIDE | first, last],
            _ => [first, 0],
        };
        let used = self.0.iter().take_while(|&&it| it != [0; 3]).count();
        let Some(room) = self.0.get_mut(used..=used + usize::from(cells[1] != 0)) else {
            return false;
        };
        for (slot, cell) in room.iter_mut().zip(cells) {
            let [a, b, c, _] = cell.to_le_bytes();
            *slot = [a, b, c];
        }
        true
    }

    /// Keeps only the first so many.
    pub fn truncate(&mut self, count: usize) {
        let end = self.start(count);
        self.0.iter_mut().skip(end).for_each(|it| *it = [0; 3]);
    }

    fn cell(&self, at: usize) -> u32 {
        self.0.get(at).map_or(0, |&[a, b, c]| u32::from_le_bytes([a, b, c, 0]))
    }

    /// The first cell of the one at `index`.
    fn start(&self, index: usize) -> usize {
        (0..index).fold(0, |at, _| at + 1 + usize::from(self.cell(at) >= (RANGE | WIDE)))
    }

    /// The one at `index`. `text` holds the grammar's strings.
    pub fn get(&self, index: usize, text: &str) -> Option<Described> {
        let at = self.start(index);
        let numbers = match self.cell(at) {
            0 => return None,
            start @ ..RANGE => return Some(Described::at(text, start)),
            wide if wide & WIDE != 0 => [wide % WIDE, self.cell(at + 1)],
            both => [(both % WIDE) >> END_BITS, both % (1 << END_BITS)],
        };
        Some(Described { style: Style::Range, closes: false, numbers })
    }
}
