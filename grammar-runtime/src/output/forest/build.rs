//! Makes a forest's cells from a log. It goes down from the root, so it meets only cells that are
//! part of a real parse.

use super::Budget;
use super::cells::{Cell, Cells, Child, Split};
use crate::engine::derive::{Form, Log, Place, Root, Rung, Way};
use crate::error::Error;
use crate::tables::{NONE, ProductionId, Symbol, TreeTables};
use alloc::vec::Vec;

/// A cell that has been numbered, and whose splits are still to be made.
#[derive(Clone, Copy)]
enum Pending {
    /// The cell with this first way, in the step at this place.
    Logged(Place, u32),
    Empty(Symbol),
}

struct Builder<'a> {
    tables: &'a TreeTables<'a>,
    log: Log<'a>,
    budget: Budget,
    cells: Cells,
    pending: Vec<(Child, Pending)>,
    /// By place: where the cells of its step are in `known`, or `NONE`.
    blocks: Vec<u32>,
    /// By way, in those blocks; and by symbol, for the empty ones.
    known: Vec<Child>,
    empties: Vec<Child>,
}

pub(super) fn build(
    tables: &TreeTables<'_>,
    log: Log<'_>,
    root: Root,
    mut budget: Budget,
) -> Result<Cells, Error> {
    let blocks = budget.filled(NONE, log.words.len())?;
    let empties = budget.filled(Child::ABSENT, tables.symbol_count())?;
    let (cells, pending, known) = (Cells::default(), Vec::new(), Vec::new());
    let mut builder = Builder { tables, log, budget, cells, pending, blocks, known, empties };
    match root {
        Root::Empty(start) => builder.used_empty(Some(start), true)?,
        Root::At(place) => builder.logged(place, log.step(place).entry(0).cell)?,
    };
    // The root has a node even if it is not kept.
    builder.cells.most_nodes = builder.cells.most_nodes.saturating_add(1);
    while let Some((cell, pending)) = builder.pending.pop() {
        match pending {
            Pending::Logged(place, way) => builder.split_logged(cell, place, way)?,
            Pending::Empty(symbol) => builder.split_empty(cell, symbol)?,
        }
    }
    builder.cells.all.shrink_to_fit();
    builder.cells.more.shrink_to_fit();
    Ok(builder.cells)
}

impl Builder<'_> {
    #[inline]
    fn logged(&mut self, place: Place, number: u32) -> Result<Child, Error> {
        let step = self.log.step(place);
        let block = &mut self.blocks[place.0 as usize];
        if *block == NONE {
            *block = self.known.len() as u32;
            self.budget.make_room(&mut self.known, step.way_count())?;
            self.known.resize(self.known.len() + step.way_count(), Child::ABSENT);
        }
        let slot = (*block + number) as usize;
        if self.known[slot] == Child::ABSENT {
            let way = step.way(number);
            self.known[slot] = self.add(step.start(way), place, Split::TOKEN)?;
            if way.form == Form::Token {
                self.count_nodes(self.tables.shows_tokens.into());
            } else {
                self.note_symbol(way.production);
                self.budget
                    .push(&mut self.pending, (self.known[slot], Pending::Logged(place, number)))?;
            }
        }
        Ok(self.known[slot])
    }

    #[inline]
    fn add(&mut self, start: Place, end: Place, first: Split) -> Result<Child, Error> {
        let cell = Cell { start: self.log.start(start), end: self.log.end(end), first };
        self.budget.push(&mut self.cells.all, cell).map(Child)
    }

    #[inline]
    fn note_symbol(&mut self, production: ProductionId) {
        let facts = self.tables.parent(production);
        self.cells.has_cycle |= facts.is_cyclic;
        self.count_nodes(facts.is_shown.into());
    }

    #[inline]
    fn count_nodes(&mut self, nodes: usize) {
        self.cells.most_nodes = self.cells.most_nodes.saturating_add(nodes);
    }

    /// The empty cell of `symbol`, for a use that may be in the preferred tree. Empty cells are
    /// shared, so their nodes can be exponential in the grammar's size, unlike the rest of a tree.
    fn used_empty(&mut self, symbol: Option<Symbol>, is_preferred: bool) -> Result<Child, Error> {
        if let Some(symbol) = symbol.filter(|_| is_preferred) {
            self.count_nodes(self.tables.symbol(symbol).empty_nodes as usize);
        }
        self.empty(symbol)
    }

    fn empty(&mut self, symbol: Option<Symbol>) -> Result<Child, Error> {
        let Some(symbol) = symbol else { return Ok(Child::ABSENT) };
        if self.empties[symbol.index()] == Child::ABSENT {
            let cell = Cell { start: 0, end: 0, first: Split::TOKEN };
            let cell = Child(self.budget.push(&mut self.cells.all, cell)?);
            self.empties[symbol.index()] = cell;
            self.cells.has_cycle |= self.tables.symbol(symbol).is_cyclic;
            self.budget.push(&mut self.pending, (cell, Pending::Empty(symbol)))?;
        }
        Ok(self.empties[symbol.index()])
    }

    fn split_empty(&mut self, cell: Child, symbol: Symbol) -> Result<(), Error> {
        for production in self.tables.empties(symbol) {
            let made = self.tables.production(production);
            let split = Split::new(production, self.empty(made.left)?, self.empty(made.right)?);
            self.add_split(cell, split)?;
        }
        Ok(())
    }

    fn split_logged(&mut self, cell: Child, place: Place, first: u32) -> Result<(), Error> {
        for number in first.. {
            let way = self.log.step(place).way(number);
            let split = self.split(place, way, number == first)?;
            self.add_split(cell, split)?;
            if !way.has_next {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    fn split(&mut self, place: Place, way: Way, is_preferred: bool) -> Result<Split, Error> {
        let (step, made) = (self.log.step(place), self.tables.production(way.production));
        let (child, middle) = (self.logged(place, way.child)?, step.start(step.way(way.child)));
        let (left, right) = match way.form {
            Form::BeforeEmpty => (child, self.used_empty(made.right, is_preferred)?),
            Form::Pair => {
                (self.logged(middle, self.log.step(middle).entry(way.entry).cell)?, child)
            }
            Form::Chain => {
                return self.climb(
                    self.log.step(middle).rung(way.entry),
                    child,
                    [step.start(way), middle, place],
                );
            }
            _ => (self.used_empty(made.left, is_preferred)?, child),
        };
        Ok(Split::new(way.production, left, right))
    }

    /// Makes the cells that Leo's shortcut has skipped above `right`, which spans `start..end`.
    /// Returns the split of the cell that starts at `top`.
    fn climb(
        &mut self,
        mut rung: Rung,
        mut right: Child,
        [top, mut start, end]: [Place; 3],
    ) -> Result<Split, Error> {
        loop {
            let made = self.tables.production(rung.production);
            let left = if rung.form == Form::Pair {
                let (step, left) = (self.log.step(start), self.logged(start, rung.left)?);
                start = step.start(step.way(rung.left));
                left
            } else {
                self.used_empty(made.left, true)?
            };
            let split = Split::new(rung.production, left, right);
            if start == top {
                return Ok(split);
            }
            right = self.add(start, end, split)?;
            self.note_symbol(rung.production);
            rung = self.log.step(start).rung_above(self.tables, made.parent);
        }
    }

    /// The first split that a cell gets stays first.
    #[inline]
    fn add_split(&mut self, cell: Child, split: Split) -> Result<(), Error> {
        let first = &mut self.cells.all[cell.index()].first;
        if first.is_token() {
            *first = split;
        } else {
            first.next =
                self.budget.push(&mut self.cells.more, Split { next: first.next, ..split })?;
        }
        Ok(())
    }
}
