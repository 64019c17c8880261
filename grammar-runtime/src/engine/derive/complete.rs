//! The recurrence: finds every cell that ends at this step, and each one's preferred way.
//!
//! Starts are taken from the latest back, so a cell's ways that have two children are all known when
//! its start is reached. The cells of one start can also derive each other. They are taken from a
//! queue, children first, so each is decided before it is used.

use super::arena::{At, Word};
use super::log::{Form, NO_PRODUCTION};
use super::queue::Queue;
use super::stack;
use super::step::{Column, Entry, Found, FoundWay, Step, holds};
use crate::engine::Full;
use crate::tables::{ProductionId, Role, Symbol, Use};
use core::cell::Cell;

/// Cells are found by the low bits of their symbol. Few symbols of a grammar are found from one
/// start, and the table is cleared at each step, so it has a bucket for this many.
const SYMBOLS_PER_BUCKET: usize = 8;
const MOST_BUCKETS: usize = 512;

/// How good a way is. The least is preferred.
///
/// Of two ways by one alternative, the one whose first different child ends later wins. That
/// depends on children that ended long ago, so each entry carries the outcome as its rank among the
/// live entries with the same start. Rank 0 stands for having no child yet that is not empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Order {
    /// How many rules of its own cycle it passes through on its way out.
    round: u32,
    alternative: u32,
    /// How many empty children it begins with, the rank of the entry that it goes on from, and how
    /// many children end at this step.
    leading: u32,
    rank: u32,
    trailing: u32,
}

impl Order {
    /// For a first child, which ends at this step.
    const FIRST_CHILD: Self = Self { round: 0, alternative: 0, leading: 0, rank: 0, trailing: 1 };
}

impl Found<'_> {
    #[inline]
    fn order(self) -> Order {
        let (round, alternative) = (self.round(), self.alternative());
        Order {
            round,
            alternative,
            leading: self.leading(),
            rank: self.rank(),
            trailing: self.trailing(),
        }
    }

    #[inline]
    fn set_order(self, order: Order) {
        self.set_round(order.round);
        self.set_alternative(order.alternative);
        self.set_leading(order.leading);
        self.set_rank(order.rank);
        self.set_trailing(order.trailing);
    }
}

/// A way to make a cell.
#[derive(Clone, Copy)]
struct Offer {
    production: ProductionId,
    form: Form,
    entry: u32,
    child: At,
    order: Order,
}

/// The cells of one start.
struct Cells<'s, 'a> {
    step: &'s Step<'a>,
    start: usize,
    /// The latest cell of each bucket. Those of other starts are never cleared, only passed over.
    buckets: &'a [Cell<u32>],
    undecided: Queue<'s, 'a>,
}

impl<'a> Step<'a> {
    /// Fills the new column. Returns the cell of the start rule over all the input, if there is one.
    pub fn complete(&self) -> Result<Option<Found<'a>>, Full> {
        let bucket_count = (self.tables.symbol_count() / SYMBOLS_PER_BUCKET).min(MOST_BUCKETS);
        let buckets = self.arena.take(bucket_count.next_power_of_two())?;
        let predictions = self.arena.take(self.tables.prediction_words)?;
        self.spend(buckets.len() / 8);
        self.reach(1)?;
        let (mut start, mut whole) = (1, None);
        while start < self.column_count() {
            let column = self.column(start);
            let mut cells =
                Cells { step: self, start, buckets, undecided: Queue::new(&self.arena) };
            cells.offer_completed(column)?;
            if !cells.undecided.is_empty() {
                self.predictions(column, predictions);
                cells.close(predictions)?;
                whole = cells.complete_entries(column)?.or(whole);
            }
            start += 1;
        }
        Ok(whole)
    }

    /// The terminals of `kind` that the new column has a use for.
    pub fn wanted_terminals(&self, kind: crate::tables::Kind) -> Result<&'a [Cell<u32>], Full> {
        let (new, predictions) = (self.column(0), self.arena.take(self.tables.prediction_words)?);
        let (room, mut count) = (self.arena.take(self.tables.terminals(kind).count())?, 0);
        self.predictions(new, predictions);
        for terminal in self.tables.terminals(kind) {
            let mut uses = self.tables.uses(terminal);
            self.spend(1 + uses.len());
            if uses.any(|it| holds(predictions, it.prediction))
                || self.entries(new).any(|entry| entry.want() == terminal)
            {
                room[count].set(terminal.0);
                count += 1;
            }
        }
        Ok(&room[..count])
    }
}

impl<'a> Cells<'_, 'a> {
    /// Offers the last symbol, and each entry from here that a later start has completed.
    fn offer_completed(&mut self, column: Column<'a>) -> Result<(), Full> {
        let step = self.step;
        if self.start == 1 {
            for terminal in stack::terminals(step.body(0)) {
                let (production, order) = (NO_PRODUCTION, Order::FIRST_CHILD);
                self.offer(
                    terminal,
                    Offer { production, form: Form::Token, entry: 0, child: At::NOWHERE, order },
                )?;
            }
        }
        for entry in step.arena.list(column.users(), Entry::next_user) {
            let (production, made) =
                (entry.production(), step.tables.production(entry.production()));
            let (leading, rank) = (entry.leading(), entry.rank());
            let order =
                Order { alternative: made.alternative, leading, rank, ..Order::FIRST_CHILD };
            let form = if entry.is_chained() { Form::Chain } else { Form::Pair };
            self.offer(
                made.parent,
                Offer { production, form, entry: entry.index(), child: entry.child(), order },
            )?;
        }
        column.set_users(At::NOWHERE);
        Ok(())
    }

    /// Tries each cell as the beginning of each production that is predicted here.
    fn close(&mut self, predictions: &[Cell<u32>]) -> Result<(), Full> {
        let (step, filters) = (self.step, &self.step.tables.filters);
        let (begins, follows) =
            (filters.begins(step.question.class), filters.follows(step.question.class));
        while let Some(cell) =
            self.undecided.pop().and_then(|(_, at)| step.arena.get::<Found<'a>>(at))
        {
            let uses = step.tables.uses(cell.symbol());
            step.spend(uses.len());
            for usage in uses.filter(|usage| holds(predictions, usage.prediction)) {
                if (if usage.role == Role::Left { begins } else { follows })
                    .contains(usage.lookahead)
                {
                    self.begin(usage, cell)?;
                }
            }
        }
        Ok(())
    }

    fn begin(&mut self, usage: Use, child: Found<'a>) -> Result<(), Full> {
        let (step, made) = (self.step, self.step.tables.production(usage.production));
        let as_left = if made.extends { child.order() } else { Order::FIRST_CHILD };
        let (form, children) = match usage.role {
            Role::Left => {
                let entry = step.add_entry(
                    step.column(0),
                    usage.production,
                    Symbol(usage.lookahead),
                    self.start,
                )?;
                entry.set_child(child.at);
                entry.set_leading(as_left.leading);
                entry.set_rank(as_left.rank);
                entry.set_trailing(as_left.trailing);
                return Ok(());
            }
            Role::Only => (Form::Only, Order::FIRST_CHILD),
            Role::BeforeEmpty => {
                (Form::BeforeEmpty, Order { trailing: as_left.trailing + 1, ..as_left })
            }
            Role::AfterEmpty => (
                Form::AfterEmpty,
                Order { leading: made.empty_left_children, ..Order::FIRST_CHILD },
            ),
        };
        let is_in_cycle =
            step.tables.symbol(made.parent).level == step.tables.symbol(child.symbol()).level;
        let round = if is_in_cycle { child.round() + 1 } else { 0 };
        let order = Order { round, alternative: made.alternative, ..children };
        self.offer(
            made.parent,
            Offer { production: usage.production, form, entry: 0, child: child.at, order },
        )
    }

    /// Passes each entry of `column` whose want has been found on to the column where it starts.
    fn complete_entries(&self, column: Column<'a>) -> Result<Option<Found<'a>>, Full> {
        let step = self.step;
        let follows = step.tables.filters.follows(step.question.class);
        for entry in step.entries(column) {
            let Some(cell) = self.find(entry.want()) else { continue };
            if entry.production() == NO_PRODUCTION {
                return Ok(Some(cell));
            } else if follows.contains(step.tables.production(entry.production()).follow) {
                let start = step.reach(entry.start())?;
                entry.set_child(cell.at);
                entry.set_next_user(start.users());
                start.set_users(entry.at);
            }
        }
        Ok(None)
    }

    #[inline]
    fn bucket(&self, symbol: Symbol) -> &'a Cell<u32> {
        &self.buckets[symbol.index() & (self.buckets.len() - 1)]
    }

    #[inline]
    fn find(&self, symbol: Symbol) -> Option<Found<'a>> {
        let latest = self.step.arena.list(At::from_word(self.bucket(symbol).get()), Found::next);
        let mut own = latest.take_while(|cell| cell.start() == self.start);
        own.find(|cell| {
            self.step.spend(1);
            cell.symbol() == symbol
        })
    }

    fn offer(&mut self, symbol: Symbol, offer: Offer) -> Result<(), Full> {
        let (arena, keeps_all) = (&self.step.arena, self.step.question.keeps_all);
        self.step.spend(4);
        let cell = match self.find(symbol) {
            Some(cell) => cell,
            None => self.add(symbol, offer.order.round)?,
        };
        let best: Option<FoundWay<'a>> = arena.get(cell.ways());
        let is_better = best.is_none() || offer.order < cell.order();
        let way = match best {
            Some(_) if !keeps_all && !is_better => return Ok(()),
            Some(best) if !keeps_all => best,
            Some(best) if !is_better => {
                let way: FoundWay<'a> = arena.add()?;
                way.set_next(best.next());
                best.set_next(way.at);
                way
            }
            _ => {
                let way: FoundWay<'a> = arena.add()?;
                way.set_next(cell.ways());
                cell.set_ways(way.at);
                way
            }
        };
        way.set_production(offer.production);
        way.set_form(offer.form);
        way.set_entry(offer.entry);
        way.set_child(offer.child);
        if is_better {
            cell.set_order(offer.order);
        }
        Ok(())
    }

    /// All ways out of a cycle are offered before any inside it, so `round` is final.
    fn add(&mut self, symbol: Symbol, round: u32) -> Result<Found<'a>, Full> {
        let cell: Found<'a> = self.step.arena.add()?;
        cell.set_symbol(symbol);
        cell.set_start(self.start);
        cell.set_next(At::from_word(self.bucket(symbol).replace(cell.at.word())));
        self.undecided.push([self.step.tables.symbol(symbol).level, round, 0], cell.at)?;
        Ok(cell)
    }
}
