//! Builds the runtime's tables. Each file here writes what the runtime's `tables` file of the same
//! name reads, and the layouts are documented there.

mod alphabet;
mod automaton;
mod blob;
mod chart;
mod commands;
mod described;
mod filters;
mod loops;
mod trees;

use crate::analysis::advice::advice;
use crate::analysis::chart::Chart;
use crate::analysis::labels::Labels;
use crate::automaton::{Automaton, print};
use crate::check::Outline;
use crate::lexer::Alphabet;
use crate::limits::Limit;
use crate::normal::{self, bin, useless};
use crate::plain::{Grammar, Symbol};
pub use blob::Blob;
use grammar_runtime::__private::{CnfText, Program, TreeTables};
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;
use std::sync::OnceLock;
use trees::Purpose;

pub use grammar_runtime::__private::LAYOUT;

/// The tables of one grammar. The default ones are a stub's, which never runs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tables {
    pub alphabet: Blob,
    pub terminal_text: String,
    pub chart: Blob,
    pub automaton: Vec<u8>,
    pub forest: Blob,
    /// The tables for the preferred tree, if `keep` makes them other than the forest's.
    pub kept_tree: Option<Blob>,
    /// The tables for the tree that typed rules are evaluated on, if a start has a type.
    pub value_tree: Option<Blob>,
    pub fingerprint: u64,
    pub cnf_source: String,
    pub cnf_names: String,
    pub stack: Stack,
    /// By start: how it is recognised, with the `fast` feature.
    pub engines: Vec<Engine>,
    /// Sentences on what in the grammar is ambiguous, and which directive would settle it.
    pub advice: Vec<String>,
    leaked_text: OnceLock<&'static str>,
}

/// The bytes of stack that `recognize` uses as its scratch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stack {
    pub hosted: usize,
    pub bare_metal: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Engine {
    FiniteAutomaton,
    PushdownAutomaton,
    /// With the reason that there is no automaton.
    Chart(String),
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

pub(crate) fn build(plain: &Grammar, outline: &Outline) -> Result<(Tables, Alphabet), Limit> {
    let mut budget = Limit::Tables.budget();
    let mut useful = plain.clone();
    useless::remove(&mut useful);
    let mut labelled = useful.clone();
    let labels = Labels::add(&mut labelled, outline, &mut budget)?;
    let mut normal = normal::convert(labelled.clone())?;
    budget.spend(normal.printed_size() / 2)?;
    let alphabet = Alphabet::new(&normal, &mut budget)?;
    let mut chart = Chart::new(&normal, &alphabet, &mut budget)?;
    let automaton = Automaton::new(&chart);
    useful.terminals.clone_from(&normal.terminals);
    let (alphabet_bytes, terminal_text) = alphabet::write(&alphabet, &useful, &labels)?;
    let chart_bytes = chart::write(&mut chart, &mut budget)?;
    let cnf_names = chart.names(&normal).join("\n");
    let label_symbols: Vec<Symbol> = labels
        .all
        .iter()
        .map(|it| it.terminal)
        .chain(labels.verbatim)
        .map(Symbol::Terminal)
        .collect();
    normal.productions.retain(|it| !it.children.iter().any(|child| label_symbols.contains(child)));
    let advice = advice(&useful, &alphabet);
    // A tree's machine describes its own rejections, so it has the labels too.
    bin::split(&mut labelled);
    let mut trees =
        |grammar, purpose| trees::write(grammar, purpose, outline, &alphabet, &mut budget);
    let kept_tree = (!outline.kept.is_empty())
        .then(|| trees(labelled.clone(), Purpose::KeptTree))
        .transpose()?;
    let has_values = !outline.values.entries.is_empty();
    let value_tree = has_values.then(|| trees(labelled.clone(), Purpose::Values)).transpose()?;
    let forest = trees(labelled, Purpose::Forest)?;
    let mut hasher = DefaultHasher::new();
    [&alphabet_bytes, &chart_bytes, &forest]
        .into_iter()
        .chain(&kept_tree)
        .chain(&value_tree)
        .for_each(|it| it.compact.hash(&mut hasher));
    let tables = Tables {
        alphabet: alphabet_bytes,
        terminal_text,
        chart: chart_bytes,
        automaton: automaton::write(&automaton, &alphabet),
        forest,
        kept_tree,
        value_tree,
        fingerprint: hasher.finish(),
        cnf_source: normal.to_string(),
        cnf_names,
        stack: Stack::for_symbols(chart.binary.symbols.len()),
        engines: engines(&automaton, &chart, outline),
        advice,
        leaked_text: OnceLock::new(),
    };
    Ok((tables, alphabet))
}

fn engines(automaton: &Automaton, chart: &Chart, outline: &Outline) -> Vec<Engine> {
    let rule =
        |symbol: u32| Some(&*outline.rules.get(chart.origins[symbol as usize].index())?.name);
    let engine = |entry: &Result<u32, _>| match *entry {
        Ok(first) if automaton.uses_stack(first) => Engine::PushdownAutomaton,
        Ok(_) => Engine::FiniteAutomaton,
        Err(obstacle) => Engine::Chart(crate::automaton::Obstacle::describe(obstacle, rule)),
    };
    automaton.entries.iter().map(engine).collect()
}

/// The automaton of `plain`, a line for each node, for people who work on the compiler.
pub fn print_automaton(plain: &Grammar) -> Option<String> {
    let (normal, budget) = (normal::convert(plain.clone()).ok()?, &mut Limit::Tables.budget());
    let chart = Chart::new(&normal, &Alphabet::new(&normal, budget).ok()?, budget).ok()?;
    Some(print::print(&Automaton::new(&chart), &chart, &chart.names(&normal)))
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

    fn for_symbols(symbols: usize) -> Self {
        let hosted = (symbols * Self::HOSTED_PER_SYMBOL).next_power_of_two();
        let bare_metal = (Self::BARE.start() + symbols * Self::BARE_PER_SYMBOL)
            .next_multiple_of(Self::BARE_STEP);
        Self {
            hosted: hosted.clamp(*Self::HOSTED.start(), *Self::HOSTED.end()),
            bare_metal: bare_metal.min(*Self::BARE.end()),
        }
    }
}

/// Views for running a grammar without rustc, as the tests and the workbench do.
impl Tables {
    /// Errors outlive their grammar, so this leaks the terminals' text, once.
    pub fn program(&self) -> Program<'_> {
        let text = self.leaked_text.get_or_init(|| self.terminal_text.clone().leak());
        let (alphabet, chart) = (self.alphabet.encodings(), self.chart.encodings());
        Program::new(LAYOUT, alphabet, text, chart, &self.automaton, self.fingerprint)
    }

    pub fn forest_tables(&self) -> TreeTables<'_> {
        TreeTables::new(LAYOUT, self.forest.encodings())
    }

    pub fn tree_tables(&self) -> TreeTables<'_> {
        TreeTables::new(LAYOUT, self.kept_tree.as_ref().unwrap_or(&self.forest).encodings())
    }

    pub fn cnf_text(&self) -> CnfText<'_> {
        CnfText { source: &self.cnf_source, names: &self.cnf_names }
    }
}
