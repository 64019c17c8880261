//! What the trees of a grammar with `keep` have no use for.

use crate::plain::{Grammar, Nonterminal, Production, Symbol, TerminalId};
use bitvec::bitvec;
use bitvec::vec::BitVec;

/// A symbol takes in at most this many terminals, so that a long chain of rules stays linear.
const MOST_FOLDED: usize = 256;

/// By nonterminal: whether a kept rule can lie under it.
pub fn holds_kept(grammar: &Grammar, kept: &[Nonterminal]) -> BitVec {
    let mut parents = vec![Vec::new(); grammar.nonterminal_count()];
    for production in &grammar.productions {
        production.nonterminals().for_each(|child| parents[child.index()].push(production.parent));
    }
    let (mut holds, mut pending) = (bitvec![0; parents.len()], kept.to_vec());
    while let Some(symbol) = pending.pop() {
        for parent in std::mem::take(&mut parents[symbol.index()]) {
            holds.set(parent.index(), true);
            pending.push(parent);
        }
    }
    holds
}

/// Takes the productions of one terminal away from each symbol that `can_fold`, and returns by
/// nonterminal the terminals that it now matches by itself. A symbol that is left with no
/// productions counts as its terminals in turn.
///
/// Before: `Word → Letter | Word Letter`, `Letter → 'a' | 'b'`
/// After:  `Word → Word Letter`, and both match `'a'` and `'b'`
///
/// Otherwise a step would depend on which letter was read, and there would be many more to cache.
pub fn fold_terminals(grammar: &mut Grammar, can_fold: &[bool]) -> Vec<Vec<TerminalId>> {
    let count = grammar.nonterminal_count();
    let (mut matches, mut left) = (vec![Vec::new(); count], vec![0_usize; count]);
    let (mut users, mut ready) = (vec![Vec::new(); count], Vec::new());
    for (index, production) in grammar.productions.iter().enumerate() {
        left[production.parent.index()] += 1;
        match production.children[..] {
            _ if !can_fold[production.parent.index()] || has_twins(grammar, production) => {}
            [Symbol::Terminal(terminal)] => ready.push((index, vec![terminal])),
            [Symbol::Nonterminal(only)] => users[only.index()].push(index),
            _ => {}
        }
    }
    let mut is_folded = bitvec![0; grammar.productions.len()];
    while let Some((index, terminals)) = ready.pop() {
        let parent = grammar.productions[index].parent.index();
        if matches[parent].len() + terminals.len() <= MOST_FOLDED {
            matches[parent].extend(terminals);
            is_folded.set(index, true);
            left[parent] -= 1;
            if left[parent] == 0 {
                ready.extend(users[parent].iter().map(|&user| (user, matches[parent].clone())));
            }
        }
    }
    // Under `prefer first`, a way must show its choices if it can have a rival that is not folded.
    for (index, production) in grammar.productions.iter().enumerate() {
        if production.choice.is_some() && left[production.parent.index()] > 0 {
            matches[production.parent.index()].clear();
            is_folded.set(index, false);
        }
    }
    let mut is_folded = is_folded.into_iter();
    grammar.productions.retain(|_| is_folded.next() == Some(false));
    matches
}

/// Whether `prefer first` may compare what `production` makes with another symbol for the same rule or loop.
fn has_twins(grammar: &Grammar, production: &Production) -> bool {
    let is_split = || grammar.split_by_end.binary_search(&production.parent).is_ok();
    production.choice.is_some_and(|it| it.stop.is_some() || is_split())
}
