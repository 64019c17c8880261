//! Turns a chart into a stack of shapes and a state, and back.

use super::InCache;
use super::items::{self, State, WRITTEN_ENTRY};
use super::shapes::Shapes;
use crate::engine::cache::{Cache, Cursor, Handle, StepSize, write_key};
use crate::engine::chart::Chart;
use crate::engine::chart::entry::{Column, Entry, ShortEntry, Starts};
use crate::engine::chart::stack::{Columns, Stack};
use crate::engine::{Full, Work};
use grammar_tables::{Class, Parents, Symbol};

/// `None` if some entry starts too far down, or the cache will not store what is needed.
pub(super) fn to_shapes(
    chart: &mut Chart<'_>,
    words: &mut [u32],
    cache: &mut Cache<'_>,
    workspace: &mut [u32],
) -> Option<InCache> {
    let mut shapes = Shapes::default();
    let Some(last) = chart.last else {
        return Some(InCache { cursor: Cursor::new(cache, cache.first_state()), shapes });
    };
    if !cache.has_credit() {
        return None;
    } else if !are_starts_near(chart, words) {
        // Dead columns may be what lies between.
        chart.compact(words, &mut Work::unmetered())?;
        if !are_starts_near(chart, words) {
            return None;
        }
    }
    let (columns, (mut stack, spare)) =
        (chart.stack.columns(words), shapes.in_workspace(workspace));
    // A copy of the run may come back to the slots, and count on their being clear.
    let (count, spare) = (columns.count(), spare.get_mut(chart.tables.symbols..)?);
    for column in (0..count.0).map(Column) {
        let entries = columns.entries(column);
        let key = entries.flat_map(|it| [it.want.0, it.parents.0, relative(it.starts, column)]);
        let shape = items::intern_shape(chart, cache, write_key(spare, key)?)?;
        stack.push(chart.tables, cache, shape)?;
    }
    let last = chart.here.map(|here| (last, relative_bit(here, count)));
    let due = columns.due().map(|entry| [entry.parents.0, relative(entry.starts, count)]);
    cache.note_step(StepSize { words: WRITTEN_ENTRY * due.clone().count(), found: 0 });
    let state = State::intern(chart, cache, stack.all(), last, due, spare)?;
    Some(InCache { cursor: Cursor::new(cache, state), shapes })
}

/// Whether every set of starts has a relative form.
fn are_starts_near(chart: &Chart<'_>, words: &[u32]) -> bool {
    let columns: Columns<'_> = chart.stack.columns(words);
    let is_near = |start: Column, above: Column| above.0 - start.0 <= u32::BITS;
    let is_entry_near =
        |entry: Entry<'_>, above: Column| entry.starts.iter().take(1).all(|it| is_near(it, above));
    chart.here.is_none_or(|here| is_near(here, columns.count()))
        && columns.due().all(|entry| is_entry_near(entry, columns.count()))
        && (0..columns.count().0)
            .rev()
            .map(Column)
            .all(|column| columns.entries(column).all(|entry| is_entry_near(entry, column)))
}

fn relative_bit(start: Column, above: Column) -> u32 {
    1 << (u32::BITS - (above.0 - start.0))
}

fn relative(starts: Starts<'_>, above: Column) -> u32 {
    starts.iter().fold(0, |all, start| all | relative_bit(start, above))
}

/// The reverse of [`relative`].
fn absolute(relative: u32, above: usize, buffer: &mut [u32; 2]) -> Starts<'_> {
    Starts::of_two_words(above / 32, u64::from(relative) << (above % 32), buffer)
}

/// Writes the chart out in `words`.
pub(super) fn to_chart(
    cache: &Cache<'_>,
    state: Handle,
    shapes: &[u32],
    chart: &mut Chart<'_>,
    words: &mut [u32],
) -> Result<(), Full> {
    let (tables, count, buffer) = (chart.tables, shapes.len(), &mut [0; 2]);
    if count == 0 {
        return Ok(());
    }
    let mut stack = Stack::empty(tables, count, words)?;
    for (column, shape) in shapes.iter().copied().map(Handle).enumerate() {
        let predictions = &items::predictions(cache, shape)[..tables.prediction_words];
        stack.open_column(words)?.copy_from_slice(predictions);
        for entry in items::entries(cache, shape) {
            let starts = absolute(entry.starts(), column, buffer);
            stack.push_entry(
                words,
                Entry { want: entry.want(), parents: entry.parents(), starts },
            )?;
        }
        stack.close_column(words);
    }
    // Where no column wants the last symbol, the step does not look at it.
    let (mut last, mut here) = (Class::UNKNOWN, None);
    for &[parents, starts] in State::read(cache, state).due {
        let (parents, starts) = (Parents(parents), absolute(starts, count, buffer));
        match items::as_last_symbol(tables, parents) {
            Some(class) => (last, here) = (class, Some(starts.highest())),
            // Nothing reads the want of a due entry.
            None => stack.push_entry(words, Entry { want: Symbol(0), parents, starts })?,
        }
    }
    (chart.stack, chart.last, chart.here) = (stack, Some(last), here);
    Ok(())
}
