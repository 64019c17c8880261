//! The words of an ANTLR grammar: blanks, names, literals, sets and code.

use super::file::Atom;
use super::properties::property;
use crate::charset::CharSet;
use crate::read::cursor::{Cursor, unclosed};
use crate::read::invisible::is_blank;
use crate::read::{Parsed, fail, range};
use crate::syntax::{Place, Placed};

/// A comment that is never closed runs to the end, as in ANTLR.
pub fn skip_blanks(cursor: &mut Cursor<'_>) {
    loop {
        cursor.take_while(is_blank);
        if cursor.eat("//") {
            cursor.skip_line();
        } else if cursor.eat("/*") {
            cursor.at += cursor.rest().find("*/").map_or(cursor.rest().len(), |at| at + 2);
        } else {
            return;
        }
    }
}

/// Reads `mark` after any blanks, or does not move.
pub fn eat(cursor: &mut Cursor<'_>, mark: &str) -> bool {
    let mut ahead = *cursor;
    skip_blanks(&mut ahead);
    ahead.eat(mark).then(|| *cursor = ahead).is_some()
}

pub fn sees(mut cursor: Cursor<'_>, mark: &str) -> bool {
    eat(&mut cursor, mark)
}

pub fn expect(cursor: &mut Cursor<'_>, mark: &str, help: &str) -> Parsed<()> {
    skip_blanks(cursor);
    if cursor.eat(mark) { Ok(()) } else { cursor.unexpected(&format!("`{mark}`"), help) }
}

/// Reads a name or a number after any blanks, or does not move.
pub fn word(cursor: &mut Cursor<'_>) -> Option<Placed> {
    let mut ahead = *cursor;
    skip_blanks(&mut ahead);
    ahead.name(unicode_ident::is_xid_continue).inspect(|_| *cursor = ahead)
}

pub fn eat_word(cursor: &mut Cursor<'_>, text: &str) -> bool {
    let mut ahead = *cursor;
    word(&mut ahead).filter(|it| it.text == text).map(|_| *cursor = ahead).is_some()
}

pub fn name(cursor: &mut Cursor<'_>, help: &str) -> Parsed<Placed> {
    skip_blanks(cursor);
    word(cursor).map_or_else(|| cursor.unexpected("a name", help), Ok)
}

/// Steps over code between `open` and `close`, if that comes next, and returns its place.
pub fn code(cursor: &mut Cursor<'_>, open: char, close: char) -> Parsed<Option<Place>> {
    if !eat(cursor, open.encode_utf8(&mut [0; 4])) {
        return Ok(None);
    }
    let (start, mut depth) = (cursor.at - 1, 1);
    while depth > 0 {
        if open == '{' {
            skip_blanks(cursor);
        }
        match cursor.bump() {
            None => return unclosed(Place::File(cursor.file, start, start + 1), open, close),
            Some('\\') => _ = cursor.bump(),
            Some('"') if cursor.eat("\"\"") => skip_text_block(cursor),
            Some(quote @ ('"' | '\'')) => skip_string(cursor, quote),
            Some(c) => depth += i32::from(c == open) - i32::from(c == close),
        }
    }
    Ok(Some(cursor.since(start)))
}

/// A string in three quotes may span lines.
fn skip_text_block(cursor: &mut Cursor<'_>) {
    cursor.at += cursor.rest().find("\"\"\"").map_or(0, |at| at + 3);
}

/// A quote with no partner on its line is an apostrophe or a lifetime.
pub fn skip_string(cursor: &mut Cursor<'_>, quote: char) {
    let mut ahead = *cursor;
    while let Some(c) = ahead.bump().filter(|&c| c != '\n') {
        if c == quote {
            *cursor = ahead;
            return;
        } else if c == '\\' {
            ahead.bump();
        }
    }
}

/// Reads a character or an escape. An unknown escape is its second character.
fn character(cursor: &mut Cursor<'_>, opening: Place, [open, close]: [char; 2]) -> Parsed<u32> {
    let start = cursor.at;
    let (is_escape, Some(c)) = (cursor.eat("\\"), cursor.bump().filter(|&c| c != '\n')) else {
        return unclosed(opening, open, close);
    };
    if is_escape && c == 'u' {
        let has_braces = cursor.eat("{");
        let mut left = if has_braces { 8 } else { 4 };
        let digits = cursor.take_while(|c| {
            c.is_ascii_hexdigit() && {
                left -= 1;
                left >= 0
            }
        });
        let is_whole = if has_braces { cursor.eat("}") } else { digits.len() == 4 };
        return match u32::from_str_radix(digits, 16) {
            Ok(value) if is_whole && value <= CharSet::LAST_CHAR => Ok(value),
            _ => {
                fail(cursor.since(start), "this is no character", r"write `\u00E9` or `\u{1F600}`")
            }
        };
    }
    let control =
        "nrtbf".find(c).filter(|_| is_escape).map(|index| b"\n\r\t\x08\x0C"[index].into());
    Ok(control.unwrap_or(c.into()))
}

/// Reads the values of the literal at the cursor.
fn literal(cursor: &mut Cursor<'_>) -> Parsed<Vec<u32>> {
    let (opening, mut values) = (cursor.here(), Vec::new());
    cursor.bump();
    while !cursor.eat("'") {
        let value = character(cursor, opening, ['\''; 2])?;
        match (values.last_mut(), value) {
            (Some(high @ 0xD800..=0xDBFF), 0xDC00..=0xDFFF) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (value - 0xDC00)
            }
            _ => values.push(value),
        }
    }
    Ok(values)
}

/// Reads `'text'` or `'a'..'z'`.
pub fn literal_or_range(cursor: &mut Cursor<'_>) -> Parsed<Atom> {
    let (start, first) = (cursor.at, literal(cursor)?);
    if !eat(cursor, "..") {
        return match first.iter().map(|&it| char::from_u32(it)).collect::<Option<String>>() {
            Some(text) if text.is_empty() => {
                fail(cursor.since(start), "a literal cannot be empty", "remove it")
            }
            Some(text) => Ok(Atom::Literal(text)),
            // No text holds half of a surrogate pair.
            None => Ok(Atom::Set(Vec::new(), CharSet::default())),
        };
    }
    skip_blanks(cursor);
    let last = if cursor.peek() == Some('\'') { literal(cursor)? } else { Vec::new() };
    match (&first[..], &last[..]) {
        (&[low], &[high]) => {
            Ok(Atom::Set(vec![range(low, high, cursor.since(start))?], CharSet::default()))
        }
        _ => fail(cursor.since(start), "a range runs between two characters", "write `'a'..'z'`"),
    }
}

/// Reads `[…]`.
pub fn set(cursor: &mut Cursor<'_>) -> Parsed<Atom> {
    let (opening, mut ranges, mut properties) = (cursor.here(), Vec::new(), Vec::new());
    cursor.bump();
    while !cursor.eat("]") {
        let start = cursor.at;
        if cursor.rest().starts_with("\\p{") || cursor.rest().starts_with("\\P{") {
            properties.extend(property(cursor)?);
            continue;
        }
        let low = character(cursor, opening, ['[', ']'])?;
        let is_range = !cursor.rest().starts_with("-]") && cursor.eat("-");
        let high = if is_range { character(cursor, opening, ['[', ']'])? } else { low };
        ranges.push(range(low, high, cursor.since(start))?);
    }
    Ok(Atom::Set(ranges, CharSet::new(properties)))
}
