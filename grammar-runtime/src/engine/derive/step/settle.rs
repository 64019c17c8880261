//! Makes the columns that a step has read ready for the next: drops what is dead, takes Leo's
//! shortcut, and ranks the new entries among the old.
//!
//! It goes down the stack. By the time that it reaches a column, it knows that column's *users*:
//! the live entries that start there.

use super::Step;
use super::arena::{At, Bits};
use super::objects::{Column, Entry, Standing};
use super::queue::Queue;
use crate::engine::derive::log::NO_PRODUCTION;
use crate::engine::derive::stack::{NewColumns, StoredEntry};
use crate::engine::{Full, tail};
use core::cell::Cell;
use core::iter::successors;
use grammar_tables::{Role, Symbol, Use};

/// Gives each column that is kept its new depth.
pub(super) fn settle(step: &Step<'_>) -> Result<(), Full> {
    let mut settler = Settler { step, made: step.prediction_set()?, waiting: At::NOWHERE };
    let (mut depth, mut kept, read_at_first) = (0, 0, step.column_count());
    // Dropping an entry reads the column where that starts, so the count can grow.
    while depth < step.column_count() {
        let column = step.column(depth);
        if depth >= read_at_first {
            settler.hand_on_waiting();
        }
        if depth > 0 {
            settler.drop_unused_entries(column)?;
        }
        if let Some(user) = settler.take_shortcut(column) {
            settler.add_user(user);
        } else if !column.entries().is_nowhere() {
            settler.rank_users(column)?;
            let entries = step.entries(column).filter(|it| it.production() != NO_PRODUCTION);
            entries.for_each(|entry| settler.add_user(entry));
            column.set_new_depth(Some(kept));
            kept += 1;
        }
        depth += 1;
    }
    Ok(())
}

struct Settler<'s, 'a> {
    step: &'s Step<'a>,
    /// Room for the predictions of what a column's users make.
    made: Bits<'a>,
    /// The users of columns that had not been read when they were met.
    waiting: At<Entry<'a>>,
}

impl<'s, 'a> Settler<'s, 'a> {
    fn list(&self, first: At<Entry<'a>>) -> impl Iterator<Item = Entry<'a>> + use<'s, 'a> {
        self.step.arena.list(first, Entry::next_in_list)
    }

    fn add_user(&mut self, entry: Entry<'a>) {
        if entry.start() < self.step.column_count() {
            let column = self.step.column(entry.start());
            entry.set_next_in_list(column.users());
            column.set_users(entry.at);
        } else {
            entry.set_next_in_list(self.waiting);
            self.waiting = entry.at;
        }
    }

    /// Gives the waiting users to their columns, where those have been read since.
    fn hand_on_waiting(&mut self) {
        let first = core::mem::replace(&mut self.waiting, At::NOWHERE);
        for user in self.list(first) {
            self.step.spend(1);
            self.add_user(user);
        }
    }

    /// An entry is live if what it wants can begin with something that a user will make.
    fn drop_unused_entries(&self, column: Column<'a>) -> Result<(), Full> {
        let (step, made) = (self.step, self.made);
        made.clear();
        for user in self.list(column.users()) {
            made.insert(step.tables.production(user.production()).prediction.0);
        }
        for entry in step.entries(column) {
            step.spend(made.work());
            if !made.meets(step.tables.filters.predicts(entry.want())) {
                entry.set_standing(Standing::Dead);
                // Its start may have lost its last user, so that must be settled too.
                step.read_down_to(entry.start())?;
            }
        }
        column.unlink_dead(&step.arena);
        Ok(())
    }

    /// If `column` has one user, which can only complete one entry there, makes the user stand for
    /// that entry and returns it. With one user, no cell that is skipped has another way to choose.
    fn take_shortcut(&self, column: Column<'a>) -> Option<Entry<'a>> {
        let (step, tables) = (self.step, self.step.tables);
        let user = step.arena.get(column.users())?;
        let made = tables.production(user.production());
        if !user.next_in_list().is_nowhere() || !made.is_tail {
            return None;
        }
        let is_predicted =
            |it: &Use| step.entries(column).any(|entry| step.predicts(entry, it.prediction));
        let uses = |symbol: Symbol| {
            step.spend(tables.uses(symbol).len());
            tables.uses(symbol).filter(is_predicted)
        };
        // What the user makes, and each symbol that is then made from that alone.
        let parent =
            |&symbol: &Symbol| Some(tables.production(uses(symbol).next()?.production).parent);
        let found = successors(Some(made.parent), parent);
        let has_other_use = |symbol: Symbol| {
            let is_other = |(index, it): (usize, Use)| index > 0 || it.role == Role::Left;
            tables.symbol(symbol).is_cyclic || uses(symbol).enumerate().any(is_other)
        };
        let waiting_for =
            |symbol: Symbol| step.entries(column).filter(move |it| it.want() == symbol);
        let outer = tail::sole_completion(found, has_other_use, waiting_for)?;
        // A walk could not climb from a cell that was not logged.
        let is_opaque = |entry: Entry<'a>| tables.parent(entry.production()).is_opaque;
        if outer.production() == NO_PRODUCTION || is_opaque(outer) != is_opaque(user) {
            return None;
        }
        // It keeps its want and its index, from which `log::chain` finds `outer` again.
        user.set_production(outer.production());
        user.set_start(outer.start());
        user.set_order(outer.leading(), outer.rank(), 0);
        user.set_standing(Standing::Chained);
        Some(user)
    }

    /// Numbers the users of `column` from 1, best first. This takes its list of users apart.
    ///
    /// A new entry comes just after the one that it goes on from, since that one's next child will
    /// end later still. It has that rank already, and unlike the old ones it has trailing children.
    fn rank_users(&self, column: Column<'a>) -> Result<(), Full> {
        let arena = &self.step.arena;
        let key = |user: Entry<'a>| [user.leading(), user.rank(), user.trailing()];
        let (end, mut queue, mut last) = (arena.end(), Queue::new(arena), None);
        // Users that are equal mostly lie together, so each run of them is queued once. It ends where
        // the list is cut.
        for user in self.list(column.users()) {
            match last.replace(user) {
                Some(last) if key(last) == key(user) => continue,
                Some(last) => last.set_next_in_list(At::NOWHERE),
                None => {}
            }
            queue.push(key(user), user.at)?;
            self.step.spend(4);
        }
        let (mut rank, mut last_key) = (0, None);
        while let Some((key, run)) = queue.pop() {
            rank += u32::from(last_key != Some(key));
            last_key = Some(key);
            self.list(run).for_each(|user| user.set_rank(rank));
        }
        arena.rewind(end);
        Ok(())
    }
}

/// Writes the columns that are kept, lowest first. The new one gets `terminals`. Returns the words
/// that those under it take in the stack, if none is a shape.
pub(super) fn write_columns(step: &Step<'_>, terminals: &[Cell<u32>]) -> Result<usize, Full> {
    let read = (0..step.column_count()).map(|depth| step.column(depth));
    let dropped = read.clone().filter(|column| column.new_depth().is_none()).count();
    let new_depth = |depth: usize| match depth < step.column_count() {
        true => step.column(depth).new_depth().expect("a live entry's start is kept") as usize,
        false => depth - dropped,
    };
    let mut words_under_new = 0;
    for column in read.rev() {
        let Some(depth) = column.new_depth() else { continue };
        let entries = step.entries(column).map(|entry| StoredEntry {
            want: entry.want(),
            production: entry.production(),
            distance: new_depth(entry.start()) - depth as usize,
            leading: entry.leading(),
            rank: entry.rank(),
            index: entry.index(),
            is_chained: entry.standing() == Standing::Chained,
        });
        let old = (depth > 0).then(|| (column.offset(), step.stack.place(column.offset())));
        let terminals = if depth == 0 { terminals } else { &[] };
        let terminals = terminals.iter().map(|terminal| Symbol(terminal.get()));
        let words = NewColumns::write(&step.arena, old, terminals, entries)?;
        words_under_new += if depth == 0 { 0 } else { words };
    }
    Ok(words_under_new)
}
