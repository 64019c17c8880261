//! DEL: afterwards only a start has an empty production. Right sides must have at most two symbols.
//!
//! Before: `S → A B`, `A → 'a' | ε`
//! After:  `S → A B | B`, `A → 'a'`

use crate::plain::{Grammar, Production, Symbol};
use bitvec::vec::BitVec;

/// The nonterminals that derive the empty string, and the productions by which they do.
pub fn nullable(grammar: &Grammar) -> (BitVec, Vec<usize>) {
    grammar.finishing(|production| {
        production.children.iter().all(|child| child.nonterminal().is_some())
    })
}

pub fn remove(grammar: &mut Grammar) {
    let (nullable, _) = nullable(grammar);
    let can_vanish = |symbol: Symbol| symbol.nonterminal().is_some_and(|it| nullable[it.index()]);
    for production in std::mem::take(&mut grammar.productions) {
        let parent = production.parent;
        let (first, second) = match production.children[..] {
            [] => continue,
            [left, right] => (can_vanish(right).then_some(left), can_vanish(left).then_some(right)),
            _ => (None, None),
        };
        grammar.productions.push(production);
        for alone in first.into_iter().chain(second.filter(|_| second != first)) {
            grammar.productions.push(Production::new(parent, vec![alone]));
        }
    }
    let empty = grammar.starts.iter().filter(|start| nullable[start.index()]);
    grammar.productions.extend(empty.map(|&start| Production::new(start, Vec::new())));
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};

    #[test]
    fn either_child_may_vanish() {
        let mut grammar = grammar("S=AB A=a A= B=b B=A");
        super::remove(&mut grammar);
        assert_eq!(shown(&grammar), "S -> A B | A | B | (); A -> 'a'; B -> 'b' | A;");
    }

    #[test]
    fn only_starts_are_empty() {
        check_passes(5, |grammar| {
            grammar
                .productions
                .iter()
                .all(|it| !it.children.is_empty() || grammar.starts.contains(&it.parent))
        });
    }
}
