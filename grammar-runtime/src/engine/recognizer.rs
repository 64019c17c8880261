//! The one place that chooses how a verdict is reached.

#[cfg(feature = "fast")]
use super::automaton::Automaton;
use super::chart::Chart;
#[cfg(feature = "fast")]
use super::chart::cached::CachedChart;
use super::{Full, Halt, Machine, Space, Token, Work};
use crate::tables::{Class, Kind, Program};

/// What a run may use, so that tests can hold each to the one before.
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

/// All that the choice depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'t> {
    pub program: &'t Program<'t>,
    pub start: usize,
    #[cfg_attr(not(feature = "fast"), allow(dead_code))]
    pub paths: Paths,
    /// Whether the input is known to be UTF-8.
    #[cfg(feature = "fast")]
    pub is_text: bool,
}

#[cfg(feature = "fast")]
impl<'t> Choice<'t> {
    #[inline]
    fn automaton(self) -> Option<Automaton<'t>> {
        let automaton = Automaton::new(self.program, self.start, self.is_text);
        automaton.filter(|_| self.paths == Paths::All)
    }

    /// The verdict, where it can be had without setting up a run.
    #[inline]
    pub fn decide(self, input: &[u8]) -> Option<bool> {
        self.automaton()?.decide(input)
    }

    /// If there is an automaton, whether it does without a stack.
    #[inline]
    pub fn is_finite_automaton(self) -> Option<bool> {
        Some(self.automaton()?.is_finite())
    }

    #[inline]
    pub fn wants_cache(self) -> bool {
        self.paths >= Paths::Cached && self.automaton().is_none()
    }
}

#[cfg(not(feature = "fast"))]
impl Choice<'_> {
    pub fn decide(self, _: &[u8]) -> Option<bool> {
        None
    }

    pub fn is_finite_automaton(self) -> Option<bool> {
        None
    }

    pub fn wants_cache(self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Recognizer<'t> {
    Chart(Chart<'t>),
    #[cfg(feature = "fast")]
    Cached(CachedChart<'t>),
    #[cfg(feature = "fast")]
    Automaton(Automaton<'t>),
}

impl<'t> Recognizer<'t> {
    #[inline(always)]
    pub fn new(choice: Choice<'t>) -> Self {
        #[cfg(feature = "fast")]
        if let Some(automaton) = choice.automaton() {
            return Self::Automaton(automaton);
        } else if choice.wants_cache() {
            return Self::Cached(CachedChart::new(choice));
        }
        Self::Chart(Chart::new(choice))
    }

    /// Whether the input so far is a sentence. With `list`, also prepares for [`Self::admits`].
    #[inline]
    pub fn probe(&mut self, space: Space<'_>, list: bool) -> Result<bool, Full> {
        match self {
            Self::Chart(chart) => chart.probe(space.words, list),
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.probe(space, list),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => Ok(automaton.admits(space.words, Class::END)),
        }
    }

    pub fn admits(&self, words: &[u32], class: Class) -> bool {
        match self {
            Self::Chart(chart) => chart.admits(words, class),
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.chart.admits(words, class),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.admits(words, class),
        }
    }

    /// Puts all of its state at the front of the words, so that it can be moved or copied, and
    /// returns how many that takes.
    #[inline]
    pub fn gather(&mut self, _space: Space<'_>) -> Result<usize, Full> {
        match self {
            Self::Chart(chart) => Ok(chart.used()),
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.gather(_space),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => Ok(automaton.depth),
        }
    }

    pub fn has_used_cache(&self) -> bool {
        #[cfg(feature = "fast")]
        return matches!(self, Self::Cached(cached) if cached.has_entered);
        #[cfg(not(feature = "fast"))]
        false
    }

    /// How many words are enough to take its steps again with no cache.
    pub fn peak(&self) -> usize {
        match self {
            Self::Chart(chart) => chart.peak,
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.peak(),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.peak,
        }
    }
}

impl Machine for Recognizer<'_> {
    #[cfg_attr(feature = "fast", inline(always))]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        match self {
            Self::Chart(chart) => chart.step(space.words, token.class, work),
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.step(space, token.class, work),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.step(space.words, token.class),
        }
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        _: Kind,
        class: Class,
        _work: &mut Work,
    ) -> Result<(), Halt> {
        let is_admitted = match self {
            Self::Chart(chart) => chart.try_step(space.words, class)?,
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.try_step(space, class, _work)?,
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.admits(space.words, class),
        };
        if is_admitted { Ok(()) } else { Err(Halt::Dead) }
    }

    #[cfg(feature = "fast")]
    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], at: usize) -> usize {
        match self {
            Self::Chart(_) => at,
            Self::Cached(cached) => cached.skim(space, bytes, at),
            Self::Automaton(automaton) => automaton.skim(space.words, bytes, at),
        }
    }

    fn reclaim(&mut self, space: Space<'_>, work: &mut Work) -> Option<usize> {
        match self {
            Self::Chart(chart) => chart.reclaim(space.words, work),
            #[cfg(feature = "fast")]
            Self::Cached(cached) => cached.reclaim(space.words, work),
            #[cfg(feature = "fast")]
            Self::Automaton(_) => None,
        }
    }
}
