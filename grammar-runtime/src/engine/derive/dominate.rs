//! Drops entries that cannot be in the preferred tree, which keeps `ws ws` and its like linear.
//!
//! Two entries of one production in the new column will be completed together, if at all. Suppose
//! that whatever waits for the one also waits for the other, and prefers the other's start. Then
//! the first can never win. Leaving such an entry in costs only time, so the search is bounded.

use super::arena::At;
use super::log::NO_PRODUCTION;
use super::queue::Queue;
use super::step::{Entry, Step};
use crate::engine::Full;
use crate::tables::Prediction;

/// How many others an entry is compared with in vain. Ambiguous lists leave two or three standing.
const MOST_RIVALS: usize = 4;
/// Through how many enclosing productions to look for the one where the two starts compete.
const MOST_LEVELS: usize = 6;
/// How many pairs of entries one comparison may look at: those of two columns of 32.
const MOST_PAIRS: usize = 1024;

impl<'a> Step<'a> {
    /// Orders the new column by production, and then latest start first. This puts rivals side by
    /// side, and makes equal columns look the same.
    pub fn sort_new_entries(&self) -> Result<(), Full> {
        let (new, end, mut queue) = (self.column(0), self.arena.end(), Queue::new(&self.arena));
        if self.entries(new).nth(1).is_none() {
            return Ok(());
        }
        for entry in self.entries(new) {
            queue.push([!entry.production().0, !(entry.start() as u32), 0], entry.at)?;
            self.spend(4);
        }
        new.set_entries(At::NOWHERE);
        while let Some(entry) = queue.pop().and_then(|(_, at)| self.arena.get::<Entry<'a>>(at)) {
            entry.set_next(new.entries());
            new.set_entries(entry.at);
        }
        self.arena.rewind(end);
        Ok(())
    }

    pub fn drop_dominated(&self) -> Result<(), Full> {
        let new = self.column(0);
        for entry in self.entries(new).filter(|entry| !entry.is_dead()) {
            let rivals = self.arena.list(entry.next(), Entry::next);
            let mut standing = 0;
            for rival in rivals.take_while(|rival| rival.production() == entry.production()) {
                self.spend(1);
                if rival.is_dead() || self.dominates(entry, rival)? {
                    rival.set_dead(true);
                    continue;
                }
                entry.set_dead(self.dominates(rival, entry)?);
                standing += 1;
                if entry.is_dead() || standing == MOST_RIVALS {
                    break;
                }
            }
        }
        self.unlink_dead(new);
        Ok(())
    }

    fn dominates(&self, better: Entry<'a>, worse: Entry<'a>) -> Result<bool, Full> {
        let mut pairs_left = MOST_PAIRS;
        let outcome = self.is_always_preferred(better, worse, MOST_LEVELS, &mut pairs_left);
        self.spend(MOST_PAIRS - pairs_left);
        outcome
    }

    /// For two entries of one production that are completed together: whether every tree with
    /// `worse` has a better one with `better` in its place.
    fn is_always_preferred(
        &self,
        better: Entry<'a>,
        worse: Entry<'a>,
        levels: usize,
        pairs_left: &mut usize,
    ) -> Result<bool, Full> {
        debug_assert!(
            worse.production() == better.production() && worse.production() != NO_PRODUCTION
        );
        if better.start() == worse.start() {
            return Ok((better.leading(), better.rank()) < (worse.leading(), worse.rank()));
        } else if levels == 0 {
            return Ok(false);
        }
        let prediction: Prediction = self.tables.production(worse.production()).prediction;
        let (ours, theirs) = (self.reach(better.start())?, self.reach(worse.start())?);
        'waiting: for waiting in self.entries(theirs).filter(|&it| self.predicts(it, prediction)) {
            for other in self.entries(ours) {
                let Some(left) = pairs_left.checked_sub(1) else { return Ok(false) };
                *pairs_left = left;
                if (other.production(), other.want()) == (waiting.production(), waiting.want())
                    && self.is_always_preferred(other, waiting, levels - 1, pairs_left)?
                {
                    continue 'waiting;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}
