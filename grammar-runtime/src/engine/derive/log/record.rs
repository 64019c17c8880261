//! A step's record: the entries that it made, and the ways of the cells that a tree can reach.
//!
//! It is the numbers of its entries, ways and slots, then [`LoggedEntry`]s, then [`Way`]s.

use super::Place;
use crate::engine::Full;
use crate::engine::derive::step::Arena;
use core::cell::Cell;
use core::ops::Range;
use grammar_tables::{NONE, ProductionId};

const COUNTS: usize = 3;
const ENTRY_WORDS: usize = 2;
const WAY_WORDS: usize = 4;

/// The production of a token, and of the entry that wants the start rule.
pub const NO_PRODUCTION: ProductionId = ProductionId(NONE);

/// How a way makes its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// It is a terminal or a string.
    Token,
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

impl Method {
    const BITS: u32 = 3;

    /// The method whose number is in the low bits of `code`.
    #[inline]
    pub(in crate::engine::derive) fn from_code(code: u32) -> Self {
        use Method::*;
        /// A `match` would be compiled to a jump, which is hard to predict.
        static METHODS: [Method; 1 << Method::BITS] =
            [Token, Only, BeforeEmpty, AfterEmpty, Pair, Chain, Chain, Chain];
        METHODS[code as usize % METHODS.len()]
    }
}

/// One way to make a cell. A cell is known by the number of its first way, the preferred one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub production: ProductionId,
    pub method: Method,
    /// Whether the next way is of the same cell.
    pub has_next: bool,
    /// Whether the cell is of a rule that a walk must close. With a lexer that is every rule, since
    /// one that is not shown still has a say in where its empty nodes lie.
    pub has_node: bool,
    /// Whether no tree shows anything under the cell, so that a walk passes it in one move.
    pub is_opaque: bool,
    /// The slot of the cell's start. Only a forest and a referee need it for every method: a tree's walk reaches a
    /// cell's start by way of its children.
    pub slot: u32,
    /// The entry that is completed, among those of the step where the child starts.
    pub entry: u32,
    /// The child cell that ends here too. For a token that has a node, its own symbol.
    pub child: u32,
}

/// An entry that the step made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoggedEntry {
    pub production: ProductionId,
    /// Its left child, or `NONE` if the production is opaque.
    pub cell: u32,
}

/// One step of a log.
#[derive(Clone, Copy)]
pub(crate) struct Logged<'a> {
    /// The record after its counts.
    words: &'a [u32],
    entries: u32,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    ways: u32,
    slots: &'a [u32],
}

impl<'a> Logged<'a> {
    /// Other words may follow the `record` and the `slots`.
    #[inline(always)]
    pub(super) fn new(record: &'a [u32], slots: &'a [u32]) -> Self {
        let (&[entries, ways, _], words) = record.split_first_chunk().expect("a record is whole");
        Self { words, entries, ways, slots }
    }

    #[inline]
    fn words_at<const N: usize>(&self, at: usize) -> [u32; N] {
        *self.words[at..at + N].first_chunk().expect("a record is whole")
    }

    #[inline]
    pub fn entry(&self, index: u32) -> LoggedEntry {
        let [production, cell] = self.words_at(ENTRY_WORDS * index as usize);
        LoggedEntry { production: ProductionId(production), cell }
    }

    #[inline]
    pub fn entry_count(&self) -> u32 {
        self.entries
    }

    #[inline]
    pub fn way(&self, number: u32) -> Way {
        let [production, packed, entry, child] =
            self.words_at(ENTRY_WORDS * self.entries as usize + WAY_WORDS * number as usize);
        let (production, method) = (ProductionId(production), Method::from_code(packed));
        let rest = packed >> Method::BITS;
        let (has_next, has_node, is_opaque) = (rest & 1 != 0, rest & 2 != 0, rest & 4 != 0);
        Way { production, method, has_next, has_node, is_opaque, slot: rest >> 3, entry, child }
    }

    #[cfg(feature = "alloc")]
    pub fn way_count(&self) -> usize {
        self.ways as usize
    }

    /// Where the cell of `way` starts.
    #[inline]
    pub fn start(&self, way: Way) -> Place {
        Place(self.slots[way.slot as usize])
    }
}

/// The record that `words` begin with, and how many slots its step has.
pub(super) fn measure(words: &[u32]) -> (&[u32], usize) {
    let [entries, ways, slots] = [0, 1, 2].map(|count| words[count] as usize);
    (&words[..COUNTS + ENTRY_WORDS * entries + WAY_WORDS * ways], slots)
}

/// Writes a record at the end of an arena: first all of its entries, and then its ways.
pub struct RecordWriter<'s, 'a> {
    arena: &'s Arena<'a>,
    start: usize,
    counts: &'a [Cell<u32>],
    entries: u32,
    ways: u32,
}

impl<'s, 'a> RecordWriter<'s, 'a> {
    pub fn new(arena: &'s Arena<'a>) -> Result<Self, Full> {
        Ok(Self { arena, start: arena.end(), counts: arena.take(COUNTS)?, entries: 0, ways: 0 })
    }

    pub fn push_entry(&mut self, entry: LoggedEntry) -> Result<(), Full> {
        self.entries += 1;
        self.arena.push(&[entry.production.0, entry.cell])
    }

    pub fn push_way(&mut self, way: Way) -> Result<(), Full> {
        let flags =
            u32::from(way.is_opaque) << 2 | u32::from(way.has_node) << 1 | u32::from(way.has_next);
        let packed = (way.slot << 3 | flags) << Method::BITS | way.method as u32;
        self.ways += 1;
        self.arena.push(&[way.production.0, packed, way.entry, way.child])
    }

    /// Where in the arena the record is. One with no ways is of no use to a tree, and is dropped.
    pub fn finish(self, slots: u32) -> Range<usize> {
        if self.ways == 0 {
            self.arena.rewind(self.start);
            return 0..0;
        }
        self.counts
            .iter()
            .zip([self.entries, self.ways, slots])
            .for_each(|(it, count)| it.set(count));
        self.start..self.arena.end()
    }
}
