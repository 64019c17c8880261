//! Terminals where the lexer is given: that of an ANTLR grammar, or the user's own. A string or a name
//! then only says which of that lexer's tokens is meant.

use super::{Helper, Lowering};
use crate::check::{lexer_help, reads};
use crate::diagnostic::nearest;
use crate::plain::{Symbol, Terminal, TerminalId};
use crate::syntax::{Arm, Check, Command, Form, Item, LexerAlternative, Mode, Place, spelt};
use std::collections::HashSet;
use std::sync::Arc;

fn terminal_of(form: &Form) -> Option<Terminal> {
    let text = |text: String| Terminal::Text { text, ignores_case: false };
    match form {
        Form::Token(name) => Some(Terminal::Token(name.clone())),
        Form::Text { text: written, .. } => Some(text(written.clone())),
        Form::Values(_, values) => {
            values.iter().map(|&it| char::from_u32(it)).collect::<Option<_>>().map(text)
        }
        Form::Class { ranges, is_negated: false, .. } => match ranges[..] {
            [(low, high)] if low == high => Some(text(char::from_u32(low)?.into())),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Lowering<'a> {
    fn arms(&self) -> &'a [Arm] {
        self.checked.outline.generation.lexer.as_ref().map_or(&[], |it| &it.arms)
    }

    /// `None` for the empty string.
    pub(super) fn named_token(&mut self, item: &Item) -> Option<Symbol> {
        let mode = self.grammar.mode;
        let Some(terminal) = terminal_of(&item.form) else {
            let message = format!(
                "this is a pattern for our lexer, but the grammar reads {}",
                reads(mode, self.checked.given_lexer)
            );
            self.diagnostics
                .error(item.place, message)
                .help(lexer_help(self.checked.given_lexer, ""));
            return Some(self.choice(Vec::new()));
        };
        let found = match &terminal {
            Terminal::Text { text, .. } if text.is_empty() => return None,
            _ if self.has_no_token_rules() => self.arm_for(&terminal, item),
            // ANTLR only warns of a token that its lexer never gives.
            _ if self.lexed.contains(&terminal) || item.place.file().is_some() => {
                Some(terminal.clone()).filter(|it| self.lexed.contains(it))
            }
            _ => {
                let message = "no token of the ANTLR grammar is spelt just so";
                self.diagnostics
                    .error(item.place, message)
                    .help("write a token's name, or add a lexer rule for this");
                None
            }
        };
        Some(match found {
            Some(terminal) => self.terminal(terminal),
            None => self.helper(Helper::Ungiven(terminal), |_, _| {}),
        })
    }

    fn arm_for(&mut self, terminal: &Terminal, item: &Item) -> Option<Terminal> {
        let ignores_case = |form: &Form| matches!(form, Form::Text { ignores_case: true, .. });
        let is_alike = |arm: &&Arm| match (terminal, &arm.token.form) {
            (Terminal::Text { text, .. }, form @ Form::Text { text: its, .. }) => {
                text.eq_ignore_ascii_case(its) && (ignores_case(form) || ignores_case(&item.form))
            }
            _ => false,
        };
        let is_exact = |arm: &&Arm| terminal_of(&arm.token.form).as_ref() == Some(terminal);
        let arm = self.arms().iter().find(is_exact).or_else(|| self.arms().iter().find(is_alike));
        if arm.is_none() && !self.checked.allowed.contains(&Check::Undefined) {
            let spell = |terminal: &Terminal| match terminal {
                Terminal::Text { text, .. } => format!("{text:?}"),
                Terminal::Token(name) => spelt(name),
                _ => String::new(),
            };
            let (own, others) =
                (spell(terminal), self.arms().iter().filter_map(|it| terminal_of(&it.token.form)));
            let others: Vec<String> = others.map(|it| spell(&it)).collect();
            if item.place.file().is_some() {
                self.missing_arms.push((item.place, own));
                return None;
            }
            let error =
                self.diagnostics.error(item.place, format!("no arm of the `lexer` gives `{own}`"));
            match nearest(&own, others.iter().map(String::as_str)).filter(|_| own.len() > 5) {
                Some(meant) => error.help(format!("did you mean `{meant}`?")),
                None => error.help(format!("add one: `{own} => Token::…,`")),
            };
        }
        terminal_of(&arm?.token.form)
    }

    /// A file may use hundreds of tokens, so those that it lacks are one error.
    pub(super) fn report_missing_arms(&mut self) {
        let Some(&(place, _)) = self.missing_arms.first() else { return };
        let mut seen = HashSet::new();
        let names =
            self.missing_arms.iter().map(|(_, name)| name).filter(|&name| seen.insert(name));
        let arms: String = names.map(|name| format!("\n  {name} => Token::…,")).collect();
        let message = "the file uses tokens that no arm of the `lexer` gives";
        self.diagnostics.error(place, message).help(format!("add these:{arms}"));
    }

    fn id(&mut self, terminal: Terminal) -> TerminalId {
        self.terminal(terminal).terminals(&[])[0]
    }

    pub(super) fn add_arms(&mut self) {
        let (checked, arms) = (self.checked, self.arms());
        let skipped = || checked.lexical.skips.iter().map(|rule| &checked.rules[rule.index()].name);
        let gives =
            |arm: &Arm, name: &str| matches!(&arm.token.form, Form::Token(its) if its == name);
        for arm in arms {
            let is_skipped = skipped().any(|name| gives(arm, &name.text));
            let terminal = if is_skipped { None } else { terminal_of(&arm.token.form) };
            let id = terminal.map(|it| self.id(it));
            self.grammar.arms.push(id);
        }
        if !self.has_no_token_rules() {
            return;
        }
        // A file's own `skip` is replaced by the lexer, as its tokens are.
        let is_stray = |name: &&crate::syntax::Placed| {
            name.place.file().is_none() && !arms.iter().any(|it| gives(it, &name.text))
        };
        for name in skipped().filter(is_stray) {
            let message =
                format!("rule `{}` is skipped, but only a token of the `lexer` can be", name.text);
            self.diagnostics
                .error(name.place, message)
                .help(lexer_help(self.checked.given_lexer, ""));
        }
    }

    pub(super) fn prepare_lexicon(&mut self) {
        let rules =
            self.checked.lexicon.iter().flat_map(|it| &it.rules).filter(|it| it.mode.is_some());
        let tokens = rules.flat_map(|it| &it.alternatives).filter_map(|it| it.token.as_ref());
        // Code can give any token.
        let coded = self.checked.lexicon.iter().filter(|_| self.grammar.mode == Mode::Coded);
        let tokens = tokens.chain(coded.flat_map(|it| &it.tokens).map(|(_, item)| item));
        self.lexed = tokens.filter_map(|it| terminal_of(&it.form)).collect();
        if self.checked.given_lexer.is_some()
            && !self.has_no_token_rules()
            && self.checked.lexicon.is_none()
        {
            let place = self.checked.rules.first().map_or(Place::Everywhere, |it| it.name.place);
            self.diagnostics
                .error(place, "this parser grammar has no vocabulary, so nothing says what its tokens are")
                .help("name its lexer grammar, `options { tokenVocab = MyLexer; }`, or give a `lexer` in Rust");
        }
    }

    /// Last, so that errors list tokens in the order in which the parser's rules name them.
    pub(super) fn finish_lexicon(&mut self) {
        let Some(lexicon) = &self.checked.lexicon else { return };
        if self.grammar.mode == Mode::Coded {
            let terminals = lexicon.tokens.iter().map(|(_, item)| terminal_of(&item.form));
            self.grammar.arms = terminals.map(|it| Some(self.id(it?))).collect();
            self.grammar.lexicon = Some((Arc::new(lexicon.clone()), Vec::new()));
            return;
        }
        self.id(Terminal::Commands(vec![Command::Recur], None));
        let mut kind =
            |alternative @ LexerAlternative { token, commands, .. }: &LexerAlternative| {
                let hidden = alternative.token_type().filter(|_| commands.contains(&Command::Skip));
                let own =
                    (!commands.is_empty()).then(|| Terminal::Commands(commands.clone(), hidden));
                let all =
                    token.as_ref().and_then(|it| terminal_of(&it.form)).into_iter().chain(own);
                all.map(|terminal| self.id(terminal)).collect()
            };
        let kinds = lexicon
            .rules
            .iter()
            .map(|rule| rule.alternatives.iter().map(&mut kind).collect())
            .collect();
        self.grammar.lexicon = Some((Arc::new(lexicon.clone()), kinds));
    }
}
