//! Makes a parser's predicates a part of its grammar, so that the machines never hear of them.
//!
//! Where some parse waits for a predicate that holds, the lexer gives a *guard*: a symbol of no width. It
//! goes on until none is waiting. Every other parse must pass over those, so each terminal may have any
//! guards before it, and each predicate any but its own. That leaves one derivation for each as written.
//!
//! ```text
//! S → "a" {p}? "b" | "a" "c"      S → Any* "a" NotP* P Any* "b" | Any* "a" Any* "c"
//! ```

mod endless;
mod neighbours;

use super::{Helper, Lowering};
use crate::plain::{Grammar, Guard, Nonterminal, Production, Symbol, Terminal, TerminalId};
use crate::syntax::Hook;
use grammar_tables::{Choice, Stop};
use neighbours::Neighbours;

impl Lowering<'_> {
    pub(super) fn predicate(&mut self, hook: Hook) -> Symbol {
        self.helper(Helper::Predicate(hook.call), |this, helper| {
            this.known.predicates.push((helper, hook));
            this.define(helper, vec![(0, Vec::new())]);
        })
    }

    pub(super) fn predicate_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.known.predicates.iter().map(|&(helper, _)| Symbol::Nonterminal(helper))
    }

    pub(super) fn add_guards(&mut self) {
        let (predicates, grammar) = (&self.known.predicates, &mut self.grammar);
        let Some(calls) = self.checked.outline.code.calls.as_ref() else { return };
        if predicates.is_empty() || self.diagnostics.has_errors() {
            return;
        }
        let helpers: Vec<Nonterminal> = predicates.iter().map(|it| it.0).collect();
        if let Some(index) = endless::find(grammar, &helpers) {
            let message = "a parse can come back to this predicate without reading anything";
            let help = "put the predicate after something that reads, or take it out of the loop";
            self.diagnostics.error(predicates[index].1.place, message).help(help);
            return;
        }
        let neighbours = Neighbours::new(grammar);
        let neighbours: Vec<_> = helpers.iter().map(|&it| neighbours.of(it)).collect();

        let any = terminal(grammar, "any guard".into());
        let passed = any_number(grammar, grammar.starts[0], any);
        let is_own = |it: &&mut Production| Symbol::Nonterminal(it.parent) != passed;
        for production in grammar.productions.iter_mut().filter(is_own) {
            let guarded = |&child: &Symbol| {
                matches!(child, Symbol::Terminal(_)).then_some(passed).into_iter().chain([child])
            };
            production.children = production.children.iter().flat_map(guarded).collect();
        }
        grammar.starts =
            grammar.starts.clone().into_iter().map(|it| ending_in(grammar, it, passed)).collect();

        let texts = predicates.iter().map(|(_, hook)| &calls.all[hook.call as usize].text);
        let others: Vec<TerminalId> =
            texts.clone().map(|text| terminal(grammar, format!("not {text}"))).collect();
        for (index, (text, neighbours)) in texts.zip(neighbours).enumerate() {
            let (helper, Hook { call, .. }) = predicates[index];
            let (awaited, passed) =
                (terminal(grammar, text.clone()), any_number(grammar, helper, others[index]));
            let own = grammar.productions.iter_mut().filter(|it| it.parent == helper);
            own.for_each(|it| it.children = vec![passed, Symbol::Terminal(awaited)]);
            let mut matches = others.clone();
            matches[index] = awaited;
            matches.push(any);
            grammar.guards.push(Guard { call, text: text.clone(), awaited, matches, neighbours });
        }
    }
}

fn terminal(grammar: &mut Grammar, name: String) -> TerminalId {
    grammar.terminals.push(Terminal::Guard(name));
    TerminalId(grammar.terminals.len() as u32 - 1)
}

/// `terminal*`, as a part of `parent`.
fn any_number(grammar: &mut Grammar, parent: Nonterminal, terminal: TerminalId) -> Symbol {
    let list = grammar.part_of(parent, "Guards");
    let has_choices = grammar.productions.iter().any(|it| it.choice.is_some());
    let [none, more] = [Choice::NONE, Choice { is_turn: true, ..Choice::alternative(0) }]
        .map(|it| has_choices.then_some(Choice { stop: Some(Stop::Greedy), ..it }));
    let children = vec![Symbol::Nonterminal(list), Symbol::Terminal(terminal)];
    grammar.productions.extend([
        Production { choice: none, ..Production::new(list, Vec::new()) },
        Production { choice: more, extends: true, ..Production::new(list, children) },
    ]);
    Symbol::Nonterminal(list)
}

/// A copy of `start` that passes over the guards at the end of the input.
fn ending_in(grammar: &mut Grammar, start: Nonterminal, passed: Symbol) -> Nonterminal {
    let parent = grammar.alias_of(start);
    let own = grammar.productions.iter().filter(|it| it.parent == start);
    let copy = |it: &Production| Production {
        parent,
        children: [&it.children[..], &[passed]].concat(),
        ..*it
    };
    let copies: Vec<Production> = own.map(copy).collect();
    grammar.productions.extend(copies);
    parent
}
