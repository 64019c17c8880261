//! Gives the parser a *guard*, a symbol of no width, for each predicate that it waits for and that holds.
//! The compiler's `lower/guards` says how a grammar takes those.

use super::super::Parser;
use super::Lexed;
use crate::error::GaveUp;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Guard, Kind};

/// Whether the parser admits a kind.
type Admits<'a> = &'a mut dyn FnMut(Kind) -> Result<bool, GaveUp>;

/// The guards of one input, for recovery, which reads that in an order of its own.
pub trait Guards {
    /// One that is due before the token at `index`, if any is.
    fn next(&self, index: usize, admits: Admits<'_>) -> Result<Option<Kind>, GaveUp>;

    fn kinds(&self) -> Vec<Kind>;
}

impl Guards for Lexed<'_> {
    fn next(&self, index: usize, admits: Admits<'_>) -> Result<Option<Kind>, GaveUp> {
        for guard in self.guards() {
            if admits(guard.probe)? && self.hooks.holds(guard.call, &self.tokens, index) {
                return Ok(Some(guard.kind));
            }
        }
        Ok(None)
    }

    fn kinds(&self) -> Vec<Kind> {
        self.guards().map(|it| it.kind).collect()
    }
}

impl Lexed<'_> {
    fn guards(&self) -> impl Iterator<Item = Guard> {
        (0..self.tables.guard_count()).map(|index| self.tables.guard(index))
    }

    /// A bit for each guard that some sentence has between the token at `index` and the one before it.
    #[inline]
    fn likely_guards(&self, index: usize) -> impl Iterator<Item = u32> {
        self.tables.guards_between(self.tokens.before(index).kind, self.tokens.stored(index).kind)
    }

    #[inline]
    pub(super) fn may_be_guarded(&self, index: usize) -> bool {
        self.likely_guards(index).any(|bits| bits != 0)
    }

    /// `candidates` is only lent for its memory.
    pub(super) fn give_likely_guards(
        &self,
        parser: &mut impl Parser,
        index: usize,
        candidates: &mut Vec<Guard>,
    ) -> Result<(), GaveUp> {
        candidates.clear();
        for (word, mut bits) in self.likely_guards(index).enumerate() {
            while bits != 0 {
                candidates.push(self.tables.guard(32 * word + bits.trailing_zeros() as usize));
                bits &= bits - 1;
            }
        }
        self.give_guards(parser, index, candidates)
    }

    pub(super) fn give_all_guards(
        &self,
        parser: &mut impl Parser,
        index: usize,
    ) -> Result<(), GaveUp> {
        self.give_guards(parser, index, &mut self.guards().collect())
    }

    /// One guard can make the parser wait for another, so it goes round until none is due. A predicate is
    /// run only where some parse has come to it.
    fn give_guards(
        &self,
        parser: &mut impl Parser,
        index: usize,
        candidates: &mut Vec<Guard>,
    ) -> Result<(), GaveUp> {
        let (mut at, mut idle) = (0, 0);
        while idle < candidates.len() {
            at = if at < candidates.len() { at } else { 0 };
            let Guard { call, kind, probe } = candidates[at];
            if !parser.admits(probe)? {
                (at, idle) = (at + 1, idle + 1);
            } else if self.hooks.holds(call, &self.tokens, index) {
                parser.take(kind, self.guard_span(index))?;
                parser.meter()?;
                (at, idle) = (at + 1, 0);
            } else {
                candidates.remove(at);
            }
        }
        Ok(())
    }

    /// It starts with the next token and ends with the last, so that it widens no node.
    fn guard_span(&self, index: usize) -> Range<usize> {
        self.tokens.stored(index).span().start..self.tokens.before(index).span().end
    }
}
