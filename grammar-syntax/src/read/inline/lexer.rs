//! `lexer path { "if" => Token::If, Name => Token::Name(_), … }`.

use super::attributes::Attributes;
use super::directives::expected;
use super::tokens::Tokens;
use super::{Reader, rust, terminals};
use crate::read::{Parsed, fail};
use crate::syntax::{Arm, Definition, Form, GivenLexer, Item, Mode, OwnLexer};

const EXAMPLE: &str = r#"lexer lex { "if" => Token::If, Name => Token::Name(_) }"#;

const LEXER: GivenLexer = GivenLexer {
    mode: Mode::Own,
    reads: "the tokens of its own `lexer`",
    help: "do this in the lexer, and give its token a name with an arm",
    replaces_token_rules: true,
};

/// The names that the arms of a `lexer` at `tokens` give.
pub fn names(mut tokens: Tokens<'_>) -> Vec<String> {
    let (mut names, is_lexer) = (Vec::new(), tokens.word().is_some_and(|it| it.text == "lexer"));
    let Some(mut inside) =
        is_lexer.then(|| rust::path(&mut tokens).and_then(|_| tokens.group('{'))).flatten()
    else {
        return names;
    };
    while !inside.is_empty() {
        match inside.name() {
            Some(name) => names.extend(inside.sees("=>").then_some(name.text)),
            None => inside.skip(),
        }
    }
    names
}

impl Reader<'_> {
    pub(super) fn lexer(&mut self, tokens: &mut Tokens<'_>) -> Parsed<()> {
        let Some(path) = rust::path(tokens) else {
            return expected(tokens, "the path of a function", EXAMPLE);
        };
        let Some(inside) = tokens.group('{') else {
            return expected(tokens, "arms in braces", EXAMPLE);
        };
        let arms = self.arms(inside, Self::arm);
        self.document.given_lexer = Some(&LEXER);
        if self.document.generation.lexer.replace(OwnLexer { path: path.place, arms }).is_some() {
            self.diagnostics
                .error(path.place, "this grammar already has a `lexer`")
                .help("put all the arms in one");
        }
        Ok(())
    }

    fn arm(&mut self, tokens: &mut Tokens<'_>) -> Parsed<Arm> {
        let (Attributes { docs, label }, start) = (self.attributes(tokens), tokens.at);
        let form = if let Some(name) = tokens.name() {
            let form = Form::Token(name.text.clone());
            match self.token_rules.iter_mut().find(|it| it.name.text == name.text) {
                Some(earlier) => earlier.label = earlier.label.take().or(label),
                None => self.token_rules.push(Definition {
                    docs,
                    label,
                    ..Definition::of_token(name, form.clone())
                }),
            }
            form
        } else if let Some(label) = label {
            return fail(
                label.place,
                "a string is shown as it is spelt",
                "give this arm a name, or remove this",
            );
        } else {
            match terminals::literal(tokens) {
                Ok(text @ Form::Text { .. }) if text != Form::text("") => text,
                _ => {
                    return expected(
                        &Tokens { at: start, ..*tokens },
                        "a string or a name",
                        EXAMPLE,
                    );
                }
            }
        };
        let token = Item { form, place: tokens.since(start) };
        if !tokens.eat("=>") {
            return expected(tokens, "`=>` and then a Rust pattern", EXAMPLE);
        }
        Ok(Arm { token, pattern: rust::arm_pattern(tokens)? })
    }

    /// Adds the rules of the arms that have names. They come last, so that none is the start.
    pub(super) fn add_token_rules(&mut self) {
        for token in std::mem::take(&mut self.token_rules) {
            let Some(rule) =
                self.document.definitions.iter().find(|it| it.name.text == token.name.text)
            else {
                self.document.definitions.push(token);
                continue;
            };
            let message = format!(
                "`{}` is a token of the `lexer`, so it cannot be a rule too",
                rule.name.text
            );
            let error = self.diagnostics.error(rule.name.place, message).help("rename one of them");
            error.also = Some((token.name.place, "its arm is here"));
        }
    }
}
