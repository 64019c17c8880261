//! Why a check failed.

mod action;
mod excerpt;
mod hint;
mod listed;
mod message;
mod name;
mod position;
mod report;
mod syntax;
mod terminal;

use core::fmt;

pub use action::ActionError;
pub(crate) use excerpt::FOUND_BYTES;
#[cfg(feature = "alloc")]
pub(crate) use message::Item;
pub use name::UnknownRule;
pub(crate) use position::{Position, Progress, is_continuation};
pub use report::Report;
#[cfg(feature = "alloc")]
pub(crate) use report::quote_line;
pub use syntax::{Cause, SyntaxError, SyntaxErrorKind};
pub(crate) use terminal::Escaped;
pub use terminal::Terminal;

/// Why a check failed. [`Syntax`](Self::Syntax) is a verdict, and [`Action`](Self::Action) is a typed
/// rule's refusal. The rest mean "gave up".
///
/// ```
/// use grammar_runtime::Error;
///
/// grammar_macro::grammar! { Bits -> ('0' | '1')+; }
///
/// match GRAMMAR.check("0120") {
///     Ok(()) => unreachable!(),
///     Err(Error::Syntax(error)) => assert_eq!(error.offset(), 2),
///     Err(gave_up) => panic!("no verdict: {gave_up}"),
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is not in the language.
    Syntax(SyntaxError),
    /// The scratch is too small for this input.
    OutOfScratch,
    /// The input needs more heap than the [`Limits`](crate::Limits) allow.
    MemoryLimit,
    /// The input needs more work than the [`Limits`](crate::Limits) allow.
    WorkLimit,
    /// The allocator refused a request.
    OutOfMemory,
    /// The input is too long for a CYK table, or for a tree, which stops at 2 GiB.
    TooLong,
    /// The input is in the language, but a `=>?` action refused it.
    Action(ActionError),
    /// Typed rules nest more deeply than the [`Limits`](crate::Limits) allow, or one match of an
    /// ANTLR lexer pushes or pops more than 16 modes.
    TooDeep,
    /// The grammar's own `lexer`, or its `code`, gave a span that runs backwards, leaves the input or splits
    /// a character, or went on without end and without reading.
    Lexer,
    /// A stream was asked of a grammar with its own `lexer` or with Rust in `code`, which need all of the
    /// input at once.
    NoStream,
}

impl Error {
    /// Shows the error above the line of `input` that holds it, with a caret under the place.
    ///
    /// ```
    /// grammar_macro::grammar! { Order -> "eat" ("fish" | "rice"); }
    ///
    /// let input = "eat fork";
    /// let report = GRAMMAR.check(input).unwrap_err().report(input).to_string();
    /// assert!(report.ends_with("1 | eat fork\n  |     ^^^^"));
    /// ```
    pub fn report<'a>(&self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Report<'a> {
        Report { error: self.clone(), input: input.as_ref(), bytes_before: 0, lines_before: 0 }
    }

    /// What the error says, without its position, for crates that draw their own reports.
    ///
    /// ```
    /// grammar_macro::grammar! { Order -> "eat" "fish"; }
    ///
    /// let error = GRAMMAR.check("eat eat").unwrap_err();
    /// assert_eq!(error.message().to_string(), r#"expected "fish", found "eat""#);
    /// assert_eq!(error.span(), Some(4..7));
    /// ```
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Written(move |f: &mut fmt::Formatter<'_>| match self {
            Self::Syntax(error) => error.write_message(f),
            Self::Action(error) => write!(f, "expected {}", error.message),
            _ => f.write_str(self.reason()),
        })
    }

    /// The bytes that a report marks, or `None` if the call gave up. An early end is marked after the
    /// last token. [`message`](Self::message) has an example.
    #[must_use]
    pub fn span(&self) -> Option<core::ops::Range<usize>> {
        match self {
            Self::Syntax(error) => {
                let start = error.shown_at().offset;
                Some(start..start.saturating_add(error.span().len()))
            }
            Self::Action(error) => Some(error.span()),
            _ => None,
        }
    }

    pub(crate) fn reason(&self) -> &'static str {
        match self {
            Self::Syntax(_) => "found a syntax error",
            Self::Action(_) => "found text that an action refused",
            Self::TooLong => "gave up: the input is too long for this kind of result",
            Self::OutOfScratch => GaveUp::OutOfScratch.reason(),
            Self::MemoryLimit => GaveUp::MemoryLimit.reason(),
            Self::WorkLimit => GaveUp::WorkLimit.reason(),
            Self::OutOfMemory => GaveUp::OutOfMemory.reason(),
            Self::TooDeep => GaveUp::TooDeep.reason(),
            Self::Lexer => GaveUp::Lexer.reason(),
            Self::NoStream => GaveUp::NoStream.reason(),
        }
    }
}

/// Displays as a function writes.
pub(crate) struct Written<F>(pub F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(error) => error.fmt(f),
            Self::Action(error) => error.fmt(f),
            _ => f.write_str(self.reason()),
        }
    }
}

impl core::error::Error for Error {}

/// The words that were lent are too few.
#[derive(Debug)]
pub struct Full;

/// Why a run gave up. Inner loops return this, because an [`Error`] is a hundred times its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaveUp {
    OutOfScratch,
    MemoryLimit,
    WorkLimit,
    OutOfMemory,
    TooDeep,
    Lexer,
    NoStream,
}

impl GaveUp {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::OutOfScratch => "gave up: the scratch is too small for this input",
            Self::MemoryLimit => "gave up: this input needs more memory than the limit allows",
            Self::WorkLimit => "gave up: this input needs more work than the limit allows",
            Self::OutOfMemory => "gave up: the allocator is out of memory",
            Self::TooDeep => "gave up: the input nests too deeply",
            Self::Lexer => {
                "gave up: the lexer gave a token that is out of order or not in the input, or never moved on"
            }
            Self::NoStream => "gave up: a grammar with its own lexer or code cannot read a stream",
        }
    }
}

impl From<GaveUp> for Error {
    fn from(reason: GaveUp) -> Self {
        match reason {
            GaveUp::OutOfScratch => Self::OutOfScratch,
            GaveUp::MemoryLimit => Self::MemoryLimit,
            GaveUp::WorkLimit => Self::WorkLimit,
            GaveUp::OutOfMemory => Self::OutOfMemory,
            GaveUp::TooDeep => Self::TooDeep,
            GaveUp::Lexer => Self::Lexer,
            GaveUp::NoStream => Self::NoStream,
        }
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(error)
    }
}

// From 128 bytes on, clippy warns about every function of the user's that returns it.
const _: () = assert!(size_of::<Error>() < 128);
