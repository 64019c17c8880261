//! Sparse bit sets, each stored once. Most symbols share their FIRST and FOLLOW sets with others.

use super::bit_rows::{BitRow, BitRows};
use crate::components::components;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use bitvec::order::Lsb0;
use bitvec::vec::BitVec;
use bitvec::view::BitView;

grammar_tables::indexes! {
    Set;
}

impl Set {
    pub const EMPTY: Self = Self(0);
}

pub struct Sets {
    /// Each is pairs of a word's index and its bits, in ascending order.
    stored: Interner,
    /// The set being built, and the indexes of its words that are not zero.
    union: BitVec<u32>,
    touched: Vec<u32>,
}

impl Sets {
    /// Sets of numbers below `bound`.
    pub fn new(bound: usize) -> Self {
        let mut stored = Interner::new();
        stored.intern(&[]);
        Self { stored, union: BitVec::repeat(false, bound), touched: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.stored.len()
    }

    pub fn single(&mut self, member: u32) -> Set {
        Set(self.stored.intern(&[member / 32, 1 << (member % 32)]))
    }

    pub fn contains(&self, set: Set, member: u32) -> bool {
        let pairs = self.stored.get(set.0).as_chunks().0;
        let word = pairs.binary_search_by_key(&(member / 32), |&[index, _]| index);
        word.is_ok_and(|at| pairs[at][1].view_bits::<Lsb0>()[member as usize % 32])
    }

    /// They ascend.
    pub fn members(&self, set: Set) -> Vec<u32> {
        let pairs = self.stored.get(set.0).as_chunks().0.iter();
        let members = |&[index, word]: &[u32; 2]| {
            (0..32).filter(move |bit| word >> bit & 1 != 0).map(move |bit| 32 * index + bit)
        };
        pairs.flat_map(members).collect()
    }

    pub fn union(&mut self, parts: &mut Vec<Set>, budget: &mut Budget) -> Result<Set, Limit> {
        if parts.len() > 1 {
            parts.sort_unstable();
            parts.dedup();
        }
        match parts[..] {
            [] => return Ok(Set::EMPTY),
            [only] | [Set::EMPTY, only] => return Ok(only),
            _ => {}
        }
        // This loop is most of the analysis, so it works on the raw words.
        let words: &mut [u32] = self.union.as_raw_mut_slice();
        for part in parts {
            let mut pairs = self.stored.get(part.0);
            budget.spend(pairs.len() / 2)?;
            while let &[index, bits, ref rest @ ..] = pairs {
                if words[index as usize] == 0 {
                    self.touched.push(index);
                }
                words[index as usize] |= bits;
                pairs = rest;
            }
        }
        self.touched.sort_unstable();
        let mut pairs = Vec::with_capacity(2 * self.touched.len());
        for index in self.touched.drain(..) {
            pairs.extend_from_slice(&[index, std::mem::take(&mut words[index as usize])]);
        }
        Ok(Set(self.stored.intern(&pairs)))
    }

    /// For each node, the union of the seeds of every node that it can reach, itself included.
    pub fn close(
        &mut self,
        seeds: &[Vec<Set>],
        edges: &[Vec<u32>],
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Limit> {
        let (mut sets, mut parts, mut outcome) =
            (vec![Set::EMPTY; edges.len()], Vec::new(), Ok(()));
        components(
            edges.len(),
            |node| edges[node as usize].iter().copied(),
            |members| {
                parts.clear();
                for &member in members {
                    parts.extend_from_slice(&seeds[member as usize]);
                    parts
                        .extend(edges[member as usize].iter().map(|&target| sets[target as usize]));
                }
                match self.union(&mut parts, budget) {
                    Ok(set) => members.iter().for_each(|&member| sets[member as usize] = set),
                    Err(limit) => outcome = Err(limit),
                }
            },
        );
        outcome.map(|()| sets)
    }

    /// The matrix in which row `m` has bit `i` if `m` is a member of `columns[i]`.
    pub fn transpose(
        &self,
        columns: &[Set],
        rows: usize,
        budget: &mut Budget,
    ) -> Result<BitRows, Limit> {
        let mut by_row = vec![Vec::new(); rows];
        for (column, set) in (0..).zip(columns) {
            for &[index, mut bits] in self.stored.get(set.0).as_chunks().0 {
                budget.spend(bits.count_ones() as usize)?;
                while bits != 0 {
                    by_row[(index * 32 + bits.trailing_zeros()) as usize].push(column);
                    bits &= bits - 1;
                }
            }
        }
        let rows = by_row.iter().map(|row| BitRow::new(row, columns.len(), budget));
        Ok(BitRows(rows.collect::<Result<_, _>>()?))
    }

    /// Numbers the distinct sets in `sets` in order of first sight. Returns each one's number, and
    /// the distinct sets.
    pub fn number(&self, sets: &[Set]) -> (Vec<u32>, Vec<Set>) {
        let (mut numbers, mut distinct) = (vec![None; self.len()], Vec::new());
        let mut number = |&set: &Set| {
            *numbers[set.index()].get_or_insert_with(|| {
                distinct.push(set);
                distinct.len() as u32 - 1
            })
        };
        (sets.iter().map(&mut number).collect(), distinct)
    }
}
