//! Writes a step's record: the new entries, and the cells that a tree could reach from them.

use super::Step;
use super::arena::At;
use super::objects::{Found, FoundWay};
use crate::engine::Full;
use crate::engine::derive::Derivations;
use crate::engine::derive::log::{LoggedEntry, Method, NO_PRODUCTION, RecordWriter, Way};
use core::ops::Range;
use grammar_tables::NONE;

/// Where in the arena a record is, and its slots.
type Written = (Range<usize>, Range<usize>);

/// The record of a step that some symbol follows. It also gives each new entry its index.
pub(super) fn of_new_entries(step: &Step<'_>) -> Result<Written, Full> {
    let mut recorder = Recorder::new(step)?;
    for (index, entry) in (0..).zip(step.entries(step.column(0))) {
        let (production, child) = (entry.production(), step.arena.get(entry.child()));
        let shown = match child {
            Some(_) if step.goal.hides(step.tables.parent(production)) => None,
            child => child,
        };
        // An index that is never used would only tell equal columns apart.
        entry.set_index(if shown.is_some() { index } else { 0 });
        let cell = shown.map_or(NONE, |cell| recorder.number(cell));
        recorder.record.push_entry(LoggedEntry { production, cell })?;
    }
    recorder.finish()
}

/// The record at the end of the input. Its only entry leads to the cell of the `whole`.
pub(super) fn of_whole<'a>(step: &Step<'a>, whole: Found<'a>) -> Result<Written, Full> {
    let mut recorder = Recorder::new(step)?;
    let cell = recorder.number(whole);
    recorder.record.push_entry(LoggedEntry { production: NO_PRODUCTION, cell })?;
    recorder.finish()
}

/// Numbers cells as they are reached, and keeps them in that order until they are written.
struct Recorder<'s, 'a> {
    step: &'s Step<'a>,
    record: RecordWriter<'s, 'a>,
    first: At<Found<'a>>,
    last: Option<Found<'a>>,
    /// How many numbers have been given out.
    ways: u32,
    slots: u32,
}

impl<'s, 'a> Recorder<'s, 'a> {
    fn new(step: &'s Step<'a>) -> Result<Self, Full> {
        let record = RecordWriter::new(&step.arena)?;
        Ok(Self { step, record, first: At::NOWHERE, last: None, ways: 0, slots: 0 })
    }

    /// Writes the cells that have numbers, and then the offset of each slot's column.
    fn finish(mut self) -> Result<Written, Full> {
        let (step, arena) = (self.step, &self.step.arena);
        // Writing a cell can number more.
        let mut next = arena.get(self.first);
        while let Some(cell) = next {
            self.write(cell)?;
            next = arena.get(cell.next_to_write());
        }
        let record = self.record.finish(self.slots);
        let slots = arena.take(self.slots as usize)?;
        for column in (1..step.column_count()).map(|depth| step.column(depth)) {
            if let Some(slot) = column.slot() {
                slots[slot as usize].set(column.offset().0);
            }
        }
        Ok((record.clone(), record.end..record.end + slots.len()))
    }

    /// The ways of `cell` that are logged. No tree shows which an opaque cell took, so one will do.
    fn ways(&self, cell: Found<'a>) -> impl Iterator<Item = FoundWay<'a>> + use<'s, 'a> {
        let most = if self.step.tables.symbol(cell.symbol()).is_opaque { 1 } else { usize::MAX };
        self.step.arena.list(cell.ways(), FoundWay::next).take(most)
    }

    /// The number of `cell`. One that has none yet gets the next, and waits to be written.
    fn number(&mut self, cell: Found<'a>) -> u32 {
        if let Some(number) = cell.number() {
            return number;
        }
        let number = self.ways;
        cell.set_number(Some(number));
        self.ways += self.ways(cell).count() as u32;
        match self.last.replace(cell) {
            Some(last) => last.set_next_to_write(cell.at),
            None => self.first = cell.at,
        }
        number
    }

    fn write(&mut self, cell: Found<'a>) -> Result<(), Full> {
        let (step, facts) = (self.step, self.step.tables.symbol(cell.symbol()));
        let has_node = facts.is_shown || facts.rule.is_some() && step.goal.is_lexed;
        let shows_token = step.tables.shows_tokens && !facts.is_guard;
        let (is_opaque, is_hidden) = (facts.is_opaque, step.goal.hides(facts));
        for found in self.ways(cell) {
            let method = if facts.is_token { Method::Token } else { found.method() };
            let has_node = if method == Method::Token { shows_token } else { has_node };
            let needs_start = is_opaque
                || method == Method::Chain
                || step.goal.derivations == Derivations::All
                || step.goal.keeps_history();
            let slot = if needs_start { self.slot(cell.start()) } else { 0 };
            let child = if is_hidden { None } else { step.arena.get(found.child()) };
            let (entry, child) = child.map_or((0, 0), |child| (found.entry(), self.number(child)));
            let child = if method == Method::Token && has_node { cell.symbol().0 } else { child };
            let (production, has_next) =
                (found.production(), !is_opaque && !found.next().is_nowhere());
            // Ways that differ only in what is hidden can then share a record.
            let method = if is_hidden && method != Method::Token { Method::Only } else { method };
            self.record.push_way(Way {
                production,
                method,
                has_next,
                has_node,
                is_opaque,
                slot,
                entry,
                child,
            })?;
            step.spend(4);
        }
        Ok(())
    }

    /// The slot of the column at `depth`. One that has none yet gets the next.
    fn slot(&mut self, depth: usize) -> u32 {
        let column = self.step.column(depth);
        column.slot().unwrap_or_else(|| {
            column.set_slot(Some(self.slots));
            self.slots += 1;
            self.slots - 1
        })
    }
}
