//! Shows terminals and input text as the grammar would write them.

use crate::tables::{Described, Mode, NAMED, Style};
use core::fmt::{self, Write};
use core::ops::RangeInclusive;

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
    /// A token of the `token` rule with this name, or of this difference.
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
            Style::Regex => string().strip_prefix(NAMED).map_or(Self::Regex(string()), Self::Named),
        }
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "{text:?}"),
            Self::TextIgnoringCase(text) => write!(f, "{text:?}i"),
            Self::Regex(pattern) => write!(f, "regex({pattern:?})"),
            Self::Named(name) => f.write_str(name),
            Self::Chars(range) if range.start() == range.end() => write!(f, "{:?}", range.start()),
            Self::Chars(range) => write!(f, "{range:?}"),
            Self::Bytes(range) => {
                write_byte(f, *range.start())?;
                if range.start() != range.end() {
                    f.write_str("..=")?;
                    write_byte(f, *range.end())?;
                }
                Ok(())
            }
        }
    }
}

fn write_byte(f: &mut fmt::Formatter<'_>, byte: u8) -> fmt::Result {
    if byte == b'"' { f.write_str("b'\"'") } else { write!(f, "b'{}'", byte.escape_ascii()) }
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
