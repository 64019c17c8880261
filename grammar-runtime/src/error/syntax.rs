//! A rejection: where, what was found, and what could have been there.

use super::terminal::{Escaped, Terminal};
use super::{Position, is_continuation};
use crate::tables::{Alphabet, Described, Mode, Style};
use core::fmt;
use core::ops::Range;

/// How much of what was found and of what was expected is kept: all that fits in a small `Error`.
pub(crate) const FOUND_BYTES: usize = 20;
const SHOWN: usize = 8;

/// What is wrong at the place of a [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// A character, a byte or a token of the grammar that no sentence has here.
    Unexpected,
    /// Text that is no token of the grammar.
    Unknown,
    /// A word of the grammar with no space between it and the word or number before it.
    Touching,
    /// The input ends too soon.
    EarlyEnd,
    /// A byte that begins no UTF-8 character.
    InvalidUtf8,
}

/// Where and why an input is not in the language. It neither allocates nor borrows the input.
///
/// ```
/// use grammar_runtime::{Error, SyntaxErrorKind, Terminal};
///
/// grammar_macro::grammar! { Order -> "eat" ("fish" | "rice"); }
///
/// let Err(Error::Syntax(error)) = GRAMMAR.check("eat\n  soup") else { panic!() };
/// assert_eq!((error.line(), error.column(), error.span()), (2, 3, 6..10));
/// assert_eq!((error.kind(), error.found()), (SyntaxErrorKind::Unknown, &b"soup"[..]));
/// assert!(error.expected().eq([Terminal::Text("fish"), Terminal::Text("rice")]));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SyntaxError {
    position: Position,
    length: u32,
    kind: SyntaxErrorKind,
    pub(super) mode: Mode,
    found: [u8; FOUND_BYTES],
    found_length: u8,
    /// Two 23-bit numbers each, with a bit of the style above each, to keep the error small.
    expected: [[u8; 6]; SHOWN],
    expected_count: u32,
    may_end: bool,
    text: &'static str,
}

impl SyntaxError {
    /// An error at `span` of `bytes`, which begin at `position`.
    pub(crate) fn new(
        alphabet: &Alphabet<'_>,
        kind: SyntaxErrorKind,
        mut position: Position,
        bytes: &[u8],
        span: Range<usize>,
    ) -> Self {
        position.advance(alphabet.mode, &bytes[..span.start]);
        let symbol = &bytes[span];
        let mut kept = symbol.len().min(FOUND_BYTES);
        while symbol.get(kept).is_some_and(|&byte| is_continuation(byte)) {
            kept -= 1;
        }
        let mut found = [0; FOUND_BYTES];
        found[..kept].copy_from_slice(&symbol[..kept]);
        Self {
            position,
            length: symbol.len().try_into().unwrap_or(u32::MAX),
            kind,
            mode: alphabet.mode,
            found,
            found_length: kept as u8,
            expected: [[0; 6]; SHOWN],
            expected_count: 0,
            may_end: false,
            text: alphabet.text,
        }
    }

    /// `next` gives the first expected terminal from an index on, and moves that past it.
    pub(crate) fn with_expected(
        mut self,
        mut next: impl FnMut(&mut usize) -> Option<Described>,
        may_end: bool,
    ) -> Self {
        self.may_end = may_end;
        // White space is allowed almost everywhere and is rarely the fix, so it is cut first.
        for blanks in [false, true] {
            let mut index = 0;
            while let Some(Described { style, numbers: [a, b] }) = next(&mut index) {
                if (style == Style::Range && b <= u32::from(b' ')) == blanks {
                    if let Some(slot) = self.expected.get_mut(self.expected_count as usize) {
                        let ([a0, a1, a2, _], [b0, b1, b2, _]) = (a.to_le_bytes(), b.to_le_bytes());
                        let style = style as u8;
                        *slot = [a0, a1, a2 | style << 7, b0, b1, b2 | style >> 1 << 7];
                    }
                    self.expected_count += 1;
                }
            }
        }
        self
    }

    /// The byte offset of the first symbol that no sentence could have there, or the length of the
    /// input if it ends too soon.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.position.offset
    }

    /// The bytes of that symbol. For a long unknown word, only its beginning.
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.offset()..self.offset().saturating_add(self.length as usize)
    }

    /// The line, from 1. A line ends at `\n`.
    #[must_use]
    pub const fn line(&self) -> usize {
        self.position.line as usize
    }

    /// The column, from 1, in characters. In a grammar of bytes it counts bytes.
    #[must_use]
    pub const fn column(&self) -> usize {
        self.position.column as usize
    }

    /// What is wrong there.
    #[must_use]
    pub const fn kind(&self) -> SyntaxErrorKind {
        self.kind
    }

    /// A copy of the symbol that was found, cut short if it is long.
    #[must_use]
    pub fn found(&self) -> &[u8] {
        &self.found[..self.found_length.into()]
    }

    /// The first few terminals that could have been there. A stream's
    /// [`expected`](crate::Stream::expected) has them all.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + '_ {
        self.expected.iter().take(self.expected_count as usize).map(|&[a0, a1, a2, b0, b1, b2]| {
            let numbers = [[a0, a1, a2 & 0x7F, 0], [b0, b1, b2 & 0x7F, 0]].map(u32::from_le_bytes);
            let style = Style::ALL[usize::from(a2 >> 7 | b2 >> 7 << 1)];
            Terminal::new(Described { style, numbers }, self.mode, self.text)
        })
    }

    /// How many terminals [`expected`](Self::expected) leaves out.
    #[must_use]
    pub const fn more_expected(&self) -> usize {
        (self.expected_count as usize).saturating_sub(SHOWN)
    }

    /// Whether the input could have ended there.
    #[must_use]
    pub const fn expected_end(&self) -> bool {
        self.may_end
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `'*'..='+'` would hide that it is only two characters.
        let terminals = self.expected().flat_map(|terminal| match terminal {
            Terminal::Chars(range)
                if range.clone().nth(2).is_none() && range.start() != range.end() =>
            {
                [range.start(), range.end()].map(|&c| Some(Terminal::Chars(c..=c)))
            }
            other => [Some(other), None],
        });
        let (mut terminals, more) = (terminals.flatten(), self.more_expected());
        let mut left =
            terminals.clone().count() + usize::from(self.may_end) + usize::from(more > 0);
        if left == 0 {
            return f.write_str("nothing, since the grammar has no sentences");
        }
        let mut item = |item: &dyn fmt::Display| {
            left -= 1;
            write!(f, "{item}{}", ["", " or ", ", "][left.min(2)])
        };
        terminals.try_for_each(|terminal| item(&terminal))?;
        if self.may_end {
            item(&"the end of the input")?;
        }
        if more > 0 {
            item(&format_args!("{more} more"))?;
        }
        Ok(())
    }

    fn write_found(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (found, text) = (self.found(), str::from_utf8(self.found()).unwrap_or_default());
        let first = text.chars().next().unwrap_or_default();
        let cut = if found.len() < self.length as usize { "…" } else { "" };
        match (self.kind, self.mode) {
            (SyntaxErrorKind::EarlyEnd, _) => f.write_str("the end of the input"),
            (SyntaxErrorKind::InvalidUtf8, _) => write!(f, "invalid UTF-8 ({})", Escaped(found)),
            (_, Mode::Bytes) => write!(f, "{}", Terminal::Bytes(found[0]..=found[0])),
            (_, Mode::Chars) => write!(f, "{first:?}"),
            (SyntaxErrorKind::Unknown, mode) if !mode.joins(first) => {
                write!(f, "{first:?}, where no token matches")
            }
            (SyntaxErrorKind::Unknown, _) => write!(f, "unknown word \"{}{cut}\"", Escaped(found)),
            (SyntaxErrorKind::Touching, _) => {
                write!(f, "\"{}{cut}\", which needs a space before it", Escaped(found))
            }
            (SyntaxErrorKind::Unexpected, _) => write!(f, "\"{}{cut}\"", Escaped(found)),
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: expected ", self.line(), self.column())?;
        self.write_expected(f)?;
        f.write_str(", found ")?;
        self.write_found(f)
    }
}

impl fmt::Debug for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SyntaxError")
            .field("kind", &self.kind)
            .field("span", &self.span())
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

impl core::error::Error for SyntaxError {}
