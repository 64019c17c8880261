//! The step where every set of starts is one word, as in most sentences and documents. It runs on
//! a stack of up to 32 columns, and for the cache on the top 32 of any stack.
//!
//! A row is then its symbol's slot. In a large grammar most tests fail unpredictably, so each loop
//! gathers its outcomes as bits, with no branch, and then visits only those that passed.

use crate::engine::chart::cyk::Recurrence;
use crate::engine::chart::draft::Drafted;
use crate::engine::chart::entry::{Column, Short, ShortEntry, short};
use crate::engine::chart::stack::Columns;
use crate::engine::{Full, tail};
use grammar_tables::{BitRow, ChartTables, Class, Pair, Parents, Prediction, Symbol, has_bit};

pub const COLUMNS: usize = u32::BITS as usize;
/// How many outcomes are gathered at a time: the bits of a `u64`.
const BATCH: usize = 64;
const SHORT_WORDS: usize = size_of::<Short>() / size_of::<u32>();

/// Whether the step can read all of these columns.
pub fn fits(columns: Columns<'_>) -> bool {
    columns.count().index() <= COLUMNS
}

/// The columns that a step reads.
pub(in crate::engine::chart) trait Window {
    type Entry: ShortEntry;

    fn entries(&self, column: Column) -> &[Self::Entry];

    /// The columns at which an entry of `column` starts.
    fn starts(&self, column: Column, entry: &Self::Entry) -> u32;

    fn predictions(&self, column: Column) -> &[u32];

    /// The parents that the last symbol completes by itself, each with their starts.
    fn due(&self) -> impl Iterator<Item = (Parents, u32)>;
}

impl Window for Recurrence<'_> {
    type Entry = Short;

    fn entries(&self, column: Column) -> &[Short] {
        self.columns.entries(column).as_short()
    }

    fn starts(&self, _: Column, entry: &Short) -> u32 {
        entry.starts()
    }

    fn predictions(&self, column: Column) -> &[u32] {
        self.columns.predictions(column)
    }

    fn due(&self) -> impl Iterator<Item = (Parents, u32)> {
        let last = self.here.map(|here| (self.tables.derivers(self.last), here.bit()));
        let entries = self.columns.due().as_short().iter();
        last.into_iter().chain(entries.map(|entry| (entry.parents(), entry.starts())))
    }
}

/// The recurrence on a window.
pub(in crate::engine::chart) struct Narrow<'a, W> {
    pub tables: &'a ChartTables<'a>,
    pub window: &'a W,
    pub next: Class,
}

impl<'a> Narrow<'a, Recurrence<'a>> {
    pub fn of(step: &'a Recurrence<'a>) -> Self {
        debug_assert!(fits(step.columns));
        Self { tables: step.tables, window: step, next: step.next }
    }
}

impl<W: Window> Narrow<'_, W> {
    /// Takes the step in `spare`, leaving a `gap` before the entries for their column's header.
    pub fn draft(&self, gap: usize, slots: &mut [u32], spare: &mut [u32]) -> Result<Drafted, Full> {
        let mut found = Found::new(slots, spare);
        let completed = found.complete(self);
        let Found { count, work, .. } = found;
        let before_entries = count + 1 + gap;
        let drafted = match (completed, spare.split_at_mut_checked(before_entries)) {
            (Ok(()), Some((list, room))) => extend(self, slots, &list[..count], room),
            _ => Err(Full),
        };
        clear(slots, &spare[..count]);
        drafted.map(|it| Drafted { work: work + it.work, ..it.moved(before_entries) })
    }

    /// The columns from which `symbol` is found, and the words of `spare` that it took to find out.
    pub fn starts_of(
        &self,
        symbol: Symbol,
        slots: &mut [u32],
        spare: &mut [u32],
    ) -> Result<(u32, usize), Full> {
        let mut found = Found::new(slots, spare);
        let (completed, count) = (found.complete(self), found.count);
        let starts = slots[symbol.index()];
        clear(slots, &spare[..count]);
        completed.map(|()| (starts, count + 1))
    }
}

fn clear(slots: &mut [u32], symbols: &[u32]) {
    symbols.iter().for_each(|&symbol| slots[symbol as usize] = 0);
}

/// The items of a batch for which `test` gives 1.
#[inline(always)]
fn passing<T>(batch: &[T], test: impl Fn(&T) -> u32) -> Passing<'_, T> {
    Passing { batch, bits: batch.iter().rfold(0, |bits, item| 2 * bits + u64::from(test(item))) }
}

struct Passing<'a, T> {
    batch: &'a [T],
    bits: u64,
}

impl<'a, T> Iterator for Passing<'a, T> {
    type Item = &'a T;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a T> {
        let item = self.batch.get(self.bits.trailing_zeros() as usize)?;
        self.bits &= self.bits - 1;
        Some(item)
    }
}

/// The symbols that have a row, listed so that their slots can be cleared.
struct Found<'a> {
    slots: &'a mut [u32],
    list: &'a mut [u32],
    count: usize,
    to_visit: u32,
    work: usize,
}

impl<'a> Found<'a> {
    fn new(slots: &'a mut [u32], list: &'a mut [u32]) -> Self {
        Self { slots, list, count: 0, to_visit: 0, work: 0 }
    }

    #[inline(always)]
    fn complete(&mut self, step: &Narrow<'_, impl Window>) -> Result<(), Full> {
        let Narrow { tables, window, next } = *step;
        let follows = tables.filters.follows(next);
        window
            .due()
            .try_for_each(|(parents, starts)| self.add(tables, follows, parents, starts))?;
        while self.to_visit != 0 {
            let column = Column::highest(0, self.to_visit);
            let entries = window.entries(column);
            self.to_visit ^= column.bit();
            self.work += entries.len();
            for batch in entries.chunks(BATCH) {
                for entry in
                    passing(batch, |entry| self.slots[entry.want().index()] >> column.0 & 1)
                {
                    self.add(tables, follows, entry.parents(), window.starts(column, entry))?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add(
        &mut self,
        tables: &ChartTables<'_>,
        follows: BitRow<'_>,
        parents: Parents,
        starts: u32,
    ) -> Result<(), Full> {
        let parents = tables.parents(parents);
        self.work += parents.len();
        for (parent, follow) in parents {
            let starts = starts & follows.bit(follow).wrapping_neg();
            let slot = &mut self.slots[parent.index()];
            *self.list.get_mut(self.count).ok_or(Full)? = parent.0;
            self.count += usize::from((*slot == 0) & (starts != 0));
            *slot |= starts;
            self.to_visit |= if parent.index() < tables.wanted { starts } else { 0 };
        }
        Ok(())
    }
}

/// Drafts the column's entries from the front of `room`, and the due ones from its back.
#[inline(never)]
fn extend(
    step: &Narrow<'_, impl Window>,
    slots: &[u32],
    found: &[u32],
    room: &mut [u32],
) -> Result<Drafted, Full> {
    let Narrow { tables, window, next } = *step;
    let (begins, opens) = (tables.filters.begins(next), tables.opens(next));
    let shorts: &mut [Short] = room.as_chunks_mut().0;
    let (mut front, mut back, mut work) = (0, shorts.len(), 0);
    let (mut column_starts, mut due_starts) = (0_u32, 0_u32);
    for &left in found {
        let (pairs, found_from) = (tables.packed_pairs(Symbol(left)), slots[left as usize]);
        let (lowest, others) = (found_from.trailing_zeros(), found_from & (found_from - 1));
        let lowest_predictions = window.predictions(Column(lowest));
        work += pairs.len();
        for batch in pairs.chunks(BATCH) {
            for pair in passing(batch, |pair| begins.bit(Pair::unpack(pair).want.0)) {
                let pair = Pair::unpack(pair);
                let mut starts = predicts(lowest_predictions, pair.prediction) << lowest;
                let mut rest = others;
                work += 1;
                while rest != 0 {
                    let column = Column(rest.trailing_zeros());
                    starts |= predicts(window.predictions(column), pair.prediction) << column.0;
                    rest &= rest - 1;
                    work += 1;
                }
                // It is written even if it has no starts, and then written over.
                let mut entry = short(pair.want, pair.parents, starts);
                if front == back {
                    return Err(Full);
                } else if !opens.contains(pair.want.0) {
                    shorts[back - 1] = entry;
                    back -= usize::from(starts != 0);
                    due_starts |= starts;
                    continue;
                }
                if pair.is_tail & starts.is_power_of_two() {
                    let start = Column(starts.trailing_zeros());
                    if let Some(above) = shortcut(step, pair.parents, start, &mut work) {
                        entry = short(pair.want, above.parents(), window.starts(start, above));
                    }
                }
                shorts[front] = entry;
                front += usize::from(starts != 0);
                column_starts |= entry.starts();
            }
        }
    }
    let kept_by = |starts: u32| COLUMNS - starts.leading_zeros() as usize;
    Ok(Drafted {
        column: 0..front * SHORT_WORDS,
        due: back * SHORT_WORDS..shorts.len() * SHORT_WORDS,
        kept_by_column: kept_by(column_starts),
        kept_by_due: kept_by(due_starts),
        peak: (front + 1 + shorts.len() - back) * SHORT_WORDS,
        work,
    })
}

/// The entry of `start` that can stand for one that makes `parents` from there.
fn shortcut<'a, W: Window>(
    step: &Narrow<'a, W>,
    parents: Parents,
    start: Column,
    work: &mut usize,
) -> Option<&'a W::Entry> {
    let (tables, window) = (step.tables, step.window);
    let (entries, predictions) = (window.entries(start), window.predictions(start));
    let begins_a_rule = |parent: Symbol| {
        *work += tables.pairs(parent).len() + entries.len();
        tables.pairs(parent).any(|pair| has_bit(predictions, pair.prediction.0))
    };
    let waiting_for = |parent: Symbol| entries.iter().filter(move |entry| entry.want() == parent);
    tail::sole_completion(tables.parents(parents).map(|it| it.0), begins_a_rule, waiting_for)
}

/// 0 or 1.
#[inline(always)]
fn predicts(predictions: &[u32], prediction: Prediction) -> u32 {
    has_bit(predictions, prediction.0).into()
}
