//! Limits on memory and work.

use crate::engine::Work;

/// The default heap for a verdict, and for what holds the whole input: a tree, a forest or a table.
/// An ordinary machine survives either. On a 16-bit one, both are all that there is.
const CHECK_HEAP: usize = usize::MAX >> usize::BITS.saturating_sub(28);
#[cfg(feature = "alloc")]
const TREE_HEAP: usize = usize::MAX >> usize::BITS.saturating_sub(30);

/// The default work before any symbol is read: a few seconds' worth.
const FIRST_WORK: u64 = 1 << 30;
/// What each symbol adds: enough for a step in a small grammar, and for every rule of a large one to
/// be used from 32 starts. So a linear job meets the limit only by the cap below.
const WORK_PER_SYMBOL: usize = 1024;
const WORK_PER_RULE: usize = 32;
/// About a tenth of a millisecond. In a huge grammar even a linear job can take longer than that for
/// each symbol, and without this cap it could run for minutes.
const MOST_WORK_PER_SYMBOL: usize = 1 << 15;

/// How much memory and work a call may use before it gives up.
///
/// The default heap is 256 MiB for a verdict, and 1 GiB for a tree, a forest or a table. The default
/// allowance of work starts at a few seconds' worth and grows with each symbol read, so that a
/// linear job meets it only if each symbol takes about a tenth of a millisecond or more.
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

    /// Allows at most `bytes` of heap at any moment, the result included. Zero forbids the heap.
    ///
    /// For a forest, that covers any one call of `count`, `tree` or `ambiguities` too. If they might
    /// not fit, `parse` tries them, which takes longer.
    pub const fn with_memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Allows at most `units` of work, however long the input is.
    ///
    /// A unit takes a few nanoseconds on a desktop processor. What a given input costs may change
    /// between releases. A step that is only a look-up, in an automaton or a cache, is not counted.
    pub const fn with_work(self, units: u64) -> Self {
        Self { work: Some(units), ..self }
    }

    pub(crate) const fn heap(self) -> usize {
        match self.memory {
            Some(bytes) => bytes,
            None => CHECK_HEAP,
        }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn has_fixed_memory(self) -> bool {
        self.memory.is_some()
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn tree_heap(self) -> usize {
        self.memory.unwrap_or(TREE_HEAP)
    }

    /// A meter for a grammar whose tables have `size` records.
    #[inline]
    pub(crate) fn meter(self, size: usize) -> Work {
        match self.work {
            Some(allowed) => Work::new(allowed, 0),
            None => Work::new(
                FIRST_WORK,
                (WORK_PER_SYMBOL + WORK_PER_RULE * size).min(MOST_WORK_PER_SYMBOL) as u32,
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_grammar_is_so_large_that_a_slow_step_can_go_on_for_ever() {
        let steps_allowed = |size: usize, cost: usize| {
            let mut work = Limits::new().meter(size);
            (0..100_000)
                .take_while(|_| {
                    work.spend(cost);
                    work.end_symbol().is_ok()
                })
                .count()
        };
        assert_eq!(steps_allowed(900, 30 * 900), 100_000);
        assert!(steps_allowed(140_000, 210_000) < 7000);
    }
}
