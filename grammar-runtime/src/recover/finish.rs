//! The fewest symbols that make a sentence of an input that ends too soon.
//!
//! It is a shortest path through the chart, from what has been found to the start symbol. Completing an
//! entry is free, and beginning a rule costs the shortest derivation of what that wants next.

use super::symbols::{Guards, Mended};
use super::words::Word;
use crate::engine::{Budget, Chart, ChartView, Started};
use crate::error::GaveUp;
use crate::run::Job;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::{ChartTables, Class, Kind, Symbol};

/// The length of what has no derivation.
const NEVER: u64 = u64::MAX;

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
    let spellings =
        Spellings::new(tables, kinds.map(|it| job.pipeline.alphabet.class(it)), budget)?;
    let limit = budget.0 / 2;
    let wanted = job.with_trial(input.len(), limit, |mut trial| {
        for (index, symbol) in input.iter().enumerate() {
            guards.pass(&mut trial, index)?;
            trial.step(symbol.kind)?;
        }
        guards.pass(&mut trial, input.len())?;
        match trial.chart() {
            Some(chart) => path(&chart, tables, &spellings, start, &mut Budget(limit)),
            None => (spellings.length(start) != NEVER)
                .then(|| Budget(limit).filled(start, 1))
                .transpose(),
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
    /// The index of the trail that a cell was reached from, and what was inserted on the way.
    type Trail = Option<(u32, Option<Symbol>)>;
    /// No path leads to a later column, so the last is settled first.
    type Offer = (u32, Reverse<(u64, Symbol, Trail)>);

    let (mut offers, mut trails) = (BinaryHeap::<Offer>::new(), Vec::<Trail>::new());
    let offer =
        |offers: &mut BinaryHeap<Offer>, budget: &mut Budget, cell: Started, length, trail| {
            if offers.len() == offers.capacity() {
                budget.take((offers.len() + 1) * size_of::<Offer>())?;
                offers.try_reserve_exact(offers.len() + 1).map_err(|_| GaveUp::OutOfMemory)?;
            }
            offers.push((cell.0, Reverse((length, cell.1, trail))));
            Ok::<(), GaveUp>(())
        };
    // By symbol: the last column in which it was settled.
    let mut settled = budget.filled(u32::MAX, tables.symbols)?;
    chart.found().try_for_each(|cell| offer(&mut offers, budget, cell, 0, None))?;
    while let Some((column, Reverse((length, symbol, trail)))) = offers.pop() {
        if core::mem::replace(&mut settled[symbol.index()], column) == column {
            continue;
        } else if (column, symbol) == (0, start) {
            let (back, mut wanted) =
                (core::iter::successors(trail, |it| trails[it.0 as usize]), Vec::new());
            back.filter_map(|it| it.1).try_for_each(|it| budget.push(&mut wanted, it).map(drop))?;
            return Ok(Some(wanted));
        }
        let here = budget.push(&mut trails, trail)?;
        for parent in chart.completed_by((column, symbol)) {
            offer(&mut offers, budget, parent, length, Some((here, None)))?;
        }
        for pair in tables.pairs(symbol).filter(|it| chart.predicts(column, it.prediction)) {
            let length = length.saturating_add(spellings.length(pair.want));
            for (parent, _) in tables.parents(pair.parents).filter(|_| length != NEVER) {
                offer(
                    &mut offers,
                    budget,
                    (column, parent),
                    length,
                    Some((here, Some(pair.want))),
                )?;
            }
        }
    }
    Ok(None)
}

/// By symbol of the normal form: the length of its shortest derivation, and how that begins.
struct Spellings(Vec<(u64, Way)>);

#[derive(Clone, Copy)]
enum Way {
    Word(u32),
    Pair([Symbol; 2]),
}

impl Spellings {
    /// `words` are the classes of those, the cheapest first.
    fn new(
        tables: &ChartTables<'_>,
        words: impl Iterator<Item = Class>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut best = budget.filled((NEVER, Way::Word(0)), tables.symbols)?;
        for (index, class) in (0..).zip(words) {
            for (symbol, _) in tables.parents(tables.derivers(class)) {
                if best[symbol.index()].0 == NEVER {
                    best[symbol.index()] = (1, Way::Word(index));
                }
            }
        }
        // Long chains of symbols are numbered in order, up or down, so a few sweeps each way settle them.
        let (mut has_changed, mut goes_up) = (true, true);
        while core::mem::take(&mut has_changed) {
            for index in 0..tables.symbols {
                let left = Symbol(if goes_up { index } else { tables.symbols - 1 - index } as u32);
                for pair in tables.pairs(left) {
                    let length = best[left.index()].0.saturating_add(best[pair.want.index()].0);
                    for (parent, _) in tables.parents(pair.parents) {
                        if length < best[parent.index()].0 {
                            (best[parent.index()], has_changed) =
                                ((length, Way::Pair([left, pair.want])), true);
                        }
                    }
                }
            }
            goes_up = !goes_up;
        }
        Ok(Self(best))
    }

    fn length(&self, symbol: Symbol) -> u64 {
        self.0[symbol.index()].0
    }

    /// The words for `pending`, which has the last symbol first.
    fn spell(&self, mut pending: Vec<Symbol>, budget: &mut Budget) -> Result<Vec<usize>, GaveUp> {
        let length = pending.iter().fold(0_u64, |sum, &it| sum.saturating_add(self.length(it)));
        let mut words = Vec::new();
        budget.make_room(&mut words, length.try_into().unwrap_or(usize::MAX))?;
        while let Some(symbol) = pending.pop() {
            match self.0[symbol.index()].1 {
                Way::Word(word) => words.push(word as usize),
                Way::Pair([left, right]) => {
                    budget.make_room(&mut pending, 2)?;
                    pending.extend([right, left]);
                }
            }
        }
        Ok(words)
    }
}
