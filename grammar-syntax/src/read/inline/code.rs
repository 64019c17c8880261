//! `code State { IsStrict => State::is_strict, "n > 0" => true, … }`.

use super::directives::expected;
use super::tokens::Tokens;
use super::{Reader, rust};
use crate::read::{Parsed, fail};
use crate::syntax::{CodeArm, CodeDirective, Meaning};

const EXAMPLE: &str = r#"code State { IsStrict => State::is_strict, "version > 7" => true }"#;

/// Whether `tokens` look like what follows `code`, which a rule's bound in braces does not.
pub fn fits(mut tokens: Tokens<'_>) -> bool {
    rust::path(&mut tokens);
    tokens.group('{').is_some_and(|mut it| it.string().or_else(|| it.word()).is_some())
}

impl Reader<'_> {
    pub(super) fn code(&mut self, tokens: &mut Tokens<'_>) -> Parsed<()> {
        let place = tokens.previous();
        let state = rust::path(tokens).map(|it| it.place);
        let Some(inside) = tokens.group('{') else {
            return expected(tokens, "the name of a type, or arms in braces", EXAMPLE);
        };
        let arms = self.arms(inside, |_, tokens| arm(tokens));
        match self.document.code_directive.replace(CodeDirective { place, state, arms }) {
            Some(_) => fail(place, "this grammar has `code` twice", "put all the arms in one"),
            None => Ok(()),
        }
    }
}

fn arm(tokens: &mut Tokens<'_>) -> Parsed<CodeArm> {
    let text = tokens.string();
    let is_text = text.is_some();
    let Some(name) = text.or_else(|| tokens.word()) else {
        return expected(tokens, "a function's name, or code in quotes", EXAMPLE);
    };
    if !tokens.eat("=>") {
        return expected(tokens, "`=>` and then a function, `true`, `false` or `()`", EXAMPLE);
    }
    let start = *tokens;
    let body = rust::arm_body(tokens)?;
    Ok(CodeArm { name, is_text, meaning: meaning(Tokens { end: tokens.at, ..start }), body })
}

fn meaning(mut body: Tokens<'_>) -> Meaning {
    let meaning = match body.word() {
        Some(word) => word.text.parse().ok().map(Meaning::Constant),
        None => body.group('(').filter(Tokens::is_empty).map(|_| Meaning::Nothing),
    };
    meaning.filter(|_| body.is_empty()).unwrap_or(Meaning::Rust)
}
