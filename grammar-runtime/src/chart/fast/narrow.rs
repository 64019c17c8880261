//! The step for a stack whose every set of starts is one word, as in most sentences and documents.
//!
//! A row is then its symbol's slot. In a large grammar most tests fail unpredictably, so each loop
//! gathers its outcomes as bits, with no branch, and then visits only those that passed.

use crate::chart::cyk::Step;
use crate::chart::draft::Drafted;
use crate::chart::entry::{Column, Entry, Starts};
use crate::chart::tail;
use crate::machine::Full;
use crate::tables::{BitRow, ChartTables, Group, Pair, Parents, Symbol};

pub(super) const COLUMNS: usize = 32;
/// A large grammar has many pairs that could be tails, and in a low stack it costs less to let them
/// pile up than to look.
const LARGE_GRAMMAR: usize = 1024;
const LOW_STACK: usize = 16;

/// Want, parents, first word, number of words, and that one word.
type Short = [u32; SHORT];
const SHORT: usize = Entry::HEADER + 1;

/// The symbols that have a row, listed so that their slots can be cleared.
struct Found<'a> {
    slots: &'a mut [u32],
    list: &'a mut [u32],
    count: usize,
    to_visit: u32,
    visited: usize,
    work: usize,
}

pub(super) fn draft(
    step: &Step<'_>,
    slots: &mut [u32],
    spare: &mut [u32],
) -> Result<Drafted, Full> {
    let mut found = Found::new(slots, spare);
    let completed = found.complete(step);
    let Found { count, visited, work, .. } = found;
    // Leaves room to put a header before the entries without moving them up.
    let at = count + 1 + step.columns.header();
    let seeks_tails =
        step.tables.pair_count() < LARGE_GRAMMAR || step.columns.count().index() > LOW_STACK;
    let extend = if seeks_tails { extend::<true> } else { extend::<false> };
    let drafted = match (completed, spare.split_at_mut_checked(at)) {
        (Ok(()), Some((list, room))) => extend(step, slots, &list[..count], room).map(|it| {
            Drafted { at, reached: visited, work: work + it.work, peak: at + it.peak, ..it }
        }),
        _ => Err(Full),
    };
    clear(slots, &spare[..count]);
    drafted
}

/// Whether `start` spans all the input, and the words of `spare` that it took to find out.
pub(super) fn spans_everything(
    step: &Step<'_>,
    slots: &mut [u32],
    spare: &mut [u32],
    start: Symbol,
) -> Result<(bool, usize), Full> {
    let mut found = Found::new(slots, spare);
    let (completed, count) = (found.complete(step), found.count);
    let is_sentence = slots[start.index()] & 1 != 0;
    clear(slots, &spare[..count]);
    completed.map(|()| (is_sentence, count + 1))
}

#[inline]
fn clear(slots: &mut [u32], symbols: &[u32]) {
    symbols.iter().for_each(|&symbol| slots[symbol as usize] = 0);
}

/// The items, of at most 64, for which `test` gives 1.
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

impl<'a> Found<'a> {
    #[inline]
    fn new(slots: &'a mut [u32], list: &'a mut [u32]) -> Self {
        Self { slots, list, count: 0, to_visit: 0, visited: 0, work: 0 }
    }

    #[inline(always)]
    fn complete(&mut self, step: &Step<'_>) -> Result<(), Full> {
        let Step { tables, columns, .. } = step;
        let follows = tables.filters.follows(step.next);
        if let Some(here) = step.here {
            self.add(tables, follows, tables.derivers(step.last), here.bit())?;
        }
        for &[_, parents, _, _, starts] in columns.tip().0.as_chunks().0 {
            self.add(tables, follows, Parents(parents), starts)?;
        }
        // Column 0 has no entries.
        while self.to_visit > 1 {
            let column = Column::highest(0, self.to_visit);
            let entries: &[Short] = columns.entries(column).0.as_chunks().0;
            self.to_visit ^= column.bit();
            self.visited += 1;
            self.work += entries.len();
            for batch in entries.chunks(64) {
                for entry in passing(batch, |entry| self.slots[entry[0] as usize] >> column.0 & 1) {
                    self.add(tables, follows, Parents(entry[1]), entry[SHORT - 1])?;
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

#[inline(never)]
fn extend<const SEEKS_TAILS: bool>(
    step: &Step<'_>,
    slots: &[u32],
    found: &[u32],
    room: &mut [u32],
) -> Result<Drafted, Full> {
    let Step { tables, columns, .. } = step;
    let (begins, opens) = (tables.filters.begins(step.next), tables.opens(step.next));
    let (shorts, _) = room.as_chunks_mut::<SHORT>();
    let (mut front, mut back, mut named, mut work) = (0, shorts.len(), [0; 2], 0);
    for &left in found {
        let (pairs, found_from) = (tables.packed_pairs(Symbol(left)), slots[left as usize]);
        let lowest = found_from.trailing_zeros();
        let (lowest_groups, others) =
            (columns.groups(Column(lowest)), found_from & (found_from - 1));
        work += pairs.len();
        for batch in pairs.chunks(64) {
            for pair in passing(batch, |pair| begins.bit(Pair::unpack(pair).want.0)) {
                let pair = Pair::unpack(pair);
                let (mut starts, mut rest) = (holds(lowest_groups, pair.group) << lowest, others);
                while rest != 0 {
                    starts |= holds(columns.groups(Column(rest.trailing_zeros())), pair.group)
                        << rest.trailing_zeros();
                    rest &= rest - 1;
                    work += 1;
                }
                let mut entry = [pair.want.0, pair.parents.0, 0, 1, starts];
                if front == back {
                    return Err(Full);
                } else if !opens.contains(pair.want.0) {
                    shorts[back - 1] = entry;
                    back -= usize::from(starts != 0);
                    named[1] |= starts;
                    continue;
                }
                if SEEKS_TAILS
                    && pair.is_tail
                    && let Some(it) =
                        tail::shortcut(step, pair, Starts { first: 0, words: &[starts] })
                {
                    entry = [it.want.0, it.parents.0, 0, 1, it.starts.words[0]];
                }
                shorts[front] = entry;
                front += usize::from(starts != 0);
                named[0] |= entry[SHORT - 1];
            }
        }
    }
    Ok(Drafted {
        at: 0,
        column: front * SHORT,
        tip: back * SHORT..shorts.len() * SHORT,
        named: named.map(|starts| 32 - starts.leading_zeros() as usize),
        peak: (front + 1 + shorts.len() - back) * SHORT,
        work,
        reached: 0,
    })
}

#[inline(always)]
fn holds(groups: &[u32], group: Group) -> u32 {
    groups[group.index() / 32] >> (group.0 % 32) & 1
}
