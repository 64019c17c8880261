//! Looks inside the rules and groups that the alternatives of a ranked rule have, so that an overlap
//! is found wherever its words are written.

use super::Unranked;
use crate::plain::{Grammar, Nonterminal, Symbol};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// Past these, a symbol stands for itself: the spellings of some symbols, and rules within rules.
const MOST_SPELLINGS: usize = 256;
const DEEPEST: usize = 16;

/// Rows of symbols that together derive all that one row does.
pub(super) type Spellings = Rc<[Vec<Symbol>]>;

/// By nonterminal: its right sides. A string has none, since it is one word.
pub(super) struct Sides {
    sides: Vec<Vec<Vec<Symbol>>>,
    is_nullable: Vec<bool>,
}

impl Sides {
    /// `unranked` are the rules that have no productions yet.
    pub fn new(grammar: &Grammar, unranked: &[Unranked<'_>]) -> Self {
        let mut whole = grammar.clone();
        for Unranked { rule, variants, .. } in unranked {
            let production =
                |bare: &Vec<Symbol>| crate::plain::Production::new(*rule, bare.clone());
            whole.productions.extend(variants.iter().map(|it| production(&it.bare)));
        }
        let mut sides = vec![Vec::new(); whole.nonterminal_count()];
        let is_nullable = crate::normal::del::nullable(&whole).0.into_iter().collect();
        whole.productions.into_iter().for_each(|it| sides[it.parent.index()].push(it.children));
        grammar.strings.iter().for_each(|string| sides[string.index()].clear());
        Self { sides, is_nullable }
    }

    fn of(&self, symbol: Symbol) -> &[Vec<Symbol>] {
        symbol.nonterminal().and_then(|it| self.sides.get(it.index())).map_or(&[], Vec::as_slice)
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.is_nullable.get(it.index()) == Some(&true))
    }

    /// The words that `symbols` can begin with.
    pub fn first_words(&self, symbols: &[Symbol]) -> BTreeSet<Symbol> {
        let (mut words, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), vec![symbols]);
        while let Some(row) = pending.pop() {
            let first_solid = row.iter().position(|&it| !self.is_nullable(it));
            for &symbol in &row[..first_solid.map_or(row.len(), |at| at + 1)] {
                match self.of(symbol) {
                    [] => _ = words.insert(symbol),
                    sides if seen.insert(symbol) => pending.extend(sides.iter().map(Vec::as_slice)),
                    _ => {}
                }
            }
        }
        words
    }
}

/// Writes symbols out, as far as the ranked rule.
pub(super) struct Speller<'a> {
    pub sides: &'a Sides,
    known: HashMap<Symbol, Spellings>,
}

impl<'a> Speller<'a> {
    pub fn new(sides: &'a Sides, rule: Nonterminal) -> Self {
        let operand = Symbol::Nonterminal(rule);
        Self { sides, known: [(operand, itself(operand))].into() }
    }

    pub fn spell(&mut self, symbols: &[Symbol]) -> Spellings {
        self.row(symbols, DEEPEST).into()
    }

    fn row(&mut self, symbols: &[Symbol], depth: usize) -> Vec<Vec<Symbol>> {
        let mut rows = vec![Vec::new()];
        for &symbol in symbols {
            let mut backs = self.symbol(symbol, depth);
            if rows.len() * backs.len() > MOST_SPELLINGS {
                backs = itself(symbol);
            }
            let joined = |front: &Vec<Symbol>| -> Vec<Vec<Symbol>> {
                backs.iter().map(|back| [&front[..], back].concat()).collect()
            };
            rows = rows.iter().flat_map(joined).collect();
        }
        rows
    }

    fn symbol(&mut self, symbol: Symbol, depth: usize) -> Spellings {
        if let Some(known) = self.known.get(&symbol) {
            return known.clone();
        }
        let sides = self.sides.of(symbol);
        // Where it recurs, it stands for itself.
        self.known.insert(symbol, itself(symbol));
        let is_list = sides.iter().flatten().any(|&it| it == symbol);
        if sides.is_empty() || sides.len() > MOST_SPELLINGS || is_list || depth == 0 {
            return itself(symbol);
        }
        let mut all = Vec::new();
        for side in sides {
            let rows = self.row(side, depth - 1);
            let size: usize = rows.iter().map(Vec::len).sum();
            if size <= MOST_SPELLINGS && all.len() + rows.len() <= MOST_SPELLINGS / 2 {
                all.extend(rows);
            } else {
                all.push(side.clone());
            }
        }
        let all: Spellings = all.into();
        self.known.insert(symbol, all.clone());
        all
    }
}

fn itself(symbol: Symbol) -> Spellings {
    Rc::new([vec![symbol]])
}
