//! An action's refusal of text that the grammar accepts.

use super::Position;
use core::fmt;
use core::ops::Range;

/// What a `=>?` action returned in its `Err`, and where its alternative lies.
///
/// ```
/// use grammar_runtime::Error;
///
/// grammar_macro::grammar! {
///     Port: u16 -> ":" n:regex("[0-9]+") =>? { n.parse().map_err(|_| "a port below 65536") };
/// }
///
/// let Err(Error::Action(error)) = parse_port(" :70000") else { panic!() };
/// assert_eq!((error.span(), error.message()), (1..7, "a port below 65536"));
/// assert_eq!(error.to_string(), "1:2: expected a port below 65536");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActionError {
    pub(crate) position: Position,
    pub(crate) end: usize,
    pub(crate) message: &'static str,
}

impl ActionError {
    /// The action's own words. They are shown after "expected".
    #[must_use]
    pub const fn message(&self) -> &'static str {
        self.message
    }

    /// The byte offset where the alternative begins.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.position.offset
    }

    /// The bytes of the alternative.
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.position.offset..self.end
    }

    /// The line where it begins, from 1.
    #[must_use]
    pub const fn line(&self) -> usize {
        self.position.line as usize
    }

    /// The column where it begins, from 1, in characters. In a grammar of bytes it counts bytes.
    #[must_use]
    pub const fn column(&self) -> usize {
        self.position.column as usize
    }
}

impl fmt::Display for ActionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: expected {}", self.line(), self.column(), self.message)
    }
}

impl core::error::Error for ActionError {}
