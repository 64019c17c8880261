//! A grammar as the searches see it: right sides of at most two symbols, with every derivation kept.

use crate::Built;
use crate::components::components;
use crate::normal::{bin, useless};
use crate::plain::{Grammar, Symbol};
use grammar_spelling::{Sample, shortest};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length of what derives nothing, and the context of what no start reaches.
pub(super) const NEVER: usize = usize::MAX;

/// A right side. One of a single symbol has only the second. Terminals come after the nonterminals.
pub(super) type Side = [Option<u32>; 2];

/// Where a symbol stands in the shortest sentence that has it.
#[derive(Clone, Copy)]
pub(super) struct Above {
    pub parent: u32,
    pub side: Side,
    pub is_right: bool,
}

pub struct Rules {
    pub(super) grammar: Grammar,
    pub(super) starts: Vec<u32>,
    /// By symbol: its right sides, and if it is a terminal, the samples that it matches.
    pub(super) sides: Vec<Vec<Side>>,
    pub(super) samples: Vec<Vec<u32>>,
    /// By symbol: the length of its shortest sentence.
    pub(super) shortest: Vec<usize>,
    /// By symbol: the fewest symbols that a sentence has around it, and where it stands then.
    pub(super) context: Vec<usize>,
    pub(super) above: Vec<Option<Above>>,
    /// Symbols that derive each other with nothing beside, after those that they derive so.
    pub(super) cycles: Vec<Vec<u32>>,
}

impl Rules {
    /// `built` is the grammar at `index` among those of `samples`.
    pub fn new(built: &Built, samples: &[Sample], index: usize) -> Self {
        let mut grammar = built.plain.clone();
        useless::remove(&mut grammar);
        bin::split(&mut grammar);
        let first_terminal = grammar.nonterminal_count();
        let count = first_terminal + grammar.terminals.len();
        let number = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(it) => it.0,
            Symbol::Terminal(it) => first_terminal as u32 + it.0,
        };
        let (mut sides, mut matched) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for production in &grammar.productions {
            let mut children = production.children.iter().rev().map(number);
            let right = children.next();
            sides[production.parent.index()].push([children.next(), right]);
        }
        let kinds: Vec<&[u32]> = built.alphabet.kinds().collect();
        for (number, sample) in (0..).zip(samples) {
            let terminals = sample.kinds[index].into_iter().flat_map(|kind| kinds[kind.index()]);
            terminals.for_each(|&it| matched[first_terminal + it as usize].push(number));
        }
        let starts = grammar.starts.iter().map(|start| start.0).collect();
        let (shortest, context, above) =
            (vec![NEVER; count], vec![NEVER; count], vec![None; count]);
        let mut rules = Self {
            grammar,
            starts,
            sides,
            samples: matched,
            shortest,
            context,
            above,
            cycles: Vec::new(),
        };
        rules.find_shortest();
        rules.find_contexts();
        let mut cycles = Vec::new();
        components(count, |symbol| rules.alone_under(symbol), |cycle| cycles.push(cycle.to_vec()));
        cycles.retain(|cycle| rules.context[cycle[0] as usize] != NEVER);
        // Stable, so that within one length a symbol still follows those that it derives alone.
        cycles.sort_by_key(|cycle| Reverse(rules.context[cycle[0] as usize]));
        Self { cycles, ..rules }
    }

    pub fn shortest_sentence(&self) -> usize {
        self.starts.iter().map(|&start| self.shortest[start as usize]).min().unwrap_or(NEVER)
    }

    pub(super) fn least(&self, symbol: Option<u32>) -> usize {
        symbol.map_or(0, |it| self.shortest[it as usize])
    }

    /// The symbols that `symbol` derives in one step with nothing beside them.
    pub(super) fn alone_under(&self, symbol: u32) -> impl Iterator<Item = u32> {
        let pairs = self.sides[symbol as usize]
            .iter()
            .flat_map(|&[left, right]| [(left, right), (right, left)]);
        pairs.filter_map(|(child, other)| child.filter(|_| self.least(other) == 0))
    }

    fn find_shortest(&mut self) {
        let found = shortest::derivations(&self.sides, |symbol| !self.samples[symbol].is_empty());
        self.shortest =
            found.iter().map(|&(length, _)| length.try_into().unwrap_or(NEVER)).collect();
    }

    fn find_contexts(&mut self) {
        let mut queue = BinaryHeap::new();
        for &start in self.starts.iter().filter(|&&it| self.shortest[it as usize] != NEVER) {
            self.context[start as usize] = 0;
            queue.push(Reverse((0_usize, start)));
        }
        while let Some(Reverse((around, parent))) = queue.pop() {
            if around > self.context[parent as usize] {
                continue;
            }
            for &side in &self.sides[parent as usize] {
                for is_right in [false, true] {
                    let around = around.saturating_add(self.least(side[usize::from(!is_right)]));
                    let child = side[usize::from(is_right)]
                        .filter(|&it| self.shortest[it as usize] != NEVER);
                    if let Some(child) = child.filter(|&it| around < self.context[it as usize]) {
                        self.context[child as usize] = around;
                        self.above[child as usize] = Some(Above { parent, side, is_right });
                        queue.push(Reverse((around, child)));
                    }
                }
            }
        }
    }

    /// The sets of symbols that recur at each other's ends, as statements do, and as expressions do.
    /// Each comes with the prefixes that BIN cut from its members' right sides.
    pub(super) fn recursions(&self, written: &Grammar) -> Vec<Vec<u32>> {
        let (count, mut sets) = (written.nonterminal_count(), Vec::new());
        let mut ends = vec![Vec::new(); count];
        for production in &written.productions {
            let children = &production.children;
            // What can be empty leaves its neighbour at the end too.
            let is_solid =
                |child: &Symbol| child.nonterminal().is_none_or(|it| self.shortest[it.index()] > 0);
            let (first, last) =
                (children.iter().position(is_solid), children.iter().rposition(is_solid));
            let is_end = |&(at, _): &(usize, &Symbol)| {
                first.is_none_or(|it| at <= it) || last.is_none_or(|it| at >= it)
            };
            let found =
                children.iter().enumerate().filter(is_end).filter_map(|(_, it)| it.nonterminal());
            ends[production.parent.index()].extend(found.map(|it| it.0));
        }
        components(
            count,
            |symbol| ends[symbol as usize].iter().copied(),
            |set| {
                if ends[set[0] as usize].iter().any(|it| set.contains(it)) {
                    sets.push(set.to_vec());
                }
            },
        );
        let is_prefix =
            |&symbol: &u32| (count..self.grammar.nonterminal_count()).contains(&(symbol as usize));
        for set in &mut sets {
            let mut next = 0;
            while let Some(&symbol) = set.get(next) {
                set.extend(
                    self.sides[symbol as usize].iter().filter_map(|side| side[0]).filter(is_prefix),
                );
                next += 1;
            }
        }
        sets
    }
}
