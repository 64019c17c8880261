//! One step on the trees' tables. [`Step::take`] runs these passes in order.
//!
//! | Pass | Job |
//! | --- | --- |
//! | `complete` | Finds the cells that end here, chooses each one's preferred way, and makes the new column's entries. |
//! | `dominate` | Drops new entries that cannot be in the preferred tree. |
//! | `wanted_terminals` | Rejects the next symbol if no entry can use it. |
//! | `record` | Writes what a tree may need, for the log. |
//! | `settle` | Drops dead entries and columns, ranks the entries, and writes the columns that are left. |
//!
//! A step copies the columns that it reads into its `arena`, as `objects`. What it does depends on
//! nothing but those columns and the next symbol, which is what lets a cache remember it. The one
//! exception is the `referee` of `prefer first`, which may `compare` the `choices` of rivals in the log.

mod arena;
mod choices;
mod compare;
mod complete;
mod dominate;
mod objects;
mod queue;
mod record;
mod referee;
mod settle;

use super::Derivations;
use super::log::{Log, NO_PRODUCTION, Place};
use super::stack::{Body, Columns, NewColumns, Offset};
use crate::engine::cache::Contents;
use crate::engine::{Full, Halt};
pub(super) use arena::Arena;
use arena::Bits;
use core::cell::Cell;
use core::ops::Range;
use grammar_tables::{Class, Kind, Prediction, ProductionId, Symbol, SymbolFacts, TreeTables};
use objects::{Column, Entry, Standing};
pub use referee::Referee;

/// What a run is for.
#[derive(Clone, Copy)]
pub(super) struct Goal<'t> {
    pub tables: &'t TreeTables<'t>,
    pub start: Symbol,
    pub derivations: Derivations,
    pub is_lexed: bool,
    pub referee: Option<Referee>,
}

impl Goal<'_> {
    /// Whether the log holds all that the referee may ask: what no tree shows, and where each cell starts.
    fn keeps_history(self) -> bool {
        self.referee.is_some() && self.derivations != Derivations::Undisputed
    }

    /// Whether the log leaves out what lies under a cell of this symbol.
    fn hides(self, symbol: SymbolFacts) -> bool {
        symbol.is_token || symbol.is_opaque && !self.keeps_history()
    }

    /// Whether an input with no symbols is a sentence.
    pub fn is_nullable(self) -> bool {
        self.tables.empties(self.start).len() > 0
    }
}

/// The symbol after the step.
#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub kind: Option<Kind>,
    pub class: Class,
}

impl Lookahead {
    pub const END: Self = Self { kind: None, class: Class::END };
    pub const ANY: Self = Self { kind: None, class: Class::ANY };
}

/// What a step has left in its working space, in this order.
pub(super) struct Outcome {
    /// Empty if no tree can need anything from this step.
    pub record: Range<usize>,
    /// For each of the record's slots, the offset in the stack of its column.
    pub slots: Range<usize>,
    /// What takes the place of the columns that it read.
    columns: Range<usize>,
    /// How many those are, and the first that it did not read.
    pub columns_read: usize,
    pub unread: Offset,
    /// How many more words the columns under the top one take, if none is a shape.
    pub growth: isize,
}

impl Outcome {
    /// The words at the front of the working space that hold it.
    pub fn len(&self) -> usize {
        self.columns.end.max(self.slots.end)
    }

    pub fn columns<'a>(&self, spare: &'a [u32]) -> NewColumns<'a> {
        NewColumns(&spare[self.columns.clone()])
    }
}

pub(super) struct Step<'a> {
    goal: Goal<'a>,
    tables: &'a TreeTables<'a>,
    next: Lookahead,
    stack: Columns<'a>,
    cache: Contents<'a>,
    /// `None` if no tree will come of this step.
    log: Option<Log<'a>>,
    /// How many columns down the rivals began whose choices it has read, or else 0.
    disputed: Cell<usize>,
    wins: Cell<compare::Wins<'a>>,
    arena: Arena<'a>,
    /// How many columns are in the arena, the new one included, and the first that is not.
    column_count: Cell<usize>,
    unread: Cell<Offset>,
    /// The words that the old ones among them take in the stack, if none is a shape.
    full_words_read: Cell<usize>,
    /// The words of the outcome's columns.
    new_column_words: Cell<usize>,
    work: Cell<usize>,
}

impl<'a> Step<'a> {
    pub fn new(
        goal: Goal<'a>,
        next: Lookahead,
        stack: Columns<'a>,
        cache: Contents<'a>,
        log: Option<Log<'a>>,
        spare: &'a mut [u32],
    ) -> Self {
        Self {
            goal,
            tables: goal.tables,
            next,
            stack,
            cache,
            log,
            disputed: Cell::new(0),
            wins: Cell::default(),
            arena: Arena::new(spare),
            column_count: Cell::new(0),
            unread: Cell::new(Offset::TOP),
            full_words_read: Cell::new(0),
            new_column_words: Cell::new(0),
            work: Cell::new(0),
        }
    }

    pub fn take(&self) -> Result<Outcome, Halt> {
        let new = self.add_column()?;
        let mut whole = None;
        if self.stack.is_empty() {
            // Before the first symbol nothing ends, and only the start rule is wanted.
            self.add_entry(new, NO_PRODUCTION, self.goal.start, 0)?;
        } else {
            whole = complete::complete(self, None)?;
        }
        let Some(kind) = self.next.kind else {
            let (record, slots) = record::of_whole(self, whole.ok_or(Halt::Dead)?)?;
            return Ok(self.outcome(record, slots, 0..0, 0));
        };
        if self.goal.derivations != Derivations::All {
            dominate::drop_dominated(self)?;
        }
        let terminals = self.wanted_terminals(kind)?;
        if terminals.is_empty() {
            return Err(Halt::Dead);
        }
        let (record, slots) = record::of_new_entries(self)?;
        settle::settle(self)?;
        let first = self.arena.end();
        let words_under_new = settle::write_columns(self, terminals)?;
        self.new_column_words.set(self.arena.end() - first);
        Ok(self.outcome(record, slots, first..self.arena.end(), words_under_new))
    }

    /// In place of [`Self::take`], for a lookahead of `ANY`: makes `set` the symbols that are wanted
    /// next, and returns whether the input so far is a sentence.
    pub fn list_wanted(&self, set: &mut [u32]) -> Result<bool, Full> {
        set.fill(0);
        self.add_column()?;
        let set = Bits(Cell::from_mut(set).as_slice_of_cells());
        Ok(complete::complete(self, Some(set))?.is_some())
    }

    /// The words that it has needed above the columns under the top one, if none is a shape. The
    /// outcome's columns count twice, since they are copied to the stack.
    pub fn room(&self) -> usize {
        self.old_top_words() + self.arena.peak() + self.new_column_words.get()
    }

    /// The first column of the stack that it has not read.
    pub fn unread(&self) -> Offset {
        self.unread.get()
    }

    pub fn disputed_columns(&self) -> usize {
        self.disputed.get()
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }

    /// The terminals of `kind` that the new column has a use for. The next step begins with them.
    fn wanted_terminals(&self, kind: Kind) -> Result<&'a [Cell<u32>], Full> {
        let (new, predictions) = (self.column(0), self.prediction_set()?);
        let (room, mut count) = (self.arena.take(self.tables.terminals(kind).count())?, 0);
        self.find_predictions(new, predictions);
        for terminal in self.tables.terminals(kind) {
            let mut uses = self.tables.uses(terminal);
            self.spend(1 + uses.len());
            if uses.any(|it| predictions.contains(it.prediction.0))
                || self.entries(new).any(|entry| entry.want() == terminal)
            {
                room[count].set(terminal.0);
                count += 1;
            }
        }
        Ok(&room[..count])
    }

    fn outcome(
        &self,
        record: Range<usize>,
        slots: Range<usize>,
        columns: Range<usize>,
        words_under_new: usize,
    ) -> Outcome {
        let words_under_old = self.full_words_read.get() - self.old_top_words();
        let growth = words_under_new as isize - words_under_old as isize;
        let (columns_read, unread) = (self.column_count() - 1, self.unread());
        Outcome { record, slots, columns, columns_read, unread, growth }
    }

    fn old_top_words(&self) -> usize {
        if self.stack.is_empty() { 0 } else { self.body(Offset::TOP).full_words() }
    }
}

/// What the passes share.
impl<'a> Step<'a> {
    #[inline]
    fn spend(&self, units: usize) {
        self.work.update(|work| work.saturating_add(units));
    }

    /// Who decides between the ways of what `production` makes, unless their ranks do.
    #[inline]
    fn referee(&self, production: ProductionId) -> Option<Referee> {
        let referee = self.goal.referee.filter(|_| self.log.is_some())?;
        let made = self.tables.production(production);
        made.choice.filter(|_| !self.goal.hides(self.tables.symbol(made.parent))).and(Some(referee))
    }

    /// A run that keeps no history does so for want of room.
    fn read_log(&self) -> Result<Log<'a>, Full> {
        self.log.filter(|_| self.goal.keeps_history()).ok_or(Full)
    }

    /// The place of an old column that is in the arena. From then on the step may depend on the log
    /// since there.
    fn place(&self, depth: usize) -> Place {
        self.disputed.update(|deepest| deepest.max(depth));
        self.stack.place(self.column(depth).offset())
    }

    /// How many columns are in the arena, the new one included.
    #[inline]
    fn column_count(&self) -> usize {
        self.column_count.get()
    }

    /// A column that is in the arena.
    #[inline]
    fn column(&self, depth: usize) -> Column<'a> {
        self.arena.at_back(depth)
    }

    /// Copies the columns down to `depth` into the arena, unless they are there. From then on the
    /// step depends on them, and the passes that go through all columns go through these.
    #[inline]
    fn read_down_to(&self, depth: usize) -> Result<(), Full> {
        while self.column_count() <= depth {
            self.read_column()?;
        }
        Ok(())
    }

    fn read_column(&self) -> Result<(), Full> {
        let (depth, offset) = (self.column_count(), self.unread());
        let (column, body) = (self.add_column()?, self.body(offset));
        column.set_offset(offset);
        // Each is put at the front, so they end up in their order.
        for stored in body.entries().rev() {
            let start = depth + stored.distance;
            let entry = self.add_entry(column, stored.production, stored.want, start)?;
            entry.set_order(stored.leading, stored.rank, 0);
            entry.set_index(stored.index);
            entry.set_standing(if stored.is_chained {
                Standing::Chained
            } else {
                Standing::Ordinary
            });
        }
        self.unread.set(self.stack.under(offset));
        self.full_words_read.update(|words| words + body.full_words());
        self.spend(body.0.len());
        Ok(())
    }

    fn add_column(&self) -> Result<Column<'a>, Full> {
        let column = self.arena.add_at_back()?;
        self.column_count.update(|count| count + 1);
        Ok(column)
    }

    #[inline]
    fn body(&self, column: Offset) -> Body<'a> {
        self.stack.body(column, self.cache)
    }

    #[inline]
    fn entries(&self, column: Column<'a>) -> impl Iterator<Item = Entry<'a>> + Clone {
        self.arena.list(column.entries(), Entry::next_in_column)
    }

    /// Puts an entry at the front of `column`.
    #[inline]
    fn add_entry(
        &self,
        column: Column<'a>,
        production: ProductionId,
        want: Symbol,
        start: usize,
    ) -> Result<Entry<'a>, Full> {
        let entry: Entry<'a> = self.arena.add()?;
        entry.set_production(production);
        entry.set_want(want);
        entry.set_start(start);
        entry.set_next_in_column(column.entries());
        column.set_entries(entry.at);
        Ok(entry)
    }

    /// Whether what `entry` wants can begin with a symbol that has this prediction.
    #[inline]
    fn predicts(&self, entry: Entry<'a>, prediction: Prediction) -> bool {
        self.tables.filters.predicts(entry.want()).contains(prediction.0)
    }

    /// Room for a set of predictions.
    fn prediction_set(&self) -> Result<Bits<'a>, Full> {
        self.arena.take(self.tables.prediction_words).map(Bits)
    }

    /// Makes `set` the predictions of `column`.
    fn find_predictions(&self, column: Column<'a>, set: Bits<'a>) {
        set.clear();
        let mut last = None;
        for want in self.entries(column).map(Entry::want) {
            // Entries with one want mostly lie together.
            if last != Some(want) {
                set.add(self.tables.filters.predicts(want));
                self.spend(set.work());
            }
            last = Some(want);
        }
    }
}
