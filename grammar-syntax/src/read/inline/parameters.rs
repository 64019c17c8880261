//! `Name<A, B> -> …;`, and its uses.

use super::tokens::{Token, Tokens};
use super::{Reader, typed};
use crate::read::{Parsed, deeper, fail};
use crate::syntax::{Form, Item, Placed, Sequence};

/// Reads `<A, B>` if the rest of a rule's head comes after it, or does not move.
pub fn declared(tokens: &mut Tokens<'_>) -> Vec<Placed> {
    let (mut ahead, mut names) = (*tokens, Vec::new());
    if ahead.eat("<") {
        while let Some(name) = ahead.word() {
            names.push(name);
            if !ahead.eat(",") {
                break;
            }
        }
    }
    let mut rest = ahead;
    let is_head = rest.eat(">") && {
        typed::annotation(&mut rest);
        rest.sees("->") || rest.sees("::=")
    };
    if names.is_empty() || !is_head {
        return Vec::new();
    }
    ahead.skip();
    *tokens = ahead;
    names
}

impl Reader<'_> {
    /// Whether a rule's name and its arguments come next.
    pub(super) fn sees_call(&self, mut tokens: Tokens<'_>) -> bool {
        let name = tokens.word();
        // Without parameters, `Name <x>` is two names.
        let is_name = { tokens }.name().is_some();
        let closes_grammar =
            matches!(tokens.all.get(tokens.at + 1), Some(Token::Mark('-', _)) | None);
        tokens.sees("<")
            && name
                .is_some_and(|it| self.templates.contains(&it.text) || !is_name && !closes_grammar)
    }

    pub(super) fn call(&mut self, tokens: &mut Tokens<'_>, depth: usize) -> Parsed<(Form, usize)> {
        let (name, opening) = (tokens.word().map(|it| it.text).unwrap_or_default(), tokens.here());
        tokens.skip();
        let (mut arguments, mut height) = (Vec::new(), 0);
        while !tokens.eat(">") {
            let (start, mut items) = (tokens.at, Vec::new());
            while !tokens.sees(",") && !tokens.sees(">") {
                if tokens.is_empty()
                    || tokens.sees(";")
                    || tokens.sees("=>")
                    || tokens.sees("|")
                    || tokens.sees(":")
                {
                    let help = "end the arguments with `>`; one with `|`, a label or an action needs round brackets";
                    return fail(opening, "this `<` is never closed", help);
                }
                let (item, levels) = self.combination(tokens, deeper(depth, opening)?)?;
                items.push(item);
                height = height.max(levels);
            }
            let place = tokens.since(start);
            arguments.push(match items.len() {
                0 => {
                    return fail(
                        tokens.here(),
                        "this argument is missing",
                        "write `()` for the empty string",
                    );
                }
                1 => items.remove(0),
                _ => Item { form: Form::Group(vec![Sequence { items, place }]), place },
            });
            tokens.eat(",");
        }
        Ok((Form::Call(name, arguments), deeper(height, opening)?))
    }
}
