//! Finds the names by which an error can say many terminals at once.
//!
//! A machine knows which terminals can come, and not which rules. So an error names a rule where all that the
//! rule begins with can come, and a rule gets a group only if that is good evidence.

use super::literals::{Literal, Literals};
use super::operators;
use super::sets::{Set, Sets};
use crate::check::Outline;
use crate::limits::{Budget, Limit};
use crate::normal::del;
use crate::plain::{Grammar, Nonterminal, Symbol, Terminal, TerminalId};
use grammar_tables::{Group as Read, Sort};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Only the largest sets get a name, which bounds the work and the tables.
const MOST_SETS: usize = 256;
/// So many terminals do not all come by chance.
const NO_CHANCE: usize = 16;
/// How many of the rules with one set are asked whether they can speak for it.
const MOST_ASKED: usize = 4;

pub struct Group {
    pub sort: Sort,
    pub name: String,
    pub terminals: Vec<u32>,
}

/// The largest first, and then the keywords. `listed` are the terminals that are never left to a group.
pub fn find(grammar: &Grammar, outline: &Outline, listed: &[TerminalId]) -> Vec<Group> {
    let (literals, budget) = (Literals::new(grammar), &mut Limit::Tables.budget());
    let corners = Corners::new(grammar);
    // A grammar too large for this only gets longer messages.
    let Ok(firsts) = corners.firsts(budget) else { return Vec::new() };
    let mut groups = corners.rules(&firsts, outline, budget).unwrap_or_default();
    let mut operators = operators::find(grammar, &literals, &|left, right| {
        let [left, right] = [left, right].map(|it| it.index());
        corners.is_phrase[left] && corners.is_phrase[right] && firsts.are_nested(left, right)
    });
    operators.retain(|it| !listed.contains(it));
    let terminals = operators.iter().map(|it| it.0).collect();
    groups.push(Group { sort: Sort::Operators, name: "an operator".into(), terminals });
    groups.sort_by_key(|it| Reverse(it.terminals.len()));
    let is_keyword = |&it: &u32| literals.sort(TerminalId(it)) == Some(Literal::Keyword);
    let terminals = (0..grammar.terminals.len() as u32).filter(is_keyword).collect();
    groups.push(Group { sort: Sort::Keywords, name: "another keyword".into(), terminals });
    groups.retain(|it| it.terminals.len() >= Read::LEAST);
    groups
}

/// By symbol: the terminals that it can begin with.
struct Firsts {
    sets: Sets,
    of: Vec<Set>,
}

impl Firsts {
    /// Whether all that one of them begins with can begin the other.
    fn are_nested(&self, one: usize, other: usize) -> bool {
        let (one, other) = (self.of[one], self.of[other]);
        let is_in = |part, whole| {
            self.sets.members(part).into_iter().all(|it| self.sets.contains(whole, it))
        };
        one == other || is_in(one, other) || is_in(other, one)
    }
}

/// What each symbol can begin with. Terminals are numbered after the nonterminals.
struct Corners<'g> {
    grammar: &'g Grammar,
    children: Vec<Vec<u32>>,
    parents: Vec<Vec<u32>>,
    /// The starts, and whatever comes after the first item of an alternative.
    wanted: Vec<u32>,
    /// By symbol: how often other rules use it.
    uses: Vec<usize>,
    /// By symbol: whether it can match more or less than one terminal.
    is_phrase: Vec<bool>,
}

impl<'g> Corners<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let (rules, is_nullable) = (grammar.nonterminal_count(), del::nullable(grammar).0);
        let count = rules + grammar.terminals.len();
        let (mut children, mut parents) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut wanted: Vec<u32> = grammar.starts.iter().map(|it| it.0).collect();
        let (mut uses, mut phrases) = (vec![0; count], Vec::new());
        for production in &grammar.productions {
            let (parent, mut is_first) = (production.parent.0, true);
            for (index, &child) in production.children.iter().enumerate() {
                let number = match child {
                    Symbol::Nonterminal(it) => it.0,
                    Symbol::Terminal(it) => rules as u32 + it.0,
                };
                if is_first {
                    children[parent as usize].push(number);
                    parents[number as usize].push(parent);
                }
                wanted.extend((index > 0).then_some(number));
                uses[number as usize] += usize::from(number != parent);
                is_first &= child.nonterminal().is_some_and(|it| is_nullable[it.index()]);
            }
            phrases.extend((production.children.len() != 1).then_some(parent));
        }
        wanted.sort_unstable();
        wanted.dedup();
        let is_phrase = reached(&parents, phrases, |_| true);
        Self { grammar, children, parents, wanted, uses, is_phrase }
    }

    fn firsts(&self, budget: &mut Budget) -> Result<Firsts, Limit> {
        let (rules, terminals) = (self.grammar.nonterminal_count(), &self.grammar.terminals);
        let (mut sets, mut seeds) = (Sets::new(terminals.len()), vec![Vec::new(); rules]);
        for (number, terminal) in (0..).zip(terminals) {
            let is_shown = !matches!(terminal, Terminal::Guard(_));
            seeds.push(Vec::from_iter(is_shown.then(|| sets.single(number))));
        }
        Ok(Firsts { of: sets.close(&seeds, &self.children, budget)?, sets })
    }

    fn rules(
        &self,
        firsts: &Firsts,
        outline: &Outline,
        budget: &mut Budget,
    ) -> Result<Vec<Group>, Limit> {
        let (rules, Firsts { sets, of: firsts }) = (self.grammar.nonterminal_count(), firsts);
        let mut alike = BTreeMap::<_, Vec<u32>>::new();
        (0..rules).for_each(|it| alike.entry(firsts[it]).or_default().push(it as u32));
        let mut all = Vec::new();
        for (set, symbols) in alike {
            all.push((set, sets.members(set), symbols));
            budget.spend(all[all.len() - 1].1.len())?;
        }
        all.retain(|it| it.1.len() >= Read::LEAST);
        all.sort_by_key(|it| Reverse(it.1.len()));

        let mut groups = Vec::new();
        for (set, terminals, mut symbols) in all.into_iter().take(MOST_SETS) {
            budget.spend(self.children.len())?;
            let is_alike = |it: u32| firsts[it as usize] == set;
            // A terminal that can come only by way of these proves that one of them can.
            let has_no_proof = || {
                let elsewhere = reached(&self.children, self.wanted.clone(), |it| !is_alike(it));
                terminals.iter().all(|&it| elsewhere[rules + it as usize])
            };
            if terminals.len() < NO_CHANCE && has_no_proof() {
                symbols.retain(|&it| !self.is_phrase[it as usize]);
            }
            let name = self.spokesman(&symbols, outline, &is_alike);
            groups.extend(name.map(|name| Group { sort: Sort::Rule, name, terminals }));
        }
        Ok(groups)
    }

    /// Of `symbols`, which begin alike: the name of the most used rule that most of the others begin, or
    /// begin with. So it is `expression` and not `sum`, but `name` and not `table_name` or `column_name`.
    fn spokesman(
        &self,
        symbols: &[u32],
        outline: &Outline,
        is_alike: &dyn Fn(u32) -> bool,
    ) -> Option<String> {
        let uses = |symbols: &mut dyn Iterator<Item = &u32>| -> usize {
            symbols.map(|&it| self.uses[it as usize]).sum()
        };
        let mut rules = BTreeMap::<Nonterminal, Vec<u32>>::new();
        for &symbol in symbols {
            rules.entry(self.grammar.shown_as(Nonterminal(symbol))).or_default().push(symbol);
        }
        let mut rules: Vec<_> =
            rules.into_iter().filter(|it| it.0.index() < outline.rules.len()).collect();
        rules.sort_by_key(|it| Reverse(uses(&mut it.1.iter())));
        // The one that all begin with may have few users.
        let lowest = |it: &&(Nonterminal, Vec<u32>)| {
            let mut children = it.1.iter().flat_map(|&it| &self.children[it as usize]);
            children.all(|child| it.1.contains(child) || !is_alike(*child))
        };
        let mut asked =
            rules.iter().take(MOST_ASKED).chain(rules.iter().filter(lowest).take(MOST_ASKED));
        let (rule, _) = asked.find(|(_, own)| {
            let [above, below] =
                [&self.parents, &self.children].map(|edges| reached(edges, own.clone(), is_alike));
            let mut related =
                symbols.iter().filter(|&&it| above[it as usize] || below[it as usize]);
            4 * uses(&mut related) >= 3 * uses(&mut symbols.iter())
        })?;
        Some(outline.rules[rule.index()].name.clone())
    }
}

/// By node: whether `edges` lead to it from one that is `pending`, through open ones alone.
fn reached(edges: &[Vec<u32>], mut pending: Vec<u32>, is_open: impl Fn(u32) -> bool) -> Vec<bool> {
    let mut is_reached = vec![false; edges.len()];
    while let Some(node) = pending.pop() {
        if !is_reached[node as usize] && is_open(node) {
            is_reached[node as usize] = true;
            pending.extend_from_slice(&edges[node as usize]);
        }
    }
    is_reached
}
