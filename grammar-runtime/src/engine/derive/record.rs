//! Writes a step's record: the new entries, and the cells that a tree could reach from them.

use super::arena::At;
use super::log::{Form, NO_PRODUCTION, RECORD_HEADER, Way};
use super::step::{Entry, Found, FoundWay, Step};
use crate::engine::Full;
use crate::tables::NONE;
use core::ops::Range;

/// Numbers cells as they are reached, and keeps them in that order until they are written.
struct Writer<'s, 'a> {
    step: &'s Step<'a>,
    first: At,
    last: Option<Found<'a>>,
    ways: u32,
    slots: u32,
}

impl<'a> Step<'a> {
    /// Returns where the record and its slots are. At the end of the input, the only entry is one
    /// for the cell of the `whole`.
    pub fn record(&self, whole: Option<Found<'a>>) -> Result<(Range<usize>, Range<usize>), Full> {
        let mut writer = Writer { step: self, first: At::NOWHERE, last: None, ways: 0, slots: 0 };
        let (start, counts) = (self.arena.end(), self.arena.take(RECORD_HEADER)?);
        if let Some(whole) = whole {
            self.arena.push(&[NO_PRODUCTION.0, writer.number(whole)])?;
        } else {
            for (index, entry) in (0..).zip(self.entries(self.column(0))) {
                let cell = self.shown_child(entry).map_or(NONE, |cell| writer.number(cell));
                // An index that is never used would only tell equal columns apart.
                entry.set_index(if cell == NONE { 0 } else { index });
                self.arena.push(&[entry.production().0, cell])?;
            }
        }
        if writer.ways == 0 {
            self.arena.rewind(start);
            return Ok((0..0, 0..0));
        }
        counts[0].set(((self.arena.end() - start - counts.len()) / 2) as u32);
        // Writing a cell can put more on the list.
        let mut next = self.arena.get(writer.first);
        while let Some(cell) = next {
            writer.write(cell)?;
            next = self.arena.get(cell.next());
        }
        counts[1].set(writer.ways);
        counts[2].set(writer.slots);

        let (end, slots) = (self.arena.end(), self.arena.take(writer.slots as usize)?);
        for column in (1..self.column_count()).map(|depth| self.column(depth)) {
            if let Some(slot) = column.slot().checked_sub(1) {
                slots[slot as usize].set(column.offset() as u32);
            }
        }
        Ok((start..end, end..self.arena.end()))
    }

    /// The left child of a new entry, unless nothing under its production is shown.
    fn shown_child(&self, entry: Entry<'a>) -> Option<Found<'a>> {
        let cell = self.arena.get(entry.child())?;
        (!self.tables.parent(entry.production()).is_opaque).then_some(cell)
    }
}

impl<'a> Writer<'_, 'a> {
    fn ways(&self, cell: Found<'a>) -> impl Iterator<Item = FoundWay<'a>> + use<'_, 'a> {
        let is_opaque = self.step.tables.symbol(cell.symbol()).is_opaque;
        self.step.arena.list(cell.ways(), FoundWay::next).take(if is_opaque {
            1
        } else {
            usize::MAX
        })
    }

    fn number(&mut self, cell: Found<'a>) -> u32 {
        if cell.number() == 0 {
            cell.set_number(self.ways + 1);
            cell.set_next(At::NOWHERE);
            self.ways += self.ways(cell).count() as u32;
            match self.last.replace(cell) {
                Some(last) => last.set_next(cell.at),
                None => self.first = cell.at,
            }
        }
        cell.number() - 1
    }

    fn write(&mut self, cell: Found<'a>) -> Result<(), Full> {
        let (step, facts) = (self.step, self.step.tables.symbol(cell.symbol()));
        for found in step.arena.list(cell.ways(), FoundWay::next) {
            let form = match found.form() {
                _ if facts.is_token => Form::Token,
                form if facts.is_opaque && form != Form::Token => Form::Opaque,
                form => form,
            };
            let needs_start = facts.is_opaque || form == Form::Chain || step.question.keeps_all;
            let slot = if needs_start { self.slot(cell.start()) } else { 0 };
            let child = step.arena.get(found.child()).filter(|_| !facts.is_opaque);
            let (entry, child) = child.map_or((0, 0), |child| (found.entry(), self.number(child)));
            let has_next = !facts.is_opaque && found.next() != At::NOWHERE;
            let production = found.production();
            let has_node = facts.is_shown || facts.rule.is_some() && step.question.is_lexed;
            let way = Way { production, form, has_next, has_node, slot, entry, child };
            step.arena.push(&way.words())?;
            step.spend(4);
            if !has_next {
                break;
            }
        }
        Ok(())
    }

    fn slot(&mut self, depth: usize) -> u32 {
        let column = self.step.column(depth);
        if column.slot() == 0 {
            self.slots += 1;
            column.set_slot(self.slots);
        }
        column.slot() - 1
    }
}
