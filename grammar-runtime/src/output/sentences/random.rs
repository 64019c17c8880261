//! A random row of terminals. Each symbol is given a share of the size, and picks a right side that
//! can use it. What a symbol leaves unused goes to the next.

use super::productions::{Children, Productions};
use super::sizes::Sizes;
use alloc::vec;
use alloc::vec::Vec;
use grammar_spelling::Dice;
use grammar_tables::Symbol;

/// No row is made longer than this, however large the size or the shortest sentence.
const LONGEST: u64 = 1 << 24;
/// Random choices are made for this many symbols for each terminal, and for this many more. After
/// that every symbol takes its shortest derivation, so generation always ends.
const CHOICES_PER_TERMINAL: u64 = 64;
const SPARE_CHOICES: u64 = 1024;
/// How rarely a symbol ignores its share, so that every alternative is taken now and then. It is
/// rarer the second time, or a long list would seldom be finished.
const FIRST_DETOUR: u64 = 12;
const LATER_DETOUR_PER_TERMINAL: u64 = 16;
/// How rarely a row that is far from the size is kept. Some alternatives are in no other.
const KEPT_OFF_SIZE: u64 = 6;
/// By how much a detour may overrun the size.
const MOST_OVERRUN: u64 = 256;

/// Derives random rows from one start.
pub(super) struct AtRandom<'r> {
    rules: &'r Productions,
    sizes: Sizes,
}

impl<'r> AtRandom<'r> {
    pub fn new(rules: &'r Productions) -> Self {
        Self { rules, sizes: Sizes::new(rules) }
    }

    /// `None` if the start derives nothing that is short enough.
    pub fn derive(&self, size: usize, prefers_ascii: bool, dice: &mut Dice) -> Option<Vec<Symbol>> {
        let mut aim = size;
        loop {
            let row = self.derive_once(aim, prefers_ascii, dice)?;
            if (size / 2..=size.saturating_mul(2)).contains(&row.len())
                || dice.one_in(KEPT_OFF_SIZE)
            {
                return Some(row);
            }
            // The nearest sentence may be a little longer than the size.
            let more =
                if row.len() < size { dice.below((size as u64).min(LONGEST) + 1) } else { 0 };
            aim = size.saturating_add(more as usize);
        }
    }

    fn derive_once(
        &self,
        size: usize,
        prefers_ascii: bool,
        dice: &mut Dice,
    ) -> Option<Vec<Symbol>> {
        let rules = self.rules;
        let least = Some(rules.shortest[rules.start.index()].0).filter(|&it| it <= LONGEST)?;
        let size = (size as u64).clamp(least, LONGEST);
        let (mut row, mut pending) = (Vec::new(), vec![(rules.start, size)]);
        let (mut choices, mut overrun) =
            (SPARE_CHOICES + CHOICES_PER_TERMINAL * size, MOST_OVERRUN);
        let (mut is_seen, mut unused) = (vec![false; rules.sides.len()], 0);
        while let Some((symbol, share)) = pending.pop() {
            let (share, (least, shortest)) = (share + unused, rules.shortest[symbol.index()]);
            if rules.is_terminal(symbol) || choices == 0 && least == 0 {
                row.extend((least > 0).then_some(symbol));
                unused = share - least;
                continue;
            }
            let (all, share) = (share, share.min(self.sizes.most([None, Some(symbol)])));
            let is_first = !core::mem::replace(&mut is_seen[symbol.index()], true);
            let odds =
                if is_first { FIRST_DETOUR } else { LATER_DETOUR_PER_TERMINAL * (share + 1) };
            let is_ascii =
                |side: &Children| side.iter().flatten().all(|it| rules.can_be_ascii[it.index()]);
            let sides = rules.sides[symbol.index()].iter().copied();
            let sides = sides.filter(|side| {
                !prefers_ascii || !rules.can_be_ascii[symbol.index()] || is_ascii(side)
            });
            // A share too small for anything longer would be passed round `S -> S S` for ever.
            let can_grow = share - least >= self.sizes.least_growth(symbol);
            let fitting = sides.clone().filter(|&side| rules.least(side) <= share);
            let side = match choices {
                0 => None,
                _ if dice.one_in(odds) => {
                    dice.pick(sides.filter(|&side| rules.least(side) <= share + overrun))
                }
                _ if !can_grow && least == 0 => Some(shortest),
                _ if !can_grow => dice.pick(fitting),
                // Half of the share will do, or a rule of fixed length would always take its longest.
                _ => dice
                    .pick(fitting.clone().filter(|&side| self.sizes.most(side) > share / 2))
                    .or_else(|| dice.pick(fitting)),
            };
            let side = side.unwrap_or(shortest);
            choices = choices.saturating_sub(1);
            overrun -= rules.least(side).saturating_sub(share);
            unused = all - share + self.share_out(side, share, dice, &mut pending);
        }
        Some(row)
    }

    /// Adds the symbols of `side` to `pending` with their shares, and returns what they cannot use.
    fn share_out(
        &self,
        side: Children,
        share: u64,
        dice: &mut Dice,
        pending: &mut Vec<(Symbol, u64)>,
    ) -> u64 {
        let least = side.map(|child| self.rules.least([None, child]));
        let room = [0, 1].map(|at| self.sizes.most([None, side[at]]).saturating_sub(least[at]));
        let spare = share.saturating_sub(least[0] + least[1]);
        let left = dice.below(spare + 1).max(spare.saturating_sub(room[1])).min(room[0]);
        let extra = [left, (spare - left).min(room[1])];
        pending
            .extend([1, 0].into_iter().filter_map(|at| Some((side[at]?, least[at] + extra[at]))));
        spare - extra[0] - extra[1]
    }
}
