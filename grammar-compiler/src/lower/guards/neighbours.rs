//! Finds the terminals that can stand beside a predicate, so that the lexer need not ask after it elsewhere.

use crate::normal::del;
use crate::plain::{Grammar, Nonterminal, Production, Symbol, TerminalId};
use bitvec::vec::BitVec;
use std::collections::HashSet;

pub struct Neighbours<'a> {
    starts: &'a [Nonterminal],
    is_nullable: BitVec,
    /// By nonterminal: its productions, and each place where it is a child.
    productions: Vec<Vec<&'a Production>>,
    uses: Vec<Vec<(&'a Production, usize)>>,
}

impl<'a> Neighbours<'a> {
    /// The predicates of `grammar` are still the empty string.
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut uses = vec![Vec::new(); grammar.nonterminal_count()];
        for production in &grammar.productions {
            for (at, child) in production.children.iter().enumerate() {
                child.nonterminal().inspect(|it| uses[it.index()].push((production, at)));
            }
        }
        let (is_nullable, _) = del::nullable(grammar);
        Self { starts: &grammar.starts, is_nullable, productions: grammar.by_parent(), uses }
    }

    /// Those before `symbol`, and those after it. `None` is an end of the input.
    pub fn of(&self, symbol: Nonterminal) -> [HashSet<Option<TerminalId>>; 2] {
        [true, false].map(|is_backwards| self.beside(symbol, is_backwards))
    }

    fn beside(&self, symbol: Nonterminal, is_backwards: bool) -> HashSet<Option<TerminalId>> {
        let (mut found, mut next) = (HashSet::new(), Vec::new());
        // Up through the symbols that can end in it, and then down through those that can come next.
        let (mut seen, mut pending) = (HashSet::from([symbol]), vec![symbol]);
        while let Some(inner) = pending.pop() {
            found.extend(self.starts.contains(&inner).then_some(None));
            for &(Production { parent, children, .. }, at) in &self.uses[inner.index()] {
                let rest = if is_backwards { &children[..at] } else { &children[at + 1..] };
                if self.add_leading(rest, is_backwards, &mut next) && seen.insert(*parent) {
                    pending.push(*parent);
                }
            }
        }
        seen.clear();
        while let Some(symbol) = next.pop() {
            match symbol {
                Symbol::Terminal(terminal) => _ = found.insert(Some(terminal)),
                Symbol::Nonterminal(outer) if seen.insert(outer) => {
                    for production in &self.productions[outer.index()] {
                        self.add_leading(&production.children, is_backwards, &mut next);
                    }
                }
                Symbol::Nonterminal(_) => {}
            }
        }
        found
    }

    /// Adds the symbols that `row` can begin with. Returns whether it can be empty.
    fn add_leading(&self, row: &[Symbol], is_backwards: bool, all: &mut Vec<Symbol>) -> bool {
        let is_empty = |symbol: &Symbol| {
            all.push(*symbol);
            symbol.nonterminal().is_some_and(|it| self.is_nullable[it.index()])
        };
        if is_backwards { row.iter().rev().all(is_empty) } else { row.iter().all(is_empty) }
    }
}
