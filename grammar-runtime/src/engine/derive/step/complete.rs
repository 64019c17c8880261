//! The recurrence: finds every cell that ends at this step, and each one's preferred way.
//!
//! Starts are taken from the latest back, so a cell's ways that have two children are all known when
//! its start is reached. The cells of one start can also derive each other. They are taken from a
//! queue, children first, so each is decided before it is used.

use super::Step;
use super::arena::{At, Bits, Buckets};
use super::objects::{Column, Entry, Found, FoundWay, Offer, Order, Standing};
use super::queue::Queue;
use super::referee::Rivals;
use crate::engine::Full;
use crate::engine::derive::Derivations;
use crate::engine::derive::log::{Method, NO_PRODUCTION};
use crate::engine::derive::stack::Offset;
use grammar_tables::{ProductionId, Role, Symbol, Use};

/// Cells are found by the low bits of their symbol. Few symbols of a grammar are found from one
/// start, and the table is cleared at each step, so it has a bucket for this many.
const SYMBOLS_PER_BUCKET: usize = 8;
const MOST_BUCKETS: usize = 512;

/// Fills the new column, or if there is a set of `wanted` symbols, only adds to that what its entries
/// would want. Returns the cell of the start rule over all the input, if there is one.
pub(super) fn complete<'a>(
    step: &Step<'a>,
    wanted: Option<Bits<'_>>,
) -> Result<Option<Found<'a>>, Full> {
    let bucket_count = (step.tables.symbol_count() / SYMBOLS_PER_BUCKET).min(MOST_BUCKETS);
    let (buckets, predictions) = (Buckets::new(&step.arena, bucket_count)?, step.prediction_set()?);
    step.spend(buckets.len() / 8);
    step.read_down_to(1)?;
    let (mut start, mut whole) = (1, None);
    // Completing an entry reads the column where that starts, so the count can grow.
    while start < step.column_count() {
        let column = step.column(start);
        let mut cells = Cells { step, start, buckets, undecided: Queue::new(&step.arena) };
        cells.offer_completed(column)?;
        if !cells.undecided.is_empty() {
            step.find_predictions(column, predictions);
            cells.use_as_first_children(predictions, wanted)?;
            whole = cells.use_as_right_children(column)?.or(whole);
        }
        start += 1;
    }
    Ok(whole)
}

/// The cells of one start.
struct Cells<'s, 'a> {
    step: &'s Step<'a>,
    /// The depth of the column where they start.
    start: usize,
    /// By symbol. The cells of other starts are never cleared, only passed over.
    buckets: Buckets<'a, Found<'a>>,
    undecided: Queue<'s, 'a, At<Found<'a>>>,
}

impl<'a> Cells<'_, 'a> {
    /// Offers the last symbol, and each entry from here that a later start has completed.
    fn offer_completed(&mut self, column: Column<'a>) -> Result<(), Full> {
        let step = self.step;
        if self.start == 1 {
            let (production, method) = (NO_PRODUCTION, Method::Token);
            let token = Offer { production, method, entry: 0, child: At::NOWHERE };
            step.body(Offset::TOP)
                .terminals()
                .try_for_each(|it| self.offer(it, token, Order::FIRST_CHILD))?;
        }
        for entry in step.arena.list(column.completed(), Entry::next_in_list) {
            let (production, made) =
                (entry.production(), step.tables.production(entry.production()));
            let (alternative, leading, rank) = (made.alternative, entry.leading(), entry.rank());
            let order = Order { alternative, leading, rank, ..Order::FIRST_CHILD };
            let is_chained = entry.standing() == Standing::Chained;
            let method = if is_chained { Method::Chain } else { Method::Pair };
            let (index, child) = (entry.index(), entry.child());
            self.offer(made.parent, Offer { production, method, entry: index, child }, order)?;
        }
        Ok(())
    }

    /// Tries each cell as the beginning of each production that is predicted here, and that the next
    /// symbol allows. That may make more cells.
    fn use_as_first_children(
        &mut self,
        predictions: Bits<'_>,
        wanted: Option<Bits<'_>>,
    ) -> Result<(), Full> {
        let (step, filters) = (self.step, &self.step.tables.filters);
        let (begins, follows) = (filters.begins(step.next.class), filters.follows(step.next.class));
        while let Some(cell) = self.undecided.pop().and_then(|(_, at)| step.arena.get(at)) {
            let uses = step.tables.uses(cell.symbol());
            step.spend(uses.len());
            for usage in uses.filter(|usage| predictions.contains(usage.prediction.0)) {
                match (usage.role, wanted) {
                    (Role::Left, Some(wanted)) => wanted.insert(usage.lookahead),
                    (Role::Left, None) if begins.contains(usage.lookahead) => {
                        self.want(usage, cell)?
                    }
                    (Role::Left, None) => {}
                    _ if follows.contains(usage.lookahead) => self.make_parent(usage, cell)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The order of the children so far, in a production whose left child is `child`. If that is an
    /// earlier part of the same sequence, its own children count.
    fn order_as_left(&self, production: ProductionId, child: Found<'a>) -> Order {
        let extends = self.step.tables.production(production).extends;
        if extends { child.order(0) } else { Order::FIRST_CHILD }
    }

    /// Adds an entry to the new column, for a production whose left child is `child`.
    fn want(&mut self, usage: Use, child: Found<'a>) -> Result<(), Full> {
        let (step, order) = (self.step, self.order_as_left(usage.production, child));
        let want = Symbol(usage.lookahead);
        let entry = step.add_entry(step.column(0), usage.production, want, self.start)?;
        entry.set_child(child.at);
        entry.set_order(order.leading, order.rank, order.trailing);
        Ok(())
    }

    /// Offers the parent of a production that needs nothing but `child`.
    fn make_parent(&mut self, usage: Use, child: Found<'a>) -> Result<(), Full> {
        let (tables, production) = (self.step.tables, usage.production);
        let made = tables.production(production);
        let (method, children) = match usage.role {
            Role::BeforeEmpty => {
                let as_left = self.order_as_left(production, child);
                (Method::BeforeEmpty, Order { trailing: as_left.trailing + 1, ..as_left })
            }
            Role::AfterEmpty => (
                Method::AfterEmpty,
                Order { leading: made.empty_left_children, ..Order::FIRST_CHILD },
            ),
            Role::Only | Role::Left => (Method::Only, Order::FIRST_CHILD),
        };
        // Symbols have the same level just if each can derive the other alone.
        let is_in_cycle = tables.symbol(made.parent).level == tables.symbol(child.symbol()).level;
        let round = if is_in_cycle { child.round() + 1 } else { 0 };
        let order = Order { round, alternative: made.alternative, ..children };
        self.offer(made.parent, Offer { production, method, entry: 0, child: child.at }, order)
    }

    /// Passes each entry of `column` whose want has been found on to the column where it starts.
    /// Returns the cell of the start rule, if this is the first column and that has been found.
    fn use_as_right_children(&self, column: Column<'a>) -> Result<Option<Found<'a>>, Full> {
        let step = self.step;
        let follows = step.tables.filters.follows(step.next.class);
        for entry in step.entries(column) {
            let Some(cell) = self.find(entry.want()) else { continue };
            // That entry wants the start rule, and is alone in the first column.
            if entry.production() == NO_PRODUCTION {
                return Ok(Some(cell));
            } else if follows.contains(step.tables.production(entry.production()).follow) {
                step.read_down_to(entry.start())?;
                let start = step.column(entry.start());
                entry.set_child(cell.at);
                entry.set_next_in_list(start.completed());
                start.set_completed(entry.at);
            }
        }
        Ok(None)
    }

    fn find(&self, symbol: Symbol) -> Option<Found<'a>> {
        let latest =
            self.step.arena.list(self.buckets.latest(symbol.index()), Found::next_in_bucket);
        let mut own = latest.take_while(|cell| cell.start() == self.start);
        own.find(|cell| {
            self.step.spend(1);
            cell.symbol() == symbol
        })
    }

    /// A cell keeps its best way first. Only for a forest does it keep the others.
    fn offer(&mut self, symbol: Symbol, offer: Offer<'a>, order: Order) -> Result<(), Full> {
        let (arena, keeps_all) = (&self.step.arena, self.step.goal.derivations == Derivations::All);
        self.step.spend(4);
        let cell = match self.find(symbol) {
            Some(cell) => cell,
            None => self.add(symbol, order.round)?,
        };
        let best = arena.get(cell.ways());
        let is_better = best.is_none() || self.is_better(offer, order, cell)?;
        let way = match best {
            Some(_) if !keeps_all && !is_better => return Ok(()),
            Some(best) if !keeps_all => best,
            Some(best) if !is_better => {
                let second: FoundWay<'a> = arena.add()?;
                second.set_next(best.next());
                best.set_next(second.at);
                second
            }
            _ => {
                let first: FoundWay<'a> = arena.add()?;
                first.set_next(cell.ways());
                cell.set_ways(first.at);
                first
            }
        };
        way.set_production(offer.production);
        way.set_method(offer.method);
        way.set_entry(offer.entry);
        way.set_child(offer.child);
        if is_better {
            cell.set_order(order);
        }
        Ok(())
    }

    /// Whether `offer` is preferred to the best way that `cell` has.
    fn is_better(&self, offer: Offer<'a>, order: Order, cell: Found<'a>) -> Result<bool, Full> {
        let (step, best) = (self.step, cell.best_way(&self.step.arena));
        if best.production == NO_PRODUCTION {
            return Ok(order < cell.order(0));
        }
        match step.referee(best.production) {
            Some(referee) => referee.first_wins(step, Rivals::Ways([offer, best], self.start)),
            None => Ok(order < cell.order(step.tables.production(best.production).alternative)),
        }
    }

    /// All ways out of a cycle are offered before any inside it, so `round` is final.
    fn add(&mut self, symbol: Symbol, round: u32) -> Result<Found<'a>, Full> {
        let cell: Found<'a> = self.step.arena.add()?;
        cell.set_symbol(symbol);
        cell.set_start(self.start);
        cell.set_next_in_bucket(self.buckets.push(symbol.index(), cell.at));
        self.undecided.push([self.step.tables.symbol(symbol).level, round, 0], cell.at)?;
        Ok(cell)
    }
}
