//! Strings, characters, bytes, ranges, classes and patterns.

use super::tokens::{Token, Tokens};
use crate::read::{Parsed, fail, range};
use crate::syntax::{Form, Place, Placed, Unit};
use syn::Lit;

/// Reads `regex("…")`, or does not move.
pub fn regex(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let mut ahead = *tokens;
    let mut inside =
        ahead.word().filter(|word| word.text == "regex").and_then(|_| ahead.group('('))?;
    inside.string().filter(|_| inside.is_empty()).inspect(|_| *tokens = ahead)
}

/// Reads `nested("…", "…")`, or does not move. With no comma in it, that is a name and a group.
pub fn nested(tokens: &mut Tokens<'_>) -> Option<Parsed<Form>> {
    let (start, mut ahead) = (tokens.at, *tokens);
    let mut inside =
        ahead.word().filter(|word| word.text == "nested").and_then(|_| ahead.group('('))?;
    inside.all[inside.at..inside.end].iter().find(|it| matches!(it, Token::Mark(',', _)))?;
    *tokens = ahead;
    let (opener, _, closer, _) =
        (inside.string(), inside.eat(","), inside.string(), inside.eat(","));
    let (message, help) =
        match opener.zip(closer).filter(|_| inside.is_empty()).map(|it| (it.0.text, it.1.text)) {
            Some((opener, closer)) if !opener.starts_with(&closer) && !opener.is_empty() => {
                return Some(Ok(Form::Nested(opener, closer)));
            }
            Some(_) => (
                "nothing would tell this opener from its closer",
                "for text that does not nest, use a `regex`",
            ),
            None => (
                "`nested` takes two strings",
                r#"write the opener and the closer: `nested("/*", "*/")`"#,
            ),
        };
    Some(fail(tokens.since(start), message, help))
}

/// Reads the literal that comes next, and the rest of a range if it begins one.
pub fn literal(tokens: &mut Tokens<'_>) -> Parsed<Form> {
    if let Some((unit, (low, high))) = member(tokens)? {
        return Ok(Form::range(unit, low, high));
    }
    let (start, token) = (tokens.at, tokens.peek());
    tokens.skip();
    // `"if"i - "if"` is a difference, but `"a" - "z"` was surely meant as a range.
    let is_letter = matches!(token, Some(Token::Literal(Lit::Str(it), _)) if it.value().chars().count() == 1 && it.suffix().is_empty());
    if (is_letter || !tokens.sees("-")) && range_mark(tokens).is_some() {
        tokens.skip();
        return fail(
            tokens.since(start),
            "a range runs between characters",
            "use single quotes: `'a'..='z'`",
        );
    }
    let place = tokens.previous();
    match token {
        Some(Token::Literal(Lit::Str(string), _)) if matches!(string.suffix(), "" | "i") => {
            Ok(Form::Text { text: string.value(), ignores_case: string.suffix() == "i" })
        }
        Some(Token::Literal(Lit::ByteStr(bytes), _)) if bytes.suffix().is_empty() => {
            Ok(Form::Values(Unit::Byte, bytes.value().into_iter().map(u32::from).collect()))
        }
        Some(Token::Literal(literal @ (Lit::Str(_) | Lit::ByteStr(_)), text)) => {
            glued(literal, text, place)
        }
        Some(Token::Literal(Lit::Int(_) | Lit::Float(_), text)) => {
            fail(place, "a number is not a terminal", format!("write `\"{text}\"` to match it"))
        }
        _ => fail(place, "this literal is not a terminal", "write a string, a character or bytes"),
    }
}

/// Rust reads `'('S` as one literal with a suffix, and the `S` must not vanish.
fn glued<T>(literal: &Lit, text: &str, place: Place) -> Parsed<T> {
    let suffix = literal.suffix();
    let bare = &text[..text.len() - suffix.len()];
    let help = match suffix {
        "i" => format!("only a string can ignore case; if `i` is a rule, add a space: `{bare} i`"),
        _ => format!("add a space: `{bare} {suffix}`"),
    };
    fail(place, format!("`{suffix}` touches this literal, so Rust reads it as a suffix"), help)
}

/// Reads `..=`, or what people write for it, where a literal follows.
fn range_mark(tokens: &mut Tokens<'_>) -> Option<&'static str> {
    let is_joined = matches!(tokens.peek(), Some(Token::Mark(_, true) | Token::Mark('-', _)));
    ["..=", "...", "..", "-"].into_iter().find(|&mark| {
        let mut ahead = *tokens;
        let is_range = ahead.eat(mark) && matches!(ahead.peek(), Some(Token::Literal(..)));
        (is_range && (is_joined || mark == "..=")).then(|| *tokens = ahead).is_some()
    })
}

fn single(tokens: &mut Tokens<'_>) -> Parsed<Option<(Unit, u32)>> {
    let Some(Token::Literal(literal, text)) = tokens.peek() else { return Ok(None) };
    let value = match literal {
        Lit::Char(c) => (Unit::Char, c.value().into()),
        Lit::Byte(byte) => (Unit::Byte, byte.value().into()),
        _ => return Ok(None),
    };
    tokens.skip();
    if literal.suffix().is_empty() {
        Ok(Some(value))
    } else {
        glued(literal, text, tokens.previous())
    }
}

/// Reads a character, a byte or a range of either, if one comes next.
fn member(tokens: &mut Tokens<'_>) -> Parsed<Option<(Unit, (u32, u32))>> {
    let start = tokens.at;
    let Some((unit, low)) = single(tokens)? else { return Ok(None) };
    let Some(mark) = range_mark(tokens) else {
        if tokens.eat("..=") {
            return fail(
                tokens.since(start),
                "this range has no end",
                "write both ends: `'a'..='z'`",
            );
        }
        return Ok(Some((unit, (low, low))));
    };
    let end = single(tokens)?;
    if end.is_none() {
        tokens.skip();
    }
    let place = tokens.since(start);
    match end {
        _ if mark != "..=" => {
            fail(place, format!("a range is not written with `{mark}`"), "use `..=`: `'a'..='z'`")
        }
        Some((other, high)) if other == unit => Ok(Some((unit, range(low, high, place)?))),
        _ => fail(
            place,
            "the ends of this range are of different kinds",
            "write `'a'..='z'` or `b'a'..=b'z'`",
        ),
    }
}

/// The class whose brackets, at `place`, hold `inside`.
pub fn class(mut inside: Tokens<'_>, place: Place) -> Parsed<Form> {
    const EXAMPLE: &str = "a class looks like `['a'..='z' | '_']`";
    let is_negated = inside.eat("^");
    if inside.is_empty() {
        return fail(
            place,
            "this class is empty",
            format!("{EXAMPLE}; `.` is any character, and `()` is nothing"),
        );
    }
    if let [Token::Word(_) | Token::Literal(Lit::Int(_), _), Token::Mark('-', _), ..] =
        inside.all[inside.at..inside.end]
    {
        let help = format!("{EXAMPLE}; for a whole token, write `regex(\"[a-z]+\")`");
        return fail(place, "a class holds character literals, unlike a regex's", help);
    }
    let (mut first_unit, mut ranges) = (None, Vec::new());
    loop {
        let at = inside.here();
        match member(&mut inside)? {
            Some((unit, _)) if *first_unit.get_or_insert(unit) != unit => {
                return fail(at, "this class mixes characters and bytes", "use one kind");
            }
            Some((_, range)) => ranges.push(range),
            None if inside.is_empty() => {
                return fail(at, "nothing comes after this `|`", "remove it");
            }
            None => {
                let help = format!("to make something optional, write `X?` or `(X Y)?`; {EXAMPLE}");
                return fail(
                    place,
                    "square brackets hold a class of characters, not an optional part",
                    help,
                );
            }
        }
        if inside.is_empty() {
            let unit = first_unit.unwrap_or(Unit::Char);
            return Ok(Form::Class { unit, ranges, is_negated });
        }
        if !inside.eat("|") {
            let message =
                format!("expected `|` between the members of a class, found {}", inside.describe());
            return fail(
                inside.here(),
                message,
                format!("{EXAMPLE}; an optional part is `( … )?`"),
            );
        }
    }
}
