//! Reads a log as a graph: a cell for each symbol and span, with each way to split it.

use super::Forest;
use crate::engine::Budget;
use crate::engine::derive::{Log, Method, Place, Root, Way};
use crate::error::GaveUp;
use alloc::vec::Vec;
use grammar_tables::{ProductionId, Symbol, SymbolFacts, TreeTables, has_bit, set_bit};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    /// The cell that ends at this place and has this first way.
    Logged(Place, u32),
    /// An empty cell serves every position.
    Empty(Symbol),
}

/// One use of a production. A split is one of these, unless Leo's shortcut has skipped cells under
/// it: then it is one for each of those, from the lowest up, and last its own.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub production: ProductionId,
    pub left: Option<Cell>,
    /// `None` also if it is the skipped cell of the link before.
    pub right: Option<Cell>,
    /// It means nothing for an empty cell.
    pub start: Place,
    pub ends_split: bool,
}

impl Link {
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        self.left.into_iter().chain(self.right)
    }
}

/// Which of a cell's splits to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Splits {
    /// Following these from any cell comes to an end.
    Preferred,
    All,
}

#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub tables: &'a TreeTables<'a>,
    pub log: Log<'a>,
    pub root: Cell,
    ways: usize,
}

impl<'a> Graph<'a> {
    pub fn new<R>(forest: &'a Forest<'_, R>) -> Self {
        let (tables, log, ways) = (forest.source.tables, forest.log.log(), forest.summary.ways);
        let root = match forest.root {
            Root::Empty(start) => Cell::Empty(start),
            Root::At(place) => Cell::Logged(place, log.step(place).entry(0).cell),
        };
        Self { tables, log, root, ways }
    }

    /// Every cell has a [number](Self::number) under this.
    pub fn size(&self) -> usize {
        self.ways + self.tables.symbol_count()
    }

    pub fn number(&self, cell: Cell) -> usize {
        match cell {
            Cell::Logged(place, way) => self.log.first_way(place) + way as usize,
            Cell::Empty(symbol) => self.ways + symbol.index(),
        }
    }

    /// What is known of its symbol, or `None` for a token.
    pub fn facts(&self, cell: Cell) -> Option<SymbolFacts> {
        match cell {
            Cell::Logged(place, way) => {
                let way = self.log.step(place).way(way);
                (way.method != Method::Token).then(|| self.tables.parent(way.production))
            }
            Cell::Empty(symbol) => Some(self.tables.symbol(symbol)),
        }
    }

    pub fn has_several_splits(&self, cell: Cell) -> bool {
        match cell {
            Cell::Logged(place, way) => self.log.step(place).way(way).has_next,
            Cell::Empty(symbol) => self.tables.empties(symbol).len() > 1,
        }
    }

    /// Calls `visit` with each link of those splits of `cell`. A token has none.
    pub fn links<E>(
        &self,
        cell: Cell,
        splits: Splits,
        mut visit: impl FnMut(Link) -> Result<(), E>,
    ) -> Result<(), E> {
        let (end, first) = match cell {
            Cell::Logged(place, way) => (place, way),
            Cell::Empty(symbol) => {
                let most = if splits == Splits::All { usize::MAX } else { 1 };
                return self.tables.empties(symbol).take(most).try_for_each(|production| {
                    let made = self.tables.production(production);
                    let (left, right) = (made.left.map(Cell::Empty), made.right.map(Cell::Empty));
                    visit(Link { production, left, right, start: Place::START, ends_split: true })
                });
            }
        };
        for way in (first..).map(|number| self.log.step(end).way(number)) {
            if way.method != Method::Token {
                self.links_of_way(end, way, &mut visit)?;
            }
            if splits == Splits::Preferred || !way.has_next {
                break;
            }
        }
        Ok(())
    }

    fn links_of_way<E>(
        &self,
        end: Place,
        way: Way,
        visit: &mut impl FnMut(Link) -> Result<(), E>,
    ) -> Result<(), E> {
        let (step, mut right) = (self.log.step(end), Some(Cell::Logged(end, way.child)));
        let (top, mut start) = (step.start(way), step.start(step.way(way.child)));
        if !matches!(way.method, Method::Pair | Method::Chain) {
            let made = self.tables.production(way.production);
            let (left, right) = match way.method {
                Method::BeforeEmpty => (right, made.right.map(Cell::Empty)),
                _ => (made.left.map(Cell::Empty), right),
            };
            return visit(Link {
                production: way.production,
                left,
                right,
                start,
                ends_split: true,
            });
        }
        let mut skipped = self.log.step(start).made_by(way.entry);
        loop {
            let (made, middle) = (self.tables.production(skipped.production), self.log.step(start));
            let mut left = made.left.map(Cell::Empty);
            if skipped.method == Method::Pair {
                left = Some(Cell::Logged(start, skipped.left));
                start = middle.start(middle.way(skipped.left));
            }
            visit(Link {
                production: skipped.production,
                left,
                right: right.take(),
                start,
                ends_split: start == top,
            })?;
            if start == top {
                return Ok(());
            }
            skipped = self.log.step(start).skipped_above(self.tables, made.parent);
        }
    }
}

/// Goes through cells with no recursion, each once however often it is asked.
pub(super) struct Traversal {
    is_seen: Vec<u32>,
    /// Each cell, and whether its children have been dealt with.
    pending: Vec<(Cell, bool)>,
}

impl Traversal {
    /// The most heap that it takes for each way, before vectors grow: a cell and two children wait.
    pub const BYTES_PER_WAY: usize = 1 + 3 * size_of::<(Cell, bool)>();

    pub fn new(graph: &Graph<'_>, budget: &mut Budget) -> Result<Self, GaveUp> {
        Ok(Self { is_seen: budget.filled(0, graph.size().div_ceil(32))?, pending: Vec::new() })
    }

    /// Calls `visit` with each new cell that `from` reaches by those `splits`, through children
    /// that it `follows`. Except in a cycle, a cell comes after its children.
    pub fn children_first<E: From<GaveUp>>(
        &mut self,
        (graph, from, splits): (&Graph<'_>, Cell, Splits),
        budget: &mut Budget,
        follows: impl Fn(Cell) -> bool,
        mut visit: impl FnMut(Cell, &mut Budget) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { is_seen, pending } = self;
        budget.push(pending, (from, false))?;
        while let Some((cell, is_ready)) = pending.pop() {
            let number = graph.number(cell) as u32;
            if is_ready {
                visit(cell, budget)?;
            } else if !has_bit(is_seen, number) {
                set_bit(is_seen, number);
                budget.push(pending, (cell, true))?;
                graph.links(cell, splits, |link| {
                    for child in link.cells() {
                        if !has_bit(is_seen, graph.number(child) as u32) && follows(child) {
                            budget.push(pending, (child, false))?;
                        }
                    }
                    Ok::<(), GaveUp>(())
                })?;
            }
        }
        Ok(())
    }
}
