//! What every engine can do. Each keeps its state in a prefix of the memory that it is handed, and
//! a step that fails leaves that state as it was.

#[cfg(feature = "fast")]
use crate::automaton::Automaton;
use crate::chart::Chart;
use crate::job::Job;
use crate::limits::Work;
use crate::tables::Class;

/// The memory is too small.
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

#[derive(Clone, Copy)]
pub(crate) enum Machine<'t> {
    Chart(Chart<'t>),
    #[cfg(feature = "fast")]
    Automaton(Automaton<'t>),
}

impl<'t> Machine<'t> {
    #[inline]
    pub fn new(job: &Job<'t>) -> Self {
        #[cfg(feature = "fast")]
        if let Some(automaton) = job.automaton() {
            return Self::Automaton(automaton);
        }
        Self::Chart(Chart::new(job))
    }

    #[inline]
    pub fn step(&mut self, memory: &mut [u32], class: Class, work: &mut Work) -> Result<(), Halt> {
        match self {
            Self::Chart(chart) => chart.step(memory, class, work),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.step(memory, class),
        }
    }

    /// Whether the input so far is a sentence. With `list`, also prepares for [`Self::admits`].
    #[inline]
    pub fn probe(&mut self, memory: &mut [u32], list: bool) -> Result<bool, Full> {
        match self {
            Self::Chart(chart) => chart.probe(memory, list),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => Ok(automaton.admits(memory, Class::END)),
        }
    }

    pub fn admits(&self, memory: &[u32], class: Class) -> bool {
        match self {
            Self::Chart(chart) => chart.admits(memory, class),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.admits(memory, class),
        }
    }

    /// Frees what it can, and returns whether that was anything.
    pub fn reclaim(&mut self, memory: &mut [u32], work: &mut Work) -> bool {
        match self {
            Self::Chart(chart) => chart.reclaim(memory, work),
            #[cfg(feature = "fast")]
            Self::Automaton(_) => false,
        }
    }

    /// The words that hold its state.
    pub fn used(&self) -> usize {
        match self {
            Self::Chart(chart) => chart.used(),
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.depth,
        }
    }

    /// The most words that it has needed, working space included.
    pub fn peak(&self) -> usize {
        match self {
            Self::Chart(chart) => chart.peak,
            #[cfg(feature = "fast")]
            Self::Automaton(automaton) => automaton.peak,
        }
    }
}
