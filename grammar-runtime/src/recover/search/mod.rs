//! Finds the cheapest repair that lets the input be read as far as any does.
//!
//! 1. The likely slips are tried at every site, and any edit of one symbol near the error.
//! 2. If none of them reads on for long, any edit is tried at every site.
//! 3. Cheap edits that stop short are followed by more, while together they cost less than one that goes further.
//! 4. Those that are still going race on, until the input ends or goes wrong again.

mod cost;
mod edits;
mod race;

use super::mender::{Mender, Spot};
use super::reader::{Bookmark, Lexeme};
use super::unclosed::Opener;
use crate::error::{Cause, GaveUp};
use crate::run::Saved;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Kind;
use race::Reach;

pub(super) use cost::{Cost, Credit};

/// How many tokens back any edit is tried at first.
const NEAR: usize = 5;
/// The most changes that one search finds.
const MOST_CHANGES: usize = 6;

/// Text that is taken out, a word that is put in, or both.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub removed: Option<Removed>,
    /// Its index among the words.
    pub word: Option<u32>,
    pub resume: Bookmark,
}

#[derive(Clone, Copy)]
pub(super) struct Removed {
    pub start: u32,
    pub end: u32,
    /// That of its first symbol.
    pub kind: Option<Kind>,
    /// What it begins with, if it is a string or a comment that is not closed.
    pub opener: Option<Opener>,
}

impl Removed {
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Changes with no symbol between them.
type Changes = [Option<Change>; MOST_CHANGES];

#[derive(Clone, Copy)]
struct Candidate {
    site: usize,
    change: Change,
    /// With that of the changes before it.
    cost: Cost,
    reach: Reach,
    is_followed: bool,
}

/// A spot, with the machine there.
struct Site<'t> {
    spot: Spot,
    state: Saved<'t>,
    /// The candidate that has stopped here, unless this lies before the error or at it.
    after: Option<usize>,
}

struct Search<'m, 'a, 't> {
    mender: &'m mut Mender<'a, 't>,
    error: Spot,
    /// In the order of the input as far as the error, and then those that come after a candidate.
    sites: Vec<Site<'t>>,
    /// Of two that cost the same, the earlier is the likelier.
    candidates: Vec<Candidate>,
    /// No more candidates are made once the credit is down to this.
    floor: Credit,
}

/// The repair for an `error`, and where it begins, which is where it leaves the machine. There is none if the
/// input only lacks an ending.
pub(super) fn repair(
    mender: &mut Mender<'_, '_>,
    error: Spot,
) -> Result<Option<(Spot, Changes)>, GaveUp> {
    if let Some(floor) = mender.credit.floor(error.nesting.depth as usize) {
        let mut search = Search { mender, error, sites: Vec::new(), candidates: Vec::new(), floor };
        search.find_sites()?;
        let at_error = search.sites.len() - 1;
        let found = search.best()?.map(|it| search.first_changes(it));
        search.restore(found.map_or(at_error, |it| it.0));
        let found = found.map(|(site, changes)| (search.sites[site].spot, changes));
        let Search { mender: Mender { budget, .. }, mut sites, candidates, .. } = search;
        sites.drain(..).for_each(|it| it.state.free(budget));
        budget.free(sites);
        budget.free(candidates);
        if found.is_some() {
            return Ok(found);
        }
    }
    let lexeme @ Lexeme { start, end, symbol, .. } = error.lexeme;
    if symbol == Err(Cause::EarlyEnd) {
        return Ok(None);
    }
    let resume = mender.reader.after_removing(&lexeme, end, None, &mut mender.budget)?;
    let mut changes = [None; MOST_CHANGES];
    let removed = Some(Removed { start, end, kind: symbol.ok(), opener: None });
    changes[0] = Some(Change { removed, word: None, resume: resume.unwrap_or(lexeme.next) });
    Ok(Some((error, changes)))
}

impl Search<'_, '_, '_> {
    /// Reads again from the mender's base, which it moves up to the first site.
    fn find_sites(&mut self) -> Result<(), GaveUp> {
        let Mender { trial, budget, symbols, guards, window, suspects, base, credit, .. } =
            &mut *self.mender;
        let far = suspects
            .iter()
            .take_while(|it| window.front().is_some_and(|first| it.index < first.index));
        trial.restore(&base.0);
        let mut index = base.1;
        for spot in far.chain(&*window).chain([&self.error]) {
            for (index, symbol) in (index..).zip(&symbols[index..spot.index]) {
                guards.pass(trial, index)?;
                trial.step(symbol.kind)?;
            }
            index = spot.index;
            if self.sites.is_empty() {
                core::mem::replace(base, (trial.save(budget)?, index)).0.free(budget);
            }
            let before_guards =
                guards.before(index).next().map(|_| trial.save(budget)).transpose()?;
            guards.pass(trial, index)?;
            let site = Site { spot: *spot, state: trial.save(budget)?, after: None };
            budget.push(&mut self.sites, site)?;
            if let Some(state) = before_guards {
                trial.restore(&state);
                state.free(budget);
            }
        }
        credit.spend(self.sites.len() * (1 + Credit::steps_for(self.error.nesting.depth as usize)));
        Ok(())
    }

    fn best(&mut self) -> Result<Option<usize>, GaveUp> {
        let (count, scale) = (self.sites.len(), self.mender.scale);
        let near = count.saturating_sub(NEAR * scale + 1);
        self.try_layout()?;
        (0..count).rev().try_for_each(|site| self.try_slips(site))?;
        let is_sentence = |it: &Candidate| it.reach.is_sentence;
        if self.error.lexeme.symbol == Err(Cause::EarlyEnd) {
            // Any other edit would undo what was typed, where the input is only unfinished.
            let is_slip = |it: &Candidate| is_sentence(it) && it.cost <= Cost::SLIP;
            return Ok(self.cheapest(is_slip));
        }
        if !self.candidates.iter().any(is_sentence) {
            (near..count).rev().try_for_each(|site| self.try_any_edit(site, Cost::NONE))?;
        }
        if !self.candidates.iter().any(|it| it.reach.is_going) {
            let first = count - self.mender.window.len() - 1;
            (first..near).rev().try_for_each(|site| self.try_any_edit(site, Cost::SLIP))?;
        }
        self.winner()
    }

    fn cheapest(&self, is_wanted: impl Fn(&Candidate) -> bool) -> Option<usize> {
        let wanted = self.candidates.iter().enumerate().filter(|it| is_wanted(it.1));
        wanted.min_by_key(|it| it.1.cost).map(|it| it.0)
    }

    /// A candidate, and then each one before it.
    fn chain(&self, last: usize) -> impl Iterator<Item = &Candidate> {
        let before = |it: &&Candidate| self.sites[it.site].after.map(|it| &self.candidates[it]);
        core::iter::successors(Some(&self.candidates[last]), before)
    }

    /// Where the chain of a candidate begins, and its changes as far as the first symbol that it takes. Later
    /// ones belong to a later error, which gets a search of its own.
    fn first_changes(&self, last: usize) -> (usize, Changes) {
        let (mut site, mut changes) = (0, [None; MOST_CHANGES]);
        for candidate in self.chain(last) {
            if candidate.reach.has_moved {
                changes = [None; MOST_CHANGES];
            }
            changes.rotate_right(1);
            (site, changes[0]) = (candidate.site, Some(candidate.change));
        }
        (site, changes)
    }

    fn restore(&mut self, site: usize) {
        self.mender.trial.restore(&self.sites[site].state);
        self.mender.credit.spend(1 + Credit::steps_for(self.error.nesting.depth as usize));
    }
}
