//! Gives the input's symbols from any place, and says what to remove where it cannot.
//!
//! Most lexers need no parser, so the input is cut once, and a cursor is an index. A contextual lexer
//! cuts again after each repair, and its cursor is an offset.

use super::words::Balance;
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::input::{Next, Parser, Piece, Scan, Scanner, kind_of, word_end};
use crate::run::{Job, Trial};
use crate::tables::{Alphabet, Kind};
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cursor(u32);

impl Cursor {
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
    pub next: Cursor,
}

impl Lexeme {
    fn new(symbol: Result<Kind, Cause>, marked: Range<usize>, end: usize, next: usize) -> Self {
        Self {
            symbol,
            span: marked.start as u32..end as u32,
            marked_length: marked.len() as u32,
            next: Cursor(next as u32),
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
    Refused(Lexeme),
    End,
}

pub(super) struct Reader<'a> {
    alphabet: &'a Alphabet<'a>,
    scanner: Scanner<'a>,
    pub input: &'a [u8],
    /// Empty with a contextual lexer.
    lexemes: Vec<Lexeme>,
}

impl<'a> Reader<'a> {
    pub fn new(job: &Job<'a>, input: &'a [u8], budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut reader = Self {
            alphabet: &job.program.alphabet,
            scanner: job.scanner,
            input,
            lexemes: Vec::new(),
        };
        let mut lexemes = Vec::new();
        let mut add = |symbol, marked: Range<usize>, end: usize| {
            let lexeme = Lexeme::new(symbol, marked, end, lexemes.len() + 1);
            budget.push(&mut lexemes, lexeme).map(drop)
        };
        match job.scanner {
            Scanner::Alone(_) => reader.cut(input, &mut add)?,
            Scanner::Supplied(supplier) => {
                let mut outcome = Ok(());
                supplier.supply(reader.alphabet, input, &mut |symbol, span| {
                    outcome = add(symbol, span.clone(), span.end);
                    outcome.is_ok()
                })?;
                outcome?;
            }
            Scanner::WithParser(_) => {}
        }
        reader.lexemes = lexemes;
        Ok(reader)
    }

    /// How far a cursor moves over the lines of `lexeme` after its first. Only an offset does.
    pub fn later_lines(&self, lexeme: &Lexeme) -> u32 {
        let Scanner::WithParser(_) = self.scanner else { return 0 };
        let text = &self.input[lexeme.span()];
        text.iter().position(|&byte| byte == b'\n').map_or(0, |end| (text.len() - end - 1) as u32)
    }

    pub fn free(self, budget: &mut Budget) {
        budget.free(self.lexemes);
    }

    /// Cuts all of `bytes` with a lexer that needs no parser.
    fn cut(
        &self,
        bytes: &[u8],
        add: &mut dyn FnMut(Result<Kind, Cause>, Range<usize>, usize) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        /// A lexer that reads each byte this often is taking quadratic time.
        const MOST_REREADS: usize = 4096;

        let Scanner::Alone(read) = self.scanner else { return Ok(()) };
        let (mut scan, mut at, mut reread) = (Scan::default(), 0, 0);
        while reread / MOST_REREADS <= bytes.len() {
            let before = scan;
            at = match read(self.alphabet, &mut scan, Piece { bytes, is_last: true }, at) {
                Next::Symbol(kind, span) => {
                    add(Ok(kind), span.clone(), span.end).map(|()| span.end)?
                }
                Next::Passed(end) => end,
                Next::Rest(_) => return Ok(()),
                Next::GaveUp(reason) => return Err(reason),
                Next::Unreadable(cause, span) => {
                    let end = self.junk_end(bytes, cause, &span).max(span.start + 1);
                    // It may have read to the end of the input in vain.
                    reread += if cause == Cause::Unclosed { (bytes.len() - end) / 16 } else { 0 };
                    if end > bytes.len() {
                        return Ok(());
                    }
                    add(Err(cause), span, end)?;
                    scan = before;
                    scan.break_word();
                    end
                }
            };
            reread += core::mem::take(&mut scan.reread);
        }
        Err(GaveUp::WorkLimit)
    }

    /// Where text that is no token ends. A string that is malformed ends at its quote, and one that is
    /// not closed ends with its line, less any marks there that are likely meant to follow it.
    fn junk_end(&self, bytes: &[u8], cause: Cause, marked: &Range<usize>) -> usize {
        let (text, rest) = (&bytes[marked.clone()], &bytes[marked.end..]);
        match text {
            _ if cause == Cause::Unclosed
                && self.alphabet.commands.opened_by(text).next().is_some() =>
            {
                bytes.len()
            }
            &[quote @ (b'"' | b'\'' | b'`')]
                if matches!(cause, Cause::Unknown | Cause::Unclosed) =>
            {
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

    /// The token that an unclosed string would be.
    pub fn kind_if_closed(&self, junk: &Lexeme) -> Option<Kind> {
        let text = &self.input[junk.span()];
        let quote = text.get(..1).filter(|_| junk.symbol == Err(Cause::Unclosed))?;
        kind_of(self.alphabet, &[text, quote].concat())
    }

    /// That of the whole input. Before a contextual lexer has cut it, each byte counts.
    pub fn balance(&self) -> Balance {
        let bytes = self.input.chunks(1).filter(|_| matches!(self.scanner, Scanner::WithParser(_)));
        let texts = self.lexemes.iter().map(|it| &self.input[it.span()]).chain(bytes);
        texts.fold(Balance::default(), |all, text| all.plus(Balance::of(text), 1))
    }

    /// The neighbouring symbols of the whole input, or none if the lexer is contextual.
    pub fn pairs(&self) -> impl Iterator<Item = [Kind; 2]> {
        self.lexemes.windows(2).filter_map(|it| Some([it[0].symbol.ok()?, it[1].symbol.ok()?]))
    }

    #[inline]
    pub fn offer(&self, trial: &mut Trial<'_>, Cursor(at): Cursor) -> Result<Offered, GaveUp> {
        if matches!(self.scanner, Scanner::WithParser(_)) {
            return self.offer_in_context(trial, at as usize);
        }
        Ok(match self.lexemes.get(at as usize).cloned() {
            None => Offered::End,
            Some(lexeme @ Lexeme { symbol: Ok(kind), .. }) if trial.step(kind)? => {
                Offered::Taken(kind, lexeme)
            }
            Some(lexeme) => Offered::Refused(lexeme),
        })
    }

    fn offer_in_context(&self, trial: &mut Trial<'_>, mut at: usize) -> Result<Offered, GaveUp> {
        let Scanner::WithParser(read) = self.scanner else { return Ok(Offered::End) };
        let (mut parser, mut scan) =
            (Offering { trial, input: self.input, taken: None }, Scan::default());
        loop {
            let next = read(self.alphabet, &mut scan, &mut parser, at)?;
            parser.trial.spend(core::mem::take(&mut scan.reread));
            let refused = |cause: Cause, span: Range<usize>| {
                let end = self.junk_end(self.input, cause, &span);
                Offered::Refused(Lexeme::new(Err(cause), span, end, end))
            };
            match next {
                Next::Symbol(kind, span) if !parser.take(kind, span.clone())? => {
                    return Ok(refused(Cause::Unexpected, span));
                }
                Next::Symbol(..) => {}
                Next::Passed(end) => at = end,
                Next::Rest(_) => return Ok(Offered::End),
                Next::Unreadable(cause, span) => return Ok(refused(cause, span)),
                Next::GaveUp(reason) => return Err(reason),
            }
            if let Some((kind, span)) = parser.taken {
                return Ok(Offered::Taken(
                    kind,
                    Lexeme::new(Ok(kind), span.clone(), span.end, span.end),
                ));
            }
        }
    }

    /// What a repair would remove next, with no machine to ask. For a contextual lexer that is a word
    /// or a mark.
    pub fn peek(&self, Cursor(at): Cursor) -> Option<Lexeme> {
        if !matches!(self.scanner, Scanner::WithParser(_)) {
            return self.lexemes.get(at as usize).cloned();
        }
        let start =
            at as usize + self.input[at as usize..].iter().position(|it| !b" \t".contains(it))?;
        let end = word_end(self.alphabet, Piece { bytes: self.input, is_last: true }, start)?
            .max(start + 1);
        let whole = self.junk_end(self.input, Cause::Unknown, &(start..end));
        Some(Lexeme::new(Err(Cause::Unexpected), start..end, whole, whole))
    }
}

/// A trial, as a contextual lexer sees it.
struct Offering<'r, 'a> {
    trial: &'r mut Trial<'a>,
    input: &'r [u8],
    taken: Option<(Kind, Range<usize>)>,
}

impl Parser for Offering<'_, '_> {
    fn piece(&self) -> Piece<'_> {
        Piece { bytes: self.input, is_last: true }
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.taken = self.trial.step(kind)?.then_some((kind, span));
        Ok(self.taken.is_some())
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.trial.admits(kind)
    }
}
