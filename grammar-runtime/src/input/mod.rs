//! Cuts bytes into symbols. A scanner can stop inside a symbol and go on when more bytes come.

mod lexer;
mod utf8;

use crate::error::SyntaxErrorKind;
use crate::tables::{Alphabet, Kind, Mode};
use core::ops::Range;
use utf8::Decoded;

pub(crate) use lexer::Scan;

/// Bytes that begin on a symbol's boundary.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub bytes: &'a [u8],
    /// Whether the input ends where these bytes do.
    pub is_last: bool,
}

/// What a scanner found. Offsets are into its piece.
pub(crate) enum Next {
    Symbol(Kind, Range<usize>),
    /// A `skip` pattern matched up to here.
    Skipped(usize),
    /// No whole symbol is left. The bytes from here must be offered again, with more after them.
    Rest(usize),
    Unreadable(SyntaxErrorKind, Range<usize>),
}

/// Reads the symbol at an offset of a piece.
pub(crate) type Scanner = fn(&Alphabet<'_>, &mut Scan, Piece<'_>, usize) -> Next;

/// Chosen in a constant, this links only the scanner that a grammar needs.
pub(crate) const fn scanner(mode: Mode) -> Scanner {
    match mode {
        Mode::Tokens | Mode::Words => lexer::read_token,
        Mode::Chars => read_char,
        Mode::Bytes => read_byte,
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
    Next::Unreadable(SyntaxErrorKind::InvalidUtf8, at..at + 1)
}
