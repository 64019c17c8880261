//! UNIT: afterwards no right side is one nonterminal.
//!
//! Before: `S → A`, `A → S | 'a'`
//! After:  `S → 'a'`, `A → 'a'`
//!
//! A symbol that only unit productions name is about to be unreachable, so it gets no copies.
//! Otherwise a long chain of them would cost quadratic time for nothing.

use crate::interner::Interner;
use crate::limits::Limit;
use crate::plain::{Grammar, Nonterminal, Production, Symbol};
use bitvec::bitvec;

fn target(production: &Production) -> Option<Nonterminal> {
    if let [Symbol::Nonterminal(only)] = production.children[..] { Some(only) } else { None }
}

/// Walks unit productions.
pub struct Closure {
    targets: Vec<Vec<Nonterminal>>,
    /// By symbol: the last symbol from which it was reached.
    visitors: Vec<Option<Nonterminal>>,
}

impl Closure {
    pub fn new(grammar: &Grammar) -> Self {
        let lists = grammar.by_parent().into_iter();
        let targets = lists.map(|list| list.into_iter().filter_map(target).collect()).collect();
        Self { targets, visitors: vec![None; grammar.nonterminal_count()] }
    }

    /// `from`, then each `B` of a unit pair `(from, B)`, and the number of productions followed.
    /// Call it once for each symbol.
    pub fn of(&mut self, from: Nonterminal) -> (Vec<Nonterminal>, usize) {
        let (mut reached, mut next, mut steps) = (vec![from], 0, 0);
        self.visitors[from.index()] = Some(from);
        while let Some(&symbol) = reached.get(next) {
            for &target in &self.targets[symbol.index()] {
                if self.visitors[target.index()].replace(from) != Some(from) {
                    reached.push(target);
                }
                steps += 1;
            }
            next += 1;
        }
        (reached, steps)
    }
}

pub fn remove(grammar: &mut Grammar) -> Result<(), Limit> {
    let mut is_named = bitvec![0; grammar.nonterminal_count()];
    // By symbol: its other productions, each with the number of its right side.
    let mut solid = vec![Vec::new(); is_named.len()];
    let mut right_sides = Interner::new();
    for production in grammar.productions.iter().filter(|production| target(production).is_none()) {
        production.nonterminals().for_each(|child| is_named.set(child.index(), true));
        let codes: Vec<u32> = production.children.iter().map(|child| child.code()).collect();
        solid[production.parent.index()].push((right_sides.intern(&codes), &production.children));
    }
    grammar.starts.iter().for_each(|start| is_named.set(start.index(), true));

    let (mut closure, mut budget) = (Closure::new(grammar), Limit::NormalForm.budget());
    let (mut owners, mut copies) = (vec![None; right_sides.len()], Vec::new());
    for parent in (0..is_named.len() as u32).map(Nonterminal) {
        let (sources, steps) =
            if is_named[parent.index()] { closure.of(parent) } else { (vec![parent], 0) };
        let before = copies.len();
        let mut seen = 0;
        for source in sources {
            for &(number, children) in &solid[source.index()] {
                if owners[number as usize].replace(parent) != Some(parent) {
                    copies.push((parent, children));
                }
                seen += 1;
            }
        }
        // Walking is cheaper than copying, but must have its bound too.
        budget.spend((copies.len() - before).max((steps + seen) / 4))?;
    }
    grammar.productions = copies
        .into_iter()
        .map(|(parent, children)| Production::new(parent, children.clone()))
        .collect();
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};

    #[test]
    fn a_cycle_shares_its_productions_once() {
        let mut grammar = grammar("S=A S=AA A=S A=a A=AA");
        super::remove(&mut grammar).unwrap();
        assert_eq!(shown(&grammar), "S -> A A | 'a'; A -> 'a' | A A;");
    }

    #[test]
    fn no_unit_production_is_left() {
        check_passes(6, |grammar| grammar.productions.iter().all(|it| super::target(it).is_none()));
    }
}
