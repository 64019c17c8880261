//! BIN: afterwards no right side has more than two symbols.
//!
//! Before: `S → A B C | A B D`
//! After:  `S → A_B C | A_B D`, `A_B → A B`
//!
//! It splits to the left and shares prefixes, so that a right child is never a new symbol, and the
//! engine reads a common beginning once.

use crate::interner::Interner;
use crate::plain::{Grammar, Nonterminal, Production, Symbol};
use grammar_tables::Choice;

/// A longer name than this would say less than its rule's name and a number.
const LONGEST_NAME: usize = 20;

pub fn split(grammar: &mut Grammar) {
    let mut productions = std::mem::take(&mut grammar.productions);
    let (mut pairs, mut prefixes) = (Interner::new(), Vec::new());
    for production in productions.iter_mut().filter(|production| production.children.len() > 2) {
        let (mut left, last) = (production.children[0], production.children.len() - 1);
        for (index, &right) in production.children[1..last].iter().enumerate() {
            let choice = production.choice.as_mut().map(take_turn);
            let pair = pairs.intern(&[left.code(), right.code(), Choice::pack(choice)]) as usize;
            if pair == prefixes.len() {
                let prefix = prefix(grammar, production.parent, left, right);
                let made = Production {
                    extends: index > 0,
                    choice,
                    ..Production::new(prefix, vec![left, right])
                };
                grammar.productions.push(made);
                prefixes.push(prefix);
            }
            left = Symbol::Nonterminal(prefixes[pair]);
        }
        production.children = vec![left, production.children[last]];
        production.extends = true;
    }
    grammar.productions.splice(..0, productions);
}

/// The choice of a prefix. That of a turn comes after the first child, so the first prefix takes it.
fn take_turn(whole: &mut Choice) -> Choice {
    if !std::mem::take(&mut whole.is_turn) {
        return Choice::NONE;
    }
    Choice { number: whole.number.take(), is_turn: true, stop: None }
}

fn prefix(grammar: &mut Grammar, parent: Nonterminal, left: Symbol, right: Symbol) -> Nonterminal {
    match left
        .nonterminal()
        .zip(right.nonterminal())
        .map(|(a, b)| (grammar.name(a), grammar.name(b)))
    {
        Some((a, b)) if a.len() + b.len() < LONGEST_NAME => {
            grammar.part_of(parent, &format!("{a}_{b}"))
        }
        _ => grammar.helper_of(parent),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};

    #[test]
    fn prefixes_are_shared() {
        let mut grammar = grammar("S=ABC S=ABD");
        super::split(&mut grammar);
        assert_eq!(shown(&grammar), "S -> A_B C | A_B D; A_B -> A B;");
    }

    #[test]
    fn right_sides_are_short() {
        check_passes(4, |grammar| grammar.productions.iter().all(|it| it.children.len() <= 2));
    }
}
