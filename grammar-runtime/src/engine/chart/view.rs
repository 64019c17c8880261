//! What a chart has found and still wants, for those who would finish its input.

use super::Chart;
use super::entry::Column;
use super::stack::Columns;
use grammar_tables::{ChartTables, Parents, Prediction, Symbol};

/// A symbol, and the column where it starts. The first column is 0.
pub(crate) type Started = (u32, Symbol);

pub(crate) struct ChartView<'a> {
    chart: &'a Chart<'a>,
    columns: Columns<'a>,
}

impl Chart<'_> {
    /// `None` before any input.
    pub(crate) fn view<'a>(&'a self, memory: &'a [u32]) -> Option<ChartView<'a>> {
        self.last.map(|_| ChartView { chart: self, columns: self.stack.columns(memory) })
    }
}

fn started(
    tables: &ChartTables<'_>,
    parents: Parents,
    start: Column,
) -> impl Iterator<Item = Started> {
    tables.parents(parents).map(move |(parent, _)| (start.0, parent))
}

impl ChartView<'_> {
    /// What the last symbol is, and what it is sure to complete.
    pub fn found(&self) -> impl Iterator<Item = Started> {
        let Chart { tables, last, here, .. } = *self.chart;
        let own = last.zip(here).map(|(last, here)| (tables.derivers(last), here));
        let due = self
            .columns
            .due()
            .flat_map(|entry| entry.starts.iter().map(move |it| (entry.parents, it)));
        own.into_iter().chain(due).flat_map(move |(parents, start)| started(tables, parents, start))
    }

    /// What finding this completes.
    pub fn completed_by(&self, (column, symbol): Started) -> impl Iterator<Item = Started> {
        let (tables, entries) = (self.chart.tables, self.columns.entries(Column(column)));
        let waiting = entries.filter(move |entry| entry.want == symbol);
        waiting.flat_map(move |entry| {
            entry.starts.iter().flat_map(move |it| started(tables, entry.parents, it))
        })
    }

    /// For each entry: what it would make, and how many more starts than one it has.
    pub fn rivals(&self) -> impl Iterator<Item = (Symbol, usize)> {
        let entries = (0..self.columns.count().0).flat_map(|it| self.columns.entries(Column(it)));
        entries.chain(self.columns.due()).flat_map(|entry| {
            let count = entry.starts.iter().count().saturating_sub(1);
            self.chart.tables.parents(entry.parents).map(move |(parent, _)| (parent, count))
        })
    }

    pub fn predicts(&self, column: u32, prediction: Prediction) -> bool {
        self.columns.predicts(Column(column), prediction)
    }
}
