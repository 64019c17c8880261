//! Gives the input's symbols from any place, and says what to remove where it cannot.
//!
//! Most lexers need no parser, so [`CutOnce`] cuts the input once, and a bookmark is an index. One that asks
//! the parser cuts again after each repair, and a bookmark of [`InContext`] is an offset.

mod cut_once;
mod in_context;

use super::words::Balance;
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::input::Lexer;
use crate::run::Trial;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use cut_once::CutOnce;
use grammar_tables::{Kind, Mode};
use in_context::InContext;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bookmark(u32);

impl Bookmark {
    pub const START: Self = Self(0);

    pub fn less(self, distance: u32) -> Self {
        Self(self.0 - distance)
    }
}

/// A symbol of the input, or a stretch of text that is none.
#[derive(Clone)]
pub(super) struct Lexeme {
    pub symbol: Result<Kind, Cause>,
    span: Range<u32>,
    /// Where an error marks it, which for a long stretch is only its start.
    marked_length: u32,
    pub next: Bookmark,
}

impl Lexeme {
    fn new(symbol: Result<Kind, Cause>, marked: Range<usize>, end: usize, next: usize) -> Self {
        Self {
            symbol,
            span: marked.start as u32..end as u32,
            marked_length: marked.len() as u32,
            next: Bookmark(next as u32),
        }
    }

    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }

    pub fn marked(&self) -> Range<usize> {
        self.span.start as usize..(self.span.start + self.marked_length) as usize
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
    fn offer(&self, trial: &mut Trial<'_>, at: Bookmark) -> Result<Offered, GaveUp>;

    /// What a repair would remove next, with no machine to ask.
    fn peek(&self, at: Bookmark) -> Option<Lexeme>;

    /// How far a bookmark moves over the lines of `lexeme` after its first.
    fn later_lines(&self, lexeme: &Lexeme) -> u32;

    /// That of the whole input.
    fn balance(&self) -> Balance;

    /// All of the input's lexemes, if they are known before it is parsed.
    fn lexemes(&self) -> Option<&[Lexeme]>;

    /// The token that all of `text` is.
    fn kind_of(&self, text: &[u8]) -> Option<Kind>;

    /// The kinds of the grammar's guards.
    fn guard_kinds(&self) -> Vec<Kind> {
        Vec::new()
    }

    fn free(self: Box<Self>, _budget: &mut Budget) {}
}

pub(super) fn new<'a>(
    mut lexer: impl Lexer + 'a,
    mode: Mode,
    input: &'a [u8],
    budget: &mut Budget,
) -> Result<Box<dyn Reader + 'a>, GaveUp> {
    let guards = lexer.take_guards(input)?;
    Ok(if lexer.asks_parser() {
        Box::new(InContext { lexer, mode, input })
    } else {
        Box::new(CutOnce::new(lexer, guards, input, budget)?)
    })
}

/// Where text that is no token ends. A string that is malformed ends at its quote, and one that is
/// not closed ends with its line, less any marks there that are likely meant to follow it.
fn junk_end(bytes: &[u8], cause: Cause, marked: &Range<usize>) -> usize {
    let rest = &bytes[marked.end..];
    match (cause, &bytes[marked.clone()]) {
        (Cause::UnclosedNest, _) => bytes.len(),
        (Cause::Unknown | Cause::Unclosed, &[quote @ (b'"' | b'\'' | b'`')]) => {
            let length =
                rest.iter().position(|&it| it == quote || it == b'\n').unwrap_or(rest.len());
            let inside = rest[..length]
                .iter()
                .rposition(|it| !b")]};, \t\r".contains(it))
                .map_or(0, |at| at + 1);
            marked.end + if rest.get(length) == Some(&quote) { length + 1 } else { inside }
        }
        _ => marked.end,
    }
}
