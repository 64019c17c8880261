//! What errors call things: the rules that `#[expected]` describes, and the rules that patterns have.
//!
//! To tell whether a rule can begin at some place, it is given one more alternative: a label, which is
//! a terminal that no input matches. So every engine answers as it does for any other terminal.

use crate::check::Outline;
use crate::limits::{Budget, Limit};
use crate::normal::del;
use crate::plain::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalId};
use std::collections::BTreeSet;

pub struct Label {
    pub terminal: TerminalId,
    pub text: String,
    /// The pattern that it names, if it only tells apart the rules that share one.
    pub pattern: Option<TerminalId>,
    /// The terminals and the other labels that an error leaves out where this is expected.
    pub covers: BTreeSet<u32>,
}

pub struct Labels {
    pub all: Vec<Label>,
    /// The label of every `verbatim` rule, which errors do not show.
    pub verbatim: Option<TerminalId>,
    /// By pattern: the first rule that has it as a whole alternative.
    pattern_names: Vec<Option<String>>,
}

impl Labels {
    pub fn pattern_name(&self, terminal: TerminalId) -> Option<&str> {
        self.pattern_names.get(terminal.index())?.as_deref()
    }

    /// Adds the labels to `grammar`, which has no useless symbols.
    pub fn add(
        grammar: &mut Grammar,
        outline: &Outline,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let name = |rule: Nonterminal| outline.rules[rule.index()].name.clone();
        let owners = pattern_owners(grammar, outline.rules.len());
        let mut all = Vec::<Label>::new();
        for (pattern, rules) in
            (0..).map(TerminalId).zip(&owners).filter(|(_, rules)| rules.len() > 1)
        {
            // One name is enough for a pattern, so each label covers those that are added before it.
            let mut covers = BTreeSet::new();
            covers.insert(pattern.0);
            for &rule in rules.iter().rev() {
                budget.spend(covers.len())?;
                let terminal = add_label(grammar, rule, &[rule]);
                all.push(Label {
                    terminal,
                    text: name(rule),
                    pattern: Some(pattern),
                    covers: covers.clone(),
                });
                covers.insert(terminal.0);
            }
        }
        // Each instance of a rule with parameters begins with other terminals, so it has a label of its own.
        let rules = (0..grammar.nonterminal_count() as u32)
            .map(Nonterminal)
            .filter(|&it| grammar.unaliased(it) == it);
        let text =
            |rule: Nonterminal| outline.rules.get(grammar.shown_as(rule).index())?.label.as_ref();
        let described: Vec<(Nonterminal, &String)> =
            rules.filter_map(|rule| Some((rule, text(rule)?))).collect();
        let (first_described, mut added) = (all.len(), Vec::new());
        for (rule, text) in described {
            // A label must not keep alive a rule that matches only the empty string.
            if !first_terminals(grammar, rule, budget)?.is_empty() {
                let symbols = defined_symbols(grammar, |it| grammar.unaliased(it) == rule);
                let terminal = add_label(grammar, rule, &symbols);
                all.push(Label {
                    terminal,
                    text: text.clone(),
                    pattern: None,
                    covers: BTreeSet::new(),
                });
                added.push(rule);
            }
        }
        for (at, rule) in (first_described..).zip(added) {
            let (mut covers, own) = (first_terminals(grammar, rule, budget)?, all[at].terminal.0);
            covers.remove(&own);
            // Where two rules can begin with each other, the first speaks for both.
            for earlier in all[..at].iter().filter(|it| it.covers.contains(&own)) {
                covers.remove(&earlier.terminal.0);
            }
            all[at].covers = covers;
        }
        let pattern_names = owners.iter().map(|rules| rules.first().map(|&it| name(it))).collect();
        let symbols = defined_symbols(grammar, |it| grammar.is_verbatim(it));
        let verbatim = symbols.first().map(|&first| add_label(grammar, first, &symbols));
        Ok(Self { all, verbatim, pattern_names })
    }
}

/// By pattern: the user's rules that have it as a whole alternative. Those that have nothing but
/// patterns name it best, so the others count only where there is none of those.
fn pattern_owners(grammar: &Grammar, rule_count: usize) -> Vec<Vec<Nonterminal>> {
    let pattern = |production: &&Production| match production.children[..] {
        [Symbol::Terminal(only)] => {
            matches!(grammar.terminals[only.index()], Terminal::Regex(_)).then_some(only)
        }
        _ => None,
    };
    let (mut owners, mut sharers) = (vec![Vec::new(); grammar.terminals.len()], Vec::new());
    for (rule, productions) in (0..).map(Nonterminal).zip(grammar.by_parent()).take(rule_count) {
        let is_all_patterns = productions.iter().all(|it| pattern(it).is_some());
        for terminal in productions.iter().filter_map(pattern) {
            if is_all_patterns {
                owners[terminal.index()].push(rule);
            } else {
                sharers.push((terminal, rule));
            }
        }
    }
    for (terminal, rule) in sharers {
        if owners[terminal.index()].is_empty() {
            owners[terminal.index()].push(rule);
        }
    }
    owners
}

/// Those that have productions and are wanted, ascending.
fn defined_symbols(grammar: &Grammar, is_wanted: impl Fn(Nonterminal) -> bool) -> Vec<Nonterminal> {
    let parents = grammar.productions.iter().map(|it| it.parent).filter(|&it| is_wanted(it));
    parents.collect::<BTreeSet<_>>().into_iter().collect()
}

fn add_label(grammar: &mut Grammar, rule: Nonterminal, symbols: &[Nonterminal]) -> TerminalId {
    let terminal = TerminalId(grammar.terminals.len() as u32);
    grammar.terminals.push(Terminal::Label(rule));
    let production =
        |&symbol: &Nonterminal| Production::new(symbol, vec![Symbol::Terminal(terminal)]);
    grammar.productions.extend(symbols.iter().map(production));
    terminal
}

/// The terminals that `rule` can begin with.
pub fn first_terminals(
    grammar: &Grammar,
    rule: Nonterminal,
    budget: &mut Budget,
) -> Result<BTreeSet<u32>, Limit> {
    budget.spend(grammar.productions.len())?;
    let ((is_nullable, _), productions) = (del::nullable(grammar), grammar.by_parent());
    let (mut terminals, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![rule]);
    while let Some(parent) = pending.pop() {
        for production in &productions[parent.index()] {
            for &child in &production.children {
                match child {
                    Symbol::Terminal(terminal) => _ = terminals.insert(terminal.0),
                    Symbol::Nonterminal(symbol) => {
                        pending.extend(seen.insert(symbol.0).then_some(symbol))
                    }
                }
                if !child.nonterminal().is_some_and(|it| is_nullable[it.index()]) {
                    break;
                }
            }
        }
    }
    Ok(terminals)
}
