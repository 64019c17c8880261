//! Chooses the machine that gives a grammar's verdicts, and the stack that it works in.

use super::Tables;
use crate::analysis::chart::Chart;
use crate::automaton::{Automaton, Obstacle};
use crate::check::Outline;
use std::fmt;
use std::ops::RangeInclusive;

/// About the flash that the chart's code takes, beyond an automaton's.
const CHART_CODE: usize = 8 << 10;

/// What one start runs on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Engine {
    FiniteAutomaton,
    PushdownAutomaton,
    /// With the reason that there is no automaton.
    Chart(String),
}

/// The least of the runtime's machines that serves every start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Finite,
    Pushdown,
    Chart,
    CachedChart,
    /// Only some starts have an automaton.
    Any,
}

impl Tables {
    /// The machine for a build with the `fast` feature.
    pub fn fastest_machine(&self) -> Machine {
        let charts = self.engines.iter().filter(|it| matches!(it, Engine::Chart(_))).count();
        match charts {
            _ if charts == self.engines.len() => Machine::CachedChart,
            0 if self.engines.contains(&Engine::PushdownAutomaton) => Machine::Pushdown,
            0 => Machine::Finite,
            _ => Machine::Any,
        }
    }

    /// The machine for a build without it, where flash matters more than time.
    pub fn smallest_machine(&self) -> Machine {
        let is_smaller = self.automaton.compact.len() <= self.chart.compact.len() + CHART_CODE;
        match self.fastest_machine() {
            automaton @ (Machine::Finite | Machine::Pushdown) if is_smaller => automaton,
            _ => Machine::Chart,
        }
    }
}

/// What a start runs on, to follow "runs on".
impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FiniteAutomaton => {
                f.write_str("a finite automaton, in linear time and with no scratch")
            }
            Self::PushdownAutomaton => f.write_str("a pushdown automaton, in linear time"),
            Self::Chart(reason) => write!(
                f,
                "the CYK chart, which remembers its steps and takes cubic time at worst. \
                It has no automaton because {reason}"
            ),
        }
    }
}

pub(super) fn engines(automaton: &Automaton, chart: &Chart, outline: &Outline) -> Vec<Engine> {
    let rule =
        |symbol: u32| Some(&*outline.rules.get(chart.origins[symbol as usize].index())?.name);
    let engine = |entry: &Result<u32, _>| match *entry {
        Ok(first) if automaton.uses_stack(first) => Engine::PushdownAutomaton,
        Ok(_) => Engine::FiniteAutomaton,
        Err(obstacle) => Engine::Chart(Obstacle::describe(obstacle, rule)),
    };
    automaton.entries.iter().map(engine).collect()
}

/// The bytes of stack that `recognize` uses as its scratch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stack {
    pub hosted: usize,
    pub bare_metal: usize,
}

impl Stack {
    /// With an operating system: room for a few dozen columns, each with an entry for a few of the
    /// symbols. The least takes no time to clear, and the most suits any thread's stack.
    const HOSTED_PER_SYMBOL: usize = 512;
    const HOSTED: RangeInclusive<usize> = 16 << 10..=64 << 10;
    /// Without one: room for a few columns, in what a small microcontroller can spare.
    const BARE_PER_SYMBOL: usize = 16;
    const BARE: RangeInclusive<usize> = 2 << 10..=6 << 10;
    /// Sizes are rounded so that grammars share the code that lends them.
    const BARE_STEP: usize = 512;

    pub(super) fn for_symbols(symbols: usize) -> Self {
        let hosted = (symbols * Self::HOSTED_PER_SYMBOL).next_power_of_two();
        let bare_metal = (Self::BARE.start() + symbols * Self::BARE_PER_SYMBOL)
            .next_multiple_of(Self::BARE_STEP);
        Self {
            hosted: hosted.clamp(*Self::HOSTED.start(), *Self::HOSTED.end()),
            bare_metal: bare_metal.min(*Self::BARE.end()),
        }
    }
}
