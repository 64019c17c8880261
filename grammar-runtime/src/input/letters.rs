//! `input bytes` and `input chars`, where a symbol's kind is its letter.

use super::utf8::{Decoded, decode};
use super::{Lexer, Next, Parser, Stop};
use grammar_tables::{Alphabet, Kind};

#[derive(Clone, Copy)]
pub struct Bytes<'t>(&'t Alphabet<'t>);

impl<'t> Bytes<'t> {
    pub const fn new(alphabet: &'t Alphabet<'t>) -> Self {
        Self(alphabet)
    }
}

impl Lexer for Bytes<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        let at = parser.skim_bytes(at);
        Ok(match parser.piece().bytes.get(at) {
            Some(&byte) => Next::Symbol(Kind(self.0.letter(byte.into())), at..at + 1),
            None => Next::Rest(at),
        })
    }
}

#[derive(Clone, Copy)]
pub struct Chars<'t>(&'t Alphabet<'t>);

impl<'t> Chars<'t> {
    pub const fn new(alphabet: &'t Alphabet<'t>) -> Self {
        Self(alphabet)
    }
}

impl Lexer for Chars<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        let at = parser.skim_bytes(at);
        Ok(match decode(parser.piece(), at) {
            Decoded::Char(c) => Next::Symbol(Kind(self.0.letter(c.into())), at..at + c.len_utf8()),
            Decoded::End | Decoded::Unfinished => Next::Rest(at),
            Decoded::Invalid => Next::invalid_utf8(at),
        })
    }
}
