//! Reads on after each edit, to see which repair gets furthest.

use super::{Candidate, Cost, Credit, MOST_CHANGES, Search, Site};
use crate::error::GaveUp;
use crate::recover::mender::Spot;
use crate::recover::reader::{Bookmark, Lexeme, Offered};
use crate::recover::words::Role;
use core::cmp::Reverse;
use grammar_tables::Kind;

/// An edit that gets fewer tokens than this past the error may not be the whole repair.
pub(super) const ENOUGH: usize = 3;
/// How many tokens past the error each edit is tried on.
const AHEAD: usize = 24;
/// How many edits are followed by others, and how many of those that stop at one place.
const MOST_FOLLOWED: usize = 24;
const MOST_AT_ONE_PLACE: usize = 4;
/// How many repairs read on to the next error.
const RUNNERS: usize = 8;

/// How far the input can be read after an edit.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub is_sentence: bool,
    /// Whether nothing has stopped it.
    pub is_going: bool,
    /// Where it has stopped, and at what.
    bookmark: Bookmark,
    refused: Option<Lexeme>,
    /// Whether the machine has taken anything since the edit.
    pub has_moved: bool,
    /// How many symbols it has taken from the error on: since the edit, and with those of the edits before that.
    pub taken: usize,
    taken_in_all: usize,
}

impl Search<'_, '_, '_> {
    /// Takes the machine to `site`, and then over any `word`, if it can.
    pub(super) fn begin(&mut self, site: usize, word: Option<u32>) -> Result<bool, GaveUp> {
        self.restore(site);
        word.map_or(Ok(true), |it| self.mender.trial.step(self.mender.words[it as usize].kind))
    }

    pub(super) fn look_ahead(&mut self, site: usize, from: Bookmark) -> Result<Reach, GaveUp> {
        self.read_on(site, from, AHEAD * self.mender.scale)
    }

    /// Reads after an edit at `site`, until it is so many `symbols` past the error or cannot go on.
    fn read_on(&mut self, site: usize, from: Bookmark, symbols: usize) -> Result<Reach, GaveUp> {
        let earlier = self.sites[site].after.map_or(0, |it| self.candidates[it].reach.taken_in_all);
        let (mut bookmark, mut taken, mut refused, mut is_sentence) = (from, 0, None, false);
        let mut has_moved = false;
        while refused.is_none() && !is_sentence && (earlier + taken < symbols || taken < ENOUGH) {
            match self.mender.offer(bookmark)? {
                Offered::Taken(_, lexeme) => {
                    (bookmark, has_moved) = (lexeme.next, true);
                    taken += usize::from(
                        bookmark.at >= self.error.lexeme.next.at
                            && bookmark.at > self.error.bookmark.at,
                    );
                }
                Offered::Guarded(_) => has_moved = true,
                Offered::Refused(lexeme) => refused = Some(lexeme),
                Offered::End if self.mender.may_end()? => is_sentence = true,
                Offered::End => {
                    refused = Some(Lexeme::early_end(self.mender.input.len(), bookmark))
                }
            }
            self.mender.credit.spend(1 + Credit::steps_for(self.mender.reader.effort()));
        }
        let (is_going, taken_in_all) = (refused.is_none(), earlier + taken);
        Ok(Reach { is_sentence, is_going, bookmark, refused, has_moved, taken, taken_in_all })
    }

    /// Takes the machine to where a candidate stops, if that is within so many `symbols`.
    fn replay(&mut self, candidate: usize, symbols: usize) -> Result<Reach, GaveUp> {
        let Candidate { site, change, .. } = self.candidates[candidate];
        self.begin(site, change.word)?;
        self.read_on(site, change.resume, symbols)
    }

    pub(super) fn winner(&mut self) -> Result<Option<usize>, GaveUp> {
        let mut leader = self.leader();
        for _ in 0..MOST_FOLLOWED {
            let best = leader.and_then(|it| self.cheapest_as_far_as(it));
            let most = best.map(|it| self.candidates[it].cost);
            let is_open = |it: &Candidate| {
                !it.is_followed
                    && !it.reach.is_going
                    && most.is_none_or(|most| it.cost + Cost::TYPO < most)
            };
            let Some(next) = self.cheapest(is_open).filter(|_| self.mender.credit > self.floor)
            else {
                break;
            };
            self.follow(next)?;
            leader = leader.or_else(|| self.leader());
        }
        match leader {
            Some(leader) if leader.is_going => self.race(),
            Some(leader) => Ok(self.cheapest_as_far_as(leader)),
            None => Ok(self.cheapest(|it| it.reach.taken > 0)),
        }
    }

    /// The furthest reach, of those that are far enough to trust.
    fn leader(&self) -> Option<Reach> {
        let is_sound = |it: &Reach| it.is_going || it.taken >= ENOUGH * self.mender.scale;
        let sound = self.candidates.iter().map(|it| it.reach).filter(is_sound);
        sound.max_by_key(|it| (it.is_going, it.taken_in_all))
    }

    /// A repair that opens a string gets far on few tokens, so both must be as good.
    fn cheapest_as_far_as(&self, leader: Reach) -> Option<usize> {
        self.cheapest(|Candidate { reach, .. }| {
            let is_as_far = reach.bookmark.at >= leader.bookmark.at
                && 2 * reach.taken_in_all >= leader.taken_in_all
                && reach.taken > 0;
            reach.is_going || is_as_far && !leader.is_going
        })
    }

    /// Tries more edits where a candidate has stopped.
    fn follow(&mut self, candidate: usize) -> Result<(), GaveUp> {
        let Reach { bookmark, refused, .. } = self.candidates[candidate].reach;
        self.candidates[candidate].is_followed = true;
        let Some(lexeme) = refused.filter(|_| self.chain(candidate).count() < MOST_CHANGES) else {
            return Ok(());
        };
        self.replay(candidate, usize::MAX)?;
        let state = self.mender.trial.save(&mut self.mender.budget)?;
        let site =
            Site { spot: Spot { bookmark, lexeme, ..self.error }, state, after: Some(candidate) };
        let site = self.mender.budget.push(&mut self.sites, site)? as usize;
        self.try_slips(site)?;
        self.try_any_edit(site, Cost::NONE)?;
        let is_here = |it: &&Site<'_>| it.after.is_some() && it.spot.bookmark.at == bookmark.at;
        if self.sites.iter().filter(is_here).count() >= MOST_AT_ONE_PLACE {
            self.candidates
                .iter_mut()
                .for_each(|it| it.is_followed |= it.reach.bookmark.at == bookmark.at);
        }
        Ok(())
    }

    /// The cheapest of those that are going and that get furthest.
    fn race(&mut self) -> Result<Option<usize>, GaveUp> {
        let (mut runners, mut count) = ([(0, [None; 2]); RUNNERS], 0);
        while count < RUNNERS {
            let Some(next) = self.cheapest(|it| it.reach.is_going && !it.is_followed) else {
                break;
            };
            self.candidates[next].is_followed = true;
            // Those that leave other brackets open are the likeliest to fare otherwise.
            let brackets = self.brackets(next);
            if count < RUNNERS / 2 || runners[..count].iter().all(|it| it.1 != brackets) {
                (runners[count], count) = ((next, brackets), count + 1);
            }
        }
        let mut best = None;
        for (rank, &(runner, _)) in runners[..count].iter().enumerate() {
            let reach = self.candidates[runner].reach;
            let reach = if count == 1 || reach.is_sentence {
                reach
            } else {
                self.replay(runner, usize::MAX)?
            };
            if reach.is_sentence {
                return Ok(Some(runner));
            }
            best = best.max(Some((reach.bookmark.at, Reverse(rank), runner)));
        }
        Ok(best.map(|it| it.2))
    }

    /// The bracket that a candidate removes, and the one that it inserts.
    fn brackets(&self, candidate: usize) -> [Option<Kind>; 2] {
        let (change, mender) = (self.candidates[candidate].change, &*self.mender);
        let removed =
            change.removed.and_then(|it| mender.blocks.bracket(it.kind?, &mender.input[it.span()]));
        let inserted = change.word.map(|it| &mender.words[it as usize]);
        let inserted = inserted.filter(|it| matches!(it.role, Role::Opener(_) | Role::Closer));
        [removed, inserted].map(|it| it.map(|it| it.kind))
    }
}
