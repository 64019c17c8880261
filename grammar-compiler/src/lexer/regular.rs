//! Turns rules over characters into a finite automaton.
//!
//! Whether a grammar's language is regular is undecidable, so this asks for a form that makes it
//! so: each group of rules that use one another does that only at their starts, or only at their
//! ends.

use super::nfa::{End, Nfa, Node, Role};
use super::subsets::Dfa;
use crate::components::components;
use crate::limits::{Budget, Limit};
use crate::plain::{CharSet, Grammar, Nonterminal, Production, Regular, RegularState, Symbol};
use bitvec::bitvec;
use bitvec::vec::BitVec;
use std::collections::HashMap;

pub enum Fault {
    /// These use one another in some other way.
    NotRegular(Vec<Nonterminal>),
    TooLarge,
}

impl From<Limit> for Fault {
    fn from(_: Limit) -> Self {
        Self::TooLarge
    }
}

/// What the first of `sides` matches and no other does.
pub fn build(grammar: &Grammar, sides: &[Symbol], budget: &mut Budget) -> Result<Regular, Fault> {
    let productions = grammar.by_parent();
    let mut builder = Builder {
        grammar,
        is_left_recursive: left_recursive(&productions)?,
        productions: &productions,
        nfa: Nfa::default(),
        after: HashMap::new(),
        entries: HashMap::new(),
        pending: Vec::new(),
    };
    let start = builder.fork();
    for (terminal, &side) in (0..).zip(sides) {
        let end = builder.nfa.add(Node::End(End { terminal, role: Role::Token }));
        let last = builder.after(start, side, budget)?;
        builder.nfa.link(last, end);
    }
    while let Some(task) = builder.pending.pop() {
        builder.expand(task, budget)?;
    }
    Ok(trim(&Dfa::new(&builder.nfa, vec![vec![start]], budget)?, budget)?)
}

/// By nonterminal: whether its group recurs at its starts. The others do at their ends, or not at all.
fn left_recursive(productions: &[Vec<&Production>]) -> Result<BitVec, Fault> {
    let (mut groups, mut group_of) = (Vec::new(), vec![0; productions.len()]);
    let children =
        |it: u32| productions[it as usize].iter().flat_map(|it| it.nonterminals()).map(|it| it.0);
    components(productions.len(), children, |members| {
        members.iter().for_each(|&it| group_of[it as usize] = groups.len());
        groups.push(members.iter().copied().map(Nonterminal).collect::<Vec<_>>());
    });
    let mut is_left_recursive = bitvec![0; productions.len()];
    for (group, members) in groups.into_iter().enumerate() {
        let (mut is_at_starts, mut is_at_ends) = (true, true);
        for production in members.iter().flat_map(|it| &productions[it.index()]) {
            for (at, child) in production.children.iter().enumerate() {
                if child.nonterminal().is_some_and(|it| group_of[it.index()] == group) {
                    is_at_starts &= at == 0;
                    is_at_ends &= at + 1 == production.children.len();
                }
            }
        }
        match (is_at_starts, is_at_ends) {
            (_, true) => {}
            (true, _) => members.iter().for_each(|it| is_left_recursive.set(it.index(), true)),
            _ => return Err(Fault::NotRegular(members)),
        }
    }
    Ok(is_left_recursive)
}

/// The productions of `symbol` are yet to be laid between two nodes.
struct Task {
    symbol: Nonterminal,
    from: u32,
    to: u32,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    productions: &'a [Vec<&'a Production>],
    is_left_recursive: BitVec,
    nfa: Nfa,
    /// Where a symbol leads from a node. Finding one again is what closes a loop at a rule's start.
    after: HashMap<(u32, Symbol), u32>,
    /// Where a symbol begins that leads to a node, which closes a loop at a rule's end.
    entries: HashMap<(Nonterminal, u32), u32>,
    pending: Vec<Task>,
}

impl Builder<'_> {
    fn fork(&mut self) -> u32 {
        self.nfa.add(Node::Fork(Vec::new()))
    }

    fn after(&mut self, from: u32, symbol: Symbol, budget: &mut Budget) -> Result<u32, Limit> {
        budget.spend(4)?;
        if let Some(&to) = self.after.get(&(from, symbol)) {
            return Ok(to);
        }
        let to = self.fork();
        self.after.insert((from, symbol), to);
        match symbol {
            Symbol::Terminal(terminal) => {
                let terminal = &self.grammar.terminals[terminal.index()];
                let entry = self.nfa.terminal(terminal, to, budget)?;
                self.nfa.link(from, entry);
            }
            Symbol::Nonterminal(symbol) => self.pending.push(Task { symbol, from, to }),
        }
        Ok(to)
    }

    /// Links `from` to the one copy of `symbol` that leads to `to`.
    fn jump(&mut self, from: u32, symbol: Nonterminal, to: u32) {
        let entry = self.entries.get(&(symbol, to)).copied().unwrap_or_else(|| {
            let entry = self.fork();
            self.entries.insert((symbol, to), entry);
            self.pending.push(Task { symbol, from: entry, to });
            entry
        });
        self.nfa.link(from, entry);
    }

    fn expand(
        &mut self,
        Task { symbol, from, to }: Task,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for production in &self.productions[symbol.index()] {
            budget.spend(1)?;
            let last = production.children.last().and_then(|it| it.nonterminal());
            let tail = last.filter(|it| !self.is_left_recursive[it.index()]);
            let body = &production.children[..production.children.len() - tail.iter().len()];
            let node =
                body.iter().try_fold(from, |node, &child| self.after(node, child, budget))?;
            match tail {
                Some(tail) => self.jump(node, tail, to),
                None => self.nfa.link(node, to),
            }
        }
        Ok(())
    }
}

/// The states of `dfa` that lead to a match of the first side alone.
fn trim(dfa: &Dfa, budget: &mut Budget) -> Result<Regular, Limit> {
    let accepts = |state: usize| matches!(dfa.states[state].ends[..], [End { terminal: 0, .. }]);
    let (count, predecessors) = (dfa.states.len(), dfa.predecessors());
    let mut pending: Vec<usize> = (0..count).filter(|&state| accepts(state)).collect();
    let mut is_live = bitvec![0; count];
    while let Some(state) = pending.pop() {
        if !is_live.replace(state, true) {
            pending.extend(predecessors[state].iter().map(|&it| it as usize));
        }
    }
    let live: Vec<usize> = (0..count).filter(|&state| is_live[state]).collect();
    let (ranges, mut states) = (dfa.partition.ranges(), Vec::new());
    for &state in &live {
        let mut steps = Vec::new();
        for &(letter, target) in &dfa.states[state].edges {
            if let Ok(target) = live.binary_search(&(target as usize)) {
                budget.spend(ranges[letter as usize].len())?;
                steps.push((target as u32, letter));
            }
        }
        steps.sort_unstable();
        let edges = steps.chunk_by(|one, other| one.0 == other.0).map(|steps| {
            (
                CharSet::new(steps.iter().flat_map(|it| &ranges[it.1 as usize]).copied()),
                steps[0].0 as usize,
            )
        });
        states.push(RegularState { accepts: accepts(state), edges: edges.collect() });
    }
    Ok(Regular { states })
}
