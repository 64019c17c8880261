//! The log of a run: how each cell that a tree may need arose.
//!
//! Each logged step is the place of its record, the input offset where the next symbol starts, with
//! a lexer also the offset where the last one ended, and then its slots. A slot holds the
//! [`Place`] where some cell starts. The record holds no positions, so equal steps can share one in
//! the cache. It is its two counts, then [`LoggedEntry`]s, then [`Way`]s.

use crate::tables::{NONE, ProductionId};

/// A position between two symbols: where its step is in the log, or its input offset if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(pub u32);

/// Marks a place that is an input offset, and a record that is in the cache.
pub(super) const ELSEWHERE: u32 = 1 << 31;

impl Place {
    /// The start of an input that has no symbols.
    pub const START: Self = Self(ELSEWHERE);

    #[inline]
    pub(super) fn unlogged(offset: usize) -> Self {
        Self(ELSEWHERE | offset as u32)
    }
}

/// How a cell is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// It is a terminal or a string.
    Token,
    /// No tree shows anything under it, so that is not logged.
    Opaque,
    /// From its child alone, with nothing beside it or with an empty sibling.
    Only,
    BeforeEmpty,
    AfterEmpty,
    /// Its child completes an entry of the column where that starts.
    Pair,
    /// The same, where the entry stood for others above it, by Leo's shortcut. The cell is made by
    /// the last of them.
    Chain,
}

impl Form {
    const BITS: u32 = 3;

    #[inline]
    pub(super) fn from_code(code: u32) -> Self {
        match code & ((1 << Self::BITS) - 1) {
            0 => Self::Token,
            1 => Self::Opaque,
            2 => Self::Only,
            3 => Self::BeforeEmpty,
            4 => Self::AfterEmpty,
            5 => Self::Pair,
            _ => Self::Chain,
        }
    }
}

/// One way to make a cell. A cell is known by the number of its first way, the preferred one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub production: ProductionId,
    pub form: Form,
    /// Whether the next way is of the same cell.
    pub has_next: bool,
    /// The slot of the cell's start. Only a forest needs it for every form: a tree's walk reaches a
    /// cell's start by way of its children.
    pub slot: u32,
    /// The entry that is completed, and the child cell that ends here too.
    pub entry: u32,
    pub child: u32,
}

impl Way {
    const WORDS: usize = 4;

    #[inline]
    pub(super) fn words(self) -> [u32; Self::WORDS] {
        let packed = (self.slot << 1 | u32::from(self.has_next)) << Form::BITS | self.form as u32;
        [self.production.0, packed, self.entry, self.child]
    }
}

/// An entry that the step made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoggedEntry {
    pub production: ProductionId,
    /// Its left child, or `NONE` if the production is opaque.
    pub cell: u32,
}

/// The production of a token, and of the entry that wants the start rule.
pub(super) const NO_PRODUCTION: ProductionId = ProductionId(NONE);

/// The words of a logged step that come before its slots.
#[inline]
pub(super) const fn step_header(is_lexed: bool) -> usize {
    2 + is_lexed as usize
}

#[derive(Clone, Copy)]
pub(crate) struct Log<'a> {
    pub words: &'a [u32],
    pub cache: &'a [u32],
    pub is_lexed: bool,
}

/// One step of a log.
#[derive(Clone, Copy)]
pub(crate) struct Logged<'a> {
    entries: &'a [[u32; 2]],
    ways: &'a [[u32; Way::WORDS]],
    slots: &'a [u32],
}

impl<'a> Log<'a> {
    /// The step at `place`, which must have a record.
    #[inline(always)]
    pub fn step(&self, place: Place) -> Logged<'a> {
        let step = &self.words[place.0 as usize..];
        let home = if step[0] & ELSEWHERE == 0 { self.words } else { self.cache };
        let record = &home[(step[0] & !ELSEWHERE) as usize..];
        let (entries, rest) = record[2..].split_at(2 * record[0] as usize);
        let ways = &rest.as_chunks().0[..record[1] as usize];
        Logged { entries: entries.as_chunks().0, ways, slots: &step[step_header(self.is_lexed)..] }
    }

    /// The input offset of what starts at `place`.
    #[inline]
    pub fn start(&self, place: Place) -> u32 {
        self.offset(place, 1)
    }

    /// The input offset of what ends at `place`. Skipped text lies between the two.
    #[inline]
    pub fn end(&self, place: Place) -> u32 {
        self.offset(place, step_header(self.is_lexed) - 1)
    }

    #[inline]
    fn offset(&self, place: Place, word: usize) -> u32 {
        if place.0 & ELSEWHERE == 0 {
            self.words[place.0 as usize + word]
        } else {
            place.0 & !ELSEWHERE
        }
    }
}

impl Logged<'_> {
    #[inline]
    pub fn entry(&self, index: u32) -> LoggedEntry {
        let [production, cell] = self.entries[index as usize];
        LoggedEntry { production: ProductionId(production), cell }
    }

    #[inline]
    pub fn entry_count(&self) -> u32 {
        self.entries.len() as u32
    }

    #[inline]
    pub fn way(&self, number: u32) -> Way {
        let [production, packed, entry, child] = self.ways[number as usize];
        let (form, rest) = (Form::from_code(packed), packed >> Form::BITS);
        let production = ProductionId(production);
        Way { production, form, has_next: rest & 1 != 0, slot: rest >> 1, entry, child }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn way_count(&self) -> usize {
        self.ways.len()
    }

    /// Where the cell of `way` starts.
    #[inline]
    pub fn start(&self, way: Way) -> Place {
        Place(self.slots[way.slot as usize])
    }
}
