//! Builds the tables. Most files here write what the file of the same name in `grammar-tables` reads,
//! and the layouts are documented there.

mod alphabet;
mod automaton;
mod blob;
mod chart;
mod filters;
mod lexer;
mod loops;
mod machine;
mod positions;
mod skips;
mod terminals;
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
use grammar_tables::{
    self as tables, AutomatonTables, ChartTables, CnfText, SkipTables, Terminals, TreeTables,
    ViewTables,
};
use std::sync::OnceLock;
use trees::Purpose;

pub use blob::Blob;
pub use grammar_tables::{LAYOUT, LexerTables};
pub use machine::{Engine, Machine, Stack};

/// The tables of one grammar. The default ones are a stub's, which never runs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tables {
    pub alphabet: Blob,
    pub lexer: Blob,
    /// For the user's own lexer.
    pub arms: Blob,
    pub terminals: Blob,
    pub terminal_text: String,
    pub chart: Blob,
    pub automaton: Blob,
    pub forest: Blob,
    /// The tables for the preferred tree, if `keep` makes them other than the forest's.
    pub kept_tree: Option<Blob>,
    /// The tables for the tree that typed rules are evaluated on, if a start has a type.
    pub value_tree: Option<Blob>,
    pub views: Blob,
    pub skips: [Blob; 2],
    /// By symbol of the chart: the nonterminal of the rule that it is a part of.
    pub symbol_rules: Vec<usize>,
    pub cnf_source: String,
    pub cnf_names: String,
    pub stack: Stack,
    /// By start: how it is recognised, with the `fast` feature.
    pub engines: Vec<Engine>,
    /// Sentences on what in the grammar is ambiguous, and which directive would settle it.
    pub advice: Vec<String>,
    leaked_text: OnceLock<&'static str>,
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
    let alphabet_bytes = alphabet::write(&alphabet);
    let (terminals, terminal_text) =
        terminals::write(&alphabet, [&useful, &labelled], &labels, outline, &mut budget)?;
    let chart_bytes = chart::write(&mut chart, &mut budget)?.with_fingerprint(&alphabet_bytes);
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
    let mut views = Blob::default();
    let mut trees = |grammar, purpose| {
        let (blob, own_views) = trees::write(grammar, purpose, outline, &alphabet, &mut budget)?;
        views = own_views.unwrap_or_default();
        Ok::<_, Limit>(blob.with_fingerprint(&alphabet_bytes))
    };
    let kept_tree = (!outline.kept.is_empty())
        .then(|| trees(labelled.clone(), Purpose::KeptTree))
        .transpose()?;
    let has_values = !outline.values.entries.is_empty();
    let value_tree = has_values.then(|| trees(labelled.clone(), Purpose::Values)).transpose()?;
    let forest = trees(labelled, Purpose::Forest)?;
    let tables = Tables {
        alphabet: alphabet_bytes,
        lexer: lexer::write(&alphabet, &useful, &labels),
        arms: lexer::write_arms(&alphabet, &useful),
        terminals,
        terminal_text,
        automaton: automaton::write(
            &automaton,
            &alphabet,
            ChartTables::new(chart_bytes.view()).size(),
        ),
        chart: chart_bytes,
        forest,
        kept_tree,
        value_tree,
        views,
        skips: skips::write(&useful, &alphabet)?,
        symbol_rules: chart.rules(&normal),
        cnf_source: normal.to_string(),
        cnf_names,
        stack: Stack::for_symbols(chart.binary.symbols.len()),
        engines: machine::engines(&automaton, &chart, outline),
        advice,
        leaked_text: OnceLock::new(),
    };
    Ok((tables, alphabet))
}

/// The automaton of `plain`, a line for each node, for people who work on the compiler.
pub fn print_automaton(plain: &Grammar) -> Option<String> {
    let (normal, budget) = (normal::convert(plain.clone()).ok()?, &mut Limit::Tables.budget());
    let chart = Chart::new(&normal, &Alphabet::new(&normal, budget).ok()?, budget).ok()?;
    Some(print::print(&Automaton::new(&chart), &chart, &chart.names(&normal)))
}

/// Views for using a grammar without rustc, as the searches, the command and the tests do.
impl Tables {
    pub fn lexer_tables(&self) -> LexerTables<'_> {
        LexerTables::new(tables::Alphabet::new(self.alphabet.view()), self.lexer.view())
    }

    /// Errors outlive their grammar, so this leaks the terminals' text, once.
    pub fn terminal_tables(&self) -> Terminals<'_> {
        let text = self.leaked_text.get_or_init(|| self.terminal_text.clone().leak());
        Terminals::new(tables::Alphabet::new(self.alphabet.view()), self.terminals.view(), text)
    }

    pub fn chart_tables(&self) -> ChartTables<'_> {
        ChartTables::new(self.chart.view())
    }

    pub fn automaton_tables(&self) -> AutomatonTables<'_> {
        AutomatonTables::new(self.automaton.view())
    }

    pub fn forest_tables(&self) -> TreeTables<'_> {
        TreeTables::new(self.forest.view())
    }

    pub fn tree_tables(&self) -> TreeTables<'_> {
        TreeTables::new(self.kept_tree.as_ref().unwrap_or(&self.forest).view())
    }

    pub fn skip_tables(&self) -> SkipTables<'_> {
        SkipTables::new(self.skips[0].view(), self.skips[1].view())
    }

    pub fn view_tables(&self) -> ViewTables<'_> {
        ViewTables::new(self.views.view())
    }

    pub fn cnf_text(&self) -> CnfText<'_> {
        CnfText { source: &self.cnf_source, names: &self.cnf_names }
    }
}
