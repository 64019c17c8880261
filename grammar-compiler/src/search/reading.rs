//! Finds a text for a row of samples that the grammar reads as just that row.

use crate::Built;
use grammar_spelling::{Cutter, Speller};
use grammar_tables::{ChartTables, Class, Parents, Symbol, has_bit};
use std::collections::HashSet;

/// A text that `built` accepts from `start`, and cuts into just the symbols of `row`.
pub(super) fn spell(
    speller: &Speller<'_>,
    row: &[u32],
    built: &Built,
    start: usize,
) -> Option<Vec<u8>> {
    let texts: Vec<Vec<u8>> =
        row.iter().map(|&it| speller.samples[it as usize].text.clone()).collect();
    let is_read_right = |text: &Vec<u8>| {
        let tokens = str::from_utf8(text).ok().and_then(|text| tokens(built, start, text));
        tokens.is_some_and(|tokens| tokens.iter().map(|it| it.as_bytes()).eq(&texts))
    };
    speller.joinings(&texts).find(|text| !built.plain.mode.is_lexed() || is_read_right(text))
}

/// The tokens of `text`, if `built` accepts that from `start`.
pub fn tokens<'a>(built: &Built, start: usize, text: &'a str) -> Option<Vec<&'a str>> {
    let (lexer, chart) = (built.tables.lexer_tables(), built.tables.chart_tables());
    let (mut cutter, mut parser) = (Cutter::new(lexer), Parser::new(&chart, start));
    let (alphabet, mut tokens) = (lexer.alphabet(), Vec::new());
    while let Some((kind, span)) = cutter.next(text, &|kind| parser.admits(alphabet.class(kind))) {
        parser.step(alphabet.class(kind));
        tokens.push(&text[span]);
    }
    (cutter.at == text.len() && parser.is_sentence).then_some(tokens)
}

/// A rule whose left child has been found from the column `start`.
struct Entry {
    want: Symbol,
    parents: Parents,
    start: usize,
}

struct Column {
    entries: Vec<Entry>,
    /// A bit for each prediction.
    predicted: Vec<u32>,
}

/// Earley's parser on the normal form, with nothing added. A contextual lexer needs one to ask.
struct Parser<'t> {
    tables: &'t ChartTables<'t>,
    start: Symbol,
    columns: Vec<Column>,
    wanted: HashSet<Symbol>,
    is_sentence: bool,
}

impl<'t> Parser<'t> {
    fn new(tables: &'t ChartTables<'t>, start: usize) -> Self {
        let (start, is_sentence) = tables.start(start);
        let mut parser =
            Self { tables, start, columns: Vec::new(), wanted: [start].into(), is_sentence };
        parser.add_column(Vec::new());
        parser
    }

    fn add_column(&mut self, entries: Vec<Entry>) {
        let mut predicted = vec![0; self.tables.prediction_words];
        self.wanted
            .iter()
            .for_each(|&want| self.tables.filters.predicts(want).add_to(&mut predicted));
        self.columns.push(Column { entries, predicted });
    }

    fn admits(&self, class: Class) -> bool {
        self.wanted.iter().any(|want| self.tables.filters.begins(class).contains(want.0))
    }

    fn step(&mut self, class: Class) {
        let tables = self.tables;
        let cells =
            |parents: Parents, start: usize| tables.parents(parents).map(move |it| (it.0, start));
        let mut pending: Vec<(Symbol, usize)> =
            cells(tables.derivers(class), self.columns.len() - 1).collect();
        let (mut found, mut entries) = (HashSet::new(), Vec::new());
        while let Some((symbol, start)) = pending.pop() {
            if found.insert((symbol, start)) {
                let column = &self.columns[start];
                let completed = column.entries.iter().filter(|entry| entry.want == symbol);
                pending.extend(completed.flat_map(|entry| cells(entry.parents, entry.start)));
                let begun =
                    tables.pairs(symbol).filter(|it| has_bit(&column.predicted, it.prediction.0));
                entries.extend(begun.map(|it| Entry { want: it.want, parents: it.parents, start }));
            }
        }
        self.is_sentence = found.contains(&(self.start, 0));
        self.wanted = entries.iter().map(|entry| entry.want).collect();
        self.add_column(entries);
    }
}
