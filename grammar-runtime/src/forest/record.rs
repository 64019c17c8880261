//! The pass that keeps its cells. It is the chart's recurrence, left to right and filtered, on the
//! grammar that still has its empty and unit productions, and it remembers how each cell arose.

use super::cells::{Cell, Cells, Child, Split, filled, push};
use super::tail::DEFERRED;
use crate::Error;
use crate::tables::{Class, ForestTables, Group, Kind, NONE, Symbol, Usage, Use};
use alloc::vec::Vec;
use core::ops::Range;

/// A production whose left child ends at this entry's column, and that wants its right one.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub want: Symbol,
    pub production: u32,
    pub parent: Symbol,
    pub follow: u32,
    pub left: Child,
    pub start: u32,
    /// The last of a chain of entries that this one is sure to complete, or `NONE`.
    pub top: u32,
}

/// Where a column's entries end, and where its predicted groups begin.
#[derive(Clone, Copy)]
struct Column {
    entries_end: u32,
    groups: u32,
}

pub(super) struct Recorder<'t> {
    pub tables: &'t ForestTables<'t>,
    pub cells: Cells,
    pub entries: Vec<Entry>,
    columns: Vec<Column>,
    groups: Vec<u32>,
    /// By symbol: its empty cell.
    empty: Vec<Child>,
    /// The first cell that ends at the current column.
    fresh: u32,
    /// A hash table of those cells. Any older cell marks a free slot, so it is never cleared.
    index: Vec<u32>,
    /// By symbol: its latest cell, which spares most cells the hash table.
    latest: Vec<u32>,
    pub work: usize,
}

impl<'t> Recorder<'t> {
    pub fn new(tables: &'t ForestTables<'t>, start: Symbol) -> Result<Self, Error> {
        let mut cells = Cells::default();
        // Cell 0 is a dummy, so that 0 is always older than `fresh`.
        let first = Split::new(0, Child::ABSENT, Child::ABSENT);
        cells.add(Cell { symbol: start, start: 0, end: 0, first })?;
        let mut empty = filled(Child::ABSENT, tables.symbol_count())?;
        for number in tables.empties() {
            let production = tables.production(number);
            let cell = |child: Option<Symbol>| child.map_or(Child::ABSENT, |s| empty[s.index()]);
            let first = Split::new(number, cell(production.left), cell(production.right));
            let symbol = production.parent;
            match empty[symbol.index()] {
                Child::ABSENT => {
                    empty[symbol.index()] = cells.add(Cell { symbol, start: 0, end: 0, first })?;
                }
                cell => cells.add_split(cell, first)?,
            }
        }
        // The first set of groups is the empty one.
        let mut groups = filled(0, 2 * tables.group_words)?;
        tables.filters.predicts(start).add_to(&mut groups[tables.group_words..]);
        Ok(Self {
            tables,
            fresh: cells.all.len() as u32,
            cells,
            entries: Vec::new(),
            columns: filled(Column { entries_end: 0, groups: tables.group_words as u32 }, 1)?,
            groups,
            empty,
            index: filled(0, 64)?,
            latest: filled(0, tables.symbol_count())?,
            work: 0,
        })
    }

    pub fn bytes(&self) -> usize {
        let columns = size_of_val(&self.columns[..]) + size_of_val(&self.groups[..]);
        self.cells.bytes() + size_of_val(&self.entries[..]) + columns
    }

    /// The cell of `start` over all the input so far.
    pub fn root(&self, start: Symbol) -> Option<Child> {
        if self.columns.len() == 1 {
            return Some(self.empty[start.index()]).filter(|cell| cell.is_cell());
        }
        let mut fresh = (self.fresh..self.cells.all.len() as u32).map(Child);
        fresh.find(|&cell| (self.cells.get(cell).symbol, self.cells.get(cell).start) == (start, 0))
    }

    #[inline]
    pub fn entries_of(&self, column: u32) -> Range<usize> {
        let end = |column: u32| self.columns[column as usize].entries_end as usize;
        column.checked_sub(1).map_or(0, end)..end(column)
    }

    #[inline]
    pub fn predicts(&self, column: u32, group: Group) -> bool {
        let word = self.columns[column as usize].groups as usize + group.index() / 32;
        self.groups[word] >> (group.0 % 32) & 1 != 0
    }

    /// The split that `usage` makes of `found`, unless it leaves a right child wanted.
    #[inline]
    pub fn split_of(&self, usage: Usage, found: Child) -> Option<Split> {
        let empty = || self.empty[usage.other.index()];
        let (left, right) = match usage.kind {
            Use::Left | Use::LeftOfTail => return None,
            Use::Only => (Child::ABSENT, found),
            Use::BeforeEmpty => (found, empty()),
            Use::AfterEmpty => (empty(), found),
        };
        Some(Split::new(usage.production, left, right))
    }

    /// Steps over a symbol of `kind` that `next` follows. Returns whether anything wants `next`.
    pub fn step(&mut self, kind: Kind, next: Class) -> Result<bool, Error> {
        let (here, first_entry) = (self.columns.len() as u32 - 1, self.entries.len());
        self.fresh = self.cells.all.len() as u32;
        let mut terminals = self.tables.terminals(kind);
        let mut cell = Child(self.fresh);
        let (begins, follows) =
            (self.tables.filters.begins(next), self.tables.filters.follows(next));
        loop {
            let (symbol, start, found) = if let Some(terminal) = terminals.next() {
                (terminal, here, Child::TOKEN)
            } else if let Some(&Cell { symbol, start, .. }) = self.cells.all.get(cell.index()) {
                cell.0 += 1;
                (symbol, start, Child(cell.0 - 1))
            } else {
                break;
            };
            if symbol.index() < self.tables.wanted {
                for number in self.entries_of(start) {
                    self.work += 1;
                    if self.entries[number].want == symbol {
                        let (entry, split) = self.completion(number, found);
                        if follows.contains(entry.follow) {
                            self.add(entry.parent, entry.start, split)?;
                        }
                    }
                }
            }
            for usage in self.tables.uses(symbol) {
                self.work += 1;
                if !self.predicts(start, usage.group) {
                    continue;
                }
                match self.split_of(usage, found) {
                    Some(split) if follows.contains(usage.follow) => {
                        self.add(usage.parent, start, split)?;
                    }
                    None if begins.contains(usage.other.0) => self.want(usage, start, found)?,
                    _ => {}
                }
            }
        }
        self.close_column(first_entry)?;
        Ok(self.entries.len() > first_entry)
    }

    /// The entry whose parent is found when entry `number` gets its right child, and the split.
    #[inline]
    fn completion(&self, number: usize, right: Child) -> (Entry, Split) {
        let entry = self.entries[number];
        match self.entries.get(entry.top as usize) {
            Some(&top) => (top, Split::new(DEFERRED + number as u32, Child::ABSENT, right)),
            None => (entry, Split::new(entry.production, entry.left, right)),
        }
    }

    #[inline]
    fn want(&mut self, usage: Usage, start: u32, left: Child) -> Result<(), Error> {
        let Usage { production, parent, follow, other: want, .. } = usage;
        let top = if usage.kind == Use::LeftOfTail { self.top(parent, start) } else { NONE };
        push(&mut self.entries, Entry { want, production, parent, follow, left, start, top })?;
        Ok(())
    }

    #[inline]
    fn close_column(&mut self, first_entry: usize) -> Result<(), Error> {
        let (width, at) = (self.tables.group_words, self.groups.len());
        let mut groups = 0;
        if first_entry < self.entries.len() {
            (0..width).try_for_each(|_| push(&mut self.groups, 0).map(drop))?;
            let (older, set) = self.groups.split_at_mut(at);
            for entry in &self.entries[first_entry..] {
                self.tables.filters.predicts(entry.want).add_to(set);
            }
            groups = at;
            if older[at - width..].iter().eq(&*set) {
                self.groups.truncate(at);
                groups -= width;
            }
        }
        let column = Column { entries_end: self.entries.len() as u32, groups: groups as u32 };
        push(&mut self.columns, column).map(drop)
    }

    #[inline(always)]
    fn add(&mut self, symbol: Symbol, start: u32, first: Split) -> Result<(), Error> {
        self.work += 4;
        let latest = self.latest[symbol.index()];
        if latest >= self.fresh
            && let Some(cell) = self.find(Child(latest), start)?
        {
            return self.cells.add_split(cell, first);
        }
        let end = self.columns.len() as u32;
        self.latest[symbol.index()] = self.cells.add(Cell { symbol, start, end, first })?.0;
        Ok(())
    }

    /// The fresh cell from `start` with the symbol of `latest`. If there is none, `latest` is about
    /// to be replaced, and goes into the hash table.
    fn find(&mut self, latest: Child, start: u32) -> Result<Option<Child>, Error> {
        let Cell { symbol, start: latest_start, .. } = *self.cells.get(latest);
        if latest_start == start {
            return Ok(Some(latest));
        }
        let found = self.index[self.slot(symbol, start)];
        if found >= self.fresh {
            return Ok(Some(Child(found)));
        }
        let fresh = self.fresh..self.cells.all.len() as u32;
        let is_crowded = 2 * fresh.len() >= self.index.len();
        if is_crowded {
            self.index = filled(0, (4 * fresh.len()).next_power_of_two())?;
        }
        for cell in if is_crowded { fresh } else { latest.0..latest.0 + 1 } {
            let Cell { symbol, start, .. } = *self.cells.get(Child(cell));
            let slot = self.slot(symbol, start);
            self.index[slot] = cell;
        }
        Ok(None)
    }

    /// The slot that holds this fresh cell, or the free one where it belongs.
    fn slot(&self, symbol: Symbol, start: u32) -> usize {
        let hash = (symbol.0.wrapping_mul(0x0101_0101) ^ start).wrapping_mul(0x9E37_79B9);
        let mut slot = (hash >> (32 - self.index.len().ilog2())) as usize;
        while self.index[slot] >= self.fresh {
            let cell = self.cells.get(Child(self.index[slot]));
            if (cell.symbol, cell.start) == (symbol, start) {
                break;
            }
            slot = (slot + 1) & (self.index.len() - 1);
        }
        slot
    }
}
