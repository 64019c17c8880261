//! Lowers checked rules to plain productions, one derivation for each in the grammar as written.
//!
//! A group or a repetition becomes a helper, and equal ones share it. So alternatives that are
//! written alike become equal productions, and are counted once.

mod difference;
mod end;
mod guards;
mod lexical;
mod named;
mod order;
mod precedence;
mod repeat;
mod shapes;
mod swallowed;
mod terminals;
mod verbatim;

use crate::check::Checked;
use crate::diagnostic::Diagnostics;
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Nonterminal, Production, Regular, Symbol, Terminal, TerminalId};
use crate::syntax::{Bounds, Check, Form, Hook, Item, Mode, NodeKind, Place, RuleId, Sequence};
use crate::values::FIRST_RULE;
use grammar_tables::{Choice, TreeTables};
use std::collections::{HashMap, HashSet};

/// What makes two helpers the same.
#[derive(PartialEq, Eq, Hash)]
enum Helper {
    Choice(Vec<Vec<Symbol>>),
    String(Vec<Symbol>),
    Repeat(Symbol, Bounds),
    Separated(Symbol, Symbol),
    Node(NodeKind, Vec<(u32, Vec<Symbol>)>),
    Regular(Regular),
    Undefined(String),
    /// A token that the lexer never gives.
    Ungiven(Terminal),
    /// ANTLR's `EOF`, until `end` takes it out.
    End,
    /// A predicate, by its call. It is the empty string until `guards` defines it.
    Predicate(u32),
}

/// What already has a symbol in the grammar that is being made.
#[derive(Default)]
struct Known {
    symbols: HashMap<RuleId, Nonterminal>,
    /// The rules that got a symbol when they were first used.
    unlowered: Vec<RuleId>,
    terminals: HashMap<Terminal, TerminalId>,
    helpers: HashMap<Helper, Nonterminal>,
    differences: HashMap<difference::Identity, Symbol>,
    /// The helper of each predicate, and where it is first used.
    predicates: Vec<(Nonterminal, Hook)>,
}

struct Lowering<'a> {
    checked: &'a Checked,
    diagnostics: &'a mut Diagnostics,
    grammar: Grammar,
    /// The rule being lowered, after which its helpers are named.
    rule: Nonterminal,
    known: Known,
    /// The rules with `precedence`, which wait until the rules inside them are lowered.
    unranked: Vec<precedence::Unranked<'a>>,
    /// The symbol of each `token` rule's terminal.
    tokens: HashMap<RuleId, Symbol>,
    /// The differences of characters that have been built, and all that are being built.
    languages: HashMap<difference::Identity, Regular>,
    open_differences: Vec<difference::Identity>,
    /// The terminals that an ANTLR lexer can give.
    lexed: HashSet<Terminal>,
    /// The tokens of a file that no arm of the user's lexer gives.
    missing_arms: Vec<(Place, String)>,
    /// Each `nested` that has been met.
    nests: Vec<Item>,
    budget: Budget,
    pattern_budget: Budget,
    is_too_large: bool,
    /// Whether a line end has been met as a contextual token.
    has_line_end: bool,
    /// Whether items are being lowered as if they had no labels.
    is_bare: bool,
    /// Whether there were errors before lowering began.
    had_errors: bool,
}

pub(crate) fn lower(checked: &Checked, diagnostics: &mut Diagnostics) -> Grammar {
    let mut grammar = Grammar::new(checked.mode.unwrap_or(Mode::Chars));
    let variants = checked.variants.iter().zip(&checked.outline.rules);
    let symbols =
        variants.map(|(&rule, variant)| (rule, grammar.fresh(&variant.identifier))).collect();
    grammar.starts =
        checked.outline.starts.iter().map(|&start| Nonterminal(start as u32)).collect();
    grammar.given_lexer = checked.given_lexer;
    grammar.reserves_keywords = checked.reserves_keywords;
    let mut lowering = Lowering {
        checked,
        had_errors: diagnostics.has_errors(),
        diagnostics,
        grammar,
        rule: Nonterminal(0),
        known: Known { symbols, ..Known::default() },
        unranked: Vec::new(),
        tokens: HashMap::new(),
        languages: HashMap::new(),
        open_differences: Vec::new(),
        lexed: HashSet::new(),
        missing_arms: Vec::new(),
        nests: Vec::new(),
        budget: Limit::Expansion.budget(),
        pattern_budget: Limit::Lexer.budget(),
        is_too_large: false,
        has_line_end: false,
        is_bare: false,
    };
    for skip in &checked.skips {
        if lowering.check_pattern(&skip.text, skip.place, "skip") {
            lowering.grammar.skips.push(Terminal::Regex(skip.text.clone()));
        }
    }
    for nest in &checked.skip_nests {
        let terminal = lowering.nested(nest);
        lowering.grammar.skips.extend(terminal);
    }
    lowering.prepare_lexicon();
    if checked.mode.is_some() && !lowering.has_no_token_rules() {
        for &rule in &checked.lexical.skips {
            lowering.rule = lowering.symbol_of(rule);
            let terminal = lowering.lexical_terminal(rule, true);
            let Grammar { skips, skip_names, .. } = &mut lowering.grammar;
            skip_names.resize(skips.len(), String::new());
            skip_names
                .extend(terminal.is_some().then(|| checked.rules[rule.index()].name.text.clone()));
            skips.extend(terminal);
        }
    }
    checked.lowered.iter().for_each(|&rule| lowering.lower_rule(rule));
    lowering.define_ranked_rules();
    lowering.find_shapes();
    lowering.report_missing_arms();
    lowering.finish_lexicon();
    lowering.add_arms();
    lowering.grammar.verbatim =
        checked.lexical.verbatim.iter().map(|&it| lowering.symbol_of(it)).collect();
    lowering.report_shared_openers();
    lowering.doubt_swallowed_tokens();
    lowering.order_choices();
    verbatim::unreserve(&mut lowering.grammar);
    if let Some(&marker) = lowering.known.helpers.get(&Helper::End) {
        let predicates: Vec<Nonterminal> =
            lowering.known.predicates.iter().map(|it| it.0).collect();
        end::remove(&mut lowering.grammar, marker, &predicates);
    }
    lowering.add_guards();
    lowering.grammar
}

impl Lowering<'_> {
    fn lower_rule(&mut self, rule: RuleId) {
        // A rule that nothing reaches has no variant, and so no symbol yet.
        self.rule = self.symbol_of(rule);
        let checked = self.checked;
        let written = &checked.rules[rule.index()].alternatives;
        // A mistake may have hidden an operator.
        let can_rank = checked.mode.is_some() && !self.had_errors && self.has_trees();
        if checked.outline.values.rule(rule).is_some() && self.has_trees() {
            self.grammar.value_nodes.push((self.rule, FIRST_RULE + rule.0));
        }
        let fixities = &checked.rules[rule.index()].fixities;
        if self.grammar.mode.is_lexed() && checked.lexical.tokens.contains(&rule) {
            let token = self.token(rule);
            self.define(self.rule, vec![(0, vec![token])]);
        } else if let Some(table) = checked.precedences.get(&rule)
            && can_rank
        {
            self.rank_later(written, table);
        } else if can_rank && !fixities.is_empty() {
            self.define_in_order(written, fixities);
        } else {
            let alternatives = self.alternatives(written);
            self.define(self.rule, alternatives);
        }
    }

    /// False while an automaton is being built, where only the language matters.
    fn has_trees(&self) -> bool {
        self.open_differences.is_empty() && !self.is_inside_token()
    }

    /// Whether the user's lexer makes the tokens, so that no rule does.
    fn has_no_token_rules(&self) -> bool {
        self.checked.given_lexer.is_some_and(|it| it.replaces_token_rules)
    }

    fn is_inside_token(&self) -> bool {
        self.checked.mode.is_some_and(Mode::is_lexed) && !self.grammar.mode.is_lexed()
    }

    fn symbol_of(&mut self, rule: RuleId) -> Nonterminal {
        if let Some(&symbol) = self.known.symbols.get(&rule) {
            return symbol;
        }
        let written = &self.checked.rules[rule.index()];
        let symbol = self.grammar.fresh(&crate::check::identifier(&written.name.text));
        self.known.symbols.insert(rule, symbol);
        self.known.unlowered.push(rule);
        if let Some(template) = written.template {
            let template = self.symbol_of(template);
            self.grammar.templates.insert(symbol, template);
        }
        symbol
    }

    /// Whether the grammar may grow by `symbols`. Reports the first time that it may not.
    fn afford(&mut self, symbols: u64, place: Place) -> bool {
        let outcome = self.budget.spend(symbols.try_into().unwrap_or(usize::MAX));
        outcome.map_err(|limit| self.report_once(limit, place)).is_ok()
    }

    /// The same, for what ranking operators adds.
    fn afford_ranking(&mut self, symbols: usize, place: Place) -> bool {
        self.budget.spend(symbols).map_err(|_| self.report_once(Limit::Ranking, place)).is_ok()
    }

    fn report_once(&mut self, limit: Limit, place: Place) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            limit.report(place, self.diagnostics);
        }
    }

    fn define(&mut self, parent: Nonterminal, alternatives: Vec<(u32, Vec<Symbol>)>) {
        let production = |(alternative, children)| Production {
            alternative,
            choice: Some(Choice::alternative(alternative)),
            ..Production::new(parent, children)
        };
        self.grammar.productions.extend(alternatives.into_iter().map(production));
    }

    /// The alternatives that differ, each with its number as written.
    fn alternatives(&mut self, written: &[Sequence]) -> Vec<(u32, Vec<Symbol>)> {
        let (mut alternatives, mut seen) = (Vec::new(), HashSet::new());
        for (number, sequence) in (0..).zip(written) {
            let symbols = self.symbols(&sequence.items);
            self.afford(symbols.len() as u64 + 1, sequence.place);
            if written.len() == 1 || seen.insert(symbols.clone()) {
                alternatives.push((number, symbols));
            } else if sequence.place.file().is_none()
                // Two arguments may be the same.
                && !self.grammar.templates.contains_key(&self.rule)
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
            Form::Prose(_) | Form::Invalid | Form::Fallback | Form::Call(..) => {
                out.push(self.choice(Vec::new()))
            }
            Form::End => out.push(self.helper(Helper::End, |_, _| {})),
            &Form::Predicate(hook) => out.push(self.predicate(hook)),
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
            Form::Separated(element, separator) => out.push(self.separated(element, separator)),
            Form::Difference(left, right) => out.push(self.difference([left, right], item.place)),
            Form::Node(_, inner) if self.is_bare || !self.has_trees() => self.item(inner, out),
            Form::Node(kind, inner) => {
                let alternatives = match &inner.form {
                    Form::Group(written) if *kind == NodeKind::Choice => self.alternatives(written),
                    _ => vec![(0, self.symbols(std::slice::from_ref(inner)))],
                };
                out.push(self.value_node(*kind, alternatives));
            }
            // Only among the operators of a `precedence`, where nothing will match them.
            Form::Labelled(..) | Form::Span | Form::Action(_) => out.push(self.choice(Vec::new())),
            _ if self.checked.given_lexer.is_some() => out.extend(self.named_token(item)),
            Form::Nested(..) => {
                let terminal = self.nested(item);
                out.extend(terminal.map(|it| self.terminal(it)));
            }
            Form::Text { .. }
            | Form::Values(..)
            | Form::Class { .. }
            | Form::Regex(_)
            | Form::Token(_) => self.terminal_item(item, out),
        }
    }

    fn symbols(&mut self, items: &[Item]) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        items.iter().for_each(|item| self.item(item, &mut symbols));
        symbols
    }

    fn value_node(&mut self, kind: NodeKind, alternatives: Vec<(u32, Vec<Symbol>)>) -> Symbol {
        self.helper(Helper::Node(kind, alternatives.clone()), |this, helper| {
            let kind =
                if kind == NodeKind::Text { TreeTables::TEXT_NODE } else { TreeTables::GROUP_NODE };
            this.grammar.value_nodes.push((helper, kind));
            this.define(helper, alternatives);
        })
    }

    /// One symbol that stands for `item`.
    fn element(&mut self, item: &Item) -> Symbol {
        let symbols = self.symbols(std::slice::from_ref(item));
        if let [only] = symbols[..] { only } else { self.choice(vec![symbols]) }
    }

    /// The helper for `key`. `define` runs the first time only.
    fn helper(&mut self, key: Helper, define: impl FnOnce(&mut Self, Nonterminal)) -> Symbol {
        if let Some(&helper) = self.known.helpers.get(&key) {
            return Symbol::Nonterminal(helper);
        }
        let helper = self.grammar.helper_of(self.rule);
        self.known.helpers.insert(key, helper);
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
