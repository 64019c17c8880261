//! What a tree stores: its nodes, and what their numbers refer to.

use crate::error::is_continuation;
use core::ops::Range;
use grammar_tables::{NONE, TreeTables};

#[derive(Clone, Copy)]
pub(crate) struct Source<'i> {
    pub tables: &'i TreeTables<'i>,
    pub input: &'i [u8],
    /// The input, if it is UTF-8. Checking once spares checking each node.
    text: Option<&'i str>,
}

impl<'i> Source<'i> {
    #[inline]
    pub fn new(tables: &'i TreeTables<'i>, input: &'i [u8]) -> Self {
        Self { tables, input, text: str::from_utf8(input).ok() }
    }

    /// The text at `span`, widened to whole characters, which a grammar of bytes can split.
    #[inline]
    pub fn text(self, span: Range<usize>) -> &'i str {
        self.text.and_then(|text| text.get(span.clone())).unwrap_or_else(|| self.widened(span))
    }

    #[cold]
    fn widened(self, span: Range<usize>) -> &'i str {
        /// The most bytes of a character that come after its first.
        const TAIL: usize = 3;

        if let Ok(text) = str::from_utf8(&self.input[span.clone()]) {
            return text;
        }
        let is_boundary = |at: &usize| !self.input.get(*at).is_some_and(|&it| is_continuation(it));
        let start = (span.start.saturating_sub(TAIL)..=span.start).rfind(is_boundary);
        let end = (span.end..=span.end + TAIL).find(is_boundary);
        let whole =
            start.zip(end).and_then(|(start, end)| str::from_utf8(&self.input[start..end]).ok());
        whole.unwrap_or("\u{FFFD}")
    }
}

/// One node.
#[derive(Clone, Copy)]
pub(crate) struct Element {
    /// `NONE` for a token.
    pub rule: u32,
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
    /// The alternative of a token that a repair has inserted.
    pub const MISSING: u32 = 1;

    #[inline]
    pub fn rule(rule: u32, alternative: u32, span: Range<u32>) -> Self {
        Self { rule, alternative, start: span.start, end: span.end, size: 1 }
    }

    #[inline]
    pub fn token(span: Range<u32>) -> Self {
        Self::rule(NONE, 0, span)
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
