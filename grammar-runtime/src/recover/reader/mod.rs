//! Gives the input's symbols from any place.
//!
//! A repair changes how the rest is cut, so [`Recutting`] cuts each symbol anew, and a bookmark holds the lexer's
//! state. The state of the user's code cannot be copied, so for that [`CutOnce`] cuts the input once.

mod cut_once;
mod recutting;
mod stacks;

use super::words::Word;
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::run::Trial;
use core::ops::Range;
use grammar_tables::Kind;
use stacks::Stack;

pub(super) use cut_once::CutOnce;
pub(super) use recutting::Recutting;

#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    /// An offset or an index, which grows as the input is read.
    pub at: u32,
    memory: u16,
    stack: Stack,
}

impl Bookmark {
    pub const START: Self = Self { at: 0, memory: 0, stack: Stack::EMPTY };
}

/// A symbol of the input, a stretch of text that is none, or the end.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub symbol: Result<Kind, Cause>,
    pub start: u32,
    pub end: u32,
    /// Where an error marks it, which for a long stretch is only its start.
    marked_end: u32,
    /// Where reading goes on if it is kept.
    pub next: Bookmark,
    /// The reader's stack just before it.
    stack: Stack,
}

impl Lexeme {
    fn new(symbol: Result<Kind, Cause>, span: Range<usize>, stack: Stack, next: Bookmark) -> Self {
        let (start, end) = (span.start as u32, span.end as u32);
        Self { symbol, start, end, marked_end: end, next, stack }
    }

    /// The end of an input of `length` bytes, as an error.
    pub fn early_end(length: usize, at: Bookmark) -> Self {
        Self::new(Err(Cause::EarlyEnd), length..length, at.stack, at)
    }

    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn marked(&self) -> Range<usize> {
        self.start as usize..self.marked_end as usize
    }

    /// Whether it is text that no token matches.
    pub fn is_junk(&self) -> bool {
        !matches!(self.symbol, Ok(_) | Err(Cause::Unexpected | Cause::EarlyEnd))
    }
}

/// What came of offering a machine the next symbol.
pub(super) enum Offered {
    Taken(Kind, Lexeme),
    /// It has taken a guard for a predicate, and the symbol is still to come.
    Guarded(Kind),
    Refused(Lexeme),
    End,
}

pub(super) trait Reader {
    /// Has the machine take the symbol at a bookmark, if it can.
    fn offer(
        &mut self,
        trial: &mut Trial<'_>,
        at: Bookmark,
        budget: &mut Budget,
    ) -> Result<Offered, GaveUp>;

    /// Where reading goes on if the text from `first` to offset `end` is removed, if it can. With a `partner`,
    /// so is the token of that kind that closes `first`.
    fn after_removing(
        &mut self,
        first: &Lexeme,
        end: u32,
        partner: Option<Kind>,
        budget: &mut Budget,
    ) -> Result<Option<Bookmark>, GaveUp>;

    /// Where reading goes on if `word` is inserted, unless it would be cut as something else there. A word of many
    /// spellings may have some that change the mode and some that do not, so it can be tried as each.
    fn after_inserting(
        &mut self,
        _word: &Word,
        changes_mode: bool,
        at: Bookmark,
        _budget: &mut Budget,
    ) -> Result<Option<Bookmark>, GaveUp> {
        Ok((!changes_mode).then_some(at))
    }

    /// The token that all of `text` is.
    fn kind_of(&mut self, text: &[u8], budget: &mut Budget) -> Option<Kind>;

    /// How many bytes it has gone through since it was last asked.
    fn effort(&mut self) -> usize;

    /// The kinds of the grammar's guards.
    fn guard_kinds(&self) -> &[Kind] {
        &[]
    }
}
