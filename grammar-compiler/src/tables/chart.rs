//! Indexes the normal form by left child, for the chart and for the automaton.

use super::alphabet::Alphabet;
use super::binary::Binary;
use super::blob::Blob;
use super::filters::Filters;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use crate::plain::Grammar;

pub struct Chart {
    pub binary: Binary,
    pub filters: Filters,
    /// By `B`: each `C` of a rule `A → B C`, with the number of the list of every such `A`.
    pub pairs: Vec<Vec<(u32, u32)>>,
    /// Lists of symbols. Number `class` holds those that derive that class.
    pub parents: Vec<Vec<u32>>,
}

impl Chart {
    pub fn new(normal: &Grammar, alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Limit> {
        let binary = Binary::new(normal, alphabet, true);
        let mut parents = vec![Vec::new(); binary.class_count];
        for (symbol, classes) in (0..).zip(&binary.classes) {
            budget.spend(classes.len())?;
            for &class in classes {
                if parents[class as usize].last() != Some(&symbol) {
                    parents[class as usize].push(symbol);
                }
            }
        }
        let mut by_left = vec![Vec::new(); binary.symbols.len()];
        for rule in &binary.rules {
            if let Some((left, right)) = rule.left.zip(rule.right) {
                by_left[left as usize].push((right, rule.parent));
            }
        }
        let (mut lists, mut pairs) = (Interner::new(), Vec::new());
        for mut rules in by_left {
            rules.sort_unstable();
            let pair = |same: &[(u32, u32)]| {
                let list: Vec<u32> = same.iter().map(|&(_, parent)| parent).collect();
                (same[0].0, lists.intern(&list) + binary.class_count as u32)
            };
            pairs.push(rules.chunk_by(|a, b| a.0 == b.0).map(pair).collect());
        }
        parents.extend(lists.iter().map(<[u32]>::to_vec));
        Ok(Self { filters: Filters::new(&binary, budget)?, binary, pairs, parents })
    }

    pub fn write(&mut self, budget: &mut Budget) -> Result<Blob, Limit> {
        let (binary, classes) = (&self.binary, self.binary.class_count);
        let filters = &mut self.filters;
        let (groups, predictors) =
            filters.groups(self.parents[classes..].iter().map(Vec::as_slice), budget)?;
        let cycles = binary.tail_cycles();
        // A symbol that begins one of its own rules always has more to do than complete an entry.
        let mut can_pile_up = vec![true; cycles.len()];
        binary
            .rules
            .iter()
            .filter(|rule| rule.left == Some(rule.parent))
            .for_each(|rule| can_pile_up[rule.parent as usize] = false);
        let pair = |&(want, list): &(u32, u32)| {
            let is_in_cycle = |&parent: &u32| {
                can_pile_up[parent as usize] && cycles[parent as usize] == cycles[want as usize]
            };
            let is_tail = self.parents[list as usize].iter().any(is_in_cycle);
            [want, list, 2 * groups[list as usize - classes] + u32::from(is_tail)]
        };
        let parent = |&symbol: &u32| [symbol, filters.follow_bits[symbol as usize]];
        let start = |&start: &u32| [start, binary.nullable[start as usize].into()];

        let mut blob = Blob::default();
        blob.number(binary.symbols.len());
        blob.number(binary.wanted);
        blob.number(predictors.len().div_ceil(32));
        blob.records(&binary.starts.iter().map(start).collect::<Vec<_>>());
        blob.lists(
            &self.pairs.iter().map(|pairs| pairs.iter().map(pair).collect()).collect::<Vec<_>>(),
        );
        blob.lists(
            &self.parents.iter().map(|list| list.iter().map(parent).collect()).collect::<Vec<_>>(),
        );
        blob.numbers(&[&vec![0; classes], &groups[..]].concat());
        blob.bit_rows(&filters.opens(binary, budget)?);
        filters.write(binary, &predictors, &mut blob, budget)?;
        Ok(blob)
    }

    pub fn names(&self, normal: &Grammar) -> String {
        let symbols = self.binary.symbols.iter().filter_map(|symbol| symbol.nonterminal());
        symbols.map(|symbol| normal.name(symbol)).collect::<Vec<_>>().join("\n")
    }
}
