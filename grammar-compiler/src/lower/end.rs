//! Takes ANTLR's `EOF` out of a grammar. It matches nothing, and only at the end of the input.
//!
//! So a derivation that has one has only empty symbols after it. Each symbol that can hold an `EOF`
//! is split by where it stands, and the machines never hear of it.
//!
//! ```text
//! File → Line File | EOF       File  → Line File | Line' File°  | ε
//! Line → "x" ("\n" | EOF)      Line  → "x" "\n"     Line' → "x"     File° → ε
//! ```

use crate::plain::{Grammar, Nonterminal, Production, Symbol};
use std::collections::HashMap;

/// Which of a symbol's derivations a copy has. The symbol itself keeps those with no `EOF`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// Those with none, for a start rule, which keeps them all.
    Without,
    With,
    /// Those that match no input, with or without.
    Empty,
}

struct Splitter<'a> {
    grammar: &'a mut Grammar,
    marker: Nonterminal,
    predicates: &'a [Nonterminal],
    /// By symbol: whether an `EOF` can lie under it, and whether it can be empty if that is.
    holds: Vec<bool>,
    is_nullable: bitvec::vec::BitVec,
    copies: HashMap<(Nonterminal, Part), Nonterminal>,
    undefined: Vec<(Nonterminal, Part, Nonterminal)>,
}

/// `marker` stands for `EOF`, and has no productions. The `predicates` count as empty, and are not copied.
pub(super) fn remove(grammar: &mut Grammar, marker: Nonterminal, predicates: &[Nonterminal]) {
    let mut holds: Vec<bool> =
        crate::analysis::shown::holds_kept(grammar, &[marker]).into_iter().collect();
    holds[marker.index()] = true;
    grammar.productions.push(Production::new(marker, Vec::new()));
    let (is_nullable, _) = crate::normal::del::nullable(grammar);
    let written: Vec<Vec<Production>> =
        grammar.by_parent().iter().map(|it| it.iter().copied().cloned().collect()).collect();
    grammar.productions.retain(|it| !holds[it.parent.index()]);

    let mut splitter = Splitter {
        grammar,
        marker,
        predicates,
        holds,
        is_nullable,
        copies: HashMap::new(),
        undefined: Vec::new(),
    };
    let holders: Vec<usize> =
        (0..written.len()).filter(|&it| splitter.holds[it] && it != marker.index()).collect();
    for symbol in holders.into_iter().map(|it| Nonterminal(it as u32)) {
        splitter.grammar.split_by_end.push(symbol);
        splitter.undefined.push((symbol, Part::Without, symbol));
        splitter.undefined.extend(splitter.grammar.starts.contains(&symbol).then_some((
            symbol,
            Part::With,
            symbol,
        )));
    }
    while let Some((symbol, copy, parent)) = splitter.undefined.pop() {
        // The marker's one production is the `EOF` itself.
        let copy = if symbol == marker { Part::Empty } else { copy };
        for production in &written[symbol.index()] {
            for children in splitter.sides(&production.children, copy) {
                splitter.grammar.productions.push(Production { parent, children, ..*production });
            }
        }
    }
}

impl Splitter<'_> {
    fn sides(&mut self, children: &[Symbol], copy: Part) -> Vec<Vec<Symbol>> {
        if copy != Part::With {
            return self.all_as(children, copy).into_iter().collect();
        }
        let mut with_first_at = |at: usize| {
            let parts = [
                (&children[..at], Part::Without),
                (&children[at..=at], Part::With),
                (&children[at + 1..], Part::Empty),
            ];
            let can_be = |&(symbols, copy): &(&[Symbol], Part)| {
                symbols.iter().all(|&it| self.can_be(it, copy))
            };
            parts
                .iter()
                .all(can_be)
                .then(|| parts.iter().filter_map(|it| self.all_as(it.0, it.1)).flatten().collect())
        };
        (0..children.len()).filter_map(&mut with_first_at).collect()
    }

    fn can_be(&self, symbol: Symbol, copy: Part) -> bool {
        match (symbol.nonterminal(), copy) {
            (own, Part::Without) => own != Some(self.marker),
            (own, Part::With) => own.is_some_and(|it| self.holds[it.index()]),
            (own, Part::Empty) => own.is_some_and(|it| self.is_nullable[it.index()]),
        }
    }

    fn all_as(&mut self, symbols: &[Symbol], copy: Part) -> Option<Vec<Symbol>> {
        let can_all_be = symbols.iter().all(|&it| self.can_be(it, copy));
        can_all_be.then(|| symbols.iter().map(|&it| self.copy(it, copy)).collect())
    }

    fn copy(&mut self, symbol: Symbol, copy: Part) -> Symbol {
        let is_itself = |it: &Nonterminal| {
            let is_split_start = self.holds[it.index()] && self.grammar.starts.contains(it);
            copy == Part::Without && !is_split_start || self.predicates.contains(it)
        };
        let Some(original) = symbol.nonterminal().filter(|it| !is_itself(it)) else {
            return symbol;
        };
        Symbol::Nonterminal(*self.copies.entry((original, copy)).or_insert_with(|| {
            let is_rule = self.grammar.unaliased(original) == self.grammar.origin(original);
            let new = if is_rule {
                self.grammar.alias_of(original)
            } else {
                self.grammar.helper_of(original)
            };
            let node =
                self.grammar.value_nodes.iter().find(|it| it.0 == original).map(|it| (new, it.1));
            self.grammar.value_nodes.extend(node);
            self.grammar.split_by_end.push(new);
            self.undefined.push((original, copy, new));
            new
        }))
    }
}
