//! Cuts bytes into symbols. Each way of doing so is a [`Lexer`], and [`feed`] joins one to a [`Parser`].
//!
//! | Module | Job |
//! | --- | --- |
//! | `letters` | `Bytes` and `Chars`. |
//! | `tokens`, `nested` | `Tokens`, and `NestedTokens` for a grammar that has `nested`. |
//! | `contextual`, `antlr`, `own` | `Contextual`, `Antlr`, and `Own` for the user's lexer. |
//! | `coded` | `Coded`, for an ANTLR lexer with the user's code. |
//! | `skipped` | Cuts the text between tokens again, for a tree's pieces. |
//! | `attempt`, `utf8` | What several of them use: a run of the tokens' automaton, and decoding. |

mod antlr;
mod attempt;
#[cfg(feature = "alloc")]
pub(crate) mod coded;
mod contextual;
mod letters;
mod nested;
mod own;
#[cfg(feature = "alloc")]
mod skipped;
mod tokens;
mod utf8;

use crate::error::{Cause, GaveUp};
use core::ops::Range;
use grammar_tables::Kind;
#[cfg(feature = "alloc")]
use {alloc::boxed::Box, grammar_tables::SkipTables};

pub use antlr::Antlr;
#[cfg(feature = "alloc")]
pub use antlr::Modes;
#[cfg(feature = "alloc")]
pub use coded::Guards;
pub use contextual::Contextual;
pub use letters::{Bytes, Chars};
pub use nested::NestedTokens;
pub use own::{Own, TakeToken};
#[cfg(feature = "alloc")]
pub use skipped::TakeSkipped;
pub use tokens::Tokens;

/// One way of cutting input. A value holds its tables and how far it has got, so a copy of a new one
/// begins each input.
pub trait Lexer: Copy {
    /// Reads what lies at offset `at` of the parser's piece. After text that is unreadable, it can go on
    /// from any later offset.
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop>;

    /// Whether what it reads depends on what the parser admits.
    fn asks_parser(&self) -> bool {
        false
    }

    /// Whether it reads all of an input in one call, so that it can neither stream nor skip ahead.
    fn reads_all_at_once(&self) -> bool {
        false
    }

    /// What its latest piece has ended in.
    fn unfinished(&self) -> Unfinished<'_> {
        Unfinished::Symbol
    }

    /// All that it remembers between two symbols, other than modes. It is 0 before the first.
    #[cfg(feature = "alloc")]
    fn memory(&self) -> u16 {
        0
    }

    /// Has a new lexer go on from such a memory.
    #[cfg(feature = "alloc")]
    fn recall(&mut self, _memory: u16) {}

    /// Its stack of modes, if it has one.
    #[cfg(feature = "alloc")]
    fn modes(&mut self) -> Option<&mut Modes> {
        None
    }

    /// Changes its modes as a token of this kind would, and returns whether any such token does.
    #[cfg(feature = "alloc")]
    fn switch(&mut self, _kind: Kind) -> bool {
        false
    }

    /// Finds the skipped text of `input`, in order. What does not lie in the `gaps` between its tokens is ignored.
    #[cfg(feature = "alloc")]
    fn find_skipped(
        &self,
        tables: &SkipTables<'_>,
        input: &[u8],
        gaps: &[Range<usize>],
        take: TakeSkipped<'_>,
    ) {
        gaps.iter().for_each(|gap| skipped::cut_gap(tables, input, gap.clone(), take));
    }

    /// The same lexer, with at most so many bytes of `heap` for its own use.
    #[cfg(feature = "alloc")]
    fn within(self, _heap: usize) -> Self {
        self
    }

    /// Leaves it to the caller to give the parser any guards for the predicates in `input`.
    #[cfg(feature = "alloc")]
    fn take_guards<'a>(&mut self, _input: &'a [u8]) -> Result<Option<Box<dyn Guards + 'a>>, GaveUp>
    where
        Self: 'a,
    {
        Ok(None)
    }
}

/// What a lexer feeds: a machine with its memory, or a part of recovery.
///
/// A simple lexer needs only [`Self::piece`], since [`feed`] gives the parser whatever it has read.
pub trait Parser: Sized {
    /// The input. It may move whenever the parser is given or asked something.
    fn piece(&self) -> Piece<'_>;

    /// Lends `task` itself and the input, if it has all of that in a place that does not move.
    fn with_input<T>(&mut self, _task: impl FnOnce(&mut Self, &[u8]) -> T) -> Option<T> {
        None
    }

    /// Steps over a symbol, if it can come next.
    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp>;

    /// Whether a symbol can come next.
    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp>;

    /// Counts bytes that have been read in vain, and will be read again.
    fn note_reread(&mut self, bytes: usize);

    /// Fails if the input so far has taken too much work.
    fn meter(&mut self) -> Result<(), GaveUp>;

    /// The input, and words that a lexer can keep things in. Whenever the parser is given or asked
    /// something, it may take them all back for want of room.
    fn store(&mut self) -> (Piece<'_>, &mut [u32]);

    /// Makes the store `words` long, with its contents kept.
    fn widen_store(&mut self, words: usize) -> Result<(), GaveUp>;

    /// Why it would take its store back.
    fn shortage(&self) -> GaveUp {
        GaveUp::MemoryLimit
    }

    /// Meets text that it cannot take, and returns where to go on.
    fn refuse(&mut self, cause: Cause, span: Range<usize>) -> Result<usize, Stop> {
        Err(Stop::Rejected(cause, span))
    }

    /// May step over bytes from `at` that are each a symbol. Returns where it has stopped. It goes by the
    /// alphabet, so only a lexer whose kinds are the alphabet's letters may call it.
    #[inline(always)]
    fn skim_bytes(&mut self, at: usize) -> usize {
        at
    }

    /// What `cut` finds at `at`. It may instead step over that token and more, and give what is found
    /// after them. `cut` adds the bytes that it will read again to its last argument.
    #[inline(always)]
    fn skim_tokens(
        &mut self,
        at: usize,
        cut: impl FnMut(Piece<'_>, usize, &mut usize) -> Next,
    ) -> Next {
        cut_once(self, at, cut)
    }

    /// Acts on what a lexer has found, and says where to go on, unless no whole symbol is left.
    #[inline(always)]
    fn give(&mut self, next: Next) -> Result<Flow, Stop> {
        let end = match next {
            Next::Symbol(kind, span) if self.take(kind, span.clone())? => span.end,
            Next::Symbol(_, span) => self.refuse(Cause::Unexpected, span)?,
            Next::Unreadable(cause, span) => self.refuse(cause, span)?,
            Next::Passed(end) => end,
            Next::Rest(rest) => return Ok(Flow::Break(rest)),
            Next::GaveUp(reason) => return Err(reason.into()),
        };
        self.meter()?;
        Ok(Flow::Continue(end))
    }
}

/// Where the next symbol begins, or else the rest of a piece.
pub type Flow = core::ops::ControlFlow<usize, usize>;

/// The one loop. Gives `parser` every whole symbol from `at` on, and returns where the rest begins.
#[inline]
pub(crate) fn feed(
    lexer: &mut impl Lexer,
    parser: &mut impl Parser,
    mut at: usize,
) -> Result<usize, Stop> {
    loop {
        let next = lexer.read(parser, at)?;
        match parser.give(next)? {
            Flow::Continue(end) => at = end,
            Flow::Break(rest) => return Ok(rest),
        }
    }
}

/// [`Parser::skim_tokens`] with no skimming.
#[inline(always)]
pub(crate) fn cut_once(
    parser: &mut impl Parser,
    at: usize,
    mut cut: impl FnMut(Piece<'_>, usize, &mut usize) -> Next,
) -> Next {
    let mut reread = 0;
    let next = cut(parser.piece(), at, &mut reread);
    parser.note_reread(reread);
    next
}

/// For a lexer that needs all of its input as text. If it is not, the parser is told where.
fn as_text<'a>(parser: &mut impl Parser, bytes: &'a [u8]) -> Result<Option<&'a str>, Stop> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(Some(text)),
        Err(error) => parser.give(Next::invalid_utf8(error.valid_up_to())).map(|_| None),
    }
}

/// Bytes that begin on a symbol's boundary.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    /// Whether the input ends where these bytes do.
    pub is_last: bool,
}

impl<'a> Piece<'a> {
    #[inline]
    pub(crate) fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, is_last: true }
    }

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

/// What a lexer has found. Offsets are into its piece.
pub enum Next {
    Symbol(Kind, Range<usize>),
    /// The text up to here is skipped, or the parser has already taken it.
    Passed(usize),
    /// No whole symbol is left. The bytes from here must be offered again, with more after them.
    Rest(usize),
    Unreadable(Cause, Range<usize>),
    GaveUp(GaveUp),
}

impl Next {
    #[inline]
    fn invalid_utf8(at: usize) -> Self {
        Self::Unreadable(Cause::InvalidUtf8, at..at + 1)
    }
}

/// What a piece can end in.
#[derive(Clone, Copy)]
pub enum Unfinished<'t> {
    /// Nothing has been read, and even an empty input may have a symbol.
    Nothing,
    /// As much of a symbol as the rest of the piece holds, which may be none.
    Symbol,
    /// The rest of the piece is text that is skipped, unless more of it makes a symbol.
    Skipped,
    /// A nested comment, whose text is not offered again. It has a `start` if it began in this piece.
    Comment { opener: &'t [u8], start: Option<usize> },
}

/// Why reading has stopped early. A rejection is only described if someone asks.
pub enum Stop {
    Rejected(Cause, Range<usize>),
    GaveUp(GaveUp),
}

impl Stop {
    pub(crate) fn early_end(at: usize) -> Self {
        Self::Rejected(Cause::EarlyEnd, at..at)
    }
}

impl From<GaveUp> for Stop {
    #[inline]
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
    }
}
