//! Cuts bytes into symbols. A scanner can stop inside a symbol and go on when more bytes come.

mod antlr;
mod contextual;
mod lexer;
mod nested;
mod own;
mod utf8;

use crate::error::{Cause, GaveUp};
use crate::tables::{Alphabet, Kind, Mode};
use core::ops::Range;
use utf8::Decoded;

pub(crate) use contextual::Parser;
pub(crate) use lexer::Scan;
#[cfg(feature = "alloc")]
pub(crate) use lexer::{kind_of, word_end};
pub(crate) use own::Supplier;
#[cfg(feature = "alloc")]
pub(crate) use own::TakeSymbol;
pub use own::{OwnLexer, TakeToken};

/// Bytes that begin on a symbol's boundary.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub bytes: &'a [u8],
    /// Whether the input ends where these bytes do.
    pub is_last: bool,
}

impl Piece<'_> {
    #[inline]
    fn after(self, at: usize) -> Self {
        Self { bytes: &self.bytes[at..], ..self }
    }

    /// At most `length` of its bytes.
    #[inline]
    fn first(self, length: usize) -> Self {
        if length < self.bytes.len() {
            Self { bytes: &self.bytes[..length], is_last: false }
        } else {
            self
        }
    }
}

/// What a scanner found. Offsets are into its piece.
pub(crate) enum Next {
    Symbol(Kind, Range<usize>),
    /// The text up to here is skipped, or the parser has already taken it.
    Passed(usize),
    /// No whole symbol is left. The bytes from here must be offered again, with more after them.
    Rest(usize),
    Unreadable(Cause, Range<usize>),
    GaveUp(GaveUp),
}

/// Reads the symbol at an offset of a piece.
#[derive(Clone, Copy)]
pub(crate) enum Scanner<'a> {
    Alone(fn(&Alphabet<'_>, &mut Scan, Piece<'_>, usize) -> Next),
    /// It hands symbols to the parser itself, since what it reads depends on the answers.
    WithParser(fn(&Alphabet<'_>, &mut Scan, &mut dyn Parser, usize) -> Result<Next, GaveUp>),
    /// The symbols of a whole input come from elsewhere: the user's lexer, or a repair.
    Supplied(&'a dyn Supplier),
}

impl core::fmt::Debug for Scanner<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Scanner")
    }
}

/// Chosen in a constant, this links only the scanner that a grammar needs.
pub(crate) const fn scanner(alphabet: &Alphabet<'_>) -> Scanner<'static> {
    match alphabet.mode {
        Mode::Tokens if alphabet.commands.has_nests() => Scanner::Alone(nested::read_token),
        Mode::Tokens | Mode::Words | Mode::Own => Scanner::Alone(lexer::read_token),
        Mode::Antlr => Scanner::Alone(antlr::read_token),
        Mode::Contextual => Scanner::WithParser(contextual::read_token),
        Mode::Chars => Scanner::Alone(read_char),
        Mode::Bytes => Scanner::Alone(read_byte),
    }
}

fn read_byte(alphabet: &Alphabet<'_>, _: &mut Scan, piece: Piece<'_>, at: usize) -> Next {
    match piece.bytes.get(at) {
        Some(&byte) => Next::Symbol(Kind(alphabet.letter(byte.into())), at..at + 1),
        None => Next::Rest(at),
    }
}

fn read_char(alphabet: &Alphabet<'_>, _: &mut Scan, piece: Piece<'_>, at: usize) -> Next {
    match utf8::decode(piece, at) {
        Decoded::Char(c) => Next::Symbol(Kind(alphabet.letter(c.into())), at..at + c.len_utf8()),
        Decoded::End | Decoded::Unfinished => Next::Rest(at),
        Decoded::Invalid => invalid_utf8(at),
    }
}

fn invalid_utf8(at: usize) -> Next {
    Next::Unreadable(Cause::InvalidUtf8, at..at + 1)
}
