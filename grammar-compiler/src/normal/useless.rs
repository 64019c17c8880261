//! Afterwards every symbol in a production derives something and can be reached from a start.
//!
//! Before: `S → A B | 'c'`, `A → 'a'`, `B → B B`
//! After:  `S → 'c'`
//!
//! Those that derive nothing go first. The other order would leave `A` behind.

use crate::plain::{Grammar, Nonterminal};
use bitvec::bitvec;
use bitvec::vec::BitVec;

pub fn remove(grammar: &mut Grammar) {
    remove_unproductive(grammar);
    let reachable = reachable(grammar);
    grammar.productions.retain(|production| reachable[production.parent.index()]);
}

pub fn remove_unproductive(grammar: &mut Grammar) {
    let mut is_kept = bitvec![0; grammar.productions.len()];
    grammar.finishing(|_| true).1.into_iter().for_each(|index| is_kept.set(index, true));
    let mut is_kept = is_kept.into_iter();
    grammar.productions.retain(|_| is_kept.next() == Some(true));
}

pub fn reachable(grammar: &Grammar) -> BitVec {
    reachable_from(grammar, grammar.starts.clone())
}

pub fn reachable_from(grammar: &Grammar, mut pending: Vec<Nonterminal>) -> BitVec {
    let mut lists = grammar.by_parent();
    let mut reached = bitvec![0; lists.len()];
    while let Some(symbol) = pending.pop() {
        reached.set(symbol.index(), true);
        for production in std::mem::take(&mut lists[symbol.index()]) {
            pending.extend(production.nonterminals());
        }
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};
    use super::*;

    #[test]
    fn what_only_a_dead_production_reached_goes_too() {
        let mut grammar = grammar("S=AB S=c A=a B=BB");
        remove(&mut grammar);
        assert_eq!(shown(&grammar), "S -> 'c';");
    }

    #[test]
    fn every_symbol_left_is_useful() {
        for count in [1, 7] {
            check_passes(count, |grammar| {
                let (productive, reachable) = (grammar.finishing(|_| true).0, reachable(grammar));
                let mut used =
                    grammar.productions.iter().flat_map(|it| it.nonterminals().chain([it.parent]));
                used.all(|symbol| productive[symbol.index()] && reachable[symbol.index()])
            });
        }
    }
}
