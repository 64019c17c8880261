//! The machines that read classified symbols. `docs/architecture.md` defines the terms used here.
//!
//! | Module | Job |
//! | --- | --- |
//! | `recognizer` | Chooses among the next three, for a verdict. |
//! | `automaton` | Runs a table of steps that the compiler has taken in advance. |
//! | `chart` | The CYK step, on the normal form. |
//! | `cache` | Remembers the steps of `chart` and of `derive`. |
//! | `derive` | The step on the grammar as written, which logs how each cell arose, for trees. |
//!
//! A machine owns no memory. It is handed some for each step, and a step that fails leaves the
//! machine as it was, so that the caller can find more and try again.

#[cfg(feature = "fast")]
mod automaton;
#[cfg(feature = "fast")]
pub(crate) mod cache;
mod chart;
pub(crate) mod derive;
mod recognizer;
mod shift;
mod tail;
mod work;

use crate::tables::{Class, Kind};
use core::ops::Range;

#[cfg(all(feature = "fast", feature = "alloc"))]
pub(crate) use chart::cached::print::print as print_cache;
pub(crate) use chart::worst_case_words;
pub use recognizer::Paths;
pub(crate) use recognizer::{Choice, Recognizer};
pub(crate) use shift::Shift;
pub(crate) use work::Work;

/// The memory is too small.
#[derive(Debug)]
pub(crate) struct Full;

/// Why a step failed.
pub(crate) enum Halt {
    /// No sentence has this symbol here.
    Dead,
    Full,
}

impl From<Full> for Halt {
    fn from(_: Full) -> Self {
        Self::Full
    }
}

/// One symbol of the input.
pub(crate) struct Token {
    pub kind: Kind,
    pub class: Class,
    pub span: Range<usize>,
}

/// The memory for one step.
pub(crate) struct Space<'a> {
    pub words: &'a mut [u32],
    /// Empty if the run has no cache.
    #[cfg(feature = "fast")]
    pub cache: &'a mut [u32],
    /// Whether `words` can only grow by taking the cache's place.
    #[cfg(feature = "fast")]
    pub grows_over_cache: bool,
}

impl<'a> Space<'a> {
    /// The words, and those of the cache.
    #[inline]
    pub fn into_parts(self) -> (&'a mut [u32], &'a mut [u32]) {
        #[cfg(feature = "fast")]
        return (self.words, self.cache);
        #[cfg(not(feature = "fast"))]
        (self.words, &mut [])
    }
}

/// What the run loop drives.
pub(crate) trait Machine {
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt>;

    /// Fails as a step would, but does not move.
    fn try_step(
        &mut self,
        space: Space<'_>,
        kind: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt>;

    /// Steps over bytes from `at`, for as long as each is a symbol by itself and its step is a
    /// look-up. Returns where it stopped. This is only a shortcut, so it may do nothing.
    #[inline]
    fn skim(&mut self, _space: Space<'_>, _bytes: &[u8], at: usize) -> usize {
        at
    }

    /// Frees what it can. Returns how many words it still uses, if it freed any.
    fn reclaim(&mut self, _space: Space<'_>, _work: &mut Work) -> Option<usize> {
        None
    }
}
