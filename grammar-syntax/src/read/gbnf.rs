//! GBNF, the notation of llama.cpp. A rule begins at `name ::=`, and the start rule is `root`.

use super::cursor::{Cursor, define, lose, unclosed};
use super::lines::{joined_line, may_be_heading};
use super::{Parsed, bounds, deeper, fail, range, repeated_height};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Bounds, Conventions, Document, Form, Item, Mode, Placed, Sequence, Unit};

/// The rule that is being read.
struct Rule<'a> {
    name: &'a str,
    indentation: usize,
    doubts: Vec<Diagnostic>,
}

pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let conventions = Conventions {
        clash_help: Some("rename or remove one"),
        has_no_fixed_start: true,
        ..Conventions::default()
    };
    let mut document = Document { mode: Some(Mode::Chars), conventions, ..Document::default() };
    while cursor.has_more("#") {
        let indentation = cursor.indentation();
        let is_sound = if let Some(name) = head(&mut cursor) {
            if name.text == "root" {
                document.starts = vec![name.clone()];
            }
            let mut rule = Rule { name: &name.text, indentation, doubts: Vec::new() };
            let body =
                alternatives(&mut cursor, &mut rule, 0).and_then(|(body, _)| match cursor.peek() {
                    Some(')') => fail(cursor.here(), "this `)` closes nothing", "remove it"),
                    _ => Ok(body),
                });
            let doubts = rule.doubts;
            define(&mut document, name, body, doubts, diagnostics)
        } else {
            let expected = if name(&mut cursor).is_some() { "`::=`" } else { "a rule's name" };
            cursor.skip_spaces();
            let help = "a rule is `name ::= items`, and a comment begins with `#`";
            lose(&mut document, cursor.unexpected(expected, help), diagnostics);
            false
        };
        if !is_sound && !is_head(cursor) {
            cursor.recover(is_head);
        }
    }
    document
}

fn name(cursor: &mut Cursor<'_>) -> Option<Placed> {
    cursor.name(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
}

fn head(cursor: &mut Cursor<'_>) -> Option<Placed> {
    cursor.head(name, "#", "::=")
}

fn is_head(mut cursor: Cursor<'_>) -> bool {
    head(&mut cursor).is_some()
}

/// The alternatives inside `depth` groups, and how many levels their deepest item has.
fn alternatives(
    cursor: &mut Cursor<'_>,
    rule: &mut Rule<'_>,
    depth: usize,
) -> Parsed<(Vec<Sequence>, usize)> {
    let (mut alternatives, mut height) = (Vec::new(), 0);
    loop {
        let (mut items, after) = (Vec::new(), cursor.since(cursor.at - 1));
        loop {
            skip_blanks(cursor, rule);
            if matches!(cursor.peek(), None | Some('|' | ')')) || is_head(*cursor) {
                break;
            }
            if depth == 0 && !items.is_empty() && may_be_heading(cursor, rule.indentation) {
                rule.doubts.push(joined_line(cursor, rule.name, '#'));
            }
            let (item, levels) = repetition(cursor, rule, depth)?;
            items.push(item);
            height = height.max(levels);
        }
        alternatives.push(Sequence::new(items, after));
        if !cursor.eat("|") {
            return Ok((alternatives, height));
        }
    }
}

/// Skips white space and comments, but doubts a comment that is a character in the W3C's EBNF.
fn skip_blanks(cursor: &mut Cursor<'_>, rule: &mut Rule<'_>) {
    cursor.skip_spaces();
    if let Some(doubt) = super::lines::code_point_as_comment(cursor) {
        rule.doubts.push(doubt);
    }
    cursor.skip_blanks("#");
}

fn repetition(cursor: &mut Cursor<'_>, rule: &mut Rule<'_>, depth: usize) -> Parsed<(Item, usize)> {
    let start = cursor.at;
    let (form, mut height) = if cursor.peek() == Some('(') {
        let opening = cursor.here();
        cursor.bump();
        let (inside, height) = alternatives(cursor, rule, deeper(depth, opening)?)?;
        if !cursor.eat(")") {
            return unclosed(opening, '(', ')');
        }
        (Form::Group(inside), deeper(height, opening)?)
    } else {
        (leaf(cursor)?, 0)
    };
    let mut item = Item { form, place: cursor.since(start) };
    loop {
        skip_blanks(cursor, rule);
        let bounds = match cursor.peek().and_then(Bounds::of_operator) {
            Some(bounds) => {
                cursor.bump();
                bounds
            }
            None if cursor.peek() == Some('{') => counted(cursor)?,
            None => return Ok((item, height)),
        };
        height = repeated_height(&item, height, cursor.since(start))?;
        item = Item { form: Form::Repeat(Box::new(item), bounds), place: cursor.since(start) };
    }
}

fn counted(cursor: &mut Cursor<'_>) -> Parsed<Bounds> {
    let start = cursor.at;
    let number = |cursor: &mut Cursor<'_>| {
        cursor.skip_blanks("#");
        let number = cursor.number(10);
        cursor.skip_blanks("#");
        number
    };
    cursor.bump();
    let min = number(cursor);
    let max = if cursor.eat(",") { number(cursor) } else { min };
    if min.or(max).is_none() || !cursor.eat("}") {
        return cursor.unexpected("bounds", "they look like `{2}`, `{2,}` or `{2,4}`");
    }
    bounds(min.unwrap_or(0), max, cursor.since(start))
}

fn leaf(cursor: &mut Cursor<'_>) -> Parsed<Form> {
    let opening = cursor.here();
    if cursor.eat("\"") {
        let mut text = String::new();
        while !cursor.eat("\"") {
            let start = cursor.at;
            let value = character(cursor)?.map_or_else(|| unclosed(opening, '"', '"'), Ok)?;
            text.push(char::from_u32(value).map_or_else(|| no_character(cursor, start), Ok)?);
        }
        Ok(Form::text(text))
    } else if cursor.eat("[") {
        class(cursor)
    } else if cursor.eat(".") {
        Ok(Form::any_char())
    } else if cursor.rest().starts_with('<') || cursor.rest().starts_with("!<") {
        let message = "tokenizer tokens are not supported: they depend on a model's vocabulary";
        fail(opening, message, "write the token's text as a string")
    } else if let Some(name) = name(cursor) {
        Ok(Form::Rule(name.text, None))
    } else {
        cursor.unexpected("a name, a string, a class or a group", "a terminal takes double quotes")
    }
}

fn class(cursor: &mut Cursor<'_>) -> Parsed<Form> {
    let (start, opening) = (cursor.at - 1, cursor.since(cursor.at - 1));
    let member = |cursor: &mut Cursor<'_>| {
        character(cursor)?.map_or_else(|| unclosed(opening, '[', ']'), Ok)
    };
    let (is_negated, mut ranges) = (cursor.eat("^"), Vec::new());
    while !cursor.eat("]") {
        let (from, low) = (cursor.at, member(cursor)?);
        let is_range = !cursor.rest().starts_with("-]") && cursor.eat("-");
        let high = if is_range { member(cursor)? } else { low };
        ranges.push(range(low, high, cursor.since(from))?);
    }
    if ranges.is_empty() && !is_negated {
        return fail(cursor.since(start), "this class is empty", "write `\\]` for a bracket in it");
    }
    Ok(Form::Class { unit: Unit::Char, ranges, is_negated })
}

/// One code point of a string or a class, or `None` where it has run into the next rule or the end.
/// It may be a surrogate, which a class can name though no input holds one.
fn character(cursor: &mut Cursor<'_>) -> Parsed<Option<u32>> {
    const HELP: &str =
        r#"the escapes are \t, \r, \n, \xNN, \uNNNN, \UNNNNNNNN, and \ before punctuation"#;
    let start = cursor.at;
    let digits = match cursor.bump() {
        Some('\n') if is_head(*cursor) => return Ok(None),
        Some('\\') => match cursor.bump() {
            Some('t') => return Ok(Some(0x09)),
            Some('r') => return Ok(Some(0x0D)),
            Some('n') => return Ok(Some(0x0A)),
            Some('x') => 2,
            Some('u') => 4,
            Some('U') => 8,
            Some(c) if c.is_ascii_punctuation() => return Ok(Some(c.into())),
            _ => return fail(cursor.since(start), "this is not an escape", HELP),
        },
        other => return Ok(other.map(u32::from)),
    };
    let hex = cursor.rest().get(..digits).filter(|hex| hex.chars().all(|c| c.is_ascii_hexdigit()));
    let Some(value) = hex.and_then(|hex| u32::from_str_radix(hex, 16).ok()) else {
        return fail(
            cursor.since(start),
            format!("this escape needs {digits} hexadecimal digits"),
            HELP,
        );
    };
    cursor.at += digits;
    if value > char::MAX.into() { no_character(cursor, start) } else { Ok(Some(value)) }
}

fn no_character<T>(cursor: &Cursor<'_>, start: usize) -> Parsed<T> {
    fail(cursor.since(start), "this is not a Unicode character", "UTF-8 input cannot hold it")
}
