//! Adds steps to a log. Its methods take any words that begin where the memory does.

use super::{ELSEWHERE, LONGEST_INPUT, Log, Place, StepHeader};
use crate::engine::cache::{Cache, Contents, Topic};
use crate::engine::derive::stack::{Columns, Offset};
use crate::engine::{Full, shift};
use core::ops::Range;
use grammar_tables::NONE;

/// A record in the cache, or none.
#[derive(Clone, Copy)]
pub struct SharedRecord {
    /// As a step's header has it.
    pub home: u32,
    pub length: u32,
}

impl SharedRecord {
    pub fn intern(cache: &mut Cache<'_>, record: &[u32]) -> Option<Self> {
        let home = match record {
            [] => NONE,
            _ => ELSEWHERE | cache.intern_words(Topic::Record, record)?,
        };
        Some(Self { home, length: record.len() as u32 })
    }
}

#[derive(Clone, Copy)]
pub struct LogWriter {
    pub(super) header: StepHeader,
    length: usize,
    /// The words of the records that its steps have in the cache, counted for each step.
    spared: usize,
    /// Where the last symbol ended.
    pub last_end: usize,
}

impl LogWriter {
    pub(in crate::engine::derive) fn new(header: StepHeader) -> Self {
        Self { header, length: 0, spared: 0, last_end: 0 }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn words_spared(&self) -> usize {
        self.spared
    }

    pub fn len_with_no_cache(&self) -> usize {
        self.length.saturating_add(self.spared)
    }

    /// Whether a log can be this long.
    #[inline]
    pub fn can_reach(length: usize) -> bool {
        length <= LONGEST_INPUT
    }

    /// The place of the next step that is logged.
    pub fn next_place(&self) -> Place {
        Place(self.length as u32)
    }

    /// With a lexer every step is logged, since an offset alone could not say what was skipped.
    #[inline]
    pub fn logs_step(&self, has_record: bool) -> bool {
        has_record || self.header.is_lexed
    }

    /// The words after the log.
    #[inline]
    pub fn spare<'a>(&self, words: &'a mut [u32]) -> &'a mut [u32] {
        &mut words[self.length..]
    }

    pub fn read<'a>(&self, words: &'a [u32], shared: Contents<'a>) -> Log<'a> {
        Log { words: &words[..self.length], shared, header: self.header }
    }

    /// The log, and the words after it.
    pub fn split<'a>(
        &self,
        words: &'a mut [u32],
        shared: Contents<'a>,
    ) -> (Log<'a>, &'a mut [u32]) {
        let (words, spare) = words.split_at_mut(self.length);
        (self.read(words, shared), spare)
    }

    /// Adds the step before the symbol at `offset` of the input, and returns its place. Each of
    /// `slots` is the offset of one of the `columns`.
    #[inline(always)]
    pub(in crate::engine::derive) fn append_shared(
        &mut self,
        words: &mut [u32],
        record: SharedRecord,
        slots: &[u32],
        columns: Columns<'_>,
        offset: usize,
    ) -> Result<Place, Full> {
        let is_logged = self.logs_step(record.length > 0);
        let end = self.length + if is_logged { self.header.words() + slots.len() } else { 0 };
        if !Self::can_reach(end) {
            return Err(Full);
        }
        let step = words.get_mut(self.length..end).ok_or(Full)?;
        if !is_logged {
            return Ok(Place::unlogged(offset));
        }
        self.write_step(step, record.home, slots, columns, offset);
        self.spared = self.spared.saturating_add(record.length as usize);
        Ok(self.grow_to(end))
    }

    /// The same, for a step whose `record` and `slots` lie at these ranges of the spare words, in that
    /// order. What lies before them is written over: it is enough for the header and the slots.
    pub(in crate::engine::derive) fn append_own(
        &mut self,
        words: &mut [u32],
        record: Range<usize>,
        slots: Range<usize>,
        columns: Columns<'_>,
        offset: usize,
    ) -> Place {
        if !self.logs_step(!record.is_empty()) {
            return Place::unlogged(offset);
        }
        let (spare, before_record) = (self.spare(words), self.header.words() + slots.len());
        if record.is_empty() {
            self.write_step(spare, NONE, &[], columns, offset);
        } else {
            // The step's objects came first in its arena, and each slot has one that is larger.
            debug_assert!(before_record <= record.start);
            shift(spare, record.clone(), before_record);
            let (step, rest) = spare.split_at_mut(slots.start);
            let home = (self.length + before_record) as u32;
            self.write_step(step, home, &rest[..slots.len()], columns, offset);
        }
        self.grow_to(self.length + before_record + record.len())
    }

    #[inline(always)]
    fn write_step(
        &self,
        step: &mut [u32],
        home: u32,
        slots: &[u32],
        columns: Columns<'_>,
        start: usize,
    ) {
        let (header, places) = step.split_at_mut(self.header.words());
        // The end comes first, since without a lexer the start takes its word.
        header[self.header.end()] = self.last_end as u32;
        header[StepHeader::START] = start as u32;
        header[StepHeader::HOME] = home;
        for (place, &column) in places.iter_mut().zip(slots) {
            *place = columns.place(Offset(column)).0;
        }
    }

    /// Returns the place of the step that ends at `end`.
    #[inline(always)]
    fn grow_to(&mut self, end: usize) -> Place {
        Place(core::mem::replace(&mut self.length, end) as u32)
    }
}
