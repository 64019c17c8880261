//! Indexes the normal form by left child, for the chart and for the automaton.

use super::binary::Binary;
use super::filters::Filters;
use crate::interner::Interner;
use crate::lexer::Alphabet;
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Nonterminal};

pub struct Chart {
    pub binary: Binary,
    pub filters: Filters,
    /// By `B`: each `C` of a rule `A → B C`, with the number of the list of every such `A`.
    pub pairs: Vec<Vec<(u32, u32)>>,
    /// Lists of symbols. Number `class` holds those that derive that class.
    pub parents: Vec<Vec<u32>>,
    /// By symbol: the rule for which it was made.
    pub origins: Vec<Nonterminal>,
}

impl Chart {
    pub fn new(normal: &Grammar, alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Limit> {
        let binary = Binary::of_normal_form(normal, alphabet);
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
        let symbols = binary.symbols.iter().filter_map(|symbol| symbol.nonterminal());
        let origins = symbols.map(|symbol| normal.origin(symbol)).collect();
        Ok(Self { filters: Filters::new(&binary, budget)?, binary, pairs, parents, origins })
    }

    /// The name of each symbol.
    /// By symbol: the nonterminal of the rule that it is a part of.
    pub fn rules(&self, normal: &Grammar) -> Vec<usize> {
        let symbols = self.binary.symbols.iter().filter_map(|symbol| symbol.nonterminal());
        symbols.map(|symbol| normal.shown_as(normal.origin(symbol)).index()).collect()
    }

    pub fn names<'a>(&self, normal: &'a Grammar) -> Vec<&'a str> {
        let symbols = self.binary.symbols.iter().filter_map(|symbol| symbol.nonterminal());
        symbols.map(|symbol| normal.name(symbol)).collect()
    }
}
