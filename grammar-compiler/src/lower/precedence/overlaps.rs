//! Where operators share words, a Pratt parser goes on with the one that it has begun. Each rule here
//! bans the other reading from an operand, and only where that loses no sentence.

use super::variants::Variant;
use crate::plain::Symbol;
use std::collections::{BTreeSet, HashSet};

/// The indexes of some variants.
pub(super) type Banned = BTreeSet<usize>;

/// What one operand may not hold.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Bans {
    pub at_start: Banned,
    pub at_end: Banned,
    /// Anywhere but between the words of an operator.
    pub throughout: Banned,
}

impl Bans {
    pub fn allows(&self, variant: usize) -> bool {
        ![&self.at_start, &self.at_end, &self.throughout].iter().any(|it| it.contains(&variant))
    }
}

pub(super) struct Overlaps<'a> {
    variants: &'a [Variant<'a>],
    all: HashSet<&'a [Symbol]>,
    operand: Symbol,
}

impl<'a> Overlaps<'a> {
    pub fn new(variants: &'a [Variant<'a>], operand: Symbol) -> Self {
        Self { variants, all: variants.iter().map(|it| &it.bare[..]).collect(), operand }
    }

    /// What the symbols around operand `at` of `symbols` ban from it.
    pub fn bans(&self, symbols: &[Symbol], at: usize) -> Bans {
        let (before, after, operand) = (&symbols[..at], &symbols[at + 1..], [self.operand]);
        let mut bans = Bans::default();
        if after.is_empty() {
            // `a is not b` is not `a is (not b)`, and `a - b` is not `a (-b)`.
            bans.at_start =
                self.select(|it| !it.bare.starts_with(&operand) && self.has(before, &it.bare));
        } else if before.is_empty() {
            // `return -a` is not `(return) - a`.
            let is_operand = after == operand || self.all.contains(after);
            let begins_operand = self.variants.iter().any(|it| it.bare.first() == after.first());
            let is_taken = |it: &Variant<'_>| is_operand || begins_operand && it.lacks_operand;
            bans.at_end = self.select(|it| is_taken(it) && self.has(&it.bare, &operand));
        } else {
            // An `else` goes with the nearest `if`.
            if self.all.contains(&symbols[..=at]) {
                bans.at_end = self.select(|it| self.has(&it.bare, after));
            }
            // The first `and` after `between` is its own.
            bans.throughout = self.select(|it| it.bare.strip_prefix(&operand) == Some(after));
        }
        bans
    }

    fn has(&self, front: &[Symbol], back: &[Symbol]) -> bool {
        self.all.contains(&[front, back].concat()[..])
    }

    fn select(&self, is_banned: impl Fn(&Variant<'_>) -> bool) -> Banned {
        (0..self.variants.len()).filter(|&it| is_banned(&self.variants[it])).collect()
    }
}
