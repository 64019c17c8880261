//! Takes a step that the cache does not know, with the narrow step, and stores what it did.

use super::items::{self, ChartChange, State, WRITTEN_ENTRY};
use super::window::{Tracked, absolute, relative};
use crate::engine::cache::{Cache, Handle, StepSize, Transition, write_key};
use crate::engine::chart::Chart;
use crate::engine::chart::entry::{Column, Short, ShortEntry};
use crate::engine::chart::fast::narrow::{COLUMNS, Narrow, Window};
use crate::engine::chart::stack::Stack;
use grammar_tables::Class;

/// The relative form of the top column.
const TOP: u32 = 1 << (COLUMNS - 1);

/// What the step from `state` on `next` does, and the work of taking it. `None` if it cannot be stored.
#[cold]
pub(super) fn work_out(
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    state: Handle,
    stack: &[u32],
    next: Class,
    (slots, spare): (&mut [u32], &mut [u32]),
) -> Option<(Transition, usize)> {
    cache.pay_for_miss()?;
    let window = &stack[stack.len().saturating_sub(COLUMNS)..];
    let known = if window.is_empty() { 0 } else { State::read(cache, state).shapes.len() };
    let mut miss = Miss { chart, cache, window, state, next };
    let Taken { transition, lowest_read, work } = match next {
        _ if window.is_empty() => miss.first_step(spare)?,
        Class::END => miss.last_step(slots, spare)?,
        _ => miss.step(slots, spare)?,
    };
    let read = window[lowest_read..].iter().rev().copied().enumerate();
    cache.remember(state, next.index(), read.skip(known), transition);
    Some((transition, work))
}

struct Miss<'a, 'c> {
    chart: &'a Chart<'a>,
    cache: &'a mut Cache<'c>,
    /// The shapes at the top of the stack, lowest first. Columns are numbered as they lie here.
    window: &'a [u32],
    state: Handle,
    next: Class,
}

struct Taken {
    transition: Transition,
    lowest_read: usize,
    work: usize,
}

/// What a step does to the window.
struct Plan<'a> {
    /// The new column's entries, and the due ones.
    column: &'a [Short],
    due: &'a [Short],
    /// An old column that is equal to the new one, and stands in for it.
    equal: Option<Column>,
    lowest_read: usize,
    /// The columns from there up at which nothing starts any more.
    dead: u32,
}

impl Plan<'_> {
    /// The relative form of `starts`, for an entry above `count` of the columns that are left.
    fn relative(&self, starts: u32, count: usize) -> u32 {
        relative(close_gaps(starts, self.dead), count)
    }
}

impl Miss<'_, '_> {
    fn first_step(&mut self, spare: &mut [u32]) -> Option<Taken> {
        let Self { chart, next, .. } = *self;
        let transition = if next == Class::END && chart.start_is_nullable {
            Transition::State(self.state)
        } else if !chart.tables.filters.begins(next).contains(chart.start.0) {
            Transition::Dead
        } else {
            let (shapes, due) =
                ([items::intern_shape(chart, self.cache, &[])?.0], core::iter::empty());
            let state = State::intern(chart, self.cache, &shapes, Some((next, TOP)), due, spare)?;
            ChartChange::intern(chart.tables, self.cache, state, [&[], &shapes], spare)?
        };
        Some(Taken { transition, lowest_read: 0, work: 0 })
    }

    /// At the end of the input, a transition to any state means that it is a sentence.
    fn last_step(&mut self, slots: &mut [u32], spare: &mut [u32]) -> Option<Taken> {
        let window = Tracked::new(self.cache, self.window, &State::read(self.cache, self.state));
        let step = Narrow { tables: self.chart.tables, window: &window, next: Class::END };
        let (starts, found) = step.starts_of(self.chart.start, slots, spare).ok()?;
        // The start symbol is found from wherever it can be, but only column 0 wants it.
        let is_first = |it: Column| starts & it.bit() != 0 && window.entries(it).is_empty();
        let is_sentence = (0..u32::BITS).map(Column).any(is_first);
        let transition = if is_sentence { Transition::State(self.state) } else { Transition::Dead };
        let lowest_read = window.lowest_read()?;
        self.cache.note_step(StepSize { words: found, found });
        Some(Taken { transition, lowest_read, work: 0 })
    }

    fn step(&mut self, slots: &mut [u32], spare: &mut [u32]) -> Option<Taken> {
        let (tables, state) = (self.chart.tables, State::read(self.cache, self.state));
        let window = Tracked::new(self.cache, self.window, &state);
        let (drafting, spare) = spare.split_at_mut(spare.len() / 2);
        let step = Narrow { tables, window: &window, next: self.next };
        let draft = step.draft(0, slots, drafting).ok()?;
        let [column, due] = draft.entries(drafting).map(|it| it.as_short());

        // The plain step holds what it has found, the old due entries, the draft and a header at once.
        let (found, entries) = (draft.column.start, state.due.len() + 1 + column.len() + due.len());
        let words = found + WRITTEN_ENTRY * entries + Stack::column_header(tables);
        let mut plan = None;
        if !draft.is_empty() {
            let mut higher = (draft.kept_by_column..draft.kept_by_due).map(|it| Column(it as u32));
            let equal = higher.find(|&old| !column.is_empty() && is_equal(&window, old, column));
            let starts = column.iter().chain(due).fold(0, |all, entry| all | entry.starts());
            let live = starts | equal.map_or(0, Column::bit);
            let dead = dead_columns(&window, self.window.len(), live)?;
            plan = Some(Plan { column, due, equal, lowest_read: window.lowest_read()?, dead });
        }
        let lowest_read = window.lowest_read()?;
        self.cache.note_step(StepSize { words, found });
        let transition = plan.map_or(Some(Transition::Dead), |plan| self.store(&plan, spare))?;
        Some(Taken { transition, lowest_read, work: draft.work })
    }

    fn store(&mut self, plan: &Plan<'_>, spare: &mut [u32]) -> Option<Transition> {
        // The window after the step. What lies under the lowest column that was read is left out.
        let (mut shapes, mut count) = ([0; COLUMNS + 1], plan.lowest_read);
        for column in (plan.lowest_read..self.window.len()).filter(|it| plan.dead >> it & 1 == 0) {
            shapes[count] = self.moved_down(column, count, plan, spare)?.0;
            count += 1;
        }
        let mut here = plan.equal.map(|column| plan.relative(column.bit(), count));
        if here.is_none() && !plan.column.is_empty() {
            let needs_lowest = plan.due.iter().any(|it| it.starts() & Column(0).bit() != 0);
            if count == COLUMNS && needs_lowest {
                // The new column would push that one out of the next step's window.
                return None;
            }
            let key = (plan.column.iter())
                .flat_map(|it| [it.want().0, it.parents().0, plan.relative(it.starts(), count)]);
            shapes[count] = items::intern_shape(self.chart, self.cache, write_key(spare, key)?)?.0;
            (count, here) = (count + 1, Some(TOP));
        }
        // A full window and one more column are one too many to shift by.
        let over = count.saturating_sub(COLUMNS);
        let due = (plan.due.iter())
            .map(|it| [it.parents().0, plan.relative(it.starts(), count - over) >> over]);
        let (old, new) = (&self.window[plan.lowest_read..], &shapes[plan.lowest_read..count]);
        let last = here.map(|start| (self.next, start));
        let state = State::intern(self.chart, self.cache, new, last, due, spare)?;
        ChartChange::intern(self.chart.tables, self.cache, state, [old, new], spare)
    }

    /// The shape of the column at `from`, once the dead ones under it have gone and it lies at `to`.
    fn moved_down(
        &mut self,
        from: usize,
        to: usize,
        plan: &Plan<'_>,
        spare: &mut [u32],
    ) -> Option<Handle> {
        let shape = Handle(self.window[from]);
        if from == to {
            return Some(shape);
        }
        let key = items::entries(self.cache, shape).iter().flat_map(|entry| {
            let starts = absolute(entry.starts(), from).expect("its starts have been read");
            [entry.want().0, entry.parents().0, plan.relative(starts, to)]
        });
        let key = write_key(spare, key)?;
        items::intern_shape(self.chart, self.cache, key)
    }
}

fn is_equal(window: &Tracked<'_>, old: Column, new: &[Short]) -> bool {
    let entries = window.entries(old);
    entries.len() == new.len()
        && entries.iter().zip(new).all(|(entry, new)| {
            (entry.want(), entry.parents()) == (new.want(), new.parents())
                && window.starts(old, entry) == new.starts()
        })
}

/// The columns of the window that are dead, given the `starts` of the new entries.
fn dead_columns(window: &Tracked<'_>, count: usize, mut starts: u32) -> Option<u32> {
    // Leo's shortcut can leave every start under all that has been read, and the step still
    // depends on there being a column to stop at.
    window.mark_read(Column::highest(0, starts));
    let mut dead = 0;
    for column in (window.lowest_read()?..count).rev().map(|column| Column(column as u32)) {
        if starts & column.bit() == 0 {
            dead |= column.bit();
        } else if column.index() > window.lowest_read()? {
            starts = window
                .entries(column)
                .iter()
                .fold(starts, |all, it| all | window.starts(column, it));
        }
    }
    Some(dead)
}

/// `starts`, once the `dead` columns have been taken out from under them.
fn close_gaps(mut starts: u32, mut dead: u32) -> u32 {
    debug_assert_eq!(starts & dead, 0);
    while dead != 0 {
        let gap = Column::highest(0, dead).bit();
        starts = starts & (gap - 1) | (starts & !(gap - 1)) >> 1;
        dead ^= gap;
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closing_gaps_moves_only_the_columns_above_them() {
        assert_eq!(close_gaps(0b1001_0001, 0b0110_0010), 0b1_1001);
        assert_eq!(close_gaps(1 << 31 | 1, 1 << 30), 1 << 30 | 1);
    }

    #[test]
    fn starts_under_the_window_are_noticed() {
        assert_eq!(absolute(relative(0b101, 3), 3), Some(0b101));
        assert_eq!(absolute(relative(0b101, 3), 32), Some(0b101 << 29));
        assert_eq!(absolute(relative(0b101, 3), 2), None);
    }
}
