//! The piece of the input that an error keeps: the symbol that was found, and what touches it.

use super::{Cause, is_continuation};
use core::ops::Range;

/// How much of a symbol is kept, and how much in all. No more fits in a small `Error`.
pub(crate) const FOUND_BYTES: usize = 20;
const KEPT_BYTES: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Excerpt {
    bytes: [u8; KEPT_BYTES],
    /// How many of them there are, and how many come before the symbol.
    length: u8,
    before: u8,
    /// The length of all of the symbol, even if less is kept.
    pub symbol_length: u32,
    pub cause: Cause,
}

impl Excerpt {
    pub fn new(cause: Cause, input: &[u8], span: Range<usize>) -> Self {
        let symbol_length = span.end - span.start;
        let before = span.start.min(Self::most_before(symbol_length));
        let (mut bytes, mut length) = ([0; KEPT_BYTES], 0);
        for (slot, &byte) in bytes.iter_mut().zip(&input[span.start - before..]) {
            (*slot, length) = (byte, length + 1);
        }
        let symbol_length = symbol_length.try_into().unwrap_or(u32::MAX);
        Self { bytes, length, before: before as u8, symbol_length, cause }
    }

    /// Under half of the spare room, since a word that is cut wrongly is mostly cut near its start.
    fn most_before(symbol_length: usize) -> usize {
        (KEPT_BYTES - symbol_length.min(FOUND_BYTES)) * 3 / 8
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    /// Where in its bytes the symbol is, cut between two characters if it is long.
    pub fn symbol_span(&self) -> Range<usize> {
        let (start, length) = (usize::from(self.before), self.symbol_length as usize);
        let mut end = start + length.min(FOUND_BYTES);
        while length > FOUND_BYTES && end > start && is_continuation(self.bytes[end]) {
            end -= 1;
        }
        start..end
    }

    pub fn symbol(&self) -> &[u8] {
        &self.bytes[self.symbol_span()]
    }

    /// What is found, if the fault at `offset` of the input lies in how its file was saved.
    pub fn encoding(&self, offset: usize) -> Option<&'static str> {
        match (offset, self.bytes()) {
            _ if self.bytes[self.before.into()..].starts_with(b"\xEF\xBB\xBF") => {
                Some("a byte order mark (U+FEFF)")
            }
            (0, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) => Some("the byte order mark of UTF-16"),
            (
                0 | 1,
                [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..],
            ) => Some("a zero beside each character, as in UTF-16"),
            _ => None,
        }
    }

    /// The span of the symbol with the characters on each side that join it, and whether the word
    /// may go on before and after what is kept.
    pub fn word(&self, joins: impl Fn(char) -> bool) -> (Range<usize>, [bool; 2]) {
        let (bytes, symbol) = (self.bytes(), self.symbol_span());
        let text = str::from_utf8(self.symbol()).unwrap_or_default();
        let before =
            bytes[..symbol.start].utf8_chunks().last().filter(|it| it.invalid().is_empty());
        let before = before.filter(|_| text.starts_with(&joins)).map_or("", |it| it.valid());
        let after = bytes[symbol.end..].utf8_chunks().next().filter(|_| text.ends_with(&joins));
        let (rest, head) =
            (before.trim_end_matches(&joins), after.as_ref().map_or("", |it| it.valid()));
        // A number and its unit are two words.
        let is_number = before[rest.len()..].bytes().all(|byte| byte.is_ascii_digit())
            && !text.starts_with(char::is_numeric);
        let start =
            if is_number { symbol.start } else { symbol.start - (before.len() - rest.len()) };
        let tail = head.trim_start_matches(&joins);
        let end = symbol.end + head.len() - tail.len();
        let is_front_full = symbol.start == Self::most_before(symbol.len());
        let is_back_full = bytes.len() == KEPT_BYTES
            && after.is_some_and(|it| symbol.end + head.len() + it.invalid().len() == KEPT_BYTES);
        (
            start..end,
            [
                start < symbol.start && rest.is_empty() && is_front_full,
                is_back_full && tail.is_empty(),
            ],
        )
    }
}

// A stream may not have at hand what touches the symbol, and its error is the same all the same.
impl PartialEq for Excerpt {
    fn eq(&self, other: &Self) -> bool {
        (self.cause, self.symbol_length, self.symbol())
            == (other.cause, other.symbol_length, other.symbol())
    }
}

impl Eq for Excerpt {}
