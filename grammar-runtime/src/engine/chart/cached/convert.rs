//! Turns a chart into a stack of shapes and a state, and back.

use super::records::{self, State};
use super::{Cursor, split_desk};
use crate::engine::cache::{Cache, Handle};
use crate::engine::chart::Chart;
use crate::engine::chart::columns::{Columns, HEADER};
use crate::engine::chart::entry::{Column, Entry, Starts};
use crate::engine::chart::stack::Stack;
use crate::engine::{Full, Work};
use crate::tables::Parents;

/// `None` if some entry starts too far down, or the cache will not store what is needed.
pub(super) fn to_shapes(
    chart: &mut Chart<'_>,
    words: &mut [u32],
    cache: &mut Cache<'_>,
    desk: &mut [u32],
) -> Option<Cursor> {
    let Some(last) = chart.last else {
        return Some(Cursor::new(cache, cache.first_state(), 0, 0));
    };
    if !cache.has_credit() {
        return None;
    } else if !are_starts_near(chart, words) {
        // Dead columns may be what lies between. This is for the cache's sake, so it is not metered.
        chart.reclaim(words, &mut Work::new(u64::MAX, 0))?;
        are_starts_near(chart, words).then_some(())?;
    }
    let (columns, (stack, spare)) = (chart.stack.columns(words), split_desk(desk));
    let (shapes, count, mut size) = (stack.get_mut(..chart.stack.count)?, columns.count(), 0);
    for (column, slot) in (0..).map(Column).zip(&mut *shapes) {
        let entries = columns.entries(column);
        let key = entries.flat_map(|it| [it.want.0, it.parents.0, relative(it.starts, column)]);
        let shape = records::intern_shape(chart, cache, records::write(spare, key)?)?;
        size += records::written_size(chart.tables, cache, shape);
        *slot = shape.0;
    }
    let last = chart.here.map(|here| (last, relative_bit(here, count)));
    let due = columns.due().map(|entry| [entry.parents.0, relative(entry.starts, count)]);
    cache.note_figures([records::WRITTEN_ENTRY * due.clone().count(), 0]);
    let state = State::intern(chart, cache, shapes, last, due, spare)?;
    Some(Cursor::new(cache, state, shapes.len(), size))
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

/// Writes the chart out in `words`.
pub(super) fn to_chart(
    cursor: &Cursor,
    cache: &Cache<'_>,
    shapes: &[u32],
    chart: &mut Chart<'_>,
    words: &mut [u32],
) -> Result<(), Full> {
    if cursor.depth == 0 {
        return Ok(());
    }
    let (tables, count) = (chart.tables, cursor.depth);
    let mut stack = Stack::empty(tables, count, words)?;
    for (column, &shape) in shapes[..count].iter().enumerate() {
        let header = words.get_mut(stack.end..stack.end + stack.column_header()).ok_or(Full)?;
        let predictions = &records::predictions(cache, Handle(shape))[..tables.prediction_words];
        header[HEADER..].copy_from_slice(predictions);
        stack.end += header.len();
        for &entry in records::entries(cache, Handle(shape)) {
            stack.end += write_entry(&mut words[stack.end..], entry, column)?;
        }
        stack.close_column(words);
    }
    // Where no column wants the last symbol, the step does not look at it.
    let (mut last, mut here) = (crate::tables::Class::UNKNOWN, None);
    for &[parents, starts] in State::read(cache, cursor.state).due {
        match records::as_last_symbol(tables, Parents(parents)) {
            Some(class) => {
                (last, here) = (class, Some(Column(count as u32 - 1 - starts.leading_zeros())))
            }
            None => stack.end += write_entry(&mut words[stack.end..], [0, parents, starts], count)?,
        }
    }
    (chart.stack, chart.last, chart.here) = (stack, Some(last), here);
    Ok(())
}

/// Writes an entry that lies just above `count` columns, and returns its length.
fn write_entry(
    words: &mut [u32],
    [want, parents, relative]: records::StoredEntry,
    count: usize,
) -> Result<usize, Full> {
    let shifted = u64::from(relative) << (count % 32);
    let both = [shifted as u32, (shifted >> 32) as u32];
    let starts = match (count / 32).checked_sub(1) {
        Some(first) => Starts::trimmed(first, &both),
        None => Starts::trimmed(0, &both[1..]),
    };
    let entry = words.get_mut(..Entry::HEADER + starts.words.len()).ok_or(Full)?;
    let (header, body) = entry.split_at_mut(Entry::HEADER);
    header.copy_from_slice(&[want, parents, starts.first as u32, starts.words.len() as u32]);
    body.copy_from_slice(starts.words);
    Ok(entry.len())
}
