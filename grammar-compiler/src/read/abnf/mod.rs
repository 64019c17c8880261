//! ABNF (RFC 5234 and RFC 7405), with HTTP's `#` lists (RFC 9110).
//!
//! Text cut from an RFC has ragged indentation, so a rule begins at `name =` in any column.

mod pages;

use super::cursor::{Cursor, define, lose, unclosed};
use super::{Parsed, bounds, deeper, fail, range};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Bounds, Document, Form, Item, Placed, Sequence, Unit};

/// A rule that uses others comes after any of them that does too.
pub const CORE_RULES: &str = r#"
ALPHA = %d65-90 / %d97-122
BIT = %d48-49
CHAR = %d1-127
CR = %d13
CRLF = CR LF
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = DIGIT / "a" / "b" / "c" / "d" / "e" / "f"
HTAB = %d9
LF = %d10
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = SP / HTAB
LWSP = *(WSP / CRLF WSP)
"#;

pub fn read(cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let text = pages::without_page_breaks(cursor.text);
    let mut cursor = Cursor { text: &text, ..cursor };
    let mut document = Document::default();
    while cursor.has_more(";") {
        let is_sound = if let Some(name) = head(&mut cursor) {
            let is_extension = cursor.eat("/");
            let body = alternatives(&mut cursor, 0).and_then(|body| end_of_rule(cursor, body));
            let is_sound = define(&mut document, name, body, diagnostics);
            document
                .definitions
                .last_mut()
                .into_iter()
                .for_each(|last| last.is_extension = is_extension);
            is_sound
        } else {
            lose(&mut document, missing_head(cursor), diagnostics);
            false
        };
        let is_at_rule = is_sound || cursor.starts_line() && is_head(cursor);
        if !is_at_rule {
            cursor.recover(is_head);
        }
    }
    document
}

fn name(cursor: &mut Cursor<'_>) -> Option<Placed> {
    cursor.peek().filter(char::is_ascii_alphabetic)?;
    // RFC 5234 has no `_` in names, but published grammars do.
    cursor.name(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
}

fn head(cursor: &mut Cursor<'_>) -> Option<Placed> {
    cursor.head(name, ";", "=")
}

fn is_head(mut cursor: Cursor<'_>) -> bool {
    head(&mut cursor).is_some()
}

fn missing_head(mut cursor: Cursor<'_>) -> Parsed<()> {
    let help = if cursor.rest_of_line().contains("::=") {
        "ABNF defines a rule with `=`; for `::=`, include the file `as bnf` or `as gbnf`"
    } else {
        "a rule is `name = elements`, and a comment begins with `;`"
    };
    if name(&mut cursor).is_none() {
        return cursor.unexpected("a rule's name", help);
    }
    cursor.skip_spaces();
    cursor.unexpected("`=`", help)
}

fn end_of_rule(cursor: Cursor<'_>, body: Vec<Sequence>) -> Parsed<Vec<Sequence>> {
    match cursor.peek() {
        Some(c @ (')' | ']')) => {
            fail(cursor.here(), format!("this `{c}` closes nothing"), "remove it")
        }
        Some(_) if !cursor.starts_line() => fail(
            cursor.here(),
            "a rule begins in the middle of this line",
            "give it a line of its own",
        ),
        _ => Ok(body),
    }
}

fn alternatives(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Vec<Sequence>> {
    let mut alternatives = Vec::new();
    loop {
        let (mut items, after) = (Vec::new(), cursor.since(cursor.at - 1));
        loop {
            cursor.skip_blanks(";");
            if matches!(cursor.peek(), None | Some('/' | ')' | ']')) || is_head(*cursor) {
                break;
            }
            items.push(repetition(cursor, depth)?);
        }
        if items.is_empty() {
            return fail(
                after,
                "nothing comes after this",
                "ABNF writes the empty string as `\"\"`",
            );
        }
        alternatives.push(Sequence::new(items, after));
        if !cursor.eat("/") {
            return Ok(alternatives);
        }
    }
}

fn repetition(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Item> {
    let start = cursor.at;
    let min = cursor.number(10);
    let is_list = cursor.eat("#");
    let max = if is_list || cursor.eat("*") { cursor.number(10) } else { min };
    if cursor.at == start {
        return element(cursor, depth);
    }
    let bounds = bounds(min.unwrap_or(0), max, cursor.since(start))?;
    // RFC 5234 has no space here, but published grammars do.
    cursor.skip_spaces();
    let item = Box::new(element(cursor, deeper(depth, cursor.since(start))?)?);
    let form = if is_list { Form::List(item, bounds) } else { Form::Repeat(item, bounds) };
    Ok(Item { form, place: cursor.since(start) })
}

fn element(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Item> {
    let start = cursor.at;
    let form = match cursor.peek() {
        Some('(') => group(cursor, depth, '(', ')')?,
        Some('[') => {
            let form = group(cursor, depth, '[', ']')?;
            Form::Repeat(Box::new(Item { form, place: cursor.since(start) }), Bounds::OPTIONAL)
        }
        Some('"') => Form::Text { text: cursor.delimited('"')?.into(), ignores_case: true },
        Some('<') => prose(cursor)?,
        Some('%') => value(cursor)?,
        other => match name(cursor) {
            Some(name) => Form::Rule(name.text, None),
            None => {
                let help = match other {
                    Some('|') => "ABNF separates alternatives with `/`",
                    Some('\'') => "ABNF strings take double quotes, and `%s\"…\"` keeps the case",
                    Some('+' | '?' | '{') => "ABNF repeats with a prefix: `1*x`, `[x]`, `2*4x`",
                    Some(':') if cursor.rest().trim_start_matches(':').starts_with('=') => {
                        "ABNF defines a rule with `=`"
                    }
                    _ => "remove text that is not ABNF, or put `;` before each line of it",
                };
                return cursor.unexpected("a name, a string, a value or a group", help);
            }
        },
    };
    Ok(Item { form, place: cursor.since(start) })
}

fn group(cursor: &mut Cursor<'_>, depth: usize, open: char, close: char) -> Parsed<Form> {
    let opening = cursor.here();
    cursor.bump();
    let inside = alternatives(cursor, deeper(depth, opening)?)?;
    if cursor.peek() != Some(close) {
        return unclosed(opening, open, close);
    }
    cursor.bump();
    Ok(Form::Group(inside))
}

/// RFC 5234 keeps prose to one line, but RFCs wrap it.
fn prose(cursor: &mut Cursor<'_>) -> Parsed<Form> {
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

fn value(cursor: &mut Cursor<'_>) -> Parsed<Form> {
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
    let high = if cursor.eat("-") { Some(number(cursor)?) } else { None };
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
