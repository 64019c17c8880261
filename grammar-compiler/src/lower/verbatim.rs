//! Keeps `reserve keywords;` away from the text that a `verbatim` rule begins with.
//!
//! The lexer reserves by terminal, so such a pattern gets a twin that is never reserved. A rule that
//! leads to it is copied if it is also used elsewhere, where its words stay reserved.

use crate::normal::del;
use crate::plain::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalId};
use bitvec::vec::BitVec;
use std::collections::{BTreeSet, HashMap};

/// A nonterminal, and whether it is verbatim text where it stands.
type Use = (Nonterminal, bool);

pub(super) fn unreserve(grammar: &mut Grammar) {
    if !grammar.reserves_keywords || grammar.verbatim.is_empty() {
        return;
    }
    let (is_nullable, _) = del::nullable(grammar);
    let uses = uses(grammar, &is_nullable);
    let shared = uses.iter().filter(|it| it.1 && uses.contains(&(it.0, false)));
    let copies: HashMap<Nonterminal, Nonterminal> =
        shared.map(|&(symbol, _)| (symbol, copy(grammar, symbol))).collect();
    let mut twins = HashMap::new();
    for mut production in std::mem::take(&mut grammar.productions) {
        if uses.contains(&(production.parent, true)) {
            if let Some(&copy) = copies.get(&production.parent) {
                grammar.productions.push(production.clone());
                production.parent = copy;
            }
            let leading = leading(&production, &is_nullable);
            for child in &mut production.children[..leading] {
                *child = match *child {
                    Symbol::Nonterminal(it) => Symbol::Nonterminal(*copies.get(&it).unwrap_or(&it)),
                    Symbol::Terminal(it) => Symbol::Terminal(twin(grammar, it, &mut twins)),
                };
            }
        }
        grammar.productions.push(production);
    }
}

/// How many children can begin `production`. Each round of a repetition counts as a beginning.
fn leading(production: &Production, is_nullable: &BitVec) -> usize {
    let is_solid = |child: &Symbol| !child.nonterminal().is_some_and(|it| is_nullable[it.index()]);
    let first_solid = production.children.iter().position(is_solid).filter(|_| !production.extends);
    first_solid.map_or(production.children.len(), |at| at + 1)
}

fn uses(grammar: &Grammar, is_nullable: &BitVec) -> BTreeSet<Use> {
    let (productions, mut uses) = (grammar.by_parent(), BTreeSet::new());
    let mut pending: Vec<Use> = grammar.starts.iter().map(|&start| (start, false)).collect();
    while let Some((symbol, is_text)) = pending.pop() {
        let is_text = is_text || grammar.is_verbatim(symbol);
        if !uses.insert((symbol, is_text)) {
            continue;
        }
        for production in &productions[symbol.index()] {
            let leading = if is_text { leading(production, is_nullable) } else { 0 };
            let children = production.children.iter().enumerate();
            pending.extend(children.filter_map(|(at, it)| Some((it.nonterminal()?, at < leading))));
        }
    }
    uses
}

/// A new nonterminal that trees show as they do `symbol`.
fn copy(grammar: &mut Grammar, symbol: Nonterminal) -> Nonterminal {
    let rule = grammar.unaliased(symbol);
    if grammar.origin(rule) == rule {
        return grammar.alias_of(rule);
    }
    let copy = grammar.helper_of(symbol);
    let node = grammar.value_nodes.iter().find(|it| it.0 == symbol).map(|it| (copy, it.1));
    grammar.value_nodes.extend(node);
    copy
}

fn twin(
    grammar: &mut Grammar,
    terminal: TerminalId,
    twins: &mut HashMap<TerminalId, TerminalId>,
) -> TerminalId {
    if let Some(&known) = twins.get(&terminal) {
        return known;
    }
    let mut alike = grammar.terminals[terminal.index()].clone();
    match &mut alike {
        Terminal::Regex(_) | Terminal::Rule { .. } => {}
        Terminal::Difference { left, .. } => {
            left.iter_mut().for_each(|part| *part = twin(grammar, *part, twins));
        }
        _ => return terminal,
    }
    let twin = TerminalId(grammar.terminals.len() as u32);
    grammar.terminals.push(alike);
    grammar.unreserved.push(twin);
    grammar.originals.insert(twin, terminal);
    twins.insert(terminal, twin);
    twin
}
