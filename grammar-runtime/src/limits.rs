//! Limits on memory and work, and the meter that enforces the second.

use crate::Error;

/// How much memory and work a call may use before it gives up.
///
/// The defaults are 256 MiB of heap, and an allowance of work that starts at a few seconds' worth
/// and grows with each symbol read, so that a linear job never meets it. [`parse`] keeps the
/// whole input's cells, so its default memory grows too, by 4 KiB for each symbol read.
///
/// ```
/// use grammar_runtime::{Error, Limits};
///
/// grammar_macro::grammar! { P -> 'a' P 'a' | 'a' | (); }
///
/// let strict = GRAMMAR.with_limits(Limits::new().with_work(10_000));
/// assert_eq!(strict.check("a".repeat(10)), Ok(()));
/// assert_eq!(strict.check("a".repeat(1000)), Err(Error::WorkLimit));
/// ```
///
/// [`parse`]: crate::Grammar#method.parse
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Limits {
    memory: Option<usize>,
    work: Option<u64>,
}

impl Limits {
    /// No limits, for input that you trust.
    pub const NONE: Self = Self::new().with_memory(usize::MAX).with_work(u64::MAX);

    /// The default limits.
    pub const fn new() -> Self {
        Self { memory: None, work: None }
    }

    /// Allows at most `bytes` of heap, however long the input is. Zero forbids the heap.
    pub const fn with_memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Allows at most `units` of work, however long the input is.
    ///
    /// A unit takes a few nanoseconds on a desktop processor. What a given input costs may change
    /// between releases. Work that is linear by construction, as in a grammar that compiles to an
    /// automaton, is not counted.
    pub const fn with_work(self, units: u64) -> Self {
        Self { work: Some(units), ..self }
    }

    pub(crate) const fn heap(self) -> usize {
        match self.memory {
            Some(bytes) => bytes,
            None => usize::MAX >> usize::BITS.saturating_sub(28),
        }
    }

    /// The heap that `parse` may have used after reading `symbols`.
    #[cfg(feature = "alloc")]
    pub(crate) fn forest_heap(self, symbols: usize) -> usize {
        self.memory.unwrap_or(self.heap().saturating_add(symbols.saturating_mul(4096)))
    }

    /// A meter for a grammar whose tables have `size` records.
    #[inline]
    pub(crate) fn meter(self, size: usize) -> Work {
        match self.work {
            Some(allowed) => Work { spent: 0, allowed, per_symbol: 0 },
            None => Work { spent: 0, allowed: 1 << 30, per_symbol: 1024 + 32 * size as u64 },
        }
    }
}

/// The allowance grows as symbols are read, not up front, so a long input earns no time to waste
/// on its beginning, and a stream gets the same answer as the whole input.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    spent: u64,
    allowed: u64,
    per_symbol: u64,
}

impl Work {
    #[inline]
    pub fn spend(&mut self, units: usize) {
        self.spent = self.spent.saturating_add(units as u64);
    }

    /// Credits one symbol, and fails if too much has been spent.
    #[inline]
    pub fn settle(&mut self) -> Result<(), Error> {
        self.allowed = self.allowed.saturating_add(self.per_symbol);
        if self.spent > self.allowed { Err(Error::WorkLimit) } else { Ok(()) }
    }
}
