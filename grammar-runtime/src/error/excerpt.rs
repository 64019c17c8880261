//! The piece of the input that an error keeps: the symbol that was found, and what touches it.

use super::is_continuation;
use core::ops::Range;

/// How much of a symbol is kept, and how much in all. No more fits in a small `Error`.
pub(crate) const FOUND_BYTES: usize = 20;
const KEPT_BYTES: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Excerpt {
    bytes: [u8; KEPT_BYTES],
    length: u8,
    /// Where the symbol starts and ends in `bytes`.
    symbol: [u8; 2],
}

impl Excerpt {
    pub fn new(input: &[u8], span: Range<usize>) -> Self {
        let mut end = span.end.min(span.start + FOUND_BYTES);
        while end < span.end && is_continuation(input[end]) {
            end -= 1;
        }
        let (mut from, spare) = (span.start, KEPT_BYTES - (end - span.start));
        while from > 0 && span.start - from < spare / 2 && input[from - 1] > b' ' {
            from -= 1;
        }
        let (mut bytes, mut length) = ([0; KEPT_BYTES], 0);
        for (slot, &byte) in bytes.iter_mut().zip(&input[from..]) {
            (*slot, length) = (byte, length + 1);
        }
        Self { bytes, length, symbol: [(span.start - from) as u8, (end - from) as u8] }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    pub fn symbol_span(&self) -> Range<usize> {
        self.symbol[0].into()..self.symbol[1].into()
    }

    pub fn symbol(&self) -> &[u8] {
        &self.bytes[self.symbol_span()]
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
        let is_front_full = symbol.start == (KEPT_BYTES - symbol.len()) / 2;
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
        self.symbol() == other.symbol()
    }
}

impl Eq for Excerpt {}
