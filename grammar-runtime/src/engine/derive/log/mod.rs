//! The log of a run: how each cell that a tree may need arose.
//!
//! Each logged step is a [`StepHeader`] and then its slots. A slot holds the [`Place`] where some
//! cell starts. The step's `record` comes next, unless it is in the cache: it holds no positions, so
//! equal steps can share one.

mod chain;
#[cfg(feature = "alloc")]
mod owned;
mod record;
mod writer;

use crate::engine::cache::Contents;
use grammar_tables::NONE;

#[cfg(feature = "alloc")]
pub(crate) use owned::OwnedLog;
pub(crate) use record::{Logged, Method, Way};
pub(super) use record::{LoggedEntry, NO_PRODUCTION, RecordWriter};
pub(super) use writer::{LogWriter, SharedRecord};

/// Marks a place that is an input offset, and a record that is in the cache.
const ELSEWHERE: u32 = 1 << 31;
/// So offsets into the input and the log have 31 bits.
pub(crate) const LONGEST_INPUT: usize = (ELSEWHERE - 1) as usize;

/// A position between two symbols: where its step is in the log, or its input offset if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(pub u32);

impl Place {
    /// The start of an input that has no symbols.
    pub const START: Self = Self(ELSEWHERE);

    #[inline]
    pub(super) fn unlogged(offset: usize) -> Self {
        Self(ELSEWHERE | offset as u32)
    }
}

/// Which words a logged step has before its slots.
///
/// | Word | Holds | When |
/// | --- | --- | --- |
/// | home | where its record is, or `NONE` | always |
/// | start | the input offset where the next symbol starts | always |
/// | end | the input offset where the last symbol ended | with a lexer, which may skip text |
/// | first way | the number of its first way among all of the log's | in a forest |
#[derive(Clone, Copy)]
pub(super) struct StepHeader {
    pub is_lexed: bool,
    pub is_in_forest: bool,
}

impl StepHeader {
    const HOME: usize = 0;
    const START: usize = 1;

    /// Without a lexer the start serves as the end too.
    #[inline]
    fn end(self) -> usize {
        Self::START + usize::from(self.is_lexed)
    }

    #[inline]
    fn words(self) -> usize {
        self.end() + 1 + usize::from(self.is_in_forest)
    }
}

/// The words of a logged step that do not depend on where it is in the input.
pub(super) struct StoredStep<'a> {
    /// Where its record is, if that is in the cache.
    pub shared_record: Option<u32>,
    pub slots: &'a [u32],
    /// Where the next step begins.
    end: usize,
}

/// A log, for reading.
#[derive(Clone, Copy)]
pub(crate) struct Log<'a> {
    words: &'a [u32],
    /// Where the records are that steps share.
    shared: Contents<'a>,
    header: StepHeader,
}

impl<'a> Log<'a> {
    /// The words that it takes at the front of the memory.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The step at `place`, which must have a record.
    #[inline(always)]
    pub fn step(&self, place: Place) -> Logged<'a> {
        let home = self.word(place, StepHeader::HOME);
        let records = if home & ELSEWHERE == 0 { Contents::of(self.words) } else { self.shared };
        let slots = &self.words[place.0 as usize + self.header.words()..];
        Logged::new(records.words_at(home & !ELSEWHERE), slots)
    }

    /// How many words ago `place` was. One that is not logged counts as before all that are.
    pub(super) fn distance(&self, place: Place) -> u32 {
        if place.0 & ELSEWHERE == 0 { self.len() as u32 - place.0 } else { u32::MAX }
    }

    /// The steps after `place`, or all of them if that is not logged.
    pub(super) fn steps_after(self, place: Place) -> impl Iterator<Item = StoredStep<'a>> {
        let first = self.stored(place.0 as usize).map_or(0, |step| step.end);
        core::iter::successors(self.stored(first), move |step| self.stored(step.end))
    }

    fn stored(&self, at: usize) -> Option<StoredStep<'a>> {
        let (home, slots) = (*self.words.get(at + StepHeader::HOME)?, at + self.header.words());
        let (own_words, count) = match home {
            NONE => (0, 0),
            _ if home & ELSEWHERE != 0 => {
                (0, record::measure(self.shared.words_at(home & !ELSEWHERE)).1)
            }
            _ => {
                let (record, count) = record::measure(&self.words[home as usize..]);
                (record.len(), count)
            }
        };
        let (shared_record, end) = ((own_words == 0).then_some(home), slots + count + own_words);
        Some(StoredStep { shared_record, slots: &self.words[slots..slots + count], end })
    }

    /// The input offset of what starts at `place`.
    #[inline]
    pub fn start(&self, place: Place) -> u32 {
        self.offset(place, StepHeader::START)
    }

    /// The input offset of what ends at `place`. Skipped text lies between the two.
    #[inline]
    pub fn end(&self, place: Place) -> u32 {
        self.offset(place, self.header.end())
    }

    /// In a forest: how many ways the steps before `place` have.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn first_way(&self, place: Place) -> usize {
        self.word(place, self.header.words() - 1) as usize
    }

    #[inline]
    fn offset(&self, place: Place, word: usize) -> u32 {
        if place.0 & ELSEWHERE == 0 { self.word(place, word) } else { place.0 & !ELSEWHERE }
    }

    #[inline]
    fn word(&self, place: Place, word: usize) -> u32 {
        self.words[place.0 as usize + word]
    }
}
