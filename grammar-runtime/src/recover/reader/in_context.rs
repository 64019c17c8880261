//! The input as a lexer cuts it when that depends on what can come next.

use super::{Bookmark, Lexeme, Offered, Reader, cut_once, junk_end};
use crate::error::{Cause, GaveUp};
use crate::input::{Flow, Lexer, Parser, Piece, Stop, word_end};
use crate::recover::words::Balance;
use crate::run::Trial;
use core::ops::Range;
use grammar_tables::{Kind, Mode};

pub(super) struct InContext<'a, L> {
    pub lexer: L,
    pub mode: Mode,
    pub input: &'a [u8],
}

impl<L: Lexer> InContext<'_, L> {
    fn junk(&self, cause: Cause, extent_by: Cause, marked: Range<usize>) -> Lexeme {
        let end = junk_end(self.input, extent_by, &marked);
        Lexeme::new(Err(cause), marked, end, end)
    }
}

impl<L: Lexer> Reader for InContext<'_, L> {
    fn offer(&self, trial: &mut Trial<'_>, Bookmark(at): Bookmark) -> Result<Offered, GaveUp> {
        let (mut lexer, mut at) = (self.lexer, at as usize);
        let mut parser = Offering { trial, input: self.input, taken: None };
        loop {
            match lexer.read(&mut parser, at).and_then(|next| parser.give(next)) {
                Ok(Flow::Continue(end)) => at = end,
                Ok(Flow::Break(_)) => return Ok(Offered::End),
                Err(Stop::Rejected(cause, span)) => {
                    return Ok(Offered::Refused(self.junk(cause, cause, span)));
                }
                Err(Stop::GaveUp(reason)) => return Err(reason),
            }
            if let Some((kind, span)) = parser.taken {
                return Ok(Offered::Taken(kind, Lexeme::new(Ok(kind), span, at, at)));
            }
        }
    }

    /// A word, a mark or a string.
    fn peek(&self, Bookmark(at): Bookmark) -> Option<Lexeme> {
        let start =
            at as usize + self.input[at as usize..].iter().position(|it| !b" \t".contains(it))?;
        let end = word_end(|c| self.mode.joins(c), Piece::whole(self.input), start)?.max(start + 1);
        Some(self.junk(Cause::Unexpected, Cause::Unknown, start..end))
    }

    fn later_lines(&self, lexeme: &Lexeme) -> u32 {
        let text = &self.input[lexeme.span()];
        text.iter().position(|&byte| byte == b'\n').map_or(0, |end| (text.len() - end - 1) as u32)
    }

    /// Before the input is cut, each byte counts.
    fn balance(&self) -> Balance {
        Balance::of_all(self.input.chunks(1))
    }

    fn lexemes(&self) -> Option<&[Lexeme]> {
        None
    }

    fn kind_of(&self, text: &[u8]) -> Option<Kind> {
        cut_once::kind_of(self.lexer, text)
    }
}

/// A trial, as a lexer sees it.
struct Offering<'r, 'a> {
    trial: &'r mut Trial<'a>,
    input: &'r [u8],
    taken: Option<(Kind, Range<usize>)>,
}

impl Parser for Offering<'_, '_> {
    fn piece(&self) -> Piece<'_> {
        Piece::whole(self.input)
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.taken = self.trial.step(kind)?.then_some((kind, span));
        Ok(self.taken.is_some())
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.trial.admits(kind)
    }

    fn note_reread(&mut self, bytes: usize) {
        self.trial.spend(bytes);
    }

    /// Each step of a trial does this.
    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        (self.piece(), &mut [])
    }

    /// A lexer that is begun again at each bookmark could keep nothing there.
    fn widen_store(&mut self, _: usize) -> Result<(), GaveUp> {
        Err(GaveUp::TooDeep)
    }

    fn meter(&mut self) -> Result<(), GaveUp> {
        Ok(())
    }
}
