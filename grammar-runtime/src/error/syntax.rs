//! A rejection: where, what was found, and what could have been there.

use super::excerpt::Excerpt;
use super::listed::Listed;
use super::{Position, Progress, Terminal};
use core::fmt;
use core::ops::Range;
use grammar_tables::{Described, Mode, Rank, Terminals};

const SHOWN: usize = Terminals::SHOWN;

/// A [`SyntaxErrorKind`], with what else the lexer knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Unexpected,
    Unknown,
    /// No token matches, and one that was begun ran into the end of its line or of the input.
    Unclosed,
    /// The opener of a nest has no closer.
    UnclosedNest,
    Touching,
    EarlyEnd,
    InvalidUtf8,
}

impl Cause {
    /// Whether the text is no token of the grammar.
    pub(super) const fn is_unknown(self) -> bool {
        matches!(self, Self::Unknown | Self::Unclosed | Self::UnclosedNest)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Symbol(Excerpt),
    /// With the end of the last token, where a message points.
    End(Position),
}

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
#[derive(Clone, Copy)]
pub struct SyntaxError {
    position: Position,
    pub(super) found: Found,
    pub(super) mode: Mode,
    /// The first of those that are expected, then any summary of them all, and last any name of what was found.
    listed: Listed,
    summary_length: u8,
    expected_count: u32,
    pub(crate) may_end: bool,
    expects_blank: bool,
    pub(super) text: &'static str,
}

impl SyntaxError {
    /// An error at `span` of `bytes`, up to which there is `progress`.
    pub(crate) fn new(
        terminals: &Terminals<'_>,
        cause: Cause,
        progress: Progress,
        bytes: &[u8],
        span: Range<usize>,
    ) -> Self {
        Self {
            position: progress.position,
            found: match cause {
                Cause::EarlyEnd => Found::End(progress.token_end),
                _ => Found::Symbol(Excerpt::new(cause, bytes, span)),
            },
            mode: terminals.alphabet.mode,
            listed: Listed::EMPTY,
            summary_length: 0,
            expected_count: 0,
            may_end: false,
            expects_blank: false,
            text: terminals.text,
        }
    }

    /// Adds a terminal to those that could have been there.
    pub(crate) fn expect(&mut self, terminal: Described, rank: Rank) {
        if (self.expected_count as usize) < SHOWN {
            self.listed.push(terminal);
        }
        self.expected_count += 1;
        self.expects_blank = rank == Rank::Blank;
    }

    /// After those, adds to what sums them up. Returns whether it had room.
    pub(crate) fn sum_up(&mut self, item: Described) -> bool {
        let has_room = self.listed.push(item);
        self.summary_length += u8::from(has_room);
        has_room
    }

    pub(crate) fn drop_summary(&mut self) {
        self.listed.truncate(SHOWN);
        self.summary_length = 0;
    }

    /// Last, says which token was found, since it has no text.
    pub(crate) fn name_found(&mut self, token: Described) {
        self.listed.push(token);
    }

    /// Where a message points. White space is not the place where something is missing, unless it
    /// is read by character and no more of it may come.
    pub(super) fn shown_at(&self) -> Position {
        match self.found {
            Found::End(token_end) if self.mode.is_lexed() || self.expects_blank => token_end,
            _ => self.position,
        }
    }

    fn listed(&self, indexes: Range<usize>) -> impl ExactSizeIterator<Item = Described> + Clone {
        indexes.map(|index| self.listed.get(index, self.text).expect("it has been listed"))
    }

    fn shown_count(&self) -> usize {
        SHOWN.min(self.expected_count as usize)
    }

    /// What a message says is expected, and how many more terminals are.
    pub(super) fn said(&self) -> (impl Iterator<Item = Described> + Clone, usize) {
        let (indexes, more) = match usize::from(self.summary_length) {
            0 => (0..self.shown_count(), self.more_expected()),
            length => (SHOWN..SHOWN + length, 0),
        };
        (self.listed(indexes), more)
    }

    pub(super) fn found_name(&self) -> Option<Described> {
        self.listed.get(self.shown_count() + usize::from(self.summary_length), self.text)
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
        let length = if let Found::Symbol(it) = &self.found { it.symbol_length } else { 0 };
        self.offset()..self.offset().saturating_add(length as usize)
    }

    /// The line of that offset, from 1. A line ends at `\n`.
    #[must_use]
    pub const fn line(&self) -> usize {
        self.position.line as usize
    }

    /// The column, from 1, in characters. In a grammar of bytes it counts bytes.
    #[must_use]
    pub const fn column(&self) -> usize {
        self.position.column as usize
    }

    /// What it says, without its position. [`Error::message`](super::Error::message) has an example.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        super::Written(move |f: &mut fmt::Formatter<'_>| self.write_message(f))
    }

    /// What is wrong there.
    #[must_use]
    pub const fn kind(&self) -> SyntaxErrorKind {
        let Found::Symbol(excerpt) = &self.found else { return SyntaxErrorKind::EarlyEnd };
        match excerpt.cause {
            Cause::Unexpected => SyntaxErrorKind::Unexpected,
            Cause::Unknown | Cause::Unclosed | Cause::UnclosedNest => SyntaxErrorKind::Unknown,
            Cause::Touching => SyntaxErrorKind::Touching,
            Cause::EarlyEnd => SyntaxErrorKind::EarlyEnd,
            Cause::InvalidUtf8 => SyntaxErrorKind::InvalidUtf8,
        }
    }

    /// A copy of the symbol that was found, cut short if it is long.
    #[must_use]
    pub fn found(&self) -> &[u8] {
        if let Found::Symbol(excerpt) = &self.found { excerpt.symbol() } else { &[] }
    }

    /// The first few terminals that could have been there, those that close something first. A rule
    /// with `#[expected = "…"]` is one [`Terminal::Named`] in place of those that begin it. A stream's
    /// [`expected`](crate::Stream::expected) has them all.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + '_ {
        self.listed(0..self.shown_count()).map(|it| Terminal::new(it, self.mode, self.text))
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
}

// By what it tells, and not by where its grammar keeps the words for that.
impl PartialEq for SyntaxError {
    fn eq(&self, other: &Self) -> bool {
        let facts = |it: &Self| (it.position, it.found, it.mode, it.expected_count, it.may_end);
        facts(self) == facts(other) && self.expected().eq(other.expected())
    }
}

impl Eq for SyntaxError {}

impl fmt::Debug for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SyntaxError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

impl core::error::Error for SyntaxError {}
