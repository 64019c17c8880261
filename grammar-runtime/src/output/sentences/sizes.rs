//! How much longer than its shortest derivation each symbol can be.

use super::rules::{Children, NEVER, Rules};
use crate::tables::Symbol;
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

pub(super) struct Sizes {
    /// By symbol: the length of its longest derivation, or `NEVER` if a cycle may lengthen it.
    longest: Vec<u64>,
    /// By symbol: its second shortest length less its shortest, or `NEVER` if it has only one.
    least_growth: Vec<u64>,
}

impl Sizes {
    #[inline]
    pub fn new(rules: &Rules) -> Self {
        let least_growth = least_growth(rules);
        Self { longest: longest(rules, &least_growth), least_growth }
    }

    /// The length of the longest derivation of `side`.
    #[inline]
    pub fn most(&self, side: Children) -> u64 {
        total(&self.longest, side)
    }

    #[inline]
    pub fn least_growth(&self, symbol: Symbol) -> u64 {
        self.least_growth[symbol.index()]
    }
}

#[inline]
fn total(lengths: &[u64], side: Children) -> u64 {
    side.iter().flatten().fold(0, |sum, child| sum.saturating_add(lengths[child.index()]))
}

#[inline]
fn longest(rules: &Rules, least_growth: &[u64]) -> Vec<u64> {
    let count = rules.sides.len();
    let (mut longest, mut users, mut missing) =
        (vec![NEVER; count], vec![Vec::new(); count], vec![0; count]);
    // Otherwise the white space of a grammar of characters would use up most of the size.
    let is_padding = |symbol: usize| rules.is_blank[symbol] && !rules.is_blank[rules.start.index()];
    // `A -> A | 'a'` is a cycle, but cannot use up a share.
    let is_fixed = |symbol: usize| least_growth[symbol] == NEVER;
    let can_grow = |symbol: usize| !is_padding(symbol) && !is_fixed(symbol);
    for (parent, sides) in rules.sides.iter().enumerate().filter(|it| can_grow(it.0)) {
        for child in sides.iter().flatten().flatten() {
            users[child.index()].push(parent);
            missing[parent] += 1;
        }
    }
    let mut ready: Vec<usize> = (0..count).filter(|&symbol| missing[symbol] == 0).collect();
    while let Some(symbol) = ready.pop() {
        longest[symbol] = if is_padding(symbol) {
            rules.shortest[symbol].0.max(1)
        } else if is_fixed(symbol) {
            rules.shortest[symbol].0
        } else {
            rules.sides[symbol].iter().map(|&side| total(&longest, side)).max().unwrap_or(1)
        };
        for &user in &users[symbol] {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    longest
}

/// A symbol grows by taking a longer side, or by the growth of a child of a shortest side.
#[inline]
fn least_growth(rules: &Rules) -> Vec<u64> {
    let count = rules.sides.len();
    let (mut users, mut queue) = (vec![Vec::new(); count], BinaryHeap::new());
    for (parent, sides) in rules.sides.iter().enumerate() {
        for &side in sides {
            match rules.least(side) - rules.shortest[parent].0 {
                0 => side.iter().flatten().for_each(|child| users[child.index()].push(parent)),
                growth => queue.push(Reverse((growth, parent))),
            }
        }
    }
    let mut least_growth = vec![NEVER; count];
    while let Some(Reverse((growth, symbol))) = queue.pop() {
        if least_growth[symbol] == NEVER {
            least_growth[symbol] = growth;
            queue.extend(users[symbol].iter().map(|&user| Reverse((growth, user))));
        }
    }
    least_growth
}
