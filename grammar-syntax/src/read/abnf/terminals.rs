//! ABNF's numeric values and prose values.

use super::is_head;
use crate::read::cursor::{Cursor, unclosed};
use crate::read::{Parsed, fail, range};
use crate::syntax::{Form, Unit};

/// RFC 5234 keeps prose to one line, but RFCs wrap it.
pub fn prose(cursor: &mut Cursor<'_>) -> Parsed<Form> {
    let (opening, start) = (cursor.here(), cursor.at + 1);
    loop {
        cursor.take_while(|c| c != '>' && c != '\n');
        if cursor.eat(">") {
            return Ok(Form::Prose(cursor.text[start..cursor.at - 1].into()));
        }
        cursor.take_while(char::is_whitespace);
        if cursor.peek().is_none() || is_head(*cursor) {
            return unclosed(opening, '<', '>');
        }
    }
}

pub fn value(cursor: &mut Cursor<'_>) -> Parsed<Form> {
    const HELP: &str = "values look like `%x41`, `%d48-57`, `%b1.10` and `%s\"Text\"`";
    let start = cursor.at;
    cursor.bump();
    let letter = cursor.peek().map(|c| c.to_ascii_lowercase());
    let (radix, digits) = match letter {
        Some('x') => (16, "hexadecimal digits"),
        Some('d') => (10, "decimal digits"),
        Some('b') => (2, "binary digits"),
        Some('s' | 'i') if cursor.rest()[1..].starts_with('"') => {
            cursor.bump();
            let text = cursor.delimited('"')?.into();
            return Ok(Form::Text { text, ignores_case: letter == Some('i') });
        }
        _ => return cursor.unexpected("`x`, `d`, `b`, `s\"` or `i\"`", HELP),
    };
    cursor.bump();
    let number = |cursor: &mut Cursor<'_>| match cursor.number(radix) {
        Some(number) if !cursor.peek().is_some_and(|c| c.is_ascii_alphanumeric()) => {
            Ok(u32::try_from(number).unwrap_or(u32::MAX))
        }
        _ => cursor.unexpected(digits, HELP),
    };
    let mut values = vec![number(cursor)?];
    let mut high = None;
    if cursor.eat("-") || cursor.eat("..") {
        // Some RFCs write `%x41-%x5A`, or `%x41..%x5A`.
        let base = &cursor.text[start..start + 2];
        let _ = cursor.eat(base) || radix == 16 && cursor.eat(&base[1..]);
        high = Some(number(cursor)?);
    }
    while high.is_none() && cursor.eat(".") {
        values.push(number(cursor)?);
    }
    if values.iter().any(|&value| value > char::MAX.into()) {
        let help = "the last character is `%x10FFFF`; join several values with dots: `%x0D.0A`";
        return fail(cursor.since(start), "this value is past the end of Unicode", help);
    }
    let Some(high) = high else {
        return Ok(Form::Values(Unit::Number, values));
    };
    let (low, high) = range(values[0], high, cursor.since(start))?;
    Ok(Form::range(Unit::Number, low, high))
}
