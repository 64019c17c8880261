//! Why a check failed.

mod action;
mod excerpt;
mod hint;
mod message;
mod name;
mod position;
mod report;
mod syntax;
mod terminal;

use core::fmt;

pub use action::ActionError;
pub(crate) use excerpt::FOUND_BYTES;
pub use name::UnknownRule;
pub(crate) use position::{Position, Progress, is_continuation};
pub use report::Report;
pub(crate) use syntax::Cause;
pub use syntax::{SyntaxError, SyntaxErrorKind};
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
    /// The values of typed rules nest too deeply for the stack that they may take.
    TooDeep,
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

    pub(crate) fn reason(&self) -> &'static str {
        match self {
            Self::Syntax(_) => "found a syntax error",
            Self::OutOfScratch => "gave up: the scratch is too small for this input",
            Self::MemoryLimit => "gave up: this input needs more memory than the limit allows",
            Self::WorkLimit => "gave up: this input needs more work than the limit allows",
            Self::OutOfMemory => "gave up: the allocator is out of memory",
            Self::TooLong => "gave up: the input is too long for this kind of result",
            Self::Action(_) => "found text that an action refused",
            Self::TooDeep => "gave up: the input nests too deeply to be evaluated",
        }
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

/// Why a run gave up. Inner loops return this, because an [`Error`] is a hundred times its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum GaveUp {
    OutOfScratch,
    MemoryLimit,
    WorkLimit,
    OutOfMemory,
}

impl From<GaveUp> for Error {
    fn from(reason: GaveUp) -> Self {
        match reason {
            GaveUp::OutOfScratch => Self::OutOfScratch,
            GaveUp::MemoryLimit => Self::MemoryLimit,
            GaveUp::WorkLimit => Self::WorkLimit,
            GaveUp::OutOfMemory => Self::OutOfMemory,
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
