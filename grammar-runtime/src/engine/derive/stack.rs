//! How the stack of columns is stored.
//!
//! A column is a tag, its [`Place`](super::Place), and then its body, unless that is a shape in the
//! cache. A body is the number of terminals that the next symbol matches there, those terminals, and
//! the entries. Only the top column has terminals.

use crate::tables::{ProductionId, Symbol};

pub(super) const TAG: usize = 0;
pub(super) const PLACE: usize = 1;
pub(super) const HEADER: usize = 2;
/// A tag is this plus the length of the body that follows, or else the handle of a shape.
pub(super) const INLINE: u32 = 1 << 31;

/// The words that a column with this tag takes in the stack.
#[inline]
pub(super) fn stored_words(tag: u32) -> usize {
    HEADER + if tag & INLINE == 0 { 0 } else { (tag & !INLINE) as usize }
}

/// The words that it takes if its body is not in a cache.
#[inline]
pub(super) fn full_words(body: &[u32]) -> usize {
    HEADER + body.len()
}

/// The body of the column that `stack` begins with.
#[inline]
pub(super) fn body<'a>(stack: &'a [u32], _cache: &'a [u32]) -> &'a [u32] {
    #[cfg(feature = "fast")]
    if stack[TAG] & INLINE == 0 {
        return crate::engine::cache::key(_cache, crate::engine::cache::Handle(stack[TAG]));
    }
    &stack[HEADER..stored_words(stack[TAG])]
}

#[inline]
pub(super) fn terminals(body: &[u32]) -> impl Iterator<Item = Symbol> {
    body[1..=body[0] as usize].iter().map(|&symbol| Symbol(symbol))
}

/// Its entries, the last first. Counting them would take a division, which a Cortex-M0 lacks.
#[inline]
pub(super) fn entries_backwards(body: &[u32]) -> impl Iterator<Item = StoredEntry> {
    let mut words = &body[1 + body[0] as usize..];
    core::iter::from_fn(move || {
        let last;
        (words, last) = words.split_last_chunk()?;
        Some(StoredEntry::read(last))
    })
}

/// An [`Entry`](super::step::Entry) between steps.
#[derive(Clone, Copy)]
pub(super) struct StoredEntry {
    pub want: Symbol,
    pub production: ProductionId,
    /// How many columns under its own it starts.
    pub distance: usize,
    pub leading: u32,
    pub rank: u32,
    pub index: u32,
    pub is_chained: bool,
}

impl StoredEntry {
    #[inline]
    fn read(&[want, production, distance, leading, rank, packed]: &[u32; 6]) -> Self {
        let (want, production, distance) =
            (Symbol(want), ProductionId(production), distance as usize);
        Self {
            want,
            production,
            distance,
            leading,
            rank,
            index: packed >> 1,
            is_chained: packed & 1 != 0,
        }
    }

    #[inline]
    pub fn words(self) -> [u32; 6] {
        let packed = self.index << 1 | u32::from(self.is_chained);
        [self.want.0, self.production.0, self.distance as u32, self.leading, self.rank, packed]
    }
}

/// A column as a step leaves it in its working space: these fields, with the body's length before it.
#[derive(Clone, Copy)]
pub(super) struct Drafted<'a> {
    /// Its offset in the old stack, and its place. Neither means anything for the last, the new one.
    #[cfg_attr(not(feature = "fast"), allow(dead_code))]
    pub offset: u32,
    pub place: u32,
    pub body: &'a [u32],
}

/// The drafted columns, lowest first.
#[inline]
pub(super) fn drafted(mut words: &[u32]) -> impl Iterator<Item = Drafted<'_>> + Clone {
    core::iter::from_fn(move || {
        let (&[offset, place, length], rest) = words.split_first_chunk()?;
        let body;
        (body, words) = rest.split_at(length as usize);
        Some(Drafted { offset, place, body })
    })
}
