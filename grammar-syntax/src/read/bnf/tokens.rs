//! Cuts classic BNF into tokens.

use super::comments;
use crate::read::cursor::{Cursor, unclosed};
use crate::read::invisible::{is_blank, is_zero_width};
use crate::read::{Parsed, fail};
use crate::syntax::Place;

pub const ARROWS: [&str; 3] = ["::=", "->", "→"];
/// Arrows only in a file whose first rule has one, since a grammar may as well use them as terminals.
pub const OTHER_ARROWS: [&str; 13] =
    ["::==", ":==", "==>", "-->", ":=", "=>", "<-", "=", "⇒", "⟶", "←", "≔", "⩴"];

/// Each opening quote that a word processor makes, and those that may close it.
const CURLED_QUOTES: [(char, &str); 5] =
    [('“', "”“"), ('„', "“”"), ('”', "”"), ('‘', "’‘"), ('‚', "‘’")];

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
    /// The text from its start on.
    pub cursor: Cursor<'a>,
    pub starts_line: bool,
    /// Whether it touches the token before it.
    pub is_attached: bool,
}

pub struct Lexer<'a> {
    pub cursor: Cursor<'a>,
    pub tokens: Vec<Token<'a>>,
    /// Where a `#` that may have been meant otherwise began a comment.
    pub hashes: Vec<Cursor<'a>>,
    pub has_quoted: bool,
    own_arrow: Option<&'static str>,
}

impl<'a> Lexer<'a> {
    pub fn new(cursor: Cursor<'a>) -> Self {
        Self { cursor, tokens: Vec::new(), hashes: Vec::new(), has_quoted: false, own_arrow: None }
    }

    /// Adds the next token, and returns whether there was one.
    pub fn advance(&mut self) -> Parsed<bool> {
        let before = self.cursor.at;
        self.skip_blanks()?;
        let (from, start) = (self.cursor, self.cursor.at);
        let (kind, text) = match self.cursor.peek() {
            None => return Ok(false),
            Some(quote @ ('"' | '\'')) => (Kind::Quoted, quoted(&mut self.cursor, quote)?),
            Some('|') => (Kind::Bar, "|"),
            Some(';') => (Kind::Semicolon, ""),
            Some(first) => match curled(&mut self.cursor) {
                Some(text) => (Kind::Quoted, text),
                None if "“‘".contains(first) => {
                    return self.cursor.unexpected("a terminal", "");
                }
                None if self.eat_own_arrow() || eat_arrow(&mut self.cursor) => {
                    (Kind::Arrow, &from.text[start..self.cursor.at])
                }
                None => match name(&mut self.cursor) {
                    Some(name) => (Kind::Name, name),
                    None => (Kind::Bare, bare(&mut self.cursor)),
                },
            },
        };
        if matches!(kind, Kind::Bar | Kind::Semicolon) {
            self.cursor.bump();
        }
        let (place, starts_line) = (self.cursor.since(start), from.starts_line());
        let mut token =
            Token { kind, text, place, cursor: from, starts_line, is_attached: start == before };
        if kind == Kind::Semicolon && !is_head(self.cursor) {
            token.text = self.cursor.rest_of_line().trim();
            self.cursor.skip_line();
        }
        self.has_quoted |= kind == Kind::Quoted;
        self.tokens.push(token);
        Ok(true)
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            self.cursor.take_while(is_blank);
            let cursor = &mut self.cursor;
            if let Some(rest) = cursor.rest().strip_prefix('#') {
                if rest.trim_start_matches(' ').starts_with('|') && !cursor.starts_line() {
                    let message = "this `#` could be a terminal, or could begin a comment";
                    return fail(cursor.here(), message, "write `\"#\"` for a terminal");
                } else if !cursor.starts_line() && !rest.starts_with(char::is_whitespace) {
                    self.hashes.push(*cursor);
                }
                cursor.skip_line();
            } else if cursor.peek() == Some(';') && cursor.starts_line() {
                cursor.skip_line();
            } else if !comments::skip(cursor, self.tokens.last(), self.has_quoted) {
                return Ok(());
            }
        }
    }

    /// Reads an unusual arrow after a rule's name, if the first rule has that arrow.
    fn eat_own_arrow(&mut self) -> bool {
        let (rest, is_first) = (self.cursor.rest(), self.tokens.len() == 1);
        if is_first {
            self.own_arrow = OTHER_ARROWS.into_iter().find(|arrow| {
                // `<op>::==|<` has the usual arrow, and then the terminal `=`.
                let has_item =
                    |it: &str| it.starts_with(is_blank) && !it.trim_start().starts_with('|');
                rest.strip_prefix(arrow).is_some_and(|it| *arrow != "::==" || has_item(it))
            });
        }
        let follows_name =
            self.tokens.last().is_some_and(|it| it.starts_line && it.kind != Kind::Bar);
        follows_name && self.own_arrow.is_some_and(|arrow| self.cursor.eat(arrow))
    }
}

fn eat_arrow(cursor: &mut Cursor<'_>) -> bool {
    ARROWS.iter().any(|arrow| cursor.eat(arrow))
}

/// Whether `<name> ::=` comes next on this line.
fn is_head(mut cursor: Cursor<'_>) -> bool {
    cursor.skip_spaces();
    name(&mut cursor).is_some() && {
        cursor.skip_spaces();
        eat_arrow(&mut cursor)
    }
}

/// Reads `<name>`, or does not move. In `a < b` and `<=`, the `<` is a terminal.
pub fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    if !ahead.eat("<") {
        return None;
    }
    let inside = ahead.take_while(|c| !matches!(c, '<' | '>' | '|' | '"' | '\n'));
    let inside = inside.trim_matches(is_blank);
    let is_name = inside.starts_with(|c: char| c.is_alphanumeric() || c == '_') && ahead.eat(">");
    is_name.then(|| *cursor = ahead).map(|()| inside)
}

/// A name as it is compared: with single spaces, and nothing invisible.
pub fn tidy(name: &str) -> String {
    name.replace(is_zero_width, "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// There are no escapes, so a line end is written by quoting one. But `"\""` can only mean a quote.
pub fn quoted<'a>(cursor: &mut Cursor<'a>, quote: char) -> Parsed<&'a str> {
    let (opening, rest) = (cursor.here(), cursor.rest());
    if let Some(after) = rest.strip_prefix(&format!("{quote}\\{quote}{quote}"))
        && after.chars().next().is_none_or(|c| is_blank(c) || c == '|')
        && !after
            .trim_start_matches(' ')
            .strip_prefix(quote)
            .is_some_and(|it| it.is_empty() || it.starts_with([' ', '\n']))
    {
        cursor.at += rest.len() - after.len();
        return Ok(&rest[..1]);
    }
    let mut ahead = *cursor;
    ahead.bump();
    let text = ahead.take_while(|c| c != quote);
    if ahead.bump().is_none() || text.contains('\n') && !text.trim().is_empty() {
        return unclosed(opening, quote, quote);
    }
    *cursor = ahead;
    Ok(text)
}

/// Reads text in curled quotes, or does not move.
pub fn curled<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let open = ahead.bump()?;
    let (_, closers) = CURLED_QUOTES.iter().find(|it| it.0 == open)?;
    let text = ahead.take_while(|c| c != '\n' && !closers.contains(c));
    // In `„ <text> “`, the quotes are terminals.
    let is_quoted = text.trim() == text && name(&mut Cursor { text, at: 0, ..ahead }).is_none();
    (ahead.bump()? != '\n' && (is_quoted || text == " ")).then(|| *cursor = ahead).map(|()| text)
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
    let text = cursor.text[start..cursor.at].trim_end_matches(is_zero_width);
    cursor.at = start + text.len();
    text
}

/// Whether `text` would be line ends, tabs and backslashes in a notation with escapes.
pub fn is_all_escapes(text: &str) -> bool {
    let is_escape = |pair: &[u8]| matches!(pair, [b'\\', b'\\' | b'n' | b'r' | b't']);
    !text.is_empty() && text.as_bytes().chunks(2).all(is_escape)
}
