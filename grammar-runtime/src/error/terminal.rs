//! Shows terminals and input text as the grammar would write them.

use core::fmt::{self, Write};
use core::ops::RangeInclusive;
use grammar_tables::{ByteRange, CharRange, Described, Mode, SEPARATOR, Style};
use unicode_width::UnicodeWidthChar;

/// Something that could come next in the input. It displays as the grammar would write it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal {
    /// This token.
    Text(&'static str),
    /// This token, in any ASCII case.
    TextIgnoringCase(&'static str),
    /// A token that matches this pattern.
    Regex(&'static str),
    /// Any of these characters.
    Chars(RangeInclusive<char>),
    /// Any of these bytes.
    Bytes(RangeInclusive<u8>),
    /// A token of the `token` rule with this name or of this difference, or a rule that
    /// `#[expected = "…"]` describes so.
    Named(&'static str),
}

impl Terminal {
    /// `text` holds the grammar's strings and patterns.
    pub(crate) fn new(described: Described, mode: Mode, text: &'static str) -> Self {
        let [a, b] = described.numbers;
        let string = || &text[a as usize..(a + b) as usize];
        let character = |value| char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        match described.style {
            Style::Range if mode == Mode::Bytes => Self::Bytes(a as u8..=b as u8),
            Style::Range => Self::Chars(character(a)..=character(b)),
            Style::Text => Self::Text(string()),
            Style::FoldedText => Self::TextIgnoringCase(string()),
            Style::Regex => Self::Regex(string().split_once(SEPARATOR).unwrap_or_default().1),
            Style::Named => Self::Named(string()),
        }
    }
}

/// The name of the rule that a pattern belongs to, which is empty if there is none.
pub(super) fn pattern_name(Described { numbers: [start, _], .. }: Described, text: &str) -> &str {
    text[start as usize..].split(SEPARATOR).next().unwrap_or_default()
}

/// Whether `c` is drawn on the character before it.
pub(super) fn is_combining(c: char) -> bool {
    c.width() == Some(0)
        && !matches!(c, '\u{AD}' | '\u{200B}' | '\u{200E}'..='\u{206F}' | '\u{FEFF}')
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "\"{}\"", Escaped(text.as_bytes())),
            Self::TextIgnoringCase(text) => write!(f, "\"{}\"i", Escaped(text.as_bytes())),
            Self::Regex(pattern) => write!(f, "regex({pattern:?})"),
            Self::Named(name) => f.write_str(name),
            Self::Chars(range) => CharRange(*range.start(), *range.end()).fmt(f),
            Self::Bytes(range) => ByteRange(*range.start(), *range.end()).fmt(f),
        }
    }
}

/// Input as it would be written between double quotes, so that it cannot steer a terminal.
pub(crate) struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for (index, part) in chunk.valid().split('\'').enumerate() {
                if index > 0 {
                    f.write_char('\'')?;
                }
                write!(f, "{}", part.escape_debug())?;
            }
            write!(f, "{}", chunk.invalid().escape_ascii())?;
        }
        Ok(())
    }
}
