//! The tokens of an input, and how the user's code looks at them.

use crate::error::{Cause, GaveUp};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use grammar_tables::CodedTables;

/// Implemented by each `TokenKind` enum that `grammar!` generates, and by nothing else.
pub trait Vocabulary: Copy + 'static {
    /// The grammar's `LexerMode` enum.
    type Mode: Copy + 'static;

    #[doc(hidden)]
    const KINDS: &'static [Self];
    #[doc(hidden)]
    const MODES: &'static [Self::Mode];

    #[doc(hidden)]
    fn number(self) -> u32;
    #[doc(hidden)]
    fn mode_number(mode: Self::Mode) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct Stored {
    pub kind: u32,
    start: u32,
    end: u32,
    /// Which of the hidden tokens lie just before it.
    hidden: [u32; 2],
    /// Why it is no token, if it is none.
    pub fault: Option<Cause>,
}

impl Stored {
    const START: Self = Self::new(CodedTables::END, 0..0);

    pub const fn new(kind: u32, span: Range<usize>) -> Self {
        Self { kind, start: span.start as u32, end: span.end as u32, hidden: [0; 2], fault: None }
    }

    pub fn faulty(self, cause: Cause) -> Self {
        Self { fault: Some(cause), ..self }
    }

    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Once it is whole, the last that is shown is `EOF`.
pub struct TokenList<'i> {
    pub(super) input: &'i str,
    shown: Vec<Stored>,
    hidden: Vec<Stored>,
    /// The bytes that may still be taken, by these or by the lexer.
    pub(super) heap: usize,
}

impl<'i> TokenList<'i> {
    pub(super) fn new(input: &'i str, heap: usize) -> Result<Self, GaveUp> {
        u32::try_from(input.len()).map_err(|_| GaveUp::MemoryLimit)?;
        Ok(Self { input, shown: Vec::new(), hidden: Vec::new(), heap })
    }

    #[inline]
    pub(super) fn push(&mut self, token: Stored, is_hidden: bool) -> Result<(), GaveUp> {
        if is_hidden {
            return push(&mut self.hidden, token, &mut self.heap);
        }
        let hidden = [self.last().hidden[1], self.hidden.len() as u32];
        push(&mut self.shown, Stored { hidden, ..token }, &mut self.heap)
    }

    /// How many are shown, without `EOF`.
    pub(super) fn count(&self) -> usize {
        self.shown.len() - 1
    }

    #[inline]
    pub(super) fn stored(&self, index: usize) -> &Stored {
        &self.shown[index]
    }

    /// The one before that at `index`. Before the first is an `EOF` too.
    #[inline]
    pub(super) fn before(&self, index: usize) -> &Stored {
        self.shown.get(index.wrapping_sub(1)).unwrap_or(&Stored::START)
    }

    #[inline]
    pub(super) fn last(&self) -> &Stored {
        self.before(self.shown.len())
    }

    /// The one that lies `skipped` tokens before the latest.
    pub(super) fn latest<K>(&self, skipped: usize) -> Token<'_, K> {
        Place::new(self, self.shown.len()).previous(skipped)
    }
}

/// Pushes within the bytes of `heap`, and does not abort if the allocator refuses.
#[inline]
pub(super) fn push<T>(items: &mut Vec<T>, item: T, heap: &mut usize) -> Result<(), GaveUp> {
    if items.len() == items.capacity() {
        let more = items.len().max(16).min(*heap / 2 / size_of::<T>()).max(1);
        *heap = heap.checked_sub(more * size_of::<T>()).ok_or(GaveUp::MemoryLimit)?;
        items.try_reserve_exact(more).map_err(|_| GaveUp::OutOfMemory)?;
    }
    items.push(item);
    Ok(())
}

/// A place between two tokens, which is what a parser's predicate sees. [The module](crate::code) has an
/// example.
#[derive(Clone, Copy)]
pub struct Place<'a, K> {
    tokens: &'a TokenList<'a>,
    index: usize,
    kinds: PhantomData<K>,
}

impl<'a, K> Place<'a, K> {
    #[doc(hidden)]
    pub fn new(tokens: &'a TokenList<'a>, index: usize) -> Self {
        Self { tokens, index, kinds: PhantomData }
    }

    /// The token ahead, after `skipped` others: `next(0)` is ANTLR's `LT(1)`. Hidden tokens do not count, and
    /// past the last comes `EOF`.
    #[must_use]
    pub fn next(&self, skipped: usize) -> Token<'a, K> {
        let index = self.index.saturating_add(skipped).min(self.tokens.count());
        Token { tokens: self.tokens, stored: self.tokens.stored(index), kinds: PhantomData }
    }

    /// The token behind: `previous(0)` is ANTLR's `LT(-1)`. Before the first comes `EOF` too.
    #[must_use]
    pub fn previous(&self, skipped: usize) -> Token<'a, K> {
        let stored = self.tokens.before(self.index.saturating_sub(skipped));
        Token { tokens: self.tokens, stored, kinds: PhantomData }
    }

    /// The text between the token behind and the one ahead, which is hidden or skipped.
    #[must_use]
    pub fn gap(&self) -> &'a str {
        &self.tokens.input[self.previous(0).span().end..self.next(0).span().start]
    }
}

/// A token, as `code` sees it. [The module](crate::code) has an example.
#[derive(Clone, Copy)]
pub struct Token<'a, K> {
    tokens: &'a TokenList<'a>,
    stored: &'a Stored,
    kinds: PhantomData<K>,
}

impl<'a, K> Token<'a, K> {
    /// Its variant of the grammar's `TokenKind`. Text that is no token has `EOF`.
    #[must_use]
    pub fn kind(&self) -> K
    where
        K: Vocabulary,
    {
        K::KINDS[self.stored.kind as usize]
    }

    /// Its bytes in the input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.stored.span()
    }

    /// Its text.
    #[must_use]
    pub fn text(&self) -> &'a str {
        &self.tokens.input[self.span()]
    }

    /// The hidden tokens between it and the last one before it that is not hidden.
    pub fn hidden_before(&self) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'a, K> {
        let (tokens, [start, end]) = (self.tokens, self.stored.hidden);
        let hidden = tokens.hidden[start as usize..end as usize].iter();
        hidden.map(move |stored| Self { tokens, stored, kinds: PhantomData })
    }
}

impl<K: Vocabulary + fmt::Debug> fmt::Debug for Token<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} at {:?}", self.kind(), self.text(), self.span())
    }
}

impl<K: Vocabulary + fmt::Debug> fmt::Debug for Place<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "before {:?}", self.next(0))
    }
}
