//! Makes the columns that a step has read ready for the next: drops what is dead, takes Leo's
//! shortcut, and ranks the new entries among the old.
//!
//! It goes down the stack. By the time that it reaches a column, it knows that column's *users*:
//! the live entries that start there.

use super::arena::At;
use super::log::NO_PRODUCTION;
use super::queue::Queue;
use super::stack::{self, StoredEntry};
use super::step::{Column, Entry, Step};
use crate::engine::{Full, tail};
use crate::tables::{Role, Symbol, Use};
use core::cell::Cell;
use core::iter::successors;

impl<'a> Step<'a> {
    pub fn settle(&self) -> Result<(), Full> {
        // The users of columns that had not been read when they were met.
        let unread: Column<'a> = self.arena.add()?;
        let predictions = self.arena.take(self.tables.prediction_words)?;
        let add_user = |entry: Entry<'a>| {
            let is_read = entry.start() < self.column_count();
            let column = if is_read { self.column(entry.start()) } else { unread };
            entry.set_next_user(column.users());
            column.set_users(entry.at);
        };
        let (mut depth, mut kept, read_at_first) = (0, 0, self.column_count());
        while depth < self.column_count() {
            let column = self.column(depth);
            if depth >= read_at_first {
                let users = self.users(unread);
                unread.set_users(At::NOWHERE);
                self.spend(users.clone().count());
                users.for_each(add_user);
            }
            if depth > 0 {
                self.drop_unused_entries(column, predictions)?;
            }
            if let Some(user) = self.take_shortcut(column) {
                add_user(user);
            } else if column.entries() != At::NOWHERE {
                self.rank_users(column)?;
                self.entries(column)
                    .filter(|it| it.production() != NO_PRODUCTION)
                    .for_each(add_user);
                kept += 1;
                column.set_new_depth(kept);
            }
            depth += 1;
        }
        Ok(())
    }

    fn users(&self, column: Column<'a>) -> impl Iterator<Item = Entry<'a>> + Clone {
        self.arena.list(column.users(), Entry::next_user)
    }

    /// An entry is live if what it wants can begin with something that a user will make.
    /// `made` is room for a set of predictions.
    fn drop_unused_entries(&self, column: Column<'a>, made: &[Cell<u32>]) -> Result<(), Full> {
        made.iter().for_each(|word| word.set(0));
        for user in self.users(column) {
            let prediction = self.tables.production(user.production()).prediction;
            let word = &made[prediction.index() / 32];
            word.set(word.get() | 1 << (prediction.0 % 32));
        }
        for entry in self.entries(column) {
            let mut predicted = self.tables.filters.predicts(entry.want()).words();
            let is_live = predicted.any(|(index, bits)| made[index].get() & bits != 0);
            self.spend(1 + made.len() / 4);
            if !is_live {
                entry.set_dead(true);
                // Its start may have lost its last user.
                self.reach(entry.start())?;
            }
        }
        self.unlink_dead(column);
        Ok(())
    }

    pub fn unlink_dead(&self, column: Column<'a>) {
        let (entries, mut last) = (self.entries(column), None::<Entry<'a>>);
        let link = |last: Option<Entry<'a>>, at: At| match last {
            Some(last) => last.set_next(at),
            None => column.set_entries(at),
        };
        for entry in entries.filter(|entry| !entry.is_dead()) {
            link(last.replace(entry), entry.at);
        }
        link(last, At::NOWHERE);
    }

    /// If `column` has one user, which can only complete one entry there, makes the user stand for
    /// that entry and returns it. With one user, no cell that is skipped has another way to choose.
    fn take_shortcut(&self, column: Column<'a>) -> Option<Entry<'a>> {
        let user: Entry<'a> = self.arena.get(column.users())?;
        let made = self.tables.production(user.production());
        if user.next_user() != At::NOWHERE || !made.is_tail {
            return None;
        }
        let uses = |symbol: Symbol| {
            self.spend(self.tables.uses(symbol).len());
            let is_predicted =
                |it: &Use| self.entries(column).any(|entry| self.predicts(entry, it.prediction));
            self.tables.uses(symbol).filter(is_predicted)
        };
        let parent =
            |&symbol: &Symbol| Some(self.tables.production(uses(symbol).next()?.production).parent);
        let has_other_use = |symbol: Symbol| {
            let is_other = |(index, it): (usize, Use)| index > 0 || it.role == Role::Left;
            self.tables.symbol(symbol).is_cyclic || uses(symbol).enumerate().any(is_other)
        };
        let waiting_for =
            |symbol: Symbol| self.entries(column).filter(move |it| it.want() == symbol);
        let above = tail::sole_completion(
            successors(Some(made.parent), parent),
            has_other_use,
            waiting_for,
        )?;
        // A walk could not climb from a cell that was not logged.
        let is_opaque = |entry: Entry<'a>| self.tables.parent(entry.production()).is_opaque;
        if above.production() == NO_PRODUCTION || is_opaque(above) != is_opaque(user) {
            return None;
        }
        user.set_production(above.production());
        user.set_start(above.start());
        user.set_leading(above.leading());
        user.set_rank(above.rank());
        user.set_trailing(0);
        user.set_chained(true);
        Some(user)
    }

    /// A new entry comes just after the one that it goes on from, since that one's next child will
    /// end later still. It has that rank already, and unlike the old ones it has trailing children.
    fn rank_users(&self, column: Column<'a>) -> Result<(), Full> {
        let key = |user: Entry<'a>| [user.leading(), user.rank(), user.trailing()];
        let (end, mut queue, mut last) = (self.arena.end(), Queue::new(&self.arena), None);
        // Users that are equal mostly lie together, so each run of them is queued once. It ends where
        // the list is cut.
        for user in self.users(column) {
            match last.replace(user) {
                Some(last) if key(last) == key(user) => continue,
                Some(last) => last.set_next_user(At::NOWHERE),
                None => {}
            }
            queue.push(key(user), user.at)?;
            self.spend(4);
        }
        let (mut rank, mut last_key) = (0, None);
        while let Some((key, run)) = queue.pop() {
            rank += u32::from(last_key.replace(key) != Some(key));
            self.arena.list(run, Entry::next_user).for_each(|user| user.set_rank(rank));
        }
        self.arena.rewind(end);
        Ok(())
    }

    /// Writes the columns that are kept, lowest first. Returns the words that those under the new
    /// one take in full.
    pub fn draft_columns(&self, terminals: &[Cell<u32>]) -> Result<usize, Full> {
        let columns = (0..self.column_count()).map(|depth| self.column(depth));
        let dropped = columns.clone().filter(|column| column.new_depth() == 0).count();
        let new_depth = |depth: usize| {
            if depth < self.column_count() {
                self.column(depth).new_depth()
            } else {
                depth + 1 - dropped
            }
        };
        let (mut under, mut latest) = (0, 0);
        for column in columns.rev().filter(|column| column.new_depth() != 0) {
            let is_new = column.new_depth() == 1;
            self.arena
                .push(&[column.offset() as u32, if is_new { 0 } else { self.place(column) }])?;
            let (length, start) = (&self.arena.take(1)?[0], self.arena.end());
            let terminals = if is_new { terminals } else { &[] };
            self.arena.push(&[terminals.len() as u32])?;
            terminals.iter().try_for_each(|terminal| self.arena.push(&[terminal.get()]))?;
            for entry in self.entries(column) {
                debug_assert!(new_depth(entry.start()) != 0, "a live entry's start is kept");
                let stored = StoredEntry {
                    want: entry.want(),
                    production: entry.production(),
                    distance: new_depth(entry.start()) - column.new_depth(),
                    leading: entry.leading(),
                    rank: entry.rank(),
                    index: entry.index(),
                    is_chained: entry.is_chained(),
                };
                self.arena.push(&stored.words())?;
            }
            length.set((self.arena.end() - start) as u32);
            under += core::mem::replace(&mut latest, stack::HEADER + self.arena.end() - start);
        }
        Ok(under)
    }
}
