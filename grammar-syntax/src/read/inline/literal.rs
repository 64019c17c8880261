//! The value of a Rust literal that a lexer has already accepted. `syn` does this too, but it would be
//! built for nothing else, and before this crate could start. A property test compares the two.

use crate::lists::CollectVec;
use std::str::Chars;

#[derive(Debug, PartialEq)]
pub enum Literal {
    Text(String),
    Bytes(Vec<u8>),
    Char(char),
    Byte(u8),
    /// `None` if it is negative or has a suffix. One that is too large is `u64::MAX`.
    Integer(Option<u64>),
    Float,
    Other,
}

impl Literal {
    pub fn new(source: &str) -> Self {
        if source.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            number(source)
        } else {
            quoted(source).unwrap_or(Self::Other)
        }
    }
}

/// What touches the end of a quoted literal.
pub fn suffix(source: &str) -> &str {
    source.rfind(['"', '\'', '#']).map_or("", |end| &source[end + 1..])
}

fn quoted(source: &str) -> Option<Literal> {
    let (open, close) = (source.find(['"', '\''])?, source.rfind(['"', '\''])?);
    let (prefix, body) = (source[..open].trim_end_matches('#'), source.get(open + 1..close)?);
    let text = if prefix.ends_with('r') { body.to_owned() } else { unescaped(body)? };
    Some(match (prefix, &source[open..=open]) {
        ("", "'") => Literal::Char(text.chars().next()?),
        ("b", "'") => Literal::Byte(text.chars().next()? as u8),
        ("" | "r", _) => Literal::Text(text),
        ("b" | "br", _) => Literal::Bytes(text.chars().map(|c| c as u8).collect_vec()),
        _ => Literal::Other,
    })
}

/// `\xFF` gives the character of that number.
fn unescaped(body: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), body.chars());
    while let Some(c) = rest.next() {
        match c {
            // Half of a line's end in a file that rustc has not read.
            '\r' => {}
            '\\' if rest.as_str().starts_with(['\n', '\r']) => {
                rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
            }
            '\\' => text.push(escape(&mut rest)?),
            _ => text.push(c),
        }
    }
    Some(text)
}

/// Reads what follows a backslash.
fn escape(rest: &mut Chars<'_>) -> Option<char> {
    let (digits, after) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        itself @ ('\\' | '\'' | '"') => return Some(itself),
        'x' => rest.as_str().split_at_checked(2)?,
        'u' => rest.as_str().strip_prefix('{')?.split_once('}')?,
        _ => return None,
    };
    *rest = after.chars();
    char::from_u32(value(digits, 16)?.try_into().ok()?)
}

fn number(source: &str) -> Literal {
    let (radix, digits) = match source.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, source),
    };
    let after = digits.trim_start_matches(|c: char| c.is_digit(radix) || c == '_' || c == '-');
    let exponent = after.strip_prefix(['e', 'E']).map(|it| it.trim_start_matches('_'));
    let has_exponent =
        exponent.is_some_and(|it| matches!(it.as_bytes(), [b'0'..=b'9' | b'+' | b'-', ..]));
    if radix == 10 && (after.starts_with('.') || has_exponent) {
        Literal::Float
    } else {
        Literal::Integer(value(digits, radix))
    }
}

/// `None` unless it is all digits and underscores.
fn value(digits: &str, radix: u32) -> Option<u64> {
    let mut value = 0_u64;
    for digit in digits.chars().filter(|&c| c != '_') {
        value = value.saturating_mul(radix.into()).saturating_add(digit.to_digit(radix)?.into());
    }
    Some(value)
}
