//! Types, labels and actions.

use super::rust;
use super::tokens::{Token, Tokens};
use crate::read::{Parsed, fail};
use crate::syntax::{Action, Form, Item, Placed};

/// Reads `: Type` if a rule's arrow comes after it, or does not move.
pub fn annotation(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let mut ahead = *tokens;
    let ty = attempted_annotation(&mut ahead)?.ok()?;
    *tokens = ahead;
    Some(ty)
}

/// The same, but it also reads what is not a type. With a literal in it, that is more likely a rule
/// with a `:` for its arrow.
pub fn attempted_annotation(tokens: &mut Tokens<'_>) -> Option<Parsed<Placed>> {
    let mut ahead = *tokens;
    if ahead.sees("::=") || !ahead.eat(":") {
        return None;
    }
    let ty = rust::type_before_arrow(&mut ahead)?;
    let has_literal =
        tokens.all[tokens.at..ahead.at].iter().any(|it| matches!(it, Token::Literal(..)));
    if ty.is_err() && has_literal {
        return None;
    }
    *tokens = ahead;
    Some(ty)
}

/// Reads `name:`, or does not move.
pub fn label(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let mut ahead = *tokens;
    let name = ahead.word()?;
    (!ahead.sees("::") && !ahead.sees(":=") && ahead.eat(":"))
        .then(|| *tokens = ahead)
        .map(|()| name)
}

/// Whether `=> {` or `=>?` comes next.
pub fn sees_action(mut tokens: Tokens<'_>) -> bool {
    tokens.eat("=>") && (tokens.sees("?") || tokens.group('{').is_some())
}

/// Reads the action after a `=>` that has just been read, and all that is left of its alternative.
pub fn action(
    tokens: &mut Tokens<'_>,
    ends_alternative: impl Fn(Tokens<'_>) -> bool,
) -> Parsed<Item> {
    let arrow = tokens.at - 2;
    let is_fallible = tokens.eat("?");
    let (start, has_body) = (tokens.at, tokens.group('{').is_some());
    let (body, place, after) = (tokens.since(start), tokens.since(arrow), tokens.at);
    while !ends_alternative(*tokens) {
        tokens.skip();
    }
    if !has_body {
        fail(place, "an action is a block", "put it in braces: `=> { … }`")
    } else if tokens.at > after {
        let help = "put `|` or `;` after it, or put it in a group with the items that it is for";
        fail(tokens.since(after), "an action must come last in its alternative", help)
    } else {
        Ok(Item { form: Form::Action(Action { body, is_fallible }), place })
    }
}
