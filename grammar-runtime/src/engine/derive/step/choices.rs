//! Reads a derivation as the row of choices that backtracking would make in it, from the left.
//!
//! A row is unfolded only as far as it is read, from the step's own cells and then from the log.

use super::Step;
use super::arena::{At, Word, objects};
use super::objects::{Found, Offer};
use crate::engine::Full;
use crate::engine::derive::log::{Logged, Method, NO_PRODUCTION, Place};
use grammar_tables::{Choice, ProductionId, Symbol};

/// Later than every place in the log: where the step's own cells end.
const NOW: Place = Place(u32::MAX);
/// No place in the log either. It marks an empty cell.
const NOWHERE: Place = Place(u32::MAX - 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    /// A [`Found`], by where it is in the arena.
    Found(u32),
    Logged(Place, u32),
    Empty(Symbol),
}

/// A part of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Choice(u32),
    /// All the choices in a cell.
    Whole(Cell),
    /// The same, but for the stop of its loop.
    Open(Cell),
    /// Whatever input that is still to come will decide.
    Unknown,
}

objects! {
    /// A [`Part`] in a list.
    Link {
        kind, set_kind: u32;
        place, set_place: u32;
        number, set_number: u32;
        next, set_next: At<Link<'a>>;
    }
}

/// What is left of a row. It is built from its end.
pub(super) struct Row<'s, 'a> {
    step: &'s Step<'a>,
    first: At<Link<'a>>,
    len: usize,
    /// Links that can be used again.
    spare: At<Link<'a>>,
}

impl Cell {
    pub fn found(at: At<Found<'_>>) -> Self {
        Self::Found(at.word())
    }

    /// Two words that no other cell has.
    pub fn key(self) -> [u32; 2] {
        match self {
            Self::Found(number) | Self::Logged(_, number) | Self::Empty(Symbol(number)) => {
                [self.end().0, number]
            }
        }
    }

    fn end(self) -> Place {
        match self {
            Self::Found(_) => NOW,
            Self::Logged(place, _) => place,
            Self::Empty(_) => NOWHERE,
        }
    }
}

impl Part {
    /// Of two parts, the one that has more of this is unfolded: a whole cell, and then the longer.
    pub fn reach(self) -> u64 {
        match self {
            Self::Choice(_) | Self::Unknown => 0,
            Self::Open(Cell::Empty(_)) => 1,
            Self::Open(cell) => 2 + u64::from(cell.end().0),
            Self::Whole(_) => u64::MAX,
        }
    }
}

impl Link<'_> {
    fn write(self, part: Part) {
        let (kind, [place, number]) = match part {
            Part::Whole(cell) => (0, cell.key()),
            Part::Open(cell) => (1, cell.key()),
            Part::Choice(number) => (2, [0, number]),
            Part::Unknown => (3, [0, 0]),
        };
        self.set_kind(kind);
        self.set_place(place);
        self.set_number(number);
    }

    fn read(self) -> Part {
        let cell = match Place(self.place()) {
            NOW => Cell::Found(self.number()),
            NOWHERE => Cell::Empty(Symbol(self.number())),
            place => Cell::Logged(place, self.number()),
        };
        match self.kind() {
            0 => Part::Whole(cell),
            1 => Part::Open(cell),
            2 => Part::Choice(self.number()),
            _ => Part::Unknown,
        }
    }
}

impl<'s, 'a> Row<'s, 'a> {
    pub fn new(step: &'s Step<'a>) -> Self {
        Self { step, first: At::NOWHERE, len: 0, spare: At::NOWHERE }
    }

    /// Puts `part` at the front.
    pub fn push(&mut self, part: Part) -> Result<(), Full> {
        self.first = self.link(part, self.first)?.at;
        Ok(())
    }

    /// Puts in the stop of the loop that `production` makes, if it makes one.
    pub fn push_stop(&mut self, production: ProductionId) -> Result<(), Full> {
        self.choice(production).stop.map_or(Ok(()), |stop| self.push(Part::Choice(stop.number())))
    }

    /// Puts the choices of a way of this step at the front. Its cell starts at the column `start`.
    pub fn push_way(&mut self, way: Offer<'a>, start: usize) -> Result<(), Full> {
        let Some(child) = self.step.arena.get(way.child) else { return self.push_token(NOW) };
        let [start, middle] = [start, child.start()].map(|depth| self.step.place(depth));
        let child = Cell::found(child.at);
        self.push_children(way.production, way.method, way.entry, child, [start, middle])
    }

    /// Puts the `left` child of `production` and its own choice before its right child.
    pub fn push_left(&mut self, production: ProductionId, left: Option<Cell>) -> Result<(), Full> {
        let Choice { number, is_turn, .. } = self.choice(production);
        let own = number.map(Part::Choice);
        let parts =
            if is_turn { [own, left.map(Part::Open)] } else { [left.map(Part::Whole), own] };
        parts.into_iter().flatten().try_for_each(|part| self.push(part))
    }

    /// The same for `entry` of the step at `middle`, and for all that it stands for back to `start`.
    pub fn push_entry(&mut self, entry: u32, [start, mut middle]: [Place; 2]) -> Result<(), Full> {
        let tables = self.step.tables;
        let mut last = self.step.arena.get(self.first).expect("the right child is there");
        let mut skipped = self.logged(middle)?.made_by(entry);
        loop {
            let made = tables.production(skipped.production);
            let mut left = made.left.map(Cell::Empty);
            if skipped.method == Method::Pair {
                let step = self.logged(middle)?;
                left = Some(Cell::Logged(middle, skipped.left));
                middle = step.start(step.way(skipped.left));
            }
            self.push_left(skipped.production, left)?;
            if middle == start {
                return Ok(());
            }
            // The loops of a chain all stop at its end, the innermost first.
            if let Some(stop) = self.choice(skipped.production).stop {
                let link = self.link(Part::Choice(stop.number()), last.next())?;
                core::mem::replace(&mut last, link).set_next(link.at);
            }
            self.step.spend(4);
            skipped = self.logged(middle)?.skipped_above(tables, made.parent);
        }
    }

    fn push_children(
        &mut self,
        production: ProductionId,
        method: Method,
        entry: u32,
        child: Cell,
        places: [Place; 2],
    ) -> Result<(), Full> {
        let made = self.step.tables.production(production);
        let (left, right) = match method {
            Method::BeforeEmpty => (Some(child), made.right.map_or(child, Cell::Empty)),
            _ => (made.left.map(Cell::Empty), child),
        };
        self.push(Part::Whole(right))?;
        match method {
            Method::Pair | Method::Chain => self.push_entry(entry, places),
            _ => self.push_left(production, left),
        }
    }

    /// Only a difference of characters can be a token of several lengths. It takes all that it can.
    fn push_token(&mut self, end: Place) -> Result<(), Full> {
        self.push(Part::Choice(NOW.0 - end.0))
    }

    /// Replaces the cell at the front with what it is made of.
    pub fn unfold(&mut self) -> Result<(), Full> {
        match self.pop() {
            Some(Part::Whole(cell)) => {
                self.push_stop(self.production(cell)?)?;
                self.push(Part::Open(cell))
            }
            Some(Part::Open(cell)) if self.production(cell)? == NO_PRODUCTION => {
                self.push_token(cell.end())
            }
            Some(Part::Open(Cell::Found(at))) => {
                let found = self.found(at);
                self.push_way(found.best_way(&self.step.arena), found.start())
            }
            Some(Part::Open(Cell::Logged(end, number))) => {
                let step = self.logged(end)?;
                let way = step.way(number);
                let places = [step.start(way), step.start(step.way(way.child))];
                let child = Cell::Logged(end, way.child);
                self.push_children(way.production, way.method, way.entry, child, places)
            }
            Some(Part::Open(empty @ Cell::Empty(_))) => {
                let production = self.production(empty)?;
                let made = self.step.tables.production(production);
                made.right.map_or(Ok(()), |it| self.push(Part::Whole(Cell::Empty(it))))?;
                self.push_left(production, made.left.map(Cell::Empty))
            }
            Some(Part::Choice(_) | Part::Unknown) | None => unreachable!("it is a cell"),
        }
    }

    /// That of the cell's preferred way. A token has none.
    fn production(&self, cell: Cell) -> Result<ProductionId, Full> {
        let (production, is_token) = match cell {
            Cell::Found(at) => {
                let found = self.found(at);
                let is_token = self.step.tables.symbol(found.symbol()).is_token;
                (found.best_way(&self.step.arena).production, is_token)
            }
            Cell::Logged(end, number) => {
                let way = self.logged(end)?.way(number);
                (way.production, way.method == Method::Token)
            }
            Cell::Empty(symbol) => {
                let tables = self.step.tables;
                let first = tables.empties(symbol).next().expect("it can be empty");
                (first, tables.symbol(symbol).is_token)
            }
        };
        Ok(if is_token { NO_PRODUCTION } else { production })
    }

    fn choice(&self, production: ProductionId) -> Choice {
        let made = (production != NO_PRODUCTION).then(|| self.step.tables.production(production));
        made.and_then(|it| it.choice).unwrap_or(Choice::NONE)
    }

    fn found(&self, at: u32) -> Found<'a> {
        self.step.arena.get(At::from_word(at)).expect("the cell is in the arena")
    }

    fn logged(&self, place: Place) -> Result<Logged<'a>, Full> {
        Ok(self.step.read_log()?.step(place))
    }

    /// How many parts are left.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn peek(&self) -> Option<Part> {
        self.step.arena.get(self.first).map(Link::read)
    }

    pub fn pop(&mut self) -> Option<Part> {
        let link = self.step.arena.get(self.first)?;
        (self.first, self.len) = (link.next(), self.len - 1);
        link.set_next(core::mem::replace(&mut self.spare, link.at));
        Some(link.read())
    }

    fn link(&mut self, part: Part, next: At<Link<'a>>) -> Result<Link<'a>, Full> {
        let arena = &self.step.arena;
        let link = arena.get(self.spare).map_or_else(|| arena.add(), Ok)?;
        (self.spare, self.len) = (link.next(), self.len + 1);
        link.write(part);
        link.set_next(next);
        Ok(link)
    }
}
