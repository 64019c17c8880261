//! `prefer first`: finds the symbols that it holds for, and makes their left recursion a loop.
//!
//! ```text
//! E -> E "!" | E "+" E | N;      is tried as      E -> N ("+" E | "!")*;
//! ```
//!
//! The productions stay as they are. Only their [`Choice`]s say so.

use super::{Helper, Lowering};
use crate::components::components;
use crate::normal::{del, useless};
use crate::plain::{Grammar, Nonterminal, Production, Symbol};
use crate::syntax::{Preference, spelt};
use bitvec::bitvec;
use bitvec::vec::BitVec;
use grammar_tables::{Choice, Stop};

/// Why backtracking would never end.
enum Endless {
    /// These can begin with each other.
    Recursion(Vec<Nonterminal>),
    /// A turn of this loop can be empty.
    EmptyTurn(Nonterminal),
}

impl Lowering<'_> {
    /// Afterwards only the productions of symbols that prefer the first parse have choices.
    pub(super) fn order_choices(&mut self) {
        let prefers_first = self.symbols_that_prefer_first();
        for production in &mut self.grammar.productions {
            production.choice.take_if(|_| !prefers_first[production.parent.index()]);
        }
        if prefers_first.not_any() || self.diagnostics.has_errors() {
            return;
        }
        let predicates: Vec<Symbol> = self.predicate_symbols().collect();
        make_loops(&mut self.grammar, &predicates);
        let Some(endless) = find_endless(&self.useful_grammar()) else { return };
        if self.checked.preference.is_some() {
            self.report_endless(endless);
        }
        self.grammar.productions.iter_mut().for_each(|it| it.choice = None);
    }

    /// The rules that do so by their notation or by the directive, and all that those use.
    fn symbols_that_prefer_first(&self) -> BitVec {
        let checked = self.checked;
        let rules = self.known.symbols.iter().filter(|(rule, _)| {
            checked.preference.unwrap_or(checked.rules[rule.index()].preference)
                == Preference::First
        });
        useless::reachable_from(&self.grammar, rules.map(|(_, &symbol)| symbol).collect())
    }

    /// What a parse can use, with ANTLR's `EOF` as the empty string.
    fn useful_grammar(&self) -> Grammar {
        let mut grammar = self.grammar.clone();
        let end = self.known.helpers.get(&Helper::End);
        grammar.productions.extend(end.map(|&it| Production::new(it, Vec::new())));
        useless::remove(&mut grammar);
        grammar
    }

    fn report_endless(&mut self, endless: Endless) {
        let (symbols, fault, help) = match &endless {
            Endless::Recursion(symbols) => (
                &symbols[..],
                "can begin with itself by way of another rule, a group or an empty item",
                "write each alternative that begins with the rule out in it, with its name first",
            ),
            Endless::EmptyTurn(symbol) => (
                std::slice::from_ref(symbol),
                "can go round a repetition or a left recursion without reading anything",
                "make what is repeated match something, as `x*` does in place of `(x?)*`",
            ),
        };
        let origins: Vec<Nonterminal> = symbols.iter().map(|&it| self.grammar.origin(it)).collect();
        let rules = self.known.symbols.iter().filter(|(_, symbol)| origins.contains(symbol));
        let rule = rules.map(|(rule, _)| rule.index()).min().expect("each symbol is of a rule");
        let name = &self.checked.rules[rule].name;
        let message =
            format!("rule `{}` {fault}, so `prefer first` finds no first parse", spelt(&name.text));
        self.diagnostics.error(name.place, message).help(help).help("or remove `prefer first;`");
    }
}

/// Whether `child` is the rule that `production` makes, or an alias of it.
fn is_itself(grammar: &Grammar, production: &Production, child: Option<&Symbol>) -> bool {
    let child = child.and_then(|it| it.nonterminal());
    child.is_some_and(|it| grammar.unaliased(it) == grammar.unaliased(production.parent))
}

/// Makes each left-recursive alternative a turn. Those that also end with the rule are tried first.
fn make_loops(grammar: &mut Grammar, predicates: &[Symbol]) {
    let is_turn = |it: &Production| !it.extends && is_itself(grammar, it, it.children.first());
    let (mut is_loop, mut most) = (bitvec![0; grammar.nonterminal_count()], 0);
    for production in grammar.productions.iter().filter(|it| is_turn(it)) {
        is_loop.set(grammar.unaliased(production.parent).index(), true);
        most = most.max(production.choice.and_then(|it| it.number).unwrap_or(0));
    }
    let in_loop = |production: &Production| {
        let choice = production.choice?;
        if !is_loop[grammar.unaliased(production.parent).index()] {
            return Some(choice);
        }
        let is_turn = is_turn(production);
        let last = production.children.iter().rfind(|it| !predicates.contains(it));
        let is_postfix = is_turn && !is_itself(grammar, production, last);
        let number = choice.number.map(|it| if is_postfix { most + it } else { it });
        Some(Choice { number, is_turn, stop: Some(Stop::Greedy) })
    };
    let choices: Vec<Option<Choice>> = grammar.productions.iter().map(in_loop).collect();
    grammar.productions.iter_mut().zip(choices).for_each(|(it, choice)| it.choice = choice);
}

fn find_endless(grammar: &Grammar) -> Option<Endless> {
    let (nullable, _) = del::nullable(grammar);
    let is_nullable = |child: &Symbol| child.nonterminal().is_some_and(|it| nullable[it.index()]);
    // By symbol: those that it can try before it has read anything.
    let mut begins_with = vec![Vec::new(); grammar.nonterminal_count()];
    for production in &grammar.productions {
        let (Some(choice), children) = (production.choice, &production.children) else { continue };
        let goes_round = choice.is_turn && is_itself(grammar, production, children.first());
        if goes_round && children[1..].iter().all(is_nullable) {
            return Some(Endless::EmptyTurn(production.parent));
        }
        let solid = children.iter().position(|it| !is_nullable(it)).unwrap_or(children.len());
        let leading = children.iter().take(solid + 1).skip(goes_round.into());
        begins_with[grammar.unaliased(production.parent).index()]
            .extend(leading.filter_map(|it| Some(grammar.unaliased(it.nonterminal()?).0)));
    }
    let mut found = None;
    let edges = |symbol: u32| begins_with[symbol as usize].iter().copied();
    components(begins_with.len(), edges, |members| {
        if found.is_none() && edges(members[0]).any(|it| members.contains(&it)) {
            found = Some(Endless::Recursion(members.iter().copied().map(Nonterminal).collect()));
        }
    });
    found
}
