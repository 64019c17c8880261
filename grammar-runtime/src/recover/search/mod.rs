//! Finds the repair that lets the input be read furthest, and of those the cheapest.
//!
//! 1. Each edit of one symbol is tried at the error and a little before it, and for brackets much
//!    further back.
//! 2. If none gets far, each is tried further back, and then edits of several symbols at the error.
//! 3. The cheapest of those that are still going race on, until the input ends or goes wrong again.

mod race;

use super::mender::Mender;
use super::reader::{Bookmark, Lexeme};
use super::words::{self, Balance};
use crate::error::{Cause, GaveUp};
use crate::run::Saved;
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::{Class, Kind};
use race::{Reach, STAGES};

/// Every edit is tried at the error and at this many tokens before it, and failing that at this many.
const NEAR: usize = 5;
const WIDE: usize = 30;
/// At how many brackets and line ends further back a bracket is tried.
const FAR_SITES: usize = 16;
/// An edit that gets fewer tokens than this past the error may not be the whole repair.
const ENOUGH: usize = 4;
/// For edits of several symbols: the most that are inserted and removed, and the words tried for each.
const MOST_INSERTED: usize = 3;
const MOST_REMOVED: usize = 6;
const WORDS_TRIED: usize = 10;
/// A longer run of unknown text is removed a part at a time.
const MOST_JUNK: usize = 32;
/// The steps that finding candidates may take at one mistake, and the least credit that it needs.
const MOST_STEPS: isize = 60_000;
const LEAST_STEPS: isize = 500;
/// Going back to a state takes a step for each so many open brackets.
const BRACKETS_PER_STEP: usize = 16;

#[derive(Clone)]
pub(super) struct Repair {
    /// How many symbols before the error it begins.
    pub back: usize,
    pub removed: Vec<Lexeme>,
    /// Indexes among the words.
    pub inserted: Vec<usize>,
    pub resume: Bookmark,
}

struct Candidate {
    repair: Repair,
    /// The index of the state where it begins.
    state: usize,
    cost: i32,
    balance: Balance,
    reach: Reach,
}

struct Contest<'m, 'a, 't> {
    mender: &'m mut Mender<'a, 't>,
    /// Where the error is.
    bookmark: Bookmark,
    /// The sites to try, the error's last.
    sites: Vec<Site<'t>>,
    candidates: Vec<Candidate>,
    /// No more candidates are made once the credit is down to this.
    least_credit: isize,
}

struct Site<'t> {
    state: Saved<'t>,
    back: usize,
    bookmark: Bookmark,
    lexeme: Lexeme,
}

/// A repair for the `refused` lexeme at `bookmark`. It leaves the machine where that begins.
pub(super) fn repair(
    mender: &mut Mender<'_, '_>,
    bookmark: Bookmark,
    refused: Lexeme,
) -> Result<Repair, GaveUp> {
    let removal = Repair {
        back: 0,
        resume: refused.next,
        removed: vec![refused.clone()],
        inserted: Vec::new(),
    };
    if mender.credit < LEAST_STEPS + (mender.depth / BRACKETS_PER_STEP) as isize {
        return Ok(removal);
    }
    let least_credit = (mender.credit - MOST_STEPS).max(0);
    let mut search =
        Contest { mender, bookmark, sites: Vec::new(), candidates: Vec::new(), least_credit };
    for tokens in [NEAR, WIDE] {
        let first = search.sites.len();
        search.find_sites(refused.clone(), tokens)?;
        for site in (first..search.sites.len()).rev() {
            search.try_single_edits(site, tokens)?;
        }
        if search.candidates.iter().any(|it| it.reach.is_going || it.reach.is_sentence) {
            break;
        }
    }
    if search
        .candidates
        .iter()
        .all(|it| !it.reach.is_sentence && it.reach.taken < ENOUGH * search.mender.scale)
    {
        search.try_longer_edits()?;
    }
    let (state, repair) =
        search.winner()?.map_or((search.sites.len() - 1, removal), |it| (it.state, it.repair));
    search.restore(state);
    search.sites.into_iter().for_each(|it| it.state.free(&mut search.mender.budget));
    Ok(repair)
}

impl Contest<'_, '_, '_> {
    /// Adds the sites of so many `tokens` before the error, and some further back. It reads again from
    /// the mender's base, which it moves up to the window.
    fn find_sites(&mut self, refused: Lexeme, tokens: usize) -> Result<(), GaveUp> {
        let Mender { trial, budget, symbols, guards, window, base, input, scale, credit, .. } =
            &mut *self.mender;
        let first = symbols.len() - window.len();
        trial.restore(&base.0);
        for (index, symbol) in (base.1..).zip(&symbols[base.1..first]) {
            guards.pass(trial, index)?;
            trial.step(symbol.kind)?;
        }
        core::mem::replace(base, (trial.save(budget)?, first)).0.free(budget);

        let near = window.len().saturating_sub(tokens * *scale);
        let is_far_site = |&index: &usize| {
            let (before, span) = (
                symbols[..first + index].last().map_or(0, |it| it.span().end),
                window[index].1.span(),
            );
            Balance::of(&input[span.clone()]).size() > 0
                || input[before..span.start].contains(&b'\n')
        };
        let far: Vec<usize> = (0..near).rev().filter(is_far_site).take(FAR_SITES).collect();
        for (index, (bookmark, lexeme)) in window.iter().cloned().enumerate() {
            guards.pass(trial, first + index)?;
            if index >= near || far.contains(&index) {
                self.sites.push(Site {
                    state: trial.save(budget)?,
                    back: window.len() - index,
                    bookmark,
                    lexeme,
                });
            }
            trial.step(symbols[first + index].kind)?;
        }
        guards.pass(trial, symbols.len())?;
        self.sites.push(Site {
            state: trial.save(budget)?,
            back: 0,
            bookmark: self.bookmark,
            lexeme: refused,
        });
        *credit -= window.len() as isize;
        Ok(())
    }

    fn restore(&mut self, site: usize) {
        self.mender.trial.restore(&self.sites[site].state);
        self.mender.credit -= 1 + (self.mender.depth / BRACKETS_PER_STEP) as isize;
    }

    /// The words that can come next, the cheapest first.
    fn admitted(&mut self) -> Result<Vec<usize>, GaveUp> {
        let Mender { trial, words, credit, depth, .. } = &mut *self.mender;
        *credit -= (4 + words.len() / 16 + *depth) as isize;
        trial.admitted(0..words.len(), |&word| words[word].kind)
    }

    /// No rule tells the words of one class apart, so the likeliest stands for them all.
    fn one_of_each_class(&self, mut tried: Vec<usize>, back: usize) -> Vec<usize> {
        let (words, mut seen) = (&self.mender.words, BTreeSet::<Class>::new());
        tried.sort_by_cached_key(|&word| words[word].cost - self.discount(back, &[word], None));
        tried.retain(|&word| seen.insert(words[word].class));
        tried
    }

    /// For how usual it is to have these symbols in a row, so far `back` from the error.
    fn discount(&self, back: usize, inserted: &[usize], next: Option<Kind>) -> i32 {
        let Mender { symbols, words, usage, .. } = &*self.mender;
        let before = symbols[..symbols.len() - back].last().map(|it| it.kind);
        let row =
            before.into_iter().chain(inserted.iter().map(|&word| words[word].kind)).chain(next);
        words::discount_for_use(usage.count(row))
    }

    /// More than so many `tokens` before the error, it tries only brackets.
    fn try_single_edits(&mut self, site: usize, tokens: usize) -> Result<(), GaveUp> {
        let Site { back, ref lexeme, .. } = self.sites[site];
        if tokens > NEAR && back <= NEAR * self.mender.scale {
            return Ok(());
        }
        let (lexeme, &Mender { ref reader, input, mode, scale, .. }) =
            (lexeme.clone(), &*self.mender);
        let (text, is_near) = (&input[lexeme.span()], back <= tokens * scale);
        // The token that an unclosed string would be.
        let closed = match (lexeme.symbol, text.get(..1)) {
            (Err(Cause::Unclosed), Some(quote)) => reader.kind_of(&[text, quote].concat()),
            _ => None,
        };
        // Unknown text that runs on is one thing to remove.
        let mut removed = vec![lexeme.clone()];
        let is_junk = |it: &Lexeme| it.symbol.is_err_and(|cause| cause != Cause::Unexpected);
        let junk = core::iter::successors(Some(lexeme).filter(is_junk), |it| {
            reader.peek(it.next).filter(is_junk)
        });
        removed.extend(junk.skip(1).take(MOST_JUNK));
        if is_near || Balance::of(text).size() > 0 {
            self.try_edit(site, &removed, &[], None)?;
        }
        let words = &self.mender.words;
        let tried: Vec<usize> = if is_near {
            self.restore(site);
            self.admitted()?
        } else {
            (0..words.len()).filter(|&word| words[word].balance.total() < 0).collect()
        };
        for &word in &tried {
            let its = &self.mender.words[word];
            if is_near && (its.is_misspelt_as(text, mode) || Some(its.kind) == closed) {
                self.try_edit(site, &removed, &[word], Some(words::RESPELLING))?;
            }
        }
        for word in self.one_of_each_class(tried, back) {
            self.try_edit(site, &[], &[word], None)?;
            if is_near {
                self.try_edit(site, &removed, &[word], None)?;
            }
        }
        Ok(())
    }

    /// Tries each short row of words at the error, with each number of symbols removed from its line.
    fn try_longer_edits(&mut self) -> Result<(), GaveUp> {
        let (site, Mender { reader, input, .. }) = (self.sites.len() - 1, &*self.mender);
        let is_on_line = |last: &Lexeme, next: &Lexeme| {
            !input[last.span().start..next.span().end].contains(&b'\n')
        };
        let next = |last: &Lexeme| reader.peek(last.next).filter(|next| is_on_line(last, next));
        let removable: Vec<Lexeme> =
            core::iter::successors(Some(self.sites[site].lexeme.clone()), next)
                .take(MOST_REMOVED)
                .collect();
        let mut rows = vec![Vec::new()];
        for length in 0..=MOST_INSERTED {
            let mut longer = Vec::new();
            for row in &rows {
                for count in (0..=removable.len().min(MOST_REMOVED >> length))
                    .filter(|&count| count.max(length) > 1)
                {
                    self.try_edit(site, &removable[..count], row, None)?;
                }
                if length < MOST_INSERTED
                    && self.mender.credit > self.least_credit
                    && self.insert(site, row)?
                {
                    let admitted = self.admitted()?;
                    let words = self
                        .one_of_each_class(admitted, 0)
                        .into_iter()
                        .take(WORDS_TRIED.checked_div(length).unwrap_or(4 * WORDS_TRIED));
                    longer.extend(words.map(|word| [&row[..], &[word]].concat()));
                }
            }
            if self.candidates.iter().any(|it| it.reach.is_going || it.reach.is_sentence)
                && length >= 2
            {
                break;
            }
            rows = longer;
        }
        Ok(())
    }

    /// Takes the machine to `site`, and then over `words`, if it can.
    fn insert(&mut self, site: usize, words: &[usize]) -> Result<bool, GaveUp> {
        self.restore(site);
        self.mender.credit -= words.len() as isize;
        words.iter().try_fold(true, |can, &word| {
            Ok(can && self.mender.trial.step(self.mender.words[word].kind)?)
        })
    }

    /// Keeps an edit as a candidate, if it gets past the error.
    fn try_edit(
        &mut self,
        site: usize,
        removed: &[Lexeme],
        inserted: &[usize],
        cost: Option<i32>,
    ) -> Result<(), GaveUp> {
        let Site { back, bookmark, .. } = self.sites[site];
        let resume = removed.last().map_or(bookmark, |it| it.next);
        if self.mender.credit <= self.least_credit || !self.insert(site, inserted)? {
            return Ok(());
        }
        let reach = self.read_on(resume, STAGES[0].0)?;
        if reach.bookmark > self.bookmark {
            let repair =
                Repair { back, removed: removed.to_vec(), inserted: inserted.to_vec(), resume };
            let (own_cost, balance) = self.weigh(&repair);
            let whole = self.mender.balance;
            let cost = cost.unwrap_or(own_cost) - self.discount(back, inserted, reach.first)
                + words::DISTANCE * back.min(2 * NEAR).div_ceil(self.mender.scale) as i32
                + words::IMBALANCE * (whole.plus(balance, 1).size() - whole.size());
            self.candidates.push(Candidate { repair, state: site, cost, balance, reach });
        }
        Ok(())
    }

    /// The cost of a repair's edits, and what they add to the balance.
    fn weigh(&self, Repair { removed, inserted, .. }: &Repair) -> (i32, Balance) {
        let Mender { words, input, .. } = &*self.mender;
        let removals = removed.iter().enumerate().map(|(index, it)| {
            let cost = match it.symbol {
                Ok(_) | Err(Cause::Unexpected) => words::REMOVAL,
                Err(_) if index == 0 => words::JUNK_REMOVAL,
                Err(_) => 0,
            };
            (cost, Balance::default().plus(Balance::of(&input[it.span()]), -1))
        });
        let edits =
            removals.chain(inserted.iter().map(|&word| (words[word].cost, words[word].balance)));
        let discount =
            if removed.is_empty() || inserted.is_empty() { 0 } else { words::REPLACEMENT_DISCOUNT };
        edits.fold((-discount, Balance::default()), |all, edit| {
            (all.0 + edit.0, all.1.plus(edit.1, 1))
        })
    }
}
