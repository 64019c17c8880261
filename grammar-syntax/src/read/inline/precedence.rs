//! `precedence Expr { left "+" "-"; … }`.

use super::Reader;
use super::directives::{choice, expected};
use super::tokens::Tokens;
use crate::read::{Parsed, fail};
use crate::syntax::{Fixity, Level, Precedence};

const FIXITIES: [(&str, Fixity); 5] = [
    ("left", Fixity::Left),
    ("right", Fixity::Right),
    ("none", Fixity::None),
    ("prefix", Fixity::Prefix),
    ("postfix", Fixity::Postfix),
];

const EXAMPLE: &str = r#"precedence Expr { left "+" "-"; left "*"; }"#;

impl Reader<'_> {
    pub(super) fn precedence(&mut self, tokens: &mut Tokens<'_>) -> Parsed<()> {
        let Some(rule) = self.name(tokens).or_else(|| tokens.string()) else {
            return expected(tokens, "a rule's name", EXAMPLE);
        };
        let Some(mut inside) = tokens.group('{') else {
            return expected(tokens, "levels in braces", EXAMPLE);
        };
        let mut levels = Vec::new();
        while !inside.is_empty() {
            match self.level(&mut inside) {
                Ok(level) => levels.push(level),
                // The braces show where to go on, with no need to look for a `;`.
                Err(mistake) => {
                    self.diagnostics.push(*mistake);
                    return Ok(());
                }
            }
        }
        self.document.precedences.push(Precedence { rule, levels });
        Ok(())
    }

    fn level(&mut self, tokens: &mut Tokens<'_>) -> Parsed<Level> {
        let (keyword, fixity) = (tokens.here(), choice(tokens, &FIXITIES)?);
        let mut operators = Vec::new();
        while !tokens.is_empty() && !tokens.eat(";") {
            let is_next_level = { *tokens }.word().is_some_and(|word| {
                FIXITIES.iter().any(|it| it.0 == word.text) && !self.defined.contains(&word.text)
            });
            if is_next_level {
                let message = "missing `;` at the end of this level";
                return fail(tokens.previous(), message, "add `;` after this");
            }
            operators.push(self.combination(tokens, 0)?.0);
            // Other directives have commas.
            tokens.eat(",");
        }
        if operators.is_empty() {
            let help = "name its operators, or write `()` for two operands side by side";
            return fail(keyword, "this level has no operators", help);
        }
        Ok(Level { fixity, operators })
    }
}
