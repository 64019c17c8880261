//! Keeps right recursion linear while recording, as `chart::tail` does while recognising.
//!
//! Where finding a symbol can only complete one entry, whose parent can only complete another, and
//! so on, the recorder jumps to the top of that chain and leaves a deferred split. The cells in
//! between are made later, and only if the top is part of a real parse.

use super::cells::{Cell, Child, Split};
use super::record::Recorder;
use crate::Error;
use crate::tables::{NONE, Symbol, Usage};
use alloc::collections::BTreeMap;

/// A split's production from here on is really this plus the number of the chain's lowest entry.
pub(super) const DEFERRED: u32 = 1 << 31;

/// The only thing that finding a symbol from a column can do.
enum Effect {
    Completes(usize),
    Becomes(Usage),
}

/// The cells of the columns where a chain has been rebuilt, by end, symbol and start.
pub(super) type Known = BTreeMap<(u32, Symbol, u32), Child>;

impl Recorder<'_> {
    fn sole_effect(&self, symbol: Symbol, column: u32) -> Option<Effect> {
        let entries = self.entries_of(column).filter(|&entry| self.entries[entry].want == symbol);
        let uses = self.tables.uses(symbol).filter(|usage| self.predicts(column, usage.group));
        let mut effects = entries.map(Effect::Completes).chain(uses.map(Effect::Becomes));
        let effect = effects.next()?;
        effects.next().is_none().then_some(effect)
    }

    /// The top of the chain above an entry of `parent` from `column`, or `NONE`.
    pub fn top(&self, mut parent: Symbol, column: u32) -> u32 {
        // Column 0 has no entries. Elsewhere a symbol was predicted on the way down from an entry,
        // so a walk with no choices leads back up to it and cannot go round a cycle.
        loop {
            match self.sole_effect(parent, column).filter(|_| column > 0) {
                Some(Effect::Completes(entry)) if self.entries[entry].top == NONE => {
                    return entry as u32;
                }
                Some(Effect::Completes(entry)) => return self.entries[entry].top,
                Some(Effect::Becomes(usage)) if self.split_of(usage, Child::TOKEN).is_some() => {
                    parent = usage.parent;
                }
                _ => return NONE,
            }
        }
    }

    /// Replaces the deferred splits of `top`. `recorded` is how many cells the recording made.
    pub fn rebuild(&mut self, top: Child, recorded: usize, known: &mut Known) -> Result<(), Error> {
        let Cell { symbol, start, end, first } = *self.cells.get(top);
        if !known.contains_key(&(end, symbol, start)) {
            let cells = &self.cells.all[..recorded];
            let from = cells.partition_point(|cell| cell.end < end);
            let column = (from..).zip(&cells[from..]).take_while(|(_, cell)| cell.end == end);
            known.extend(
                column.map(|(at, cell)| ((end, cell.symbol, cell.start), Child(at as u32))),
            );
        }
        // The old first split only heads the new list, until a real one takes its place.
        self.cells.all[top.index()].first.next = NONE;
        let mut old = Some(first);
        while let Some(split) = old {
            old = self.cells.after(split);
            match split.production.checked_sub(DEFERRED) {
                Some(entry) => self.climb(entry as usize, split.right, end, known)?,
                None => self.cells.add_split(top, split)?,
            }
        }
        if let Some(split) = self.cells.after(self.cells.get(top).first) {
            self.cells.all[top.index()].first = split;
        }
        Ok(())
    }

    /// Makes the cells above `found`, up to the first that exists: that one has its own way up.
    fn climb(
        &mut self,
        entry: usize,
        mut found: Child,
        end: u32,
        known: &mut Known,
    ) -> Result<(), Error> {
        let (mut effect, mut start) = (Some(Effect::Completes(entry)), 0);
        loop {
            let (symbol, split) = match effect {
                Some(Effect::Completes(entry)) => {
                    let entry = self.entries[entry];
                    start = entry.start;
                    (entry.parent, Some(Split::new(entry.production, entry.left, found)))
                }
                Some(Effect::Becomes(usage)) => (usage.parent, self.split_of(usage, found)),
                None => unreachable!("`top` walked this chain"),
            };
            let first = split.expect("`top` walked this chain");
            if let Some(&cell) = known.get(&(end, symbol, start)) {
                return self.cells.add_split(cell, first);
            }
            found = self.cells.add(Cell { symbol, start, end, first })?;
            known.insert((end, symbol, start), found);
            effect = self.sole_effect(symbol, start);
        }
    }
}
