//! Drops entries that cannot be in the preferred tree, which keeps `ws ws` and its like linear.
//!
//! Two entries of one production in the new column will be completed together, if at all. Suppose
//! that whatever waits for the one also waits for the other, and prefers the other's start. Then
//! the first can never win. Leaving such an entry in costs only time, so the search is bounded.

use super::Step;
use super::arena::Buckets;
use super::objects::{Entry, Standing};
use super::referee::{Path, Rivals};
use crate::engine::Full;
use crate::engine::derive::log::NO_PRODUCTION;

/// How many others an entry is compared with in vain. Ambiguous lists leave two or three standing.
const MOST_RIVALS: usize = 4;
/// A column with more entries than this is from a large and ambiguous grammar, where most pairs are
/// real choices. There an entry is compared only once its production has begun to pile up.
const LARGE_COLUMN: usize = 32;
/// Through how many enclosing productions to look for the one where the two starts compete.
const MOST_ENCLOSING: usize = 6;
/// How many pairs of entries one comparison may look at: those of two columns of 32.
const MOST_PAIRS: usize = 1024;

pub(super) fn drop_dominated(step: &Step<'_>) -> Result<(), Full> {
    let new = step.column(0);
    let count = step.entries(new).count();
    if count < 2 {
        return Ok(());
    }
    // The entries so far, by production.
    let earlier = Buckets::new(&step.arena, count)?;
    let least_rivals = if count > LARGE_COLUMN { MOST_RIVALS } else { 1 };
    // In a dense chart nearly every comparison fails, so all of them together get as much work as
    // the step has had so far, and a little more.
    let most_work = 2 * step.work() + MOST_RIVALS * MOST_PAIRS;
    for entry in step.entries(new).take_while(|_| step.work() < most_work) {
        let key = entry.production().index();
        let rivals = (step.arena.list(earlier.latest(key), Entry::next_in_list))
            .inspect(|_| step.spend(1))
            .filter(|it| it.production() == entry.production() && !it.is_dead());
        if rivals.clone().nth(least_rivals - 1).is_some() {
            compete(step, entry, rivals)?;
        }
        entry.set_next_in_list(earlier.push(key, entry.at));
    }
    new.unlink_dead(&step.arena);
    Ok(())
}

fn compete<'a>(
    step: &Step<'a>,
    entry: Entry<'a>,
    rivals: impl Iterator<Item = Entry<'a>>,
) -> Result<(), Full> {
    let mut left_standing = 0;
    for rival in rivals {
        if dominates(step, entry, rival)? {
            rival.set_standing(Standing::Dead);
        } else if dominates(step, rival, entry)? {
            entry.set_standing(Standing::Dead);
            break;
        } else {
            left_standing += 1;
            if left_standing == MOST_RIVALS {
                break;
            }
        }
    }
    Ok(())
}

fn dominates<'a>(step: &Step<'a>, better: Entry<'a>, worse: Entry<'a>) -> Result<bool, Full> {
    let mut search = Search { step, pairs_left: MOST_PAIRS };
    let [better, worse] = [better, worse].map(|entry| Path { entry, inner: None });
    let outcome = search.is_always_preferred([&better, &worse], MOST_ENCLOSING);
    step.spend(MOST_PAIRS - search.pairs_left);
    outcome
}

struct Search<'s, 'a> {
    step: &'s Step<'a>,
    pairs_left: usize,
}

impl<'a> Search<'_, 'a> {
    /// For two entries of one production that are completed together: whether every tree with
    /// the second has a better one with the first in its place.
    fn is_always_preferred(
        &mut self,
        paths: [&Path<'_, 'a>; 2],
        enclosing: usize,
    ) -> Result<bool, Full> {
        let [better, worse] = paths.map(|path| path.entry);
        let (step, production) = (self.step, worse.production());
        debug_assert!(production == better.production() && production != NO_PRODUCTION);
        if better.start() == worse.start() {
            let Some(referee) = step.referee(production) else {
                return Ok((better.leading(), better.rank()) < (worse.leading(), worse.rank()));
            };
            step.read_down_to(better.start())?;
            return referee.first_wins(step, Rivals::Paths(paths));
        } else if enclosing == 0 {
            return Ok(false);
        }
        step.read_down_to(better.start().max(worse.start()))?;
        // Every tree with `worse` has an entry there that predicts it, directly or through other
        // rules. An entry with the same want predicts `better` through the same rules.
        let prediction = step.tables.production(production).prediction;
        for waiting in step.entries(step.column(worse.start())) {
            if step.predicts(waiting, prediction) && !self.is_beaten(waiting, paths, enclosing)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `better` starts at an entry like the one `waiting` for `worse`, that is always preferred.
    fn is_beaten(
        &mut self,
        waiting: Entry<'a>,
        [better, worse]: [&Path<'_, 'a>; 2],
        enclosing: usize,
    ) -> Result<bool, Full> {
        let worse = Path { entry: waiting, inner: Some(worse) };
        for other in self.step.entries(self.step.column(better.entry.start())) {
            let Some(left) = self.pairs_left.checked_sub(1) else { break };
            self.pairs_left = left;
            if (other.production(), other.want()) == (waiting.production(), waiting.want())
                && self.is_always_preferred(
                    [&Path { entry: other, inner: Some(better) }, &worse],
                    enclosing - 1,
                )?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
