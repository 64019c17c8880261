//! The one place that chooses how a verdict is reached.

use super::automaton::Automaton;
use super::chart::Chart;
use super::chart::cached::CachedChart;
use super::outlook::Wanted;
use super::{Expects, Full, Halt, Machine, Outlook, Paths, Setup, Space, Token, Work};
use crate::fast::{Fast, IS_FAST};
use crate::tables::{Class, Kind};

#[derive(Clone, Copy)]
pub(crate) enum Recognizer<'t> {
    Chart(Chart<'t>),
    Cached(Fast<CachedChart<'t>>),
    Automaton(Fast<Automaton<'t>>),
}

impl<'t> Recognizer<'t> {
    #[inline(always)]
    pub fn new(setup: Setup<'t>) -> Self {
        if let Some(automaton) = Automaton::new(setup) {
            return Self::Automaton(automaton);
        }
        match Fast::make(|| (setup.paths >= Paths::Cached).then(|| CachedChart::new(setup))) {
            Some(cached) => Self::Cached(cached),
            None => Self::Chart(Chart::new(setup)),
        }
    }

    /// The verdict, where it can be had without setting up a run.
    #[inline]
    pub fn decide(setup: Setup<'_>, input: &[u8]) -> Option<bool> {
        Automaton::new(setup)?.decide(input)
    }

    /// If there is an automaton, whether it does without a stack.
    #[inline]
    pub fn is_finite_automaton(setup: Setup<'_>) -> Option<bool> {
        Some(Automaton::new(setup)?.is_finite())
    }

    #[inline]
    pub fn wants_cache(setup: Setup<'_>) -> bool {
        IS_FAST && setup.paths >= Paths::Cached && Automaton::new(setup).is_none()
    }

    /// Whether the input so far is a sentence.
    #[inline]
    pub fn is_sentence(&mut self, space: Space<'_>) -> Result<bool, Full> {
        match self {
            Self::Chart(chart) => chart.is_sentence(space.words),
            Self::Cached(cached) => cached.is_sentence(space),
            Self::Automaton(automaton) => Ok(automaton.admits(space.words, Class::END)),
        }
    }

    /// Puts all of its state at the front of the words, so that it can be moved or copied, or do
    /// without its cache. Returns how many words that takes.
    #[inline]
    pub fn write_out(&mut self, space: Space<'_>) -> Result<usize, Full> {
        match self {
            Self::Chart(chart) => Ok(chart.used()),
            Self::Cached(cached) => cached.write_out(space),
            Self::Automaton(automaton) => Ok(automaton.depth),
        }
    }

    /// The words that hold its state. A copy of it and of these can later be put back in their place.
    #[cfg(feature = "alloc")]
    pub fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32] {
        match self {
            Self::Chart(chart) => &mut space.words[..chart.used()],
            Self::Cached(cached) => cached.live_words(space),
            Self::Automaton(automaton) => &mut space.words[..automaton.depth],
        }
    }

    pub fn has_used_cache(&self) -> bool {
        matches!(self, Self::Cached(cached) if cached.has_used_cache())
    }

    /// How many words are enough to take its steps again with no cache.
    pub fn peak(&self) -> usize {
        match self {
            Self::Chart(chart) => chart.peak(),
            Self::Cached(cached) => cached.peak(),
            Self::Automaton(automaton) => automaton.peak,
        }
    }
}

impl Machine for Recognizer<'_> {
    #[inline(always)]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        match self {
            Self::Chart(chart) => chart.step(space.words, token.class, work),
            Self::Cached(cached) => cached.step(space, token.class, work),
            Self::Automaton(automaton) => automaton.step(space.words, token.class),
        }
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        _: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let is_admitted = match self {
            Self::Chart(chart) => chart.outlook(space.words)?.admits(class),
            Self::Cached(cached) => cached.admits(space, class, work)?,
            Self::Automaton(automaton) => automaton.admits(space.words, class),
        };
        if is_admitted { Ok(()) } else { Err(Halt::Dead) }
    }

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
            Self::Cached(cached) => cached.reclaim(space.words, work),
            Self::Automaton(_) => None,
        }
    }
}

impl Expects for Recognizer<'_> {
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full> {
        match self {
            Self::Chart(chart) => chart.outlook(space.words),
            Self::Cached(cached) => cached.outlook(space),
            Self::Automaton(automaton) => Ok(Outlook {
                may_end: automaton.admits(space.words, Class::END),
                wanted: Wanted::ByAutomaton(*automaton, space.words),
            }),
        }
    }
}
