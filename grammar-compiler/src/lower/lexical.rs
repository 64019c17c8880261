//! `token` and `skip` rules, which become one terminal each, and the automata that they share with
//! differences.

use super::Lowering;
use crate::check::{lexer_help, reads};
use crate::lexer::regular::{self, Fault};
use crate::plain::{Grammar, Nonterminal, Regular, Symbol, Terminal};
use crate::syntax::{Form, Item, Mode, Place, Placed, RuleId};
use std::mem::{replace, take};

/// What an automaton is built for, in the words of messages.
pub(super) struct Purpose {
    pub place: Place,
    /// As in "this difference".
    pub subject: String,
    /// As in "a side of `-`".
    pub part: &'static str,
}

impl Lowering<'_> {
    /// The symbol for one token of `rule`.
    pub(super) fn token(&mut self, rule: RuleId) -> Symbol {
        if let Some(&symbol) = self.tokens.get(&rule) {
            return symbol;
        }
        let written = &self.checked.rules[rule.index()];
        if self.has_no_token_rules() {
            let name =
                Item { form: Form::Token(written.name.text.clone()), place: written.name.place };
            return self.named_token(&name).unwrap_or_else(|| self.choice(Vec::new()));
        }
        let symbol = match self.lexical_terminal(rule, false) {
            Some(terminal) => self.terminal(terminal),
            None => self.choice(Vec::new()),
        };
        self.tokens.insert(rule, symbol);
        symbol
    }

    /// `None` if it matches nothing, or has a mistake.
    pub(super) fn lexical_terminal(&mut self, rule: RuleId, is_skip: bool) -> Option<Terminal> {
        let Placed { text: name, place } = self.checked.rules[rule.index()].name.clone();
        if let Some(nest @ Item { form: Form::Nested(..), .. }) =
            self.checked.rules[rule.index()].only_item()
        {
            return self.nested(nest);
        }
        let part = if is_skip { "a `skip` rule" } else { "a `token` rule" };
        let purpose = Purpose { place, subject: format!("rule `{name}`"), part };
        let language =
            self.regular(&purpose, |this| vec![Symbol::Nonterminal(this.symbol_of(rule))]);
        let is_needless = is_skip && language.is_all_white_space();
        let (message, help) = if language.states.is_empty() {
            return None;
        } else if language.can_be_empty() {
            (
                format!("rule `{name}` matches the empty string, and a token cannot be empty"),
                "use `+` in place of `*`, or name a rule that subtracts the empty string, `… - ()`",
            )
        } else if self.grammar.mode == Mode::Tokens
            && language.begins_with_white_space()
            && !is_needless
        {
            (
                format!(
                    "rule `{name}` can never match, because white space before a token is skipped"
                ),
                "add `input contextual;`, which skips only what `skip` names",
            )
        } else {
            if !is_skip && language.first_characters().names_line_end() {
                self.doubt_line_end(place);
            }
            return Some(Terminal::Rule { name, language });
        };
        self.diagnostics.error(place, message).help(help);
        None
    }

    /// `None` after a mistake.
    pub(super) fn nested(&mut self, item: &Item) -> Option<Terminal> {
        let (Form::Nested(opener, closer), Some(mode)) = (&item.form, self.checked.mode) else {
            return None;
        };
        let (message, help) = match mode {
            Mode::Tokens | Mode::Contextual if self.is_inside_token() => (
                "`nested` is a whole token, so it cannot be a part of one".to_owned(),
                "give it a rule of its own",
            ),
            Mode::Tokens if opener.starts_with(char::is_whitespace) => (
                "this can never match, because white space before a token is skipped".to_owned(),
                "add `input contextual;`, which skips only what `skip` names",
            ),
            Mode::Tokens | Mode::Contextual => {
                self.nests.push(item.clone());
                return Some(Terminal::Nested { opener: opener.clone(), closer: closer.clone() });
            }
            _ => (
                format!(
                    "`nested` is only for tokens, and this grammar reads {}",
                    reads(mode, self.checked.given_lexer)
                ),
                lexer_help(
                    self.checked.given_lexer,
                    "add `input tokens;` or `input contextual;`, or write it as a rule that recurs",
                ),
            ),
        };
        self.diagnostics.error(item.place, message).help(help);
        None
    }

    /// What the first of some symbols matches and no other does. `sides` lowers them, by character
    /// and into a grammar of their own. After a mistake, the language is empty.
    pub(super) fn regular(
        &mut self,
        purpose: &Purpose,
        sides: impl FnOnce(&mut Self) -> Vec<Symbol>,
    ) -> Regular {
        let mode = if self.grammar.mode == Mode::Bytes { Mode::Bytes } else { Mode::Chars };
        let mut inner = Grammar::new(mode);
        let root = inner.fresh(self.grammar.name(self.rule));
        let outer = (
            replace(&mut self.grammar, inner),
            replace(&mut self.rule, root),
            take(&mut self.known),
        );
        let sides = sides(self);
        while let Some(rule) = self.known.unlowered.pop() {
            self.lower_rule(rule);
        }
        let language = regular::build(&self.grammar, &sides, &mut self.pattern_budget);
        let language = language.map_err(|fault| self.report(fault, purpose)).unwrap_or_default();
        (self.grammar, self.rule, self.known) = outer;
        language
    }

    fn report(&mut self, fault: Fault, Purpose { place, subject, part }: &Purpose) {
        match fault {
            Fault::NotRegular(group) => {
                let is_member = |(_, symbol): &(&RuleId, &Nonterminal)| group.contains(symbol);
                let rule = self.known.symbols.iter().filter(is_member).map(|(rule, _)| rule).min();
                let name = &self.checked.rules[rule.expect("only rules can nest").index()].name;
                let message = format!("{part} must be regular, but rule `{}` nests", name.text);
                let error = self.diagnostics.error(*place, message);
                error.also = Some((name.place, "it is defined here")).filter(|it| it.0 != *place);
                error.help(
                    "a regular rule uses itself only at its start, or only at its end; \
                    try `*`, `+` or `%` in place of recursion",
                );
                if self.checked.mode.is_some_and(Mode::is_lexed) {
                    error
                        .help(r#"for a comment or a token that nests, write `nested("/*", "*/")`"#);
                }
            }
            Fault::TooLarge if replace(&mut self.is_too_large, true) => {}
            Fault::TooLarge => {
                self.diagnostics.error(*place, format!("{subject} is too large to build")).help(
                    "its automaton has too many states; \
                    look for a large bound after a repetition, as in `.* 'a' .{30}`",
                );
            }
        }
    }
}
