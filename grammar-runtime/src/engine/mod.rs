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

mod automaton;
#[cfg(feature = "alloc")]
mod budget;
pub(crate) mod cache;
mod chart;
pub(crate) mod derive;
mod outlook;
mod recognizer;
mod tail;
mod work;

use crate::tables::{Class, Kind, Program};
use core::ops::Range;

pub(crate) use chart::worst_case_words;
pub(crate) use outlook::Outlook;
pub(crate) use recognizer::Recognizer;
pub(crate) use work::Work;
#[cfg(feature = "alloc")]
pub(crate) use {
    budget::Budget,
    chart::view::{ChartView, Started},
};

/// What a run may use, so that tests can hold each to the one before. Without the `fast` feature
/// all are the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Paths {
    /// The chart, with nothing but the plain recurrence.
    Plain,
    /// Also the chart's narrow and dense steps.
    Chart,
    /// Also the cache, where the run has one.
    Cached,
    /// Also the automaton, where the grammar has one.
    All,
}

/// What a machine is made for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup<'t> {
    pub program: &'t Program<'t>,
    pub start: usize,
    pub paths: Paths,
    /// Whether the input is known to be UTF-8.
    pub is_text: bool,
}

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
    pub cache: &'a mut [u32],
    /// Whether `words` can only grow by taking the cache's place.
    pub grows_over_cache: bool,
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

    /// The same for tokens. Each that `next` gives has been stepped over by the time that it is called
    /// again, and the last one has not.
    #[inline]
    fn skim_tokens(
        &mut self,
        _space: Space<'_>,
        mut next: impl FnMut() -> Option<(Kind, Range<usize>)>,
    ) {
        next();
    }

    /// Frees what it can. Returns how many words it still uses, if it freed any.
    fn reclaim(&mut self, _space: Space<'_>, _work: &mut Work) -> Option<usize> {
        None
    }
}

/// A machine that can say what it expects, so that its rejections can be described.
pub(crate) trait Expects: Machine {
    /// What can come next. The answer lies in the machine's spare memory.
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full>;
}
