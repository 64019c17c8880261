//! The Rust in an invocation. syn decides where each piece ends, and it goes back to rustc as it
//! was written.

use super::tokens::{Token, Tokens};
use crate::limits::Limit;
use crate::read::{Parsed, fail};
use crate::syntax::{Place, Placed};
use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};

/// A kind of Rust: what messages call it, and their help.
pub struct Expectation(&'static str, &'static str);

const TYPE: Expectation =
    Expectation("a Rust type", "a typed rule looks like `Name: Vec<i64> -> …;`");
const ERROR: Expectation = Expectation("a Rust type", "for example, `error MyError;`");
const LIMITS: Expectation =
    Expectation("a Rust expression", "for example, `limits Limits::new().with_depth(200);`");
const CONTEXT: Expectation = Expectation(
    "a list of parameters",
    "write them as a function does: `context<'a>(arena: &'a Bump, names: &mut Interner);`",
);
const BODY: Expectation = Expectation(
    "a Rust expression",
    "an arm has a function, a closure, `true`, `false` or `()`, and then a comma",
);
const PATTERN: Expectation =
    Expectation("a Rust pattern", "an arm looks like `Name => Token::Name(_),`");

/// Reads the type that stands before a rule's arrow. `None` if no arrow lies ahead, and then it
/// does not move.
///
/// A function's type has arrows of its own, so this is the longest type that an arrow follows.
pub fn type_before_arrow(tokens: &mut Tokens<'_>) -> Option<Parsed<Placed>> {
    let (start, arrows) = (tokens.at, arrows_ahead(*tokens));
    let mut outcomes =
        arrows.iter().map(|&end| (end, parse(Tokens { end, ..*tokens }, &TYPE, syn::Type::parse)));
    let first = outcomes.next()?;
    let (end, outcome) = outcomes.rfind(|(_, outcome)| outcome.is_ok()).unwrap_or(first);
    tokens.at = end;
    Some(outcome.map(|_| tokens.placed_since(start)))
}

/// Where each arrow is, up to the end of the alternative. A type has fewer than its limit on nesting.
fn arrows_ahead(mut tokens: Tokens<'_>) -> Vec<usize> {
    let (start, mut arrows, mut equals) = (tokens.at, Vec::new(), None);
    while !(tokens.is_empty() || tokens.sees(";") || tokens.sees("|") || tokens.sees("=>")) {
        if (tokens.sees("->") || tokens.sees("::=")) && arrows.len() < Limit::Nesting.value() {
            arrows.push(tokens.at);
        }
        equals = equals.or(tokens.sees("=").then_some(tokens.at));
        tokens.skip();
    }
    // peg and lalrpop write `=`, which is then reported as a wrong arrow.
    if arrows.is_empty() { Vec::from_iter(equals.filter(|&at| at > start)) } else { arrows }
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

pub fn error_type(tokens: &mut Tokens<'_>) -> Parsed<Place> {
    up_to(tokens, ";", &ERROR, syn::Type::parse)
}

pub fn limits(tokens: &mut Tokens<'_>) -> Parsed<Place> {
    up_to(tokens, ";", &LIMITS, syn::Expr::parse)
}

pub fn context(tokens: &mut Tokens<'_>) -> Parsed<Place> {
    up_to(tokens, ";", &CONTEXT, Context::parse)
}

/// Reads the pattern of an arm, and any guard.
pub fn arm_pattern(tokens: &mut Tokens<'_>) -> Parsed<Place> {
    up_to(tokens, ",", &PATTERN, |input| {
        syn::Pat::parse_multi_with_leading_vert(input)?;
        input.parse::<Option<syn::Token![if]>>()?.map(|_| input.parse::<syn::Expr>()).transpose()
    })
}

/// Reads the expression of an arm. A closure's parameters have commas, so it ends at the last comma
/// before the next `=>`.
pub fn arm_body(tokens: &mut Tokens<'_>) -> Parsed<Place> {
    let (start, mut ahead, mut comma) = (*tokens, *tokens, None);
    while !ahead.is_empty() && !ahead.sees("=>") {
        comma = ahead.sees(",").then_some(ahead.at).or(comma);
        ahead.skip();
    }
    let is_last = ahead.is_empty() && comma.is_none_or(|it| it + 1 < ahead.at);
    tokens.at = comma.filter(|_| !is_last).unwrap_or(ahead.at);
    parse(Tokens { end: tokens.at, ..start }, &BODY, syn::Expr::parse)?;
    Ok(tokens.since(start.at))
}

/// Whether all of `tokens` is a pattern that a `let` could take.
pub fn is_pattern(tokens: Tokens<'_>) -> bool {
    parse(tokens, &PATTERN, syn::Pat::parse_single).is_ok()
}

/// What follows `context`.
#[derive(Default)]
pub struct Context {
    pub generics: syn::Generics,
    pub parameters: Vec<(syn::Ident, syn::Type)>,
}

impl Parse for Context {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (mut generics, inside): (syn::Generics, _);
        generics = input.parse()?;
        syn::parenthesized!(inside in input);
        generics.where_clause = input.parse()?;
        let parameter = |input: ParseStream<'_>| {
            let name: syn::Ident = input.parse()?;
            input.parse::<syn::Token![:]>()?;
            Ok((name, input.parse()?))
        };
        let parameters = inside.parse_terminated(parameter, syn::Token![,])?.into_iter().collect();
        Ok(Self { generics, parameters })
    }
}

/// Reads all that comes before `mark`, or the end.
fn up_to<T>(
    tokens: &mut Tokens<'_>,
    mark: &str,
    expectation: &Expectation,
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
) -> Parsed<Place> {
    let start = *tokens;
    while !tokens.is_empty() && !tokens.sees(mark) {
        tokens.skip();
    }
    parse(Tokens { end: tokens.at, ..start }, expectation, parser).map(|_| tokens.since(start.at))
}

/// Parses all of `tokens`.
fn parse<T>(
    tokens: Tokens<'_>,
    Expectation(what, help): &Expectation,
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
) -> Parsed<T> {
    let place = if tokens.is_empty() {
        tokens.previous()
    } else {
        Place::Tokens(tokens.at, tokens.end - 1)
    };
    if nesting(tokens) > Limit::Nesting.value() {
        let (message, _) = Limit::Nesting.message();
        return fail(place, message, "give a part of it a name with `type` or `const`");
    }
    parser
        .parse2(tokens.stream())
        .or_else(|error| fail(place, format!("this is not {what}: {error}"), *help))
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
