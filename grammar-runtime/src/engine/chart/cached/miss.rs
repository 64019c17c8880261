//! Takes a step that the cache does not know, with the narrow step, and stores what it did.

use super::records::{self, Change, State, WRITTEN_ENTRY};
use super::window::{Top, absolute, relative};
use super::{Cursor, split_desk};
use crate::engine::cache::{Cache, Handle, Link};
use crate::engine::chart::Chart;
use crate::engine::chart::entry::Column;
use crate::engine::chart::stepper::narrow::{self, COLUMNS, SHORT, Short, Window};
use crate::tables::Class;

/// What the step on `next` does, and the work of taking it. `None` if it cannot be stored.
#[cold]
pub(super) fn take_step(
    cursor: &mut Cursor,
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    desk: &mut [u32],
    next: Class,
) -> Option<(Link, usize)> {
    let (stack, spare) = split_desk(desk);
    let (slots, spare) = spare.split_at_mut_checked(chart.tables.symbols)?;
    cache.note_miss()?;
    if cursor.depth == 0 {
        let link = first_step(chart, cache, next, spare)?;
        cache.remember(cursor.state, next.index(), core::iter::empty(), link);
        return Some((link, 0));
    } else if !core::mem::replace(&mut cursor.are_slots_clear, true) {
        slots.fill(0);
    }
    let shapes = &stack[cursor.depth.saturating_sub(COLUMNS)..cursor.depth];
    let known = State::read(cache, cursor.state).shapes.len();
    let mut miss = Miss { chart, cache, shapes, state: cursor.state };
    let (link, lowest, work) = match next {
        Class::END => miss.end(slots, spare)?,
        _ => miss.step(next, slots, spare)?,
    };
    let read = shapes[lowest..].iter().rev().copied().enumerate().skip(known);
    cache.remember(cursor.state, next.index(), read, link);
    Some((link, work))
}

fn first_step(
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    next: Class,
    spare: &mut [u32],
) -> Option<Link> {
    if next == Class::END && chart.start_is_nullable {
        return Some(Link::State(cache.first_state()));
    } else if !chart.tables.filters.begins(next).contains(chart.start.0) {
        return Some(Link::Dead);
    }
    let shape = records::intern_shape(chart, cache, &[])?;
    let last = Some((next, relative(1, 1)));
    let state = State::intern(chart, cache, &[shape.0], last, core::iter::empty(), spare)?;
    let growth = records::written_size(chart.tables, cache, shape) as isize;
    Change { state, popped: 0, growth, pushed: &[shape.0] }.intern(cache, spare)
}

struct Miss<'a, 'c> {
    chart: &'a Chart<'a>,
    cache: &'a mut Cache<'c>,
    /// The window, lowest first.
    shapes: &'a [u32],
    state: Handle,
}

/// A step's link, the lowest column that it read, and its work.
type Taken = (Link, usize, usize);

/// The stack after a step.
struct Plan<'a> {
    /// The new column's entries, and the due ones, with their starts as columns of the window.
    column: &'a [Short],
    due: &'a [Short],
    /// An old column that is equal to the new one, and stands in for it.
    equal: Option<Column>,
    /// The lowest column that was read, and those from there up at which nothing starts any more.
    lowest: usize,
    dead: u32,
}

impl Miss<'_, '_> {
    /// At the end of the input, a link to any state means that it is a sentence.
    fn end(&mut self, slots: &mut [u32], spare: &mut [u32]) -> Option<Taken> {
        let top = Top::new(self.cache, self.shapes, &State::read(self.cache, self.state));
        let step = narrow::Step { tables: self.chart.tables, window: &top, next: Class::END };
        let (starts, found) = narrow::starts_of(&step, slots, spare, self.chart.start).ok()?;
        // The start symbol is found from wherever it can be, but only column 0 wants it.
        let is_first =
            |column: u32| starts >> column & 1 != 0 && top.entries(Column(column)).is_empty();
        let is_sentence = (0..u32::BITS).any(is_first);
        let lowest = top.lowest_read()?;
        self.cache.note_figures([found, found]);
        Some((if is_sentence { Link::State(self.state) } else { Link::Dead }, lowest, 0))
    }

    fn step(&mut self, next: Class, slots: &mut [u32], spare: &mut [u32]) -> Option<Taken> {
        let (tables, state) = (self.chart.tables, State::read(self.cache, self.state));
        let top = Top::new(self.cache, self.shapes, &state);
        let (drafting, spare) = spare.split_at_mut(spare.len() / 2);
        let draft =
            narrow::draft(&narrow::Step { tables, window: &top, next }, 0, slots, drafting).ok()?;
        let column: &[Short] = drafting[draft.at..][..draft.column].as_chunks().0;
        let due: &[Short] = drafting[draft.at..][draft.due.clone()].as_chunks().0;
        // The plain step holds the old due entries, the draft and a header all at once.
        let entries = state.due.len() + 1 + column.len() + due.len();
        let working = draft.at + WRITTEN_ENTRY * entries + self.chart.column_header();

        if draft.keeps == [0, 0] {
            let lowest = top.lowest_read()?;
            self.cache.note_figures([working, draft.at]);
            return Some((Link::Dead, lowest, draft.work));
        }
        let mut higher = (draft.keeps[0]..draft.keeps[1]).map(|column| Column(column as u32));
        let equal = higher.find(|&old| !column.is_empty() && is_equal(&top, old, column));
        let starts = column.iter().chain(due).fold(0, |all, entry| all | entry[SHORT - 1]);
        let dead = dead_columns(&top, self.shapes.len(), starts | equal.map_or(0, Column::bit))?;
        let plan = Plan { column, due, equal, lowest: top.lowest_read()?, dead };
        self.cache.note_figures([working, draft.at]);
        Some((self.store(&plan, next, spare)?, plan.lowest, draft.work))
    }

    fn store(&mut self, plan: &Plan<'_>, next: Class, spare: &mut [u32]) -> Option<Link> {
        let (mut shapes, mut count) = ([0; COLUMNS + 1], plan.lowest);
        let renumbered = |starts: u32, count: usize| relative(close_gaps(starts, plan.dead), count);
        for column in (plan.lowest..self.shapes.len()).filter(|column| plan.dead >> column & 1 == 0)
        {
            let mut shape = Handle(self.shapes[column]);
            if count < column {
                let entries = records::entries(self.cache, shape).iter();
                let key = entries.flat_map(|&[want, parents, starts]| {
                    let starts = absolute(starts, column).expect("its starts have been read");
                    [want, parents, renumbered(starts, count)]
                });
                let key = records::write(spare, key)?;
                shape = records::intern_shape(self.chart, self.cache, key)?;
            }
            (shapes[count], count) = (shape.0, count + 1);
        }
        let mut here = plan.equal.map(|column| renumbered(column.bit(), count));
        if here.is_none() && !plan.column.is_empty() {
            // The window would lose the lowest column that the next step may need.
            Some(())
                .filter(|()| count < COLUMNS || plan.due.iter().all(|it| it[SHORT - 1] & 1 == 0))?;
            let key =
                plan.column.iter().flat_map(|it| [it[0], it[1], renumbered(it[SHORT - 1], count)]);
            shapes[count] =
                records::intern_shape(self.chart, self.cache, records::write(spare, key)?)?.0;
            (count, here) = (count + 1, Some(relative(1, 1)));
        }
        // A full window and one more column are one too many to shift by.
        let over = count.saturating_sub(COLUMNS);
        let due =
            plan.due.iter().map(|it| [it[1], renumbered(it[SHORT - 1], count - over) >> over]);
        let (old, new) = (&self.shapes[plan.lowest..], &shapes[plan.lowest..count]);
        let state =
            State::intern(self.chart, self.cache, new, here.map(|it| (next, it)), due, spare)?;

        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (popped, pushed) = (&old[same..], &new[same..]);
        if popped.is_empty() && pushed.is_empty() {
            return Some(Link::State(state));
        }
        let size = |shapes: &[u32]| -> usize {
            shapes
                .iter()
                .map(|&it| records::written_size(self.chart.tables, self.cache, Handle(it)))
                .sum()
        };
        let growth = size(pushed) as isize - size(popped) as isize;
        Change { state, popped: popped.len(), growth, pushed }.intern(self.cache, spare)
    }
}

fn is_equal(top: &Top<'_>, old: Column, new: &[Short]) -> bool {
    let entries = top.entries(old);
    entries.len() == new.len()
        && entries
            .iter()
            .zip(new)
            .all(|(entry, new)| entry[..2] == new[..2] && top.starts(old, entry) == new[SHORT - 1])
}

/// The columns of the window that are dead, given the `starts` of the new entries.
fn dead_columns(top: &Top<'_>, count: usize, mut starts: u32) -> Option<u32> {
    // Leo's shortcut can leave every start under all that has been read.
    top.entries(Column::highest(0, starts));
    let mut dead = 0;
    for column in (top.lowest_read()?..count).rev().map(|column| Column(column as u32)) {
        if starts & column.bit() == 0 {
            dead |= column.bit();
        } else if column.index() > top.lowest_read()? {
            starts =
                top.entries(column).iter().fold(starts, |all, it| all | top.starts(column, it));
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
