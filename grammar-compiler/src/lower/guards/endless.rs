//! Finds a predicate that a parse could wait for again and again in one place.

use crate::components::components;
use crate::normal::del;
use crate::plain::{Grammar, Nonterminal, Symbol};

/// An edge of a graph of nonterminals, and the index of a predicate that can be passed on it.
type Edge = (u32, Option<usize>);

/// Its index among the `predicates`, which are still the empty string.
pub fn find(grammar: &Grammar, predicates: &[Nonterminal]) -> Option<usize> {
    let (nullable, _) = del::nullable(grammar);
    let is_empty = |it: &Symbol| it.nonterminal().is_some_and(|it| nullable[it.index()]);
    // By nonterminal: a predicate that it can pass while it is empty.
    let mut passes = vec![None; grammar.nonterminal_count()];
    predicates.iter().enumerate().for_each(|(index, it)| passes[it.index()] = Some(index));
    let passed_in = |passes: &[Option<usize>], row: &[Symbol]| {
        row.iter().find_map(|it| passes[it.nonterminal()?.index()])
    };
    let empties: Vec<_> =
        grammar.productions.iter().filter(|it| it.children.iter().all(is_empty)).collect();
    while let Some((parent, index)) = empties.iter().find_map(|it| {
        passes[it.parent.index()]
            .is_none()
            .then(|| Some((it.parent, passed_in(&passes, &it.children)?)))?
    }) {
        passes[parent.index()] = Some(index);
    }

    // A symbol can begin with itself after a predicate, or be itself and a predicate.
    let [mut begins_with, mut is] = [(); 2].map(|()| vec![Vec::new(); passes.len()]);
    for production in &grammar.productions {
        let (row, parent) = (&production.children, production.parent.index());
        for at in 0..row.len().min(row.iter().take_while(|it| is_empty(it)).count() + 1) {
            let Some(child) = row[at].nonterminal() else { continue };
            begins_with[parent].push((child.0, passed_in(&passes, &row[..at])));
            if row[at + 1..].iter().all(is_empty) {
                is[parent].push((child.0, passed_in(&passes, &row[at + 1..])));
            }
        }
    }
    on_a_cycle(&begins_with).or_else(|| on_a_cycle(&is))
}

fn on_a_cycle(edges: &[Vec<Edge>]) -> Option<usize> {
    let (mut found, targets) = (None, |node: u32| edges[node as usize].iter().map(|it| it.0));
    components(edges.len(), targets, |members| {
        let mut inner = members.iter().flat_map(|&it| &edges[it as usize]);
        found = found
            .or_else(|| inner.find_map(|(to, passed)| passed.filter(|_| members.contains(to))));
    });
    found
}
