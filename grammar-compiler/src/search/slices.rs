//! Builds the slices of every symbol, in the order of the shortest sentence that each is a part of.

use super::rules::{Rules, Side};
use super::sets::{OutOfSteps, Set, Sets};
use bitvec::bitvec;
use bitvec::vec::BitVec;

/// A right side, and the length of its left child.
pub(super) type Way = (Side, usize);

/// Two sets of rows that meet, made in different ways for one symbol.
pub(super) struct Overlap {
    pub symbol: u32,
    pub sets: [Set; 2],
}

pub struct Slices<'r> {
    pub(super) rules: &'r Rules,
    /// By symbol, from its shortest length on.
    slices: Vec<Vec<Set>>,
    /// By symbol, if only some are: whether it has more than its shortest slice.
    is_full: Option<BitVec>,
    /// How many lengths of sentence are done, and the greatest length of a slice that is not empty.
    done: usize,
    longest: usize,
    /// Those that were met in the last length.
    pub(super) overlaps: Vec<Overlap>,
}

impl<'r> Slices<'r> {
    pub fn new(rules: &'r Rules) -> Self {
        Self {
            rules,
            slices: vec![Vec::new(); rules.sides.len()],
            is_full: None,
            done: 0,
            longest: 0,
            overlaps: Vec::new(),
        }
    }

    /// Slices in which all but `symbols` have only their shortest sentences.
    pub(super) fn only(rules: &'r Rules, symbols: &[u32]) -> Self {
        let mut is_full = bitvec![0; rules.sides.len()];
        symbols.iter().for_each(|&symbol| is_full.set(symbol as usize, true));
        Self { is_full: Some(is_full), ..Self::new(rules) }
    }

    /// The sentences of the first start that have `length` symbols.
    pub fn sentences(&self, length: usize) -> Set {
        self.get(self.rules.starts.first().copied(), length)
    }

    /// Whether the language has no sentence longer than those that are done. A longer one would
    /// have a node of more than `longest` and at most twice that.
    pub fn is_exhausted(&self) -> bool {
        let is_done = |cycle: &Vec<u32>| {
            self.done
                > self.rules.context[cycle[0] as usize].saturating_add(2 * self.longest.max(1))
        };
        self.rules.cycles.first().is_none_or(is_done)
    }

    pub(super) fn get(&self, symbol: Option<u32>, length: usize) -> Set {
        let Some(symbol) = symbol else {
            return if length == 0 { Set::EMPTY_ROW } else { Set::NOTHING };
        };
        let (slices, index) = (
            &self.slices[symbol as usize],
            length.wrapping_sub(self.rules.shortest[symbol as usize]),
        );
        if index < slices.len() { slices[index] } else { Set::NOTHING }
    }

    pub(super) fn ways(&self, symbol: u32, length: usize) -> impl Iterator<Item = Way> + use<'r> {
        let rules = self.rules;
        let is_terminal =
            move |child: Option<u32>| child.is_none_or(|it| rules.sides[it as usize].is_empty());
        rules.sides[symbol as usize].iter().flat_map(move |&side @ [left, right]| {
            let most_left = (length + 1).saturating_sub(rules.least(right));
            let most_left = if is_terminal(left) { most_left.min(2) } else { most_left };
            let least_left = rules.least(left).max(if is_terminal(right) {
                length.saturating_sub(1)
            } else {
                0
            });
            (least_left..most_left).map(move |split| (side, split))
        })
    }

    /// Builds the slices that the sentences of the next length are made of.
    pub fn advance(&mut self, sets: &mut Sets) -> Result<(), OutOfSteps> {
        self.overlaps.clear();
        let rules = self.rules;
        sets.spend(rules.cycles.len() / 4)?;
        for cycle in &rules.cycles {
            let first = cycle[0] as usize;
            let Some(length) = self.done.checked_sub(rules.context[first]) else { continue };
            let is_full = || {
                self.is_full
                    .as_ref()
                    .is_none_or(|it| cycle.iter().any(|&symbol| it[symbol as usize]))
            };
            if length < rules.shortest[first] || length > rules.shortest[first] && !is_full() {
                continue;
            }
            let mut slice = match length {
                0 => Set::EMPTY_ROW,
                1 => sets.singles(&rules.samples[first]),
                _ => Set::NOTHING,
            };
            // The members of a cycle have one slice. Only once it is known can they be made of it.
            let is_cyclic = length == 0
                || cycle.len() > 1
                || rules.alone_under(cycle[0]).any(|it| it == cycle[0]);
            for &symbol in cycle {
                let made = self.make(symbol, length, !is_cyclic, sets)?;
                slice = sets.union(slice, made)?.0;
            }
            cycle.iter().for_each(|&symbol| self.slices[symbol as usize].push(slice));
            if is_cyclic {
                cycle
                    .iter()
                    .try_for_each(|&symbol| self.make(symbol, length, true, sets).map(drop))?;
            }
            if slice != Set::NOTHING {
                self.longest = self.longest.max(length);
            }
        }
        self.done += 1;
        Ok(())
    }

    fn make(
        &mut self,
        symbol: u32,
        length: usize,
        notes_overlaps: bool,
        sets: &mut Sets,
    ) -> Result<Set, OutOfSteps> {
        let mut slice = Set::NOTHING;
        for ([left, right], split) in self.ways(symbol, length) {
            sets.spend(1)?;
            let made = sets.join(self.get(left, split), self.get(right, length - split))?;
            let (union, meet) = sets.union(slice, made)?;
            if meet && notes_overlaps {
                self.overlaps.push(Overlap { symbol, sets: [slice, made] });
            }
            slice = union;
        }
        Ok(slice)
    }
}
