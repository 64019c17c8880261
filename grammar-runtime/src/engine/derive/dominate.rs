//! Drops entries that cannot be in the preferred tree, which keeps `ws ws` and its like linear.
//!
//! Two entries of one production in the new column will be completed together, if at all. Suppose
//! that whatever waits for the one also waits for the other, and prefers the other's start. Then
//! the first can never win. Leaving such an entry in costs only time, so the search is bounded.

use super::arena::{At, Word};
use super::log::NO_PRODUCTION;
use super::step::{Entry, Step};
use crate::engine::Full;
use crate::tables::Prediction;

/// How many others an entry is compared with in vain. Ambiguous lists leave two or three standing.
const MOST_RIVALS: usize = 4;
/// A column with more entries than this is from a large and ambiguous grammar, where most pairs are
/// real choices. There an entry is compared only once its production has begun to pile up.
const LARGE_COLUMN: usize = 32;
/// Through how many enclosing productions to look for the one where the two starts compete.
const MOST_LEVELS: usize = 6;
/// How many pairs of entries one comparison may look at: those of two columns of 32.
const MOST_PAIRS: usize = 1024;

impl<'a> Step<'a> {
    pub fn drop_dominated(&self) -> Result<(), Full> {
        let new = self.column(0);
        let count = self.entries(new).count();
        if count < 2 {
            return Ok(());
        }
        // Each bucket lists the entries so far whose productions have the same low bits.
        let buckets = self.arena.take(count.next_power_of_two())?;
        let least_rivals = if count > LARGE_COLUMN { MOST_RIVALS } else { 1 };
        // In a dense chart nearly every comparison fails, so all of them together get as much work
        // as the step has had so far, and a little more.
        let most_work = 2 * self.work() + MOST_RIVALS * MOST_PAIRS;
        for entry in self.entries(new).take_while(|_| self.work() < most_work) {
            let bucket = &buckets[entry.production().index() & (buckets.len() - 1)];
            let earlier = self.arena.list(At::from_word(bucket.get()), Entry::next_user);
            let rivals = earlier
                .inspect(|_| self.spend(1))
                .filter(|it| it.production() == entry.production() && !it.is_dead());
            if rivals.clone().nth(least_rivals - 1).is_some() {
                self.compete(entry, rivals)?;
            }
            entry.set_next_user(At::from_word(bucket.replace(entry.at.word())));
        }
        self.unlink_dead(new);
        Ok(())
    }

    fn compete(
        &self,
        entry: Entry<'a>,
        rivals: impl Iterator<Item = Entry<'a>>,
    ) -> Result<(), Full> {
        let mut standing = 0;
        for rival in rivals {
            if self.dominates(entry, rival)? {
                rival.set_dead(true);
                continue;
            }
            entry.set_dead(self.dominates(rival, entry)?);
            standing += 1;
            if entry.is_dead() || standing == MOST_RIVALS {
                break;
            }
        }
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
