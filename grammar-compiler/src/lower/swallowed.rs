//! Finds the tokens whose text a `skip` or a `nested` would take.

use super::Lowering;
use crate::analysis::labels::first_terminals;
use crate::diagnostic::Diagnostic;
use crate::lexer::swallowed;
use crate::plain::{Nonterminal, Symbol, Terminal, TerminalId};
use crate::syntax::{Form, Mode, spelt};
use std::collections::BTreeSet;

impl Lowering<'_> {
    /// Unless the lexer is contextual, an opener always opens its first nest.
    pub(super) fn report_shared_openers(&mut self) {
        if self.grammar.mode != Mode::Tokens {
            return;
        }
        for nest in &self.nests {
            let Form::Nested(opener, _) = &nest.form else { continue };
            let is_string =
                |it: &Terminal| matches!(it, Terminal::Text { text, .. } if text == opener);
            let is_other = |form: &Form| matches!(form, Form::Nested(its, _) if its == opener && *form != nest.form);
            if self.grammar.terminals.iter().any(is_string)
                || self.nests.iter().any(|it| is_other(&it.form))
            {
                let message = format!(
                    "{opener:?} always opens this, so the other token that is spelt so can never match"
                );
                self.diagnostics
                    .error(nest.place, message)
                    .help("add `input contextual;`, which takes the one that can come next");
            }
        }
    }

    pub(super) fn doubt_swallowed_tokens(&mut self) {
        if self.grammar.mode != Mode::Contextual || self.diagnostics.has_errors() {
            return;
        }
        let (grammar, budget, mut safe) =
            (&self.grammar, &mut self.pattern_budget, BTreeSet::new());
        for symbol in (0..grammar.nonterminal_count() as u32).map(Nonterminal) {
            if grammar.is_verbatim(symbol) {
                safe.extend(first_terminals(grammar, symbol, budget).unwrap_or_default());
            }
        }
        // A grammar that is too large for this is reported when its lexer is built.
        for (token, example) in swallowed::find(grammar, &safe, budget).unwrap_or_default() {
            let (name, place) = self
                .owner(token)
                .map_or(("Text".into(), self.checked.place()), |it| (spelt(&it.text), it.place));
            let shown = self.grammar.shown_text(token, &|_| None);
            self.diagnostics.doubt(Diagnostic::doubt(
                place,
                format!("where `{shown}` would match {example:?}, a `skip` can match more, and then takes that text"),
                format!("if nothing is to be skipped there, add `verbatim {name};`, for a rule that begins with this token"),
            ));
        }
    }

    /// The name of the first rule that has `token`.
    fn owner(&self, token: TerminalId) -> Option<&crate::syntax::Placed> {
        let production = self
            .grammar
            .productions
            .iter()
            .find(|it| it.children.contains(&Symbol::Terminal(token)))?;
        let symbol = self.grammar.origin(production.parent);
        let (rule, _) = self.known.symbols.iter().find(|it| *it.1 == symbol)?;
        Some(&self.checked.rules[rule.index()].name)
    }
}
