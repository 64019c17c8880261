//! The Rust in an invocation. syn decides where each piece ends, and it goes back to rustc as it
//! was written.

use super::tokens::{Token, Tokens};
use crate::limits::Limit;
use crate::read::{Parsed, fail};
use crate::syntax::{Place, Placed};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};

/// Reads the type that stands before a rule's arrow. `None` if no arrow lies ahead, and then it
/// does not move.
///
/// A function's type has arrows of its own, so this is the longest type that an arrow follows.
pub fn type_before_arrow(tokens: &mut Tokens<'_>) -> Option<Parsed<Placed>> {
    let (start, arrows) = (tokens.at, arrows_ahead(*tokens));
    let mut outcomes =
        arrows.iter().map(|&end| (end, parse::<syn::Type>(Tokens { end, ..*tokens })));
    let first = outcomes.next()?;
    let (end, outcome) = outcomes.rfind(|(_, outcome)| outcome.is_ok()).unwrap_or(first);
    tokens.at = end;
    Some(outcome.map(|_| tokens.placed_since(start)))
}

/// Where each arrow is, up to the end of the alternative. A type has fewer than its limit on nesting.
fn arrows_ahead(mut tokens: Tokens<'_>) -> Vec<usize> {
    let mut arrows = Vec::new();
    while !(tokens.is_empty() || tokens.sees(";") || tokens.sees("|") || tokens.sees("=>")) {
        if (tokens.sees("->") || tokens.sees("::=")) && arrows.len() < Limit::Nesting.value() {
            arrows.push(tokens.at);
        }
        tokens.skip();
    }
    arrows
}

/// Reads a path with no generics, or does not move.
pub fn path(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let (start, mut ahead) = (tokens.at, *tokens);
    while matches!(ahead.peek(), Some(Token::Word(_) | Token::Mark(':', _))) {
        ahead.skip();
    }
    let count_rest = |input: ParseStream<'_>| {
        syn::Path::parse_mod_style(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let rest = count_rest.parse2(Tokens { end: ahead.at, ..*tokens }.stream()).ok()?;
    tokens.at = ahead.at - rest;
    Some(tokens.placed_since(start))
}

/// Parses all of `tokens` as a `T`.
fn parse<T: syn::parse::Parse>(tokens: Tokens<'_>) -> Parsed<T> {
    let place = Place::Tokens(tokens.at, tokens.end.saturating_sub(1).max(tokens.at));
    if nesting(tokens) > Limit::Nesting.value() {
        let (message, _) = Limit::Nesting.message();
        return fail(place, message, "give a part of it a name with `type`");
    }
    syn::parse2(tokens.stream()).or_else(|error| {
        let help = "a typed rule looks like `Name: Vec<i64> -> …;`";
        fail(place, format!("this is not a Rust type: {error}"), help)
    })
}

/// A bound on how deep syn recurses in `tokens`. Any token but a part of a path may begin a level,
/// which lasts until a comma or a semicolon, or until its brackets close.
fn nesting(tokens: Tokens<'_>) -> usize {
    let (mut depth, mut deepest, mut open) = (0, 0, Vec::new());
    let all = &tokens.all[tokens.at..tokens.end];
    for (at, token) in all.iter().enumerate() {
        let follows =
            |mark: char| at > 0 && matches!(all[at - 1], Token::Mark(it, _) if it == mark);
        match token {
            Token::Open(..) | Token::Mark('<', _) => {
                depth += 1;
                open.push(depth);
            }
            Token::Close | Token::Mark('>', _) if !follows('-') => {
                depth = open.pop().unwrap_or(depth)
            }
            Token::Mark(',' | ';', _) => depth = open.last().copied().unwrap_or(depth),
            Token::Word(_) if follows(':') => {}
            Token::Mark(':', _) => {}
            _ => depth += 1,
        }
        deepest = deepest.max(depth);
    }
    deepest
}
