//! Cuts classic BNF into tokens.

use crate::read::cursor::{Cursor, unclosed};
use crate::read::{Parsed, fail};
use crate::syntax::Place;

const ARROWS: [&str; 3] = ["::=", "->", "→"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `<a name>`
    Name,
    Quoted,
    Bare,
    Arrow,
    Bar,
    /// A `;` that is not first on its line. The token's text is the comment after it, if any.
    Semicolon,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// Without its brackets or quotes.
    pub text: &'a str,
    pub place: Place,
    pub starts_line: bool,
    /// Whether it touches the token before it.
    pub is_attached: bool,
}

/// The next token, or `None` at the end.
pub fn next<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Token<'a>>> {
    let before = cursor.at;
    cursor.skip_spaces();
    let is_between_bars = |rest: &str| rest.trim_start_matches(' ').starts_with('|');
    if cursor.rest().strip_prefix('#').is_some_and(is_between_bars) && !cursor.starts_line() {
        let help = "write `\"#\"` for a terminal";
        return fail(cursor.here(), "this `#` could be a terminal, or could begin a comment", help);
    }
    cursor.skip_blanks("#");
    while cursor.peek() == Some(';') && cursor.starts_line() {
        cursor.skip_line();
        cursor.skip_blanks("#");
    }
    let (start, starts_line) = (cursor.at, cursor.starts_line());
    let (kind, text) = match cursor.peek() {
        None => return Ok(None),
        Some(quote @ ('"' | '\'')) => (Kind::Quoted, quoted(cursor, quote)?),
        Some('“' | '‘') => return cursor.unexpected("a terminal", ""),
        Some('|') => (Kind::Bar, &cursor.rest()[..1]),
        Some(';') => (Kind::Semicolon, ""),
        _ if eat_arrow(cursor) => (Kind::Arrow, &cursor.text[start..cursor.at]),
        _ => match name(cursor) {
            Some(name) => (Kind::Name, name),
            None => (Kind::Bare, bare(cursor)),
        },
    };
    if matches!(kind, Kind::Bar | Kind::Semicolon) {
        cursor.bump();
    }
    let mut token =
        Token { kind, text, place: cursor.since(start), starts_line, is_attached: start == before };
    if kind == Kind::Semicolon && !is_head(*cursor) {
        token.text = cursor.rest_of_line().trim();
        cursor.skip_line();
    }
    Ok(Some(token))
}

fn eat_arrow(cursor: &mut Cursor<'_>) -> bool {
    ARROWS.iter().any(|arrow| cursor.eat(arrow))
}

/// Whether `<name> ::=` comes next on this line.
pub fn is_head(mut cursor: Cursor<'_>) -> bool {
    cursor.skip_spaces();
    name(&mut cursor).is_some() && {
        cursor.skip_spaces();
        eat_arrow(&mut cursor)
    }
}

/// Reads `<name>`, or does not move. In `a < b` and `<=`, the `<` is a terminal.
fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    if !ahead.eat("<") {
        return None;
    }
    let inside = ahead.take_while(|c| !matches!(c, '<' | '>' | '|' | '"' | '\n')).trim();
    let is_name = inside.starts_with(|c: char| c.is_alphanumeric() || c == '_') && ahead.eat(">");
    is_name.then(|| *cursor = ahead).map(|()| inside)
}

/// There are no escapes, so a line end is written by quoting one.
fn quoted<'a>(cursor: &mut Cursor<'a>, quote: char) -> Parsed<&'a str> {
    let opening = cursor.here();
    let mut ahead = *cursor;
    ahead.bump();
    let text = ahead.take_while(|c| c != quote);
    if ahead.bump().is_none() || text.contains('\n') && !text.trim().is_empty() {
        return unclosed(opening, quote, quote);
    }
    *cursor = ahead;
    Ok(text)
}

fn bare<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.at;
    cursor.bump();
    while cursor.peek().is_some_and(|c| !c.is_whitespace() && !matches!(c, '|' | ';' | '"'))
        && name(&mut { *cursor }).is_none()
        && !eat_arrow(&mut { *cursor })
    {
        cursor.bump();
    }
    &cursor.text[start..cursor.at]
}
