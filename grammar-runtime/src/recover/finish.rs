//! The fewest symbols that make a sentence of an input that ends too soon.
//!
//! It is a shortest path through the chart, from what has been found to the start symbol. Completing an
//! entry is free, and beginning a rule costs the shortest derivation of what that wants next.

use super::symbols::{Guards, Mended};
use super::words::Word;
use crate::engine::{Budget, Chart, ChartView, Started};
use crate::error::GaveUp;
use crate::run::Job;
use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_spelling::shortest::{self, NEVER, Side};
use grammar_tables::{ChartTables, Class, Kind, Symbol};

/// Indexes among `words` and then `guard_kinds`, or `None` if the grammar has no sentence.
pub(super) fn shortest(
    job: &Job<'_, (), Chart<'_>>,
    (input, guards): (&[Mended], &Guards),
    words: &[Word],
    guard_kinds: &[Kind],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, GaveUp> {
    let Chart { tables, start, .. } = job.pipeline.machine;
    let kinds = words.iter().map(|it| it.kind).chain(guard_kinds.iter().copied());
    let classes: Vec<Class> = kinds.map(|it| job.pipeline.alphabet.class(it)).collect();
    let (spellings, limit) = (Spellings::new(tables, &classes), budget.0 / 2);
    let wanted = job.with_trial(input.len(), limit, |mut trial| {
        for (index, symbol) in input.iter().enumerate() {
            guards.pass(&mut trial, index)?;
            trial.step(symbol.kind)?;
        }
        guards.pass(&mut trial, input.len())?;
        match trial.chart() {
            Some(chart) => path(&chart, tables, &spellings, start, &mut Budget(limit)),
            None => Ok((spellings.length(start) != NEVER).then(|| vec![start])),
        }
    })?;
    wanted.map(|symbols| spellings.spell(symbols, budget)).transpose()
}

/// The symbols that the shortest path wants, the last first.
fn path(
    chart: &ChartView<'_>,
    tables: &ChartTables<'_>,
    spellings: &Spellings,
    start: Symbol,
    budget: &mut Budget,
) -> Result<Option<Vec<Symbol>>, GaveUp> {
    /// What a cell was reached from, and what was inserted on the way.
    type Trail = Option<(Started, Option<Symbol>)>;
    type Offer = Reverse<(u64, Started, Trail)>;

    let mut offers: BinaryHeap<Offer> =
        chart.found().map(|cell| Reverse((0, cell, None))).collect();
    let (mut trails, mut most_offers) = (BTreeMap::<Started, Trail>::new(), 0);
    while let Some(Reverse((length, cell @ (column, symbol), trail))) = offers.pop() {
        if trails.contains_key(&cell) {
            continue;
        }
        budget.take_for_map_entry::<(Started, Trail)>(trails.len())?;
        trails.insert(cell, trail);
        if cell == (0, start) {
            let back = core::iter::successors(trail, |(before, _)| trails[before]);
            return Ok(Some(back.filter_map(|(_, wanted)| wanted).collect()));
        }
        offers.extend(
            chart.completed_by(cell).map(|parent| Reverse((length, parent, Some((cell, None))))),
        );
        for pair in tables.pairs(symbol).filter(|it| chart.predicts(column, it.prediction)) {
            let (length, trail) =
                (length.saturating_add(spellings.length(pair.want)), Some((cell, Some(pair.want))));
            if length != NEVER {
                let parents = tables.parents(pair.parents);
                offers
                    .extend(parents.map(|(parent, _)| Reverse((length, (column, parent), trail))));
            }
        }
        budget.take(offers.capacity().saturating_sub(most_offers) * size_of::<Offer>())?;
        most_offers = most_offers.max(offers.capacity());
    }
    Ok(None)
}

/// By symbol of the normal form: its shortest derivation, and the cheapest word that it is by itself.
struct Spellings {
    shortest: Vec<(u64, Side<Symbol>)>,
    words: Vec<Option<usize>>,
}

impl Spellings {
    fn new(tables: &ChartTables<'_>, all: &[Class]) -> Self {
        let (mut words, mut sides) = (vec![None; tables.symbols], vec![Vec::new(); tables.symbols]);
        for (index, &class) in all.iter().enumerate().rev() {
            tables
                .parents(tables.derivers(class))
                .for_each(|(symbol, _)| words[symbol.index()] = Some(index));
        }
        for left in (0..tables.symbols as u32).map(Symbol) {
            for pair in tables.pairs(left) {
                tables.parents(pair.parents).for_each(|(parent, _)| {
                    sides[parent.index()].push([Some(left), Some(pair.want)])
                });
            }
        }
        let shortest = shortest::derivations(&sides, |symbol| words[symbol].is_some());
        Self { shortest, words }
    }

    fn length(&self, symbol: Symbol) -> u64 {
        self.shortest[symbol.index()].0
    }

    /// The words for `pending`, which has the last symbol first.
    fn spell(&self, mut pending: Vec<Symbol>, budget: &mut Budget) -> Result<Vec<usize>, GaveUp> {
        let length = pending.iter().fold(0_u64, |sum, &it| sum.saturating_add(self.length(it)));
        let mut words = Vec::new();
        budget.make_room(&mut words, length.try_into().unwrap_or(usize::MAX))?;
        while let Some(symbol) = pending.pop() {
            match self.words[symbol.index()] {
                Some(word) => words.push(word),
                None => pending.extend(self.shortest[symbol.index()].1.into_iter().rev().flatten()),
            }
        }
        Ok(words)
    }
}
