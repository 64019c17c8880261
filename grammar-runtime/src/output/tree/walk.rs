//! Walks a log from the end of the input back to its start, and writes a tree.
//!
//! A node is written when its start is reached, after all its children. The nodes go from the back
//! of the memory down, so they end up parents first and left to right. What is still to be done is
//! a stack of tasks at the front. A cell under which nothing is shown is passed in one move.

use super::Element;
use super::task::{Open, TASK_WORDS, Task};
use crate::engine::derive::{Form, Log, Logged, Place, Root, Way};
use crate::engine::{Full, Shift};
use crate::tables::{ProductionId, Symbol, TreeTables};
use core::ops::Range;

/// No task adds more than this before room is looked for again.
const ROOM_FOR_A_TASK: usize = 4 * TASK_WORDS + Element::WORDS;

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
pub(crate) struct Progress {
    root: Root,
    cursor: Place,
    /// The words of the tasks, where the nodes begin, and where they end.
    task_words: usize,
    nodes: (usize, usize),
    /// How many of the latest nodes are empty and lie at the cursor. If a rule starts there they move
    /// up to its first token, past any skipped text.
    loose: usize,
    written: u32,
    pub peak: usize,
}

struct Walk<'a, C> {
    chooser: &'a mut C,
    at: Progress,
    tables: &'a TreeTables<'a>,
    log: Log<'a>,
    words: &'a mut [u32],
}

impl Progress {
    /// With this many more words, a walk that has stopped can go on.
    #[cfg(feature = "alloc")]
    pub const LEAST_WORDS: usize = ROOM_FOR_A_TASK;
    /// The most memory that a walk takes for each cell that it meets: its node, and two tasks.
    #[cfg(feature = "alloc")]
    pub const BYTES_PER_WAY: usize = 4 * (Element::WORDS + 2 * TASK_WORDS);

    pub fn new(root: Root) -> Self {
        let cursor = match root {
            Root::At(place) => place,
            Root::Empty(_) => Place::START,
        };
        Self { root, cursor, task_words: 0, nodes: (0, 0), loose: 0, written: 0, peak: 0 }
    }

    /// Walks on in `words`, which must hold what they held. Returns where the nodes are.
    pub fn resume(
        &mut self,
        tables: &TreeTables<'_>,
        log: Log<'_>,
        chooser: &mut impl Chooser,
        words: &mut [u32],
    ) -> Result<Range<usize>, Full> {
        let (start, end) = self.nodes;
        self.nodes = (words.len() - (end - start), words.len());
        words.shift(start..end, self.nodes.0);
        let mut walk = Walk { chooser, at: *self, tables, log, words };
        let outcome = walk.run();
        *self = walk.at;
        outcome.map(|()| self.nodes.0..self.nodes.1)
    }
}

impl<C: Chooser> Walk<'_, C> {
    fn run(&mut self) -> Result<(), Full> {
        if self.at.task_words == 0 && self.at.written == 0 {
            self.make_sure_of_room()?;
            self.begin();
        }
        while self.at.task_words > 0 {
            self.make_sure_of_room()?;
            self.at.task_words -= TASK_WORDS;
            let words = self.words[self.at.task_words..].first_chunk().expect("a task is whole");
            match Task::read(*words) {
                Task::Cell(way) => self.descend(self.log.step(self.at.cursor), way),
                Task::Entry(entry) => {
                    let step = self.log.step(self.at.cursor);
                    self.descend(step, step.entry(entry).cell);
                }
                // These can be exponentially many, so it is better to find out at once.
                Task::Empty(symbol)
                    if C::IS_PREFERRED
                        && self.tables.symbol(symbol).empty_nodes as usize
                            > self.room() >> Element::WORDS.ilog2() =>
                {
                    self.push(Task::Empty(symbol));
                    return Err(Full);
                }
                Task::Empty(symbol) => self.expand_empty(symbol),
                Task::Close(open) => self.close(open),
                Task::Chain { entry, top, end, written } => {
                    let rung = self.log.step(self.at.cursor).rung(entry);
                    self.push(Task::Climb {
                        open: Open { production: rung.production, end, written },
                        top,
                    });
                    self.push(Task::Cell(rung.left));
                }
                Task::Climb { top, .. } if self.at.cursor == top => {}
                Task::Climb { open, top } => self.climb(open, top),
            }
        }
        Ok(())
    }

    fn begin(&mut self) {
        self.push(match self.at.root {
            Root::Empty(start) => Task::Empty(start),
            Root::At(_) => Task::Entry(0),
        });
    }

    /// The root has a node whether it is kept or not. The task at the very bottom closes it.
    #[cfg_attr(feature = "fast", inline(always))]
    fn is_at_root(&self) -> bool {
        self.at.task_words == 0
    }

    /// Goes down the cells that end at the cursor, and leaves a task for each left sibling.
    #[cfg_attr(feature = "fast", inline(always))]
    fn descend(&mut self, step: Logged<'_>, mut cell: u32) {
        loop {
            let mut way = step.way(cell);
            if !C::IS_PREFERRED && way.has_next {
                let ways = 1 + (cell..).take_while(|&number| step.way(number).has_next).count();
                way = step.way(cell + self.chooser.choose(ways) as u32);
            }
            if way.form == Form::Token {
                let end = self.log.end(self.at.cursor);
                self.move_to(step.start(way));
                if self.tables.shows_tokens {
                    self.write(Element::token(self.log.start(self.at.cursor)..end));
                }
                return;
            }
            let has_node = way.has_node || self.is_at_root();
            let open = self.open(way.production);
            if way.form == Form::Opaque {
                self.move_to(step.start(way));
                if has_node {
                    self.close(open);
                }
                return;
            }
            self.push_if(has_node, Task::Close(open));
            self.push_if(way.form == Form::Pair, Task::Entry(way.entry));
            if !matches!(way.form, Form::Only | Form::Pair) && self.leave_tasks(step, way, open) {
                return;
            }
            cell = way.child;
            if self.room() < ROOM_FOR_A_TASK {
                self.push(Task::Cell(cell));
                return;
            }
            self.note_peak();
        }
    }

    /// Leaves the tasks for a chain or an empty sibling. Returns whether its child is one of them.
    #[cfg_attr(feature = "fast", inline(always))]
    fn leave_tasks(&mut self, step: Logged<'_>, way: Way, open: Open) -> bool {
        let made = self.tables.production(way.production);
        match (way.form, made.left, made.right) {
            (Form::Chain, ..) => {
                let (end, written) = (open.end, open.written);
                self.push(Task::Chain { entry: way.entry, top: step.start(way), end, written });
            }
            (Form::AfterEmpty, Some(left), _) if self.matters_empty(left) => {
                self.push(Task::Empty(left))
            }
            (Form::BeforeEmpty, _, Some(right)) if self.matters_empty(right) => {
                self.push(Task::Cell(way.child));
                self.push(Task::Empty(right));
                return true;
            }
            _ => {}
        }
        false
    }

    fn climb(&mut self, open: Open, top: Place) {
        self.close(open);
        let found = self.tables.production(open.production).parent;
        let rung = self.log.step(self.at.cursor).rung_above(self.tables, found);
        self.push(Task::Climb { open: Open { production: rung.production, ..open }, top });
        match (rung.form, self.tables.production(rung.production).left) {
            (Form::Pair, _) => self.push(Task::Cell(rung.left)),
            (Form::AfterEmpty, Some(left)) => self.push(Task::Empty(left)),
            _ => {}
        }
    }

    #[inline]
    fn matters_empty(&self, symbol: Symbol) -> bool {
        !C::IS_PREFERRED || self.tables.symbol(symbol).empty_nodes > 0
    }

    fn expand_empty(&mut self, symbol: Symbol) {
        let mut ways = self.tables.empties(symbol);
        let choice = if ways.len() > 1 { self.chooser.choose(ways.len()) } else { 0 };
        let production = ways.nth(choice).expect("it can be empty");
        if self.is_at_root() || self.tables.symbol(symbol).is_shown {
            self.push(Task::Close(self.open(production)));
        }
        let made = self.tables.production(production);
        for child in [made.left, made.right].into_iter().flatten() {
            if self.matters_empty(child) {
                self.push(Task::Empty(child));
            }
        }
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn open(&self, production: ProductionId) -> Open {
        Open { production, end: self.log.end(self.at.cursor), written: self.at.written }
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn close(&mut self, Open { production, end, written }: Open) {
        let made = self.tables.production(production);
        let facts = self.tables.symbol(made.parent);
        let Some(rule) = facts.rule else { return };
        // No symbol is empty, so only an empty node ends where the one before it does.
        let is_empty = end == self.log.end(self.at.cursor);
        let start = if is_empty { end } else { self.log.start(self.at.cursor) };
        if !is_empty {
            for at in (0..self.at.loose).map(|node| self.at.nodes.0 + node * Element::WORDS) {
                Element::move_empty(
                    self.words[at..].first_chunk_mut().expect("a node is whole"),
                    start,
                );
            }
            self.at.loose = 0;
        }
        if facts.is_shown || self.is_at_root() {
            let size = self.at.written - written + 1;
            self.write(Element { size, ..Element::rule(rule, made.alternative, start..end) });
            self.at.loose += usize::from(is_empty);
        }
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn move_to(&mut self, place: Place) {
        (self.at.cursor, self.at.loose) = (place, 0);
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn push(&mut self, task: Task) {
        self.push_if(true, task);
    }

    /// It takes no branch, since a processor could not guess it.
    #[cfg_attr(feature = "fast", inline(always))]
    fn push_if(&mut self, is_wanted: bool, task: Task) {
        self.words[self.at.task_words..][..TASK_WORDS].copy_from_slice(&task.words());
        self.at.task_words += TASK_WORDS * usize::from(is_wanted);
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn write(&mut self, element: Element) {
        self.at.nodes.0 -= Element::WORDS;
        self.at.written += 1;
        debug_assert!(self.at.task_words <= self.at.nodes.0);
        self.words[self.at.nodes.0..][..Element::WORDS].copy_from_slice(&element.words());
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn room(&self) -> usize {
        self.at.nodes.0 - self.at.task_words
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn note_peak(&mut self) {
        self.at.peak = self.at.peak.max(self.words.len() - self.room() + ROOM_FOR_A_TASK);
    }

    #[cfg_attr(feature = "fast", inline(always))]
    fn make_sure_of_room(&mut self) -> Result<(), Full> {
        self.note_peak();
        if self.room() < ROOM_FOR_A_TASK { Err(Full) } else { Ok(()) }
    }
}
