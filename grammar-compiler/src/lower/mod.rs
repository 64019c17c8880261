//! Lowers checked rules to plain productions, one derivation for each in the grammar as written.
//!
//! A group or a repetition becomes a helper, and equal ones share it. So alternatives that are
//! written alike become equal productions, and are counted once.

pub(crate) mod pattern;
mod repeat;
mod terminals;

use crate::check::Checked;
use crate::diagnostic::Diagnostics;
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalId};
use crate::syntax::{Bounds, Check, Form, Item, Mode, Place, RuleId, Sequence};
use std::collections::{HashMap, HashSet};

/// What makes two helpers the same.
#[derive(PartialEq, Eq, Hash)]
enum Helper {
    Choice(Vec<Vec<Symbol>>),
    String(Vec<Symbol>),
    Repeat(Symbol, Bounds),
    Undefined(String),
}

struct Lowering<'a> {
    checked: &'a Checked,
    diagnostics: &'a mut Diagnostics,
    grammar: Grammar,
    /// The rule being lowered, after which its helpers are named.
    rule: Nonterminal,
    symbols: HashMap<RuleId, Nonterminal>,
    terminals: HashMap<Terminal, TerminalId>,
    helpers: HashMap<Helper, Nonterminal>,
    budget: Budget,
    pattern_budget: Budget,
    is_too_large: bool,
}

pub(crate) fn lower(checked: &Checked, diagnostics: &mut Diagnostics) -> Grammar {
    let mut grammar = Grammar::new(checked.mode.unwrap_or(Mode::Chars));
    let variants = checked.variants.iter().zip(&checked.outline.rules);
    let symbols =
        variants.map(|(&rule, variant)| (rule, grammar.fresh(&variant.identifier))).collect();
    grammar.starts =
        checked.outline.starts.iter().map(|&start| Nonterminal(start as u32)).collect();
    let mut lowering = Lowering {
        checked,
        diagnostics,
        grammar,
        rule: Nonterminal(0),
        symbols,
        terminals: HashMap::new(),
        helpers: HashMap::new(),
        budget: Limit::Expansion.budget(),
        pattern_budget: Limit::Lexer.budget(),
        is_too_large: false,
    };
    for skip in &checked.skips {
        if lowering.check_pattern(&skip.text, skip.place, "skip") {
            lowering.grammar.skips.push(skip.text.clone());
        }
    }
    for &rule in &checked.lowered {
        // A rule that nothing reaches has no variant, and so no symbol yet.
        lowering.rule = lowering.symbol_of(rule);
        let alternatives = lowering.alternatives(&checked.rules[rule.index()].alternatives);
        lowering.define(lowering.rule, alternatives);
    }
    lowering.grammar
}

impl Lowering<'_> {
    fn symbol_of(&mut self, rule: RuleId) -> Nonterminal {
        let name = &self.checked.rules[rule.index()].name.text;
        *self
            .symbols
            .entry(rule)
            .or_insert_with(|| self.grammar.fresh(&crate::check::identifier(name)))
    }

    /// Whether the grammar may grow by `symbols`. Reports the first time that it may not.
    fn afford(&mut self, symbols: u64, place: Place) -> bool {
        let outcome = self.budget.spend(symbols.try_into().unwrap_or(usize::MAX));
        outcome.map_err(|limit| self.report_once(limit, place)).is_ok()
    }

    fn report_once(&mut self, limit: Limit, place: Place) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            limit.report(place, self.diagnostics);
        }
    }

    fn define(&mut self, parent: Nonterminal, alternatives: Vec<(u32, Vec<Symbol>)>) {
        let production =
            |(alternative, children)| Production { parent, children, alternative, extends: false };
        self.grammar.productions.extend(alternatives.into_iter().map(production));
    }

    /// The alternatives that differ, each with its number as written.
    fn alternatives(&mut self, written: &[Sequence]) -> Vec<(u32, Vec<Symbol>)> {
        let (mut alternatives, mut seen) = (Vec::new(), HashSet::new());
        for (number, sequence) in (0..).zip(written) {
            let mut symbols = Vec::new();
            sequence.items.iter().for_each(|item| self.item(item, &mut symbols));
            self.afford(symbols.len() as u64 + 1, sequence.place);
            if written.len() == 1 || seen.insert(symbols.clone()) {
                alternatives.push((number, symbols));
            } else if sequence.place.file().is_none()
                && !self.checked.allowed.contains(&Check::Duplicate)
            {
                let message =
                    format!("rule `{}` already has this alternative", self.grammar.name(self.rule));
                self.diagnostics
                    .warning(sequence.place, message)
                    .help("remove it, or silence this with `allow duplicate;`");
            }
        }
        alternatives
    }

    fn item(&mut self, item: &Item, out: &mut Vec<Symbol>) {
        match &item.form {
            Form::Rule(_, Some(rule)) => out.push(Symbol::Nonterminal(self.symbol_of(*rule))),
            Form::Rule(name, None) => out.push(self.undefined(name)),
            Form::Prose(_) | Form::Invalid => out.push(self.choice(Vec::new())),
            Form::Group(written) => match &mut self.alternatives(written)[..] {
                [(_, only)] if only.len() < 2 => out.append(only),
                several => out.push(
                    self.choice(several.iter_mut().map(|(_, it)| std::mem::take(it)).collect()),
                ),
            },
            Form::Repeat(inner, bounds) if bounds.max == Some(0) => {
                // Inline, its mistakes still count.
                if item.place.file().is_none() {
                    self.item(inner, &mut Vec::new());
                }
            }
            Form::Repeat(inner, bounds) => {
                let element = self.element(inner);
                out.push(self.repeat(element, *bounds, item.place));
            }
            Form::List(inner, bounds) => out.push(self.list(inner, *bounds, item.place)),
            Form::Text { .. } | Form::Values(..) | Form::Class { .. } | Form::Regex(_) => {
                self.terminal_item(item, out)
            }
        }
    }

    /// One symbol that stands for `item`.
    fn element(&mut self, item: &Item) -> Symbol {
        let mut symbols = Vec::new();
        self.item(item, &mut symbols);
        if let [only] = symbols[..] { only } else { self.choice(vec![symbols]) }
    }

    /// The helper for `key`. `define` runs the first time only.
    fn helper(&mut self, key: Helper, define: impl FnOnce(&mut Self, Nonterminal)) -> Symbol {
        if let Some(&helper) = self.helpers.get(&key) {
            return Symbol::Nonterminal(helper);
        }
        let helper = self.grammar.helper_of(self.rule);
        self.helpers.insert(key, helper);
        define(self, helper);
        Symbol::Nonterminal(helper)
    }

    fn choice(&mut self, alternatives: Vec<Vec<Symbol>>) -> Symbol {
        let key = Helper::Choice(alternatives.clone());
        self.helper(key, |this, helper| this.define(helper, (0..).zip(alternatives).collect()))
    }

    /// A symbol with no productions. Each name has its own, so that two are not called duplicates.
    fn undefined(&mut self, name: &str) -> Symbol {
        self.helper(Helper::Undefined(name.to_owned()), |_, _| {})
    }
}
