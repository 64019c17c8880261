//! Builds the runtime's tables. Their layouts are documented on the types that read them.

mod alphabet;
pub(crate) mod binary;
pub(crate) mod blob;
pub(crate) mod chart;
mod filters;
mod forest;
mod lexer;
mod nfa;
mod partition;
mod sets;

use crate::automaton;
use crate::check::Outline;
use crate::limits::Limit;
use crate::normal::{self, useless};
use crate::plain::Grammar;
use alphabet::Alphabet;
pub use blob::Blob;
use chart::Chart;
use grammar_runtime::__private::{CnfText, ForestTables, Program};
use std::sync::OnceLock;

pub use grammar_runtime::__private::LAYOUT;

/// The tables of one grammar. The default ones are a stub's, which never runs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tables {
    pub alphabet: Blob,
    pub terminal_text: String,
    pub chart: Blob,
    pub automaton: Vec<u8>,
    pub forest: Vec<u8>,
    pub cnf_source: String,
    pub cnf_names: String,
    pub stack: Stack,
    /// By start: how it is recognised, with the `fast` feature.
    pub engines: Vec<Engine>,
    leaked_text: OnceLock<&'static str>,
}

/// The bytes of stack that `recognize` uses as its scratch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stack {
    pub hosted: usize,
    pub bare_metal: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    FiniteAutomaton,
    PushdownAutomaton,
    Chart,
}

pub(crate) fn build(plain: &Grammar, outline: &Outline) -> Result<Tables, Limit> {
    let mut budget = Limit::Tables.budget();
    let mut useful = plain.clone();
    useless::remove(&mut useful);
    let normal = normal::convert(useful.clone())?;
    budget.spend(normal.printed_size() / 2)?;
    let alphabet = Alphabet::new(&normal, &mut budget)?;
    let mut chart = Chart::new(&normal, &alphabet, &mut budget)?;
    let (automaton, engines) = automaton::build(&chart, &alphabet.byte_classes());
    let (alphabet_bytes, terminal_text) = alphabet.write(&normal)?;
    Ok(Tables {
        alphabet: alphabet_bytes,
        terminal_text,
        chart: chart.write(&mut budget)?,
        automaton,
        forest: forest::write(useful, outline, &alphabet, &mut budget)?,
        cnf_source: normal.to_string(),
        cnf_names: chart.names(&normal),
        stack: Stack::for_symbols(chart.binary.symbols.len()),
        engines,
        leaked_text: OnceLock::new(),
    })
}

impl Stack {
    /// A word for each symbol is the fixed cost, and columns grow with the grammar too.
    fn for_symbols(symbols: usize) -> Self {
        let hosted = (symbols * 512).next_power_of_two().clamp(16 << 10, 64 << 10);
        Self { hosted, bare_metal: (2048 + symbols * 16).next_multiple_of(512).min(6 << 10) }
    }
}

/// Views for running a grammar without rustc, as the tests and the workbench do.
impl Tables {
    /// Errors outlive their grammar, so this leaks the terminals' text, once.
    pub fn program(&self) -> Program<'_> {
        let text = self.leaked_text.get_or_init(|| self.terminal_text.clone().leak());
        let [alphabet, chart] = [&self.alphabet, &self.chart].map(|it| [&it.wide[..], &it.compact]);
        Program::new(LAYOUT, alphabet, text, chart, &self.automaton)
    }

    pub fn forest_tables(&self) -> ForestTables<'_> {
        ForestTables::new(LAYOUT, &self.forest)
    }

    pub fn cnf_text(&self) -> CnfText<'_> {
        CnfText { source: &self.cnf_source, names: &self.cnf_names }
    }
}
