//! Walks a log from the end of the input back to its start, and writes a tree.
//!
//! A node is written when its start is reached, after all its children. What is still to be done is
//! a stack of tasks. A cell under which nothing is shown is passed in one move.

use super::Element;
use super::slots::{Extent, Slots};
use super::task::{Open, Task};
use crate::engine::Full;
use crate::engine::derive::{Log, Logged, Method, Place, Root, Way};
use core::ops::Range;
use grammar_tables::{ProductionId, Symbol, TreeTables};

/// No task fills more slots than this before room is looked for again.
const ROOM_FOR_A_TASK: usize = 5;

/// Picks a way wherever a cell has several.
pub(crate) trait Chooser {
    /// Whether it always takes the first, so that it need not be asked.
    const IS_PREFERRED: bool;

    fn choose(&mut self, ways: usize) -> usize;
}

pub(crate) struct Preferred;

impl Chooser for Preferred {
    const IS_PREFERRED: bool = true;

    fn choose(&mut self, _: usize) -> usize {
        0
    }
}

/// How far a walk has got. It can stop for want of room, and go on in more.
#[derive(Clone, Copy)]
pub(crate) struct Walker {
    root: Root,
    cursor: Place,
    extent: Extent,
    /// How many of the latest nodes are empty and lie at the cursor. If a rule starts there they move
    /// up to its first token, past any skipped text.
    loose: usize,
    /// The most slots that it has needed.
    most_slots: usize,
}

struct Walk<'a, C> {
    chooser: &'a mut C,
    at: Walker,
    tables: &'a TreeTables<'a>,
    log: Log<'a>,
    slots: Slots<'a>,
}

impl Walker {
    /// With this many more words, a walk that has stopped can go on.
    #[cfg(feature = "alloc")]
    pub const LEAST_WORDS: usize = ROOM_FOR_A_TASK * Element::WORDS;
    /// The most memory that a walk takes for each cell that it meets: its node, and two tasks.
    #[cfg(feature = "alloc")]
    pub const BYTES_PER_WAY: usize = 3 * 4 * Element::WORDS;

    pub fn new(root: Root) -> Self {
        let cursor = match root {
            Root::At(place) => place,
            Root::Empty(_) => Place::START,
        };
        Self { root, cursor, extent: Extent::default(), loose: 0, most_slots: 0 }
    }

    /// The words that are enough to walk as far again.
    pub fn peak(&self) -> usize {
        self.most_slots * Element::WORDS
    }

    /// [`Self::resume`] for the preferred tree. It is not generic, so it is compiled once, with this crate.
    pub fn resume_preferred(
        &mut self,
        tables: &TreeTables<'_>,
        log: Log<'_>,
        words: &mut [u32],
    ) -> Result<Range<usize>, Full> {
        self.resume(tables, log, &mut Preferred, words)
    }

    /// Walks on in `words`, which must hold what they held. Returns where the nodes are.
    pub fn resume(
        &mut self,
        tables: &TreeTables<'_>,
        log: Log<'_>,
        chooser: &mut impl Chooser,
        words: &mut [u32],
    ) -> Result<Range<usize>, Full> {
        let mut walk =
            Walk { chooser, at: *self, tables, log, slots: Slots::new(words, self.extent) };
        let outcome = walk.run();
        *self = Self { extent: walk.slots.extent, ..walk.at };
        outcome.map(|()| self.extent.nodes())
    }
}

impl<C: Chooser> Walk<'_, C> {
    fn run(&mut self) -> Result<(), Full> {
        if self.slots.used() == 0 {
            self.make_sure_of_room()?;
            self.begin();
        }
        while self.slots.has_tasks() {
            self.make_sure_of_room()?;
            match self.slots.pop() {
                task @ (Task::Cell(number) | Task::Entry(number)) => {
                    let (step, is_entry) =
                        (self.log.step(self.at.cursor), matches!(task, Task::Entry(_)));
                    self.descend(step, if is_entry { step.entry(number).cell } else { number });
                }
                // These can be exponentially many, so it is better to find out at once.
                Task::Empty(symbol)
                    if C::IS_PREFERRED
                        && self.tables.symbol(symbol).empty_nodes as usize > self.slots.free() =>
                {
                    self.slots.push(Task::Empty(symbol));
                    return Err(Full);
                }
                Task::Empty(symbol) => self.expand_empty(symbol),
                Task::Close(open) => self.close(open),
                Task::Chain { entry, top, end, written } => {
                    let skipped = self.log.step(self.at.cursor).made_by(entry);
                    self.slots.push(Task::Climb {
                        open: Open { production: skipped.production, end, written },
                        top,
                    });
                    self.slots.push(Task::Cell(skipped.left));
                }
                Task::Climb { top, .. } if self.at.cursor == top => {}
                Task::Climb { open, top } => self.climb(open, top),
            }
        }
        Ok(())
    }

    #[inline]
    fn begin(&mut self) {
        self.slots.push(match self.at.root {
            Root::Empty(start) => Task::Empty(start),
            Root::At(_) => Task::Entry(0),
        });
    }

    /// The root has a node whether it is kept or not. The task at the very bottom closes it.
    #[inline(always)]
    fn is_at_root(&self) -> bool {
        !self.slots.has_tasks()
    }

    /// Goes down the cells that end at the cursor, and leaves a task for each left sibling.
    #[inline(always)]
    fn descend(&mut self, step: Logged<'_>, mut cell: u32) {
        let (end, written) = (self.log.end(self.at.cursor), self.slots.node_count());
        loop {
            let mut way = step.way(cell);
            if !C::IS_PREFERRED && way.has_next {
                let ways = 1 + (cell..).take_while(|&number| step.way(number).has_next).count();
                way = step.way(cell + self.chooser.choose(ways) as u32);
            }
            if way.method == Method::Token {
                if way.has_node {
                    (self.at.cursor, self.at.loose) = (step.start(way), 0);
                    self.slots
                        .write(Element::token(way.child, self.log.start(self.at.cursor)..end));
                } else {
                    self.pass_to(step.start(way), end);
                }
                return;
            }
            let has_node = way.has_node || self.is_at_root();
            let open = Open { production: way.production, end, written };
            if way.is_opaque {
                self.pass_to(step.start(way), end);
                if has_node {
                    self.close(open);
                }
                return;
            }
            self.slots.push_if(has_node, Task::Close(open));
            self.slots.push_if(way.method == Method::Pair, Task::Entry(way.entry));
            if !matches!(way.method, Method::Only | Method::Pair)
                && self.leave_tasks(step, way, open)
            {
                return;
            }
            cell = way.child;
            if self.make_sure_of_room().is_err() {
                self.slots.push(Task::Cell(cell));
                return;
            }
        }
    }

    /// Leaves the tasks for a chain or an empty sibling. Returns whether its child is one of them.
    #[inline(always)]
    fn leave_tasks(&mut self, step: Logged<'_>, way: Way, open: Open) -> bool {
        let made = self.tables.production(way.production);
        match (way.method, made.left, made.right) {
            (Method::Chain, ..) => {
                let (end, written) = (open.end, open.written);
                self.slots.push(Task::Chain {
                    entry: way.entry,
                    top: step.start(way),
                    end,
                    written,
                });
            }
            (Method::AfterEmpty, Some(left), _) if self.matters_empty(left) => {
                self.slots.push(Task::Empty(left))
            }
            (Method::BeforeEmpty, _, Some(right)) if self.matters_empty(right) => {
                self.slots.push(Task::Cell(way.child));
                self.slots.push(Task::Empty(right));
                return true;
            }
            _ => {}
        }
        false
    }

    #[inline]
    fn climb(&mut self, open: Open, top: Place) {
        self.close(open);
        let found = self.tables.production(open.production).parent;
        let skipped = self.log.step(self.at.cursor).skipped_above(self.tables, found);
        self.slots.push(Task::Climb { open: Open { production: skipped.production, ..open }, top });
        match (skipped.method, self.tables.production(skipped.production).left) {
            (Method::Pair, _) => self.slots.push(Task::Cell(skipped.left)),
            (Method::AfterEmpty, Some(left)) => self.slots.push(Task::Empty(left)),
            _ => {}
        }
    }

    #[inline]
    fn matters_empty(&self, symbol: Symbol) -> bool {
        !C::IS_PREFERRED || self.tables.symbol(symbol).empty_nodes > 0
    }

    #[inline]
    fn expand_empty(&mut self, symbol: Symbol) {
        let mut ways = self.tables.empties(symbol);
        let choice = if ways.len() > 1 { self.chooser.choose(ways.len()) } else { 0 };
        let production = ways.nth(choice).expect("it can be empty");
        if self.is_at_root() || self.tables.symbol(symbol).is_shown {
            self.slots.push(Task::Close(self.open(production)));
        }
        let made = self.tables.production(production);
        for child in [made.left, made.right].into_iter().flatten() {
            if self.matters_empty(child) {
                self.slots.push(Task::Empty(child));
            }
        }
    }

    #[inline(always)]
    fn open(&self, production: ProductionId) -> Open {
        Open { production, end: self.log.end(self.at.cursor), written: self.slots.node_count() }
    }

    #[inline(always)]
    fn close(&mut self, Open { production, end, written }: Open) {
        let made = self.tables.production(production);
        let facts = self.tables.symbol(made.parent);
        let Some(rule) = facts.rule else { return };
        // A node of only empty tokens may pass for an empty one, since its span is the same either way.
        let is_empty = end == self.log.end(self.at.cursor);
        let start = if is_empty { end } else { self.log.start(self.at.cursor) };
        if !is_empty {
            self.slots.move_latest(self.at.loose, start);
            self.at.loose = 0;
        }
        if facts.is_shown || self.is_at_root() {
            let size = self.slots.node_count() - written + 1;
            self.slots.write(Element { size, ..Element::rule(rule, made.alternative, start..end) });
            self.at.loose += usize::from(is_empty);
        }
    }

    /// Moves back over symbols that have no nodes, from the offset `end`. Guards take no room.
    #[inline(always)]
    fn pass_to(&mut self, place: Place, end: u32) {
        self.at.cursor = place;
        if self.at.loose > 0 && self.log.end(place) != end {
            self.at.loose = 0;
        }
    }

    #[inline(always)]
    fn make_sure_of_room(&mut self) -> Result<(), Full> {
        self.at.most_slots = self.at.most_slots.max(self.slots.used() + ROOM_FOR_A_TASK);
        if self.slots.free() < ROOM_FOR_A_TASK { Err(Full) } else { Ok(()) }
    }
}
