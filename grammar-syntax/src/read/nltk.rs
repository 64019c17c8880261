//! NLTK's `.cfg` files: one rule a line, quoted terminals, and bare nonterminals.

use super::cursor::{Cursor, define, leading_bar, lose};
use super::{Parsed, fail};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Document, Form, Item, Mode, Place, Placed, Sequence};

pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let mut document = Document { mode: Some(Mode::Words), ..Document::default() };
    let mut weights = Vec::new();
    while cursor.has_more("#") {
        let outcome = if cursor.eat("%") {
            directive(&mut cursor).map(|start| document.starts = vec![start])
        } else {
            head(&mut cursor).map(|name| {
                let mut doubts = Vec::new();
                let body = alternatives(&mut cursor, &mut doubts, &mut weights);
                define(&mut document, name, body, doubts, diagnostics);
            })
        };
        lose(&mut document, outcome, diagnostics);
        while cursor.rest_of_line().trim_end().ends_with('\\') && !cursor.rest().starts_with('#') {
            cursor.skip_line();
            cursor.bump();
        }
        cursor.skip_line();
    }
    if let Some(&first) = weights.first() {
        diagnostics
            .error(first, "probabilities are not supported, since a grammar here has no weights")
            .help(
                "remove each `[…]`; of a sentence's trees, the order of the alternatives picks one",
            );
    }
    document
}

/// Skips white space within a line, which a final `\` joins to the next.
fn skip_spaces(cursor: &mut Cursor<'_>) {
    cursor.skip_spaces();
    while cursor.peek() == Some('\\') && cursor.rest_of_line().trim_end() == "\\" {
        cursor.skip_line();
        cursor.bump();
        cursor.skip_spaces();
    }
}

fn name(cursor: &mut Cursor<'_>) -> Option<Placed> {
    let is_first = |c: char| unicode_ident::is_xid_continue(c) || c == '/';
    cursor.peek().filter(|&c| is_first(c))?;
    let mut rest = cursor.rest();
    cursor.name(|c| {
        let is_arrow = rest.starts_with("->");
        rest = &rest[c.len_utf8()..];
        !is_arrow && (is_first(c) || "^<>-".contains(c))
    })
}

fn directive(cursor: &mut Cursor<'_>) -> Parsed<Placed> {
    const HELP: &str = "the only directive is `%start Name`";
    skip_spaces(cursor);
    if !cursor.eat("start") || !cursor.peek().is_some_and(char::is_whitespace) {
        return cursor.unexpected("`start` and a name", HELP);
    }
    skip_spaces(cursor);
    let start = name(cursor).map_or_else(|| cursor.unexpected("a rule's name", HELP), Ok)?;
    skip_spaces(cursor);
    if !matches!(cursor.peek(), None | Some('\n' | '#')) {
        return cursor.unexpected("the end of the line", HELP);
    }
    Ok(start)
}

fn head(cursor: &mut Cursor<'_>) -> Parsed<Placed> {
    const HELP: &str = "a rule is `Name -> items` on one line, and a final `\\` continues it";
    let name = name(cursor).map_or_else(|| cursor.unexpected("a rule's name", HELP), Ok)?;
    skip_spaces(cursor);
    if cursor.eat("->") {
        Ok(name)
    } else if cursor.peek() == Some('[') {
        features(cursor)
    } else {
        cursor.unexpected("`->`", HELP)
    }
}

fn features<T>(cursor: &Cursor<'_>) -> Parsed<T> {
    let help = "only plain context-free grammars can be read";
    fail(cursor.here(), "features are not supported", help)
}

/// Reads `[0.3]`, or does not move.
fn weight(cursor: &mut Cursor<'_>) -> Option<Place> {
    let mut ahead = *cursor;
    ahead.delimited(']').ok()?.trim().parse::<f64>().ok()?;
    let place = ahead.since(cursor.at);
    *cursor = ahead;
    Some(place)
}

fn alternatives(
    cursor: &mut Cursor<'_>,
    doubts: &mut Vec<Diagnostic>,
    weights: &mut Vec<Place>,
) -> Parsed<Vec<Sequence>> {
    let (mut alternatives, mut items) = (Vec::new(), Vec::new());
    loop {
        skip_spaces(cursor);
        let start = cursor.at;
        let form = match cursor.peek() {
            None | Some('\n' | '#' | '|') => {
                alternatives.push(Sequence::new(std::mem::take(&mut items), cursor.here()));
                let mut ahead = *cursor;
                ahead.skip_blanks("#");
                if !ahead.eat("|") {
                    return Ok(alternatives);
                }
                if alternatives.len() == 1 && alternatives[0].items.is_empty() {
                    let bar = Cursor { at: ahead.at - 1, ..ahead };
                    doubts.extend(bar.starts_line().then(|| leading_bar(bar.here())));
                }
                *cursor = ahead;
                continue;
            }
            Some(quote @ ('"' | '\'')) => Form::text(cursor.delimited(quote)?),
            Some('[') => {
                weights.push(weight(cursor).map_or_else(|| features(cursor), Ok)?);
                continue;
            }
            Some(_) => match name(cursor) {
                Some(name) => Form::Rule(name.text, None),
                None => {
                    return cursor.unexpected("a name or a terminal", "a terminal takes quotes");
                }
            },
        };
        items.push(Item { form, place: cursor.since(start) });
    }
}
