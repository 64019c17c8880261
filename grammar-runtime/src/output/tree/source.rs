//! What the numbers in a tree refer to: its input, and its grammar's tables.

use crate::error::is_continuation;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::ops::Range;
use grammar_tables::TreeTables;

#[derive(Clone, Copy)]
pub(crate) struct Source<'i> {
    pub tables: &'i TreeTables<'i>,
    pub input: &'i [u8],
    /// The input, if it is UTF-8. Checking once spares checking each node.
    pub(super) text: Option<&'i str>,
}

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(super) struct OwnedSource {
    pub tables: &'static TreeTables<'static>,
    pub input: Result<String, Vec<u8>>,
}

/// How a node gets at either.
#[derive(Clone, Copy)]
pub(super) enum Origin<'t, 'i> {
    Borrowed(&'t Source<'i>),
    #[cfg(feature = "alloc")]
    Owned(&'i OwnedSource),
}

impl<'i> Origin<'_, 'i> {
    #[inline]
    pub fn get(self) -> Source<'i> {
        match self {
            Self::Borrowed(source) => *source,
            #[cfg(feature = "alloc")]
            Self::Owned(OwnedSource { tables, input }) => {
                let text = input.as_deref().ok();
                Source {
                    tables,
                    input: input.as_ref().map_or_else(|it| &it[..], String::as_bytes),
                    text,
                }
            }
        }
    }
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
