//! `nested`: once an opener is the longest match, its token runs to its own closer.

use super::utf8::{Decoded, decode};
use super::{Lexer, Next, Parser, Piece, Stop, Tokens, Unfinished};
use crate::error::Cause;
use grammar_tables::{Nest, TokenTables};

/// [`Tokens`], in a grammar that has nests.
#[derive(Clone, Copy)]
pub struct NestedTokens<'t> {
    tokens: Tokens<'t>,
    nesting: Nesting<'t>,
}

impl Lexer for NestedTokens<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        Ok(parser.skim_tokens(at, |piece, at, reread| self.cut(piece, at, reread)))
    }

    fn unfinished(&self) -> Unfinished<'_> {
        self.nesting.unfinished()
    }

    #[cfg(feature = "alloc")]
    fn memory(&self) -> u16 {
        self.tokens.memory()
    }

    #[cfg(feature = "alloc")]
    fn recall(&mut self, memory: u16) {
        self.tokens.recall(memory);
    }
}

impl<'t> NestedTokens<'t> {
    pub const fn new(tables: &'t TokenTables<'t>) -> Self {
        Self { tokens: Tokens::new(tables), nesting: Nesting::NONE }
    }

    fn cut(&mut self, piece: Piece<'_>, at: usize, reread: &mut usize) -> Next {
        if let Some(next) = self.nesting.resume(piece, at) {
            return next;
        }
        let next = self.tokens.cut(piece, at, reread);
        let (start, end) = match &next {
            Next::Symbol(_, span) => (span.start, span.end),
            &Next::Passed(end) => {
                let text = str::from_utf8(&piece.bytes[at..end]).unwrap_or_default();
                (end - text.trim_start().len(), end)
            }
            _ => return next,
        };
        let Some(nest) = self.tokens.tables.nests.opened_by(&piece.bytes[start..end]).next() else {
            return next;
        };
        self.tokens.is_in_word = false;
        self.nesting.open(nest, piece, start)
    }
}

/// The nest that the last piece has ended in, if any.
#[derive(Clone, Copy)]
pub(super) struct Nesting<'t>(Option<OpenNest<'t>>);

#[derive(Clone, Copy)]
struct OpenNest<'t> {
    nest: Nest<'t>,
    depth: usize,
    /// How many of the bytes that are offered again have been read.
    length: usize,
    /// Where it begins, if that is in the last piece.
    start: Option<usize>,
}

impl<'t> Nesting<'t> {
    pub const NONE: Self = Self(None);

    /// Reads the nest whose opener lies at `start`.
    pub fn open(&mut self, nest: Nest<'t>, piece: Piece<'_>, start: usize) -> Next {
        self.go_on(
            OpenNest { nest, depth: 1, length: nest.opener.len(), start: Some(start) },
            piece,
            start,
        )
    }

    /// `None` if no nest is open.
    #[inline]
    pub fn resume(&mut self, piece: Piece<'_>, at: usize) -> Option<Next> {
        let open = self.0.take()?;
        Some(self.go_on(OpenNest { start: None, ..open }, piece, at))
    }

    pub fn unfinished(&self) -> Unfinished<'t> {
        match self.0 {
            Some(OpenNest { nest: Nest { kind: None, opener, .. }, start, .. }) => {
                Unfinished::Comment { opener, start }
            }
            _ => Unfinished::Symbol,
        }
    }

    /// A token must be offered again from its start. What is skipped need not be, so a stream keeps none
    /// of a comment, however long or deep that is.
    fn go_on(&mut self, open: OpenNest<'t>, piece: Piece<'_>, start: usize) -> Next {
        let OpenNest { nest, mut depth, length, .. } = open;
        let mut at = start + length;
        while depth > 0 {
            let rest = &piece.bytes[at..];
            let may_begin =
                |mark: &[u8]| !piece.is_last && rest.len() < mark.len() && mark.starts_with(rest);
            match decode(piece, at) {
                _ if may_begin(nest.closer) => break,
                _ if rest.starts_with(nest.closer) => {
                    (depth, at) = (depth - 1, at + nest.closer.len())
                }
                _ if may_begin(nest.opener) => break,
                _ if rest.starts_with(nest.opener) => {
                    (depth, at) = (depth + 1, at + nest.opener.len())
                }
                Decoded::Char(c) => at += c.len_utf8(),
                Decoded::Unfinished => break,
                Decoded::Invalid => return Next::invalid_utf8(at),
                Decoded::End => {
                    // If the opener has been dropped, the stream knows where it was.
                    self.0 = (length == 0).then_some(open);
                    let end = piece.bytes.len().min(start + nest.opener.len());
                    return Next::Unreadable(Cause::UnclosedNest, start..end);
                }
            }
        }
        let rest = match (depth, nest.kind) {
            (0, Some(kind)) => return Next::Symbol(kind, start..at),
            (0, None) => return Next::Passed(at),
            (_, Some(_)) => start,
            (_, None) => at,
        };
        self.0 = Some(OpenNest { depth, length: at - rest, ..open });
        Next::Rest(rest)
    }
}
