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

/// Reads a pattern and its `:`, or does not move.
///
/// In `Name (a, b):x`, the word is an item if it `is_rule`, unless that is also the item's own name.
pub fn label(tokens: &mut Tokens<'_>, is_rule: impl Fn(&str) -> bool) -> Option<Placed> {
    let (start, mut ahead) = (tokens.at, *tokens);
    while ahead.eat("&") {}
    let sees_keyword = |mut it: Tokens<'_>| {
        it.word().is_some_and(|word| matches!(&*word.text, "mut" | "ref") && !is_rule(&word.text))
            && !it.sees(":")
    };
    while sees_keyword(ahead) {
        ahead.skip();
    }
    let mut name = ahead.word();
    while name.is_some() && ahead.eat("::") {
        name = ahead.word();
    }
    let is_one_word = ahead.at == start + 1;
    let bracket = ['(', '[', '{'].into_iter().find(|&it| ahead.group(it).is_some());
    let pattern = Tokens { end: ahead.at, ..*tokens };
    if ahead.sees("::") || ahead.sees(":=") || !ahead.eat(":") {
        return None;
    }
    let is_item = is_one_word
        && bracket.is_some_and(|it| it != '{')
        && name.is_some_and(|name| {
            is_rule(&name.text) && { ahead }.word().is_none_or(|it| it.text != name.text)
        });
    // A keyword is a label too, and rustc says what is wrong with that.
    if is_item || !(is_one_word && bracket.is_none() || rust::is_pattern(pattern)) {
        return None;
    }
    *tokens = ahead;
    Some(Tokens { at: pattern.end, ..pattern }.placed_since(start))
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
