//! The most and the least by which each symbol can be longer than its shortest derivation.

use super::productions::{Children, NEVER, Productions};
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::Symbol;

pub(super) struct Sizes {
    /// By symbol: the length of its longest derivation, or `NEVER` if there is no longest.
    longest: Vec<u64>,
    /// By symbol: its second shortest length less its shortest, or `NEVER` if it has only one.
    least_growth: Vec<u64>,
}

impl Sizes {
    pub fn new(rules: &Productions) -> Self {
        let least_growth = least_growth(rules);
        Self { longest: longest(rules, &least_growth), least_growth }
    }

    /// The length of the longest derivation of `side`.
    pub fn most(&self, side: Children) -> u64 {
        side.iter().flatten().fold(0, |sum, child| sum.saturating_add(self.longest[child.index()]))
    }

    pub fn least_growth(&self, symbol: Symbol) -> u64 {
        self.least_growth[symbol.index()]
    }
}

/// The symbols of a cycle such as `A -> B | 'a'; B -> A` have one language, so they are settled together.
fn longest(rules: &Productions, least_growth: &[u64]) -> Vec<u64> {
    let (count, cycles) = (rules.sides.len(), &rules.cycles);
    let is_fixed = |symbol: usize| least_growth[symbol] == NEVER;
    let known = |symbol: usize| {
        // Otherwise the white space of a grammar of characters would use up most of the size.
        let is_padding = rules.is_blank[symbol] && !rules.is_blank[rules.start.index()];
        (is_padding || is_fixed(symbol)).then(|| rules.shortest[symbol].0.max(is_padding.into()))
    };
    let adds_nothing = |it: Option<Symbol>| {
        it.is_none_or(|it| is_fixed(it.index()) && rules.shortest[it.index()].0 == 0)
    };
    let is_in = |cycle: usize, it: Option<Symbol>| it.is_some_and(|it| cycles[it.index()] == cycle);

    // By cycle: the length so far, its sides that do more than go round it, and what waits for what.
    let (mut lengths, mut sides) = (vec![0; count], vec![Vec::new(); count]);
    let (mut users, mut missing) = (vec![Vec::new(); count], vec![0_usize; count]);
    for (symbol, &cycle) in cycles.iter().enumerate() {
        if let Some(length) = known(symbol) {
            lengths[cycle] = length;
            continue;
        }
        for &side @ [left, right] in &rules.sides[symbol] {
            if is_in(cycle, left) && adds_nothing(right)
                || is_in(cycle, right) && adds_nothing(left)
            {
                continue;
            }
            let side = side.map(|child| Some(cycles[child?.index()]));
            sides[cycle].push(side);
            for &child in side.iter().flatten() {
                users[child].push(cycle);
                missing[cycle] += 1;
            }
        }
    }
    let mut ready: Vec<usize> = (0..count).filter(|&cycle| missing[cycle] == 0).collect();
    while let Some(cycle) = ready.pop() {
        for side in &sides[cycle] {
            let [left, right] = side.map(|child| child.map_or(0, |it| lengths[it]));
            lengths[cycle] = lengths[cycle].max(left.saturating_add(right));
        }
        for &user in &users[cycle] {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    cycles.iter().map(|&cycle| if missing[cycle] == 0 { lengths[cycle] } else { NEVER }).collect()
}

/// A symbol grows by taking a longer side, or by the growth of a child of a shortest side.
fn least_growth(rules: &Productions) -> Vec<u64> {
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
