//! Classic BNF. A rule begins at a name and an arrow, and runs until the next one.

mod doubts;
mod tokens;

use super::cursor::{Cursor, define, lose};
use super::fail;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Document, Form, Item, Place, Placed, Sequence};
use doubts::Habits;
use std::collections::HashSet;
use tokens::{Kind, Token};

pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let (mut document, mut tokens) = (Document::default(), Vec::new());
    loop {
        match tokens::next(&mut cursor) {
            Ok(Some(token)) => tokens.push(token),
            Ok(None) => break,
            Err(mistake) => {
                lose(&mut document, Err(mistake), diagnostics);
                cursor.skip_line();
            }
        }
    }
    let mut heads: Vec<usize> = (0..tokens.len()).filter(|&at| is_head(&tokens, at)).collect();
    heads.push(tokens.len());
    if heads[0] > 0 {
        let help = "a rule is `<name> ::= items`, and a comment begins with `;` or `#`";
        lose(&mut document, fail(tokens[0].place, "expected a rule", help), diagnostics);
    }
    let rules: Vec<&[Token<'_>]> = heads.windows(2).map(|pair| &tokens[pair[0]..pair[1]]).collect();
    // A bare word is a terminal, unless a rule is named by it.
    let bare_heads = rules.iter().filter(|rule| rule[0].kind == Kind::Bare);
    let bare_names: HashSet<&str> = bare_heads.map(|rule| rule[0].text).collect();
    let forms = || {
        rules.iter().flat_map(|rule| &rule[2..]).map(|token| (token.kind, form(token, &bare_names)))
    };
    let habits = Habits {
        has_quoted: forms().any(|(kind, _)| kind == Kind::Quoted),
        has_bare: forms().any(|pair| matches!(pair, (Kind::Bare, Some(Form::Text { .. })))),
        ends_every_rule: rules.iter().all(|rule| rule[rule.len() - 1].kind == Kind::Semicolon),
    };
    for rule in rules {
        let name = Placed { text: tidy(rule[0].text), place: rule[0].place };
        let body = &rule[2..];
        let checked =
            match body.iter().find(|token| token.kind == Kind::Arrow && token.text == "::=") {
                Some(arrow) => fail(
                    arrow.place,
                    "this `::=` is inside a rule",
                    "give each rule a line of its own, and quote a terminal",
                ),
                None => doubts::check(body, &habits),
            };
        let body = checked.map(|()| alternatives(body, rule[1].place, &bare_names));
        define(&mut document, name, body, diagnostics);
    }
    document
}

/// Further along a line, an arrow is a terminal, as in `<type> ::= <type> -> <type>`.
fn is_head(tokens: &[Token<'_>], at: usize) -> bool {
    matches!(tokens[at].kind, Kind::Name | Kind::Bare)
        && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Arrow)
        && (tokens[at].starts_line || tokens[at - 1].kind == Kind::Semicolon)
}

fn tidy(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn form(token: &Token<'_>, bare_names: &HashSet<&str>) -> Option<Form> {
    match token.kind {
        Kind::Bar | Kind::Semicolon => None,
        Kind::Bare if matches!(token.text, "ε" | "ϵ") => None,
        Kind::Bare if bare_names.contains(token.text) => Some(Form::Rule(token.text.into(), None)),
        Kind::Name => Some(Form::Rule(tidy(token.text), None)),
        Kind::Quoted | Kind::Bare | Kind::Arrow => Some(Form::text(token.text)),
    }
}

fn alternatives(body: &[Token<'_>], arrow: Place, bare_names: &HashSet<&str>) -> Vec<Sequence> {
    let item =
        |token: &Token<'_>| Some(Item { form: form(token, bare_names)?, place: token.place });
    let sequence =
        |tokens: &[Token<'_>]| Sequence::new(tokens.iter().filter_map(item).collect(), arrow);
    body.split(|token| token.kind == Kind::Bar).map(sequence).collect()
}
