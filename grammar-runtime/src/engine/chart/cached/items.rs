//! How the chart's shapes, states and changes are laid out in the cache.
//!
//! A stored set of starts is *relative*: its highest bit is the column just under the one that
//! holds it, or for a due entry the top column.

use crate::engine::cache::{Cache, Change, Handle, Topic, Transition, write_key};
use crate::engine::chart::Chart;
use crate::engine::chart::entry::{Entry, ShortEntry};
use crate::engine::chart::stack::Stack;
use grammar_tables::{ChartTables, Class, Parents, Symbol, has_bit};

/// An entry of a shape: want, parents and relative starts.
pub(super) type StoredEntry = [u32; 3];

/// The most words that a stored entry takes in the chart, where its starts may straddle two.
pub(super) const WRITTEN_ENTRY: usize = Entry::HEADER + 2;

/// A shape's key is its entries, and its value is its predictions. Only column 0 has no entries.
pub(super) fn intern_shape(
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    key: &[u32],
) -> Option<Handle> {
    let (shape, is_new) = cache.intern(Topic::Shape, key, chart.tables.prediction_words)?;
    if is_new {
        let wants = key.as_chunks::<3>().0.iter().map(ShortEntry::want);
        for want in wants.chain(key.is_empty().then_some(chart.start)) {
            chart.tables.filters.predicts(want).add_to(cache.value_mut(shape));
        }
    }
    Some(shape)
}

pub(super) fn entries<'a>(cache: &'a Cache<'_>, shape: Handle) -> &'a [StoredEntry] {
    cache.contents().key(shape).as_chunks().0
}

pub(super) fn predictions<'a>(cache: &'a Cache<'_>, shape: Handle) -> &'a [u32] {
    cache.contents().value(shape)
}

/// The most words that these columns take in the chart, with their share of the directory.
pub(super) fn written_size(tables: &ChartTables<'_>, cache: &Cache<'_>, shapes: &[u32]) -> usize {
    let entry_count: usize = shapes.iter().map(|&it| entries(cache, Handle(it)).len()).sum();
    (2 + Stack::column_header(tables)) * shapes.len() + WRITTEN_ENTRY * entry_count
}

/// A state's key is the number of its shapes, those shapes, and its due entries.
pub(super) struct State<'a> {
    /// The top of the stack, down to the lowest start of a due entry.
    pub shapes: &'a [u32],
    /// The last symbol is among these, as the list of symbols that derive it. Their wants are not
    /// kept, since they have been met.
    pub due: &'a [[u32; 2]],
}

impl<'a> State<'a> {
    pub fn read(cache: &'a Cache<'_>, state: Handle) -> Self {
        let key = cache.contents().key(state);
        let (shapes, due) = key[1..].split_at(key[0] as usize);
        Self { shapes, due: due.as_chunks().0 }
    }

    /// The state of a stack that ends in `shapes`. `last` is the last symbol and its relative start,
    /// if it has one. The key is built in `spare`.
    pub fn intern(
        chart: &Chart<'_>,
        cache: &mut Cache<'_>,
        shapes: &[u32],
        last: Option<(Class, u32)>,
        due: impl Iterator<Item = [u32; 2]> + Clone,
        spare: &mut [u32],
    ) -> Option<Handle> {
        let last = match last {
            Some((class, start)) => {
                let shape = Handle(shapes[shapes.len() - 1 - start.leading_zeros() as usize]);
                let class = like_class(chart, cache, shape, class, spare)?;
                Some([chart.tables.derivers(class).0, start])
            }
            None => None,
        };
        let due = last.into_iter().chain(due);
        let starts = due.clone().fold(0, |all, [_, starts]| all | starts);
        let known = &shapes[shapes.len() - (u32::BITS - starts.trailing_zeros()) as usize..];
        let key =
            [known.len() as u32].into_iter().chain(known.iter().copied()).chain(due.flatten());
        let key = write_key(spare, key)?;
        Some(cache.intern(Topic::State, key, chart.tables.class_count())?.0)
    }
}

/// The first class that was seen to mean the same as `class` at a column of this shape. Without
/// this, each letter of a word would lead to a state of its own.
fn like_class(
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    shape: Handle,
    class: Class,
    spare: &mut [u32],
) -> Option<Class> {
    let (known, is_new) = cache.intern(Topic::Class, &[shape.0, class.0], 1)?;
    if is_new {
        // If its meaning cannot be stored, it stands for itself.
        cache.value_mut(known)[0] = class.0;
        cache.value_mut(known)[0] = first_with_meaning(chart, cache, shape, class, spare)?.0;
    }
    Some(Class(cache.value_mut(known)[0]))
}

/// A class's meaning at a column is the symbols that derive it and that are of use there.
fn first_with_meaning(
    chart: &Chart<'_>,
    cache: &mut Cache<'_>,
    shape: Handle,
    class: Class,
    spare: &mut [u32],
) -> Option<Class> {
    let tables = chart.tables;
    let (entries, predictions) = (entries(cache, shape), predictions(cache, shape));
    let matters = |&symbol: &Symbol| {
        symbol == chart.start
            || entries.iter().any(|entry| entry.want() == symbol)
            || tables.pairs(symbol).any(|it| has_bit(predictions, it.prediction.0))
    };
    let symbols = tables.parents(tables.derivers(class)).map(|(symbol, _)| symbol);
    let key =
        write_key(spare, [shape.0].into_iter().chain(symbols.filter(matters).map(|it| it.0)))?;
    let (meaning, is_new) = cache.intern(Topic::Meaning, key, 1)?;
    if is_new {
        cache.value_mut(meaning)[0] = class.0;
    }
    Some(Class(cache.value_mut(meaning)[0]))
}

/// The class that a due entry stands for, if it is the last symbol.
pub(super) fn as_last_symbol(tables: &ChartTables<'_>, parents: Parents) -> Option<Class> {
    (parents.index() < tables.class_count()).then_some(Class(parents.0))
}

/// What a step does to the stack of shapes. It is stored as these fields in order, with the number
/// of shapes before the shapes.
pub(super) struct ChartChange<'a> {
    pub popped: usize,
    /// In [written size](written_size).
    pub growth: isize,
    pub pushed: &'a [u32],
}

impl<'a> ChartChange<'a> {
    #[inline(always)]
    pub fn read(change: Change<'a>) -> Self {
        let (&[popped, growth, pushed], rest) =
            change.words.split_first_chunk().expect("a change is whole");
        let (popped, growth) = (popped as usize, growth.cast_signed() as isize);
        Self { popped, growth, pushed: &rest[..pushed as usize] }
    }

    /// The transition to `state` that replaces the shapes `old`, at the top, with `new`.
    pub fn intern(
        tables: &ChartTables<'_>,
        cache: &mut Cache<'_>,
        state: Handle,
        [old, new]: [&[u32]; 2],
        spare: &mut [u32],
    ) -> Option<Transition> {
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (popped, pushed) = (&old[same..], &new[same..]);
        if popped.is_empty() && pushed.is_empty() {
            return Some(Transition::State(state));
        }
        let size = |shapes: &[u32]| written_size(tables, cache, shapes) as isize;
        let head = [popped.len() as u32, (size(pushed) - size(popped)) as u32, pushed.len() as u32];
        cache.intern_change(state, head.into_iter().chain(pushed.iter().copied()), spare)
    }
}
