//! What a walk still has to do.

use super::Stored;
use crate::engine::derive::Place;
use grammar_tables::{ProductionId, Symbol};

/// A node whose end is known, and whose start is not.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub production: ProductionId,
    pub end: u32,
    /// How many nodes had been written before its first child.
    pub written: u32,
}

/// Each is done at the cursor, as it is when the task's turn comes.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Walks a cell that ends here.
    Cell(u32),
    /// Walks the left child of an entry that was made here.
    Entry(u32),
    Empty(Symbol),
    Close(Open),
    /// Takes up an entry that stood for a chain of cells, all with this end, from as far as `top`.
    Chain {
        entry: u32,
        top: Place,
        end: u32,
        written: u32,
    },
    /// Closes a cell of a chain and takes up the next, unless the cursor is at `top`.
    Climb {
        open: Open,
        top: Place,
    },
}

impl Task {
    /// It leaves the words that it does not need as they are.
    #[inline(always)]
    pub fn write(self, slot: &mut Stored) {
        let mut write = |words: &[u32]| slot[..words.len()].copy_from_slice(words);
        match self {
            Self::Cell(way) => write(&[0, way]),
            Self::Entry(entry) => write(&[1, entry]),
            Self::Empty(symbol) => write(&[2, symbol.0]),
            Self::Close(open) => write(&[3, open.production.0, open.end, open.written]),
            Self::Chain { entry, top, end, written } => write(&[4, entry, end, written, top.0]),
            Self::Climb { open, top } => {
                write(&[5, open.production.0, open.end, open.written, top.0])
            }
        }
    }

    #[inline(always)]
    pub fn read([code, number, end, written, top]: Stored) -> Self {
        let (open, top) = (Open { production: ProductionId(number), end, written }, Place(top));
        match code {
            0 => Self::Cell(number),
            1 => Self::Entry(number),
            2 => Self::Empty(Symbol(number)),
            3 => Self::Close(open),
            4 => Self::Chain { entry: number, top, end, written },
            _ => Self::Climb { open, top },
        }
    }
}
