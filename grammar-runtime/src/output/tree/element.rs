//! A node as a walk writes it.

use core::ops::Range;
use grammar_tables::NONE;

/// One node.
#[derive(Clone, Copy)]
pub(crate) struct Element {
    /// `NONE` for a token.
    pub rule: u32,
    /// For a token, twice its symbol, plus [`Self::MISSING`].
    pub alternative: u32,
    pub start: u32,
    pub end: u32,
    /// The number of nodes in its subtree, itself included.
    pub size: u32,
}

/// An [`Element`] as it lies in a scratch.
pub(crate) type Stored = [u32; 5];

impl Element {
    pub const WORDS: usize = size_of::<Stored>() / size_of::<u32>();
    /// Marks a token that a repair has inserted.
    pub const MISSING: u32 = 1;

    #[inline]
    pub fn rule(rule: u32, alternative: u32, span: Range<u32>) -> Self {
        Self { rule, alternative, start: span.start, end: span.end, size: 1 }
    }

    #[inline]
    pub fn token(symbol: u32, span: Range<u32>) -> Self {
        Self::rule(NONE, 2 * symbol, span)
    }

    #[inline]
    pub fn read([rule, alternative, start, end, size]: Stored) -> Self {
        Self { rule, alternative, start, end, size }
    }

    #[inline]
    pub fn words(self) -> Stored {
        [self.rule, self.alternative, self.start, self.end, self.size]
    }
}
