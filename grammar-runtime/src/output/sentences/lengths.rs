//! The lengths that each symbol can derive, worked out one length after another.

use super::productions::{Children, Productions};
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::Symbol;

pub(super) struct Lengths {
    /// By symbol, ascending.
    lengths: Vec<Vec<usize>>,
    /// By symbol: those that can derive it with nothing beside it.
    alone_in: Vec<Vec<usize>>,
    /// How many lengths have been worked out, and the longest that any symbol has.
    known: usize,
    longest: usize,
}

impl Lengths {
    pub fn new(rules: &Productions) -> Self {
        let lengths =
            rules.shortest.iter().map(|it| if it.0 == 0 { vec![0] } else { Vec::new() }).collect();
        let mut alone_in = vec![Vec::new(); rules.sides.len()];
        for (parent, sides) in rules.sides.iter().enumerate() {
            for (child, other) in
                sides.iter().flat_map(|&[left, right]| [(left, right), (right, left)])
            {
                if let Some(child) = child
                    && rules.least([None, other]) == 0
                {
                    alone_in[child.index()].push(parent);
                }
            }
        }
        Self { lengths, alone_in, known: 1, longest: 0 }
    }

    fn of(&self, symbol: Option<Symbol>) -> &[usize] {
        symbol.map_or(&[0], |it| &self.lengths[it.index()])
    }

    /// Each length of the left child with which `side` has this `length`.
    pub fn splits(&self, [left, right]: Children, length: usize) -> impl Iterator<Item = usize> {
        let (left, right) = (self.of(left), self.of(right));
        let is_left_fewer = left.len() <= right.len();
        let (fewer, more) = if is_left_fewer { (left, right) } else { (right, left) };
        let parts = fewer.iter().take_while(move |&&part| part <= length);
        let parts = parts.filter(move |&&part| more.binary_search(&(length - part)).is_ok());
        parts.map(move |&part| if is_left_fewer { part } else { length - part })
    }

    /// The first length from `length` on that the start has.
    pub fn next(&mut self, rules: &Productions, mut length: usize) -> Option<usize> {
        loop {
            while self.known <= length {
                // A longer tree would have a node of more than `longest` and at most twice that.
                if self.known > 2 * self.longest.max(1) {
                    return None;
                }
                self.add_length(rules);
            }
            if self.of(Some(rules.start)).binary_search(&length).is_ok() {
                return Some(length);
            }
            length += 1;
        }
    }

    fn add_length(&mut self, rules: &Productions) {
        let length = self.known;
        let has_it = |&symbol: &usize| {
            length == 1 && !rules.kinds[symbol].is_empty()
                || rules.sides[symbol]
                    .iter()
                    .any(|&side| self.splits(side, length).next().is_some())
        };
        let mut pending: Vec<usize> = (0..rules.sides.len()).filter(has_it).collect();
        while let Some(symbol) = pending.pop() {
            if self.lengths[symbol].last() != Some(&length) {
                self.lengths[symbol].push(length);
                pending.extend(&self.alone_in[symbol]);
                self.longest = length;
            }
        }
        self.known += 1;
    }
}
