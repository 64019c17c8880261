//! The machines that read classified symbols. `docs/architecture.md` defines the terms used here.
//!
//! | Module | Job |
//! | --- | --- |
//! | `automaton` | `Finite` and `Pushdown` run a table of steps that the compiler has taken in advance. |
//! | `chart` | `Chart` takes the CYK step on the normal form, and `CachedChart` remembers it. |
//! | `any` | `AnyMachine` holds one of those four. |
//! | `cache` | Remembers the steps of `chart` and of `derive`. |
//! | `derive` | `Deriver` takes the step on the grammar as written, and logs how each cell arose, for trees. |
//!
//! A machine owns no memory. It is handed some for each step, and a step that fails leaves the
//! machine as it was, so that the caller can find more and try again.

mod any;
mod automaton;
#[cfg(feature = "alloc")]
mod budget;
pub(crate) mod cache;
mod chart;
pub(crate) mod derive;
mod outlook;
mod shift;
mod tail;
mod work;

use core::ops::Range;
use grammar_tables::{Class, Kind};

pub use crate::error::Full;
pub use any::AnyMachine;
pub use automaton::{Finite, Pushdown};
pub use chart::Chart;
pub use chart::cached::CachedChart;
pub(crate) use chart::worst_case_words;
pub use outlook::Outlook;
pub(crate) use shift::shift;
pub use work::Work;
#[cfg(feature = "alloc")]
pub(crate) use {
    budget::Budget,
    chart::view::{ChartView, Started},
};

/// Why a step failed.
pub enum Halt {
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
pub struct Token {
    pub kind: Kind,
    pub class: Class,
    pub span: Range<usize>,
}

/// The memory for one step.
pub struct Space<'a> {
    pub words: &'a mut [u32],
    /// Empty if the run has no cache.
    pub cache: &'a mut [u32],
    /// Whether `words` can only grow by taking the cache's place.
    pub grows_over_cache: bool,
}

/// What the run loop drives.
pub trait Machine {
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
    /// If `is_text`, the bytes are known to be UTF-8.
    #[inline]
    fn skim(&mut self, _space: Space<'_>, _bytes: &[u8], at: usize, _is_text: bool) -> usize {
        at
    }

    /// The same for tokens. Each that `next` gives has been stepped over by the time that it is called
    /// again, and the last one has not.
    #[inline]
    fn skim_tokens(
        &mut self,
        _space: Space<'_>,
        mut next: impl FnMut() -> Option<(Kind, Range<usize>)>,
    ) where
        Self: Sized,
    {
        next();
    }

    /// Puts all of its state at the front of the words, so that it can be moved. A [`Recognizer`] can then
    /// also be copied, or do without its cache. Returns how many words that takes.
    fn write_out(&mut self, space: Space<'_>) -> Result<usize, Full>;

    /// Frees what it can. Returns how many words it still uses, if it freed any.
    fn reclaim(&mut self, _space: Space<'_>, _work: &mut Work) -> Option<usize> {
        None
    }
}

/// A machine that can say what it expects, so that its rejections can be described.
pub trait Expects: Machine {
    /// What can come next. The answer lies in the machine's spare memory.
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full>;
}

/// A machine that gives a verdict.
pub trait Recognizer: Expects {
    fn needs(&self) -> Needs;

    /// A measure of the grammar, by which a run earns its allowance of work.
    fn size(&self) -> usize;

    /// Whether the input so far is a sentence.
    fn is_sentence(&mut self, space: Space<'_>) -> Result<bool, Full>;

    /// The words that hold its state. A copy of it and of these can later be put back in their place.
    #[cfg(feature = "alloc")]
    fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32];

    /// How many words are enough to take its steps again with no cache. It has read at most `length` symbols.
    fn peak(&mut self, length: usize) -> usize;
}

/// The memory that a machine has a use for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    /// At most a word for each symbol.
    Stack,
    Chart,
    ChartAndCache,
}
