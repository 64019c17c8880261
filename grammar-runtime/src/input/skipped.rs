//! Cuts the text between tokens again, for those who want to know what it is.

use super::attempt::Attempt;
use super::nested::Nesting;
use super::utf8::{Decoded, decode};
use super::{Lexer, Next, Parser, Piece, Stop, feed};
use crate::error::{Cause, GaveUp};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Kind, NONE, SkipTables, is_white_space};

/// Takes a stretch of skipped text, and the number of its name or `NONE`.
pub type TakeSkipped<'a> = &'a mut dyn FnMut(Range<usize>, u32);

/// Cuts `gap` by the longest match among what the grammar skips, for as long as there is one.
pub(super) fn cut_gap(
    tables: &SkipTables<'_>,
    input: &[u8],
    mut gap: Range<usize>,
    take: TakeSkipped<'_>,
) {
    while let Some((length, name)) = longest(tables, Piece::whole(&input[gap.clone()])) {
        take(gap.start..gap.start + length, name);
        gap.start += length;
    }
}

fn longest(tables: &SkipTables<'_>, rest: Piece<'_>) -> Option<(usize, u32)> {
    let (states, mut blanks) = (&tables.states, 0);
    while let Decoded::Char(c) = decode(rest, blanks)
        && is_white_space(c)
        && states.alphabet.mode.skips_white_space()
    {
        blanks += c.len_utf8();
    }
    if blanks > 0 || !tables.has_patterns() {
        return (blanks > 0).then_some((blanks, NONE));
    }
    let (mut attempt, mut longest) = (Attempt::new(states.first()), None);
    let mut note = |Attempt { state, length }| {
        longest = Some((length, states.at(state).kind)).filter(|it| it.1 != NONE).or(longest);
    };
    attempt.run(states, rest, |passed, _| note(passed));
    note(attempt);
    let (length, skip) = longest.filter(|it| it.0 > 0)?;
    match tables.nest(skip).map(|nest| { Nesting::NONE }.open(nest, rest, 0)) {
        None => Some((length, skip)),
        Some(Next::Passed(length)) => Some((length, skip)),
        Some(_) => None,
    }
}

/// Gives `take` each symbol that `lexer` finds, with its kind, and passes over what it cannot read.
pub(super) fn list(mut lexer: impl Lexer, input: &[u8], take: TakeSkipped<'_>) {
    // A tree has been made of this input, so cutting it is known to be affordable.
    let _ = feed(&mut lexer, &mut Lister { input, take, store: Vec::new() }, 0);
}

struct Lister<'a> {
    input: &'a [u8],
    take: TakeSkipped<'a>,
    store: Vec<u32>,
}

impl Parser for Lister<'_> {
    fn piece(&self) -> Piece<'_> {
        Piece::whole(self.input)
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        (self.take)(span, kind.0);
        Ok(true)
    }

    fn admits(&mut self, _: Kind) -> Result<bool, GaveUp> {
        Ok(true)
    }

    fn note_reread(&mut self, _: usize) {}

    fn meter(&mut self) -> Result<(), GaveUp> {
        Ok(())
    }

    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        (Piece::whole(self.input), &mut self.store)
    }

    fn widen_store(&mut self, words: usize) -> Result<(), GaveUp> {
        self.store.resize(words, 0);
        Ok(())
    }

    fn refuse(&mut self, cause: Cause, span: Range<usize>) -> Result<usize, Stop> {
        Some(span.end.max(span.start + 1))
            .filter(|&it| it <= self.input.len())
            .ok_or(Stop::Rejected(cause, span))
    }
}
