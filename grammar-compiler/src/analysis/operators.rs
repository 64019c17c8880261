//! Finds the terminals that an error can call "an operator": those that stand between two operands, and the
//! marks that follow a rule's left recursion.

use super::literals::{Literal, Literals};
use crate::plain::{Grammar, Nonterminal, Symbol, TerminalId};
use std::collections::BTreeSet;

/// How many rules and groups deep an operator can lie.
const DEPTH: usize = 5;

/// `are_operands` tells whether two rules are much the same sort of thing.
pub fn find(
    grammar: &Grammar,
    literals: &Literals<'_>,
    are_operands: &dyn Fn(Nonterminal, Nonterminal) -> bool,
) -> BTreeSet<TerminalId> {
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    for production in &grammar.productions {
        let [Symbol::Nonterminal(left), second, ref rest @ ..] = production.children[..] else {
            continue;
        };
        let rule = grammar.origin(production.parent);
        let is_recursive =
            grammar.unaliased(left) == rule && grammar.unaliased(production.parent) == rule;
        let mut pending = vec![(second, rest.first().copied(), DEPTH)];
        while let Some((symbol, next, depth)) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => {
                    let sort = literals.sort(terminal).filter(|&it| it != Literal::Separator);
                    let right = next.and_then(Symbol::nonterminal);
                    let is_postfix = is_recursive && sort == Some(Literal::Mark);
                    if sort.is_some()
                        && !found.contains(&terminal)
                        && (is_postfix || right.is_some_and(|right| are_operands(left, right)))
                    {
                        found.insert(terminal);
                    }
                }
                Symbol::Nonterminal(inner) if depth > 0 && seen.insert((left, inner, next)) => {
                    for production in &literals.by_parent[inner.index()] {
                        // A repetition begins with itself.
                        let items = production.children.strip_prefix(&[symbol]);
                        match *items.unwrap_or(&production.children) {
                            [only] => pending.push((only, next, depth - 1)),
                            [first, second] => pending.push((first, Some(second), depth - 1)),
                            _ => {}
                        }
                    }
                }
                Symbol::Nonterminal(_) => {}
            }
        }
    }
    found
}
