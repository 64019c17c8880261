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
/// be used from 32 starts. So a linear job never meets the limit.
const WORK_PER_SYMBOL: usize = 1024;
const WORK_PER_RULE: usize = 32;

/// The default stack for nested values. It is counted in bytes and not in levels, since the size of a
/// level depends on the actions and on the build. This is half of the smallest stack that a hosted
/// program commonly has, and about what a small microcontroller can spare.
const STACK: usize = if cfg!(target_os = "none") { 2 << 10 } else { 512 << 10 };

/// How much memory and work a call may use before it gives up.
///
/// The default heap is 256 MiB for a verdict, and 1 GiB for a tree, a forest or a table. The default
/// allowance of work starts at a few seconds' worth and grows with each symbol read, so that a
/// linear job never meets it.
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
    stack: Option<usize>,
    depth: Option<usize>,
}

impl Limits {
    /// No limits on memory or work, for input that you trust.
    pub const NONE: Self = Self::new().with_memory(usize::MAX).with_work(u64::MAX);

    /// The default limits.
    pub const fn new() -> Self {
        Self { memory: None, work: None, stack: None, depth: None }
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

    /// Lets the values of nested typed rules take about `bytes` of stack, beyond what the call itself
    /// takes. Past that, the result is [`Error::TooDeep`](crate::Error::TooDeep).
    ///
    /// The default is 512 KiB, or 2 KiB on a bare-metal target.
    ///
    /// ```
    /// use grammar_runtime::{Error, Limits};
    ///
    /// grammar_macro::grammar! {
    ///     limits Limits::new().with_stack(16 << 10);
    ///     Count: u32 -> "(" a:Count "," b:Count ")" => { a + b } | "x" => { 1 };
    /// }
    ///
    /// # fn main() {
    /// assert_eq!(parse_count("(x, (x, x))"), Ok(3));
    /// assert_eq!(parse_count(&("(x,".repeat(9000) + "x" + &")".repeat(9000))), Err(Error::TooDeep));
    /// # }
    /// ```
    pub const fn with_stack(self, bytes: usize) -> Self {
        Self { stack: Some(bytes), ..self }
    }

    /// Lets typed rules nest at most `levels` deep, left-recursive chains included, so that a value is
    /// safe to drop. Past that, the result is [`Error::TooDeep`](crate::Error::TooDeep).
    ///
    /// ```
    /// use grammar_runtime::{Error, Limits};
    ///
    /// grammar_macro::grammar! {
    ///     limits Limits::new().with_depth(3);
    ///     Sum: u32 -> n:Sum "+" "1" => { n + 1 } | "1" => { 1 };
    /// }
    ///
    /// # fn main() {
    /// assert_eq!(parse_sum("1 + 1 + 1"), Ok(3));
    /// assert_eq!(parse_sum("1 + 1 + 1 + 1"), Err(Error::TooDeep));
    /// # }
    /// ```
    pub const fn with_depth(self, levels: usize) -> Self {
        Self { depth: Some(levels), ..self }
    }

    pub(crate) fn stack(self) -> usize {
        self.stack.unwrap_or(STACK)
    }

    pub(crate) fn depth(self) -> usize {
        self.depth.unwrap_or(usize::MAX)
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
    pub(crate) fn meter(self, size: usize) -> Work {
        match self.work {
            Some(allowed) => Work::new(allowed, 0),
            None => Work::new(
                FIRST_WORK,
                (WORK_PER_SYMBOL + WORK_PER_RULE * size).try_into().unwrap_or(u32::MAX),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_that_uses_every_rule_of_a_huge_grammar_can_be_repeated_for_ever() {
        let (size, mut work) = (1_000_000, Limits::new().meter(1_000_000));
        for _ in 0..100_000 {
            work.spend(30 * size);
            assert_eq!(work.end_symbol(), Ok(()));
        }
    }
}
