//! Groups characters that no set tells apart, so that a Unicode range costs no more than a letter.

use crate::charset::CharSet;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};

pub struct Partition {
    /// The first value of each run and its letter, ascending from zero.
    pub runs: Vec<[u32; 2]>,
    /// By letter: the labels of the sets that hold it. Letter 0 is in none.
    pub letters: Interner,
}

impl Partition {
    /// `sets` come with ascending labels.
    pub fn new(sets: &[(u32, &CharSet)], budget: &mut Budget) -> Result<Self, Limit> {
        let ranges = sets.iter().flat_map(|(_, set)| set.ranges());
        let mut cuts: Vec<u32> =
            ranges.flat_map(|&(low, high)| [low, high + 1]).chain([0]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut members = vec![Vec::new(); cuts.len()];
        for &(label, set) in sets {
            for &(low, high) in set.ranges() {
                let [start, end] = [low, high + 1].map(|cut| cuts.partition_point(|&it| it < cut));
                budget.spend(end - start)?;
                members[start..end].iter_mut().for_each(|labels| labels.push(label));
            }
        }
        let mut letters = Interner::new();
        letters.intern(&[]);
        let runs = cuts
            .into_iter()
            .zip(members)
            .map(|(cut, labels)| [cut, letters.intern(&labels)])
            .collect();
        Ok(Self { runs, letters })
    }

    /// By letter: its ranges. Those of letter 0 are not all there.
    pub fn ranges(&self) -> Vec<Vec<(u32, u32)>> {
        let mut ranges = vec![Vec::new(); self.letters.len()];
        for (&[low, letter], &[end, _]) in self.runs.iter().zip(&self.runs[1..]) {
            ranges[letter as usize].push((low, end - 1));
        }
        ranges
    }

    /// The letters of the values below `count`.
    pub fn first_letters(&self, count: u32) -> Vec<u32> {
        let mut letters = Vec::new();
        for (index, &[_, letter]) in self.runs.iter().enumerate() {
            letters.resize(
                self.runs.get(index + 1).map_or(count, |next| next[0].min(count)) as usize,
                letter,
            );
        }
        letters
    }
}
