//! ABNF (RFC 5234 and RFC 7405), with HTTP's `#` lists (RFC 9110).
//!
//! Text cut from an RFC has ragged indentation, so a rule begins at `name =` in any column.

mod body;
pub mod pages;
pub mod prose;
mod terminals;

use super::cursor::{Cursor, define, lose};
use super::{Parsed, fail};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Conventions, Document, Mode, Placed, Sequence};
pub use body::Body;

/// A rule that uses others comes after any of them that does too.
pub(super) const CORE_RULES: &str = r#"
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

/// A document with no rules yet. `clash_help` is the cure for a rule that is printed in two ways.
pub fn document(clash_help: &'static str) -> Document {
    let conventions = Conventions {
        names_ignore_case: true,
        clash_help: Some(clash_help),
        has_no_fixed_start: true,
        rules_may_never_finish: false,
        numbers_can_be_octets: true,
        core_rules: Some(CORE_RULES),
        source_of: Some(prose::source_of),
    };
    Document { mode: Some(Mode::Chars), conventions, ..Document::default() }
}

pub fn read(cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let text = pages::without_page_breaks(cursor.text);
    let mut cursor = Cursor { text: &text, ..cursor };
    let mut document = document("rename or remove one, or add alternatives with `=/`");
    while cursor.has_more(";") {
        let indentation = cursor.indentation();
        let is_sound = if let Some(name) = head(&mut cursor) {
            let is_extension = cursor.eat("/");
            let mut reader = Body::new(cursor, &name.text, indentation);
            let body = reader.read().and_then(|body| end_of_rule(reader.cursor, body));
            let doubts = reader.doubts;
            cursor = reader.cursor;
            let is_sound = define(&mut document, name, body, doubts, diagnostics);
            if let Some(last) = document.definitions.last_mut() {
                last.is_extension = is_extension;
            }
            is_sound
        } else if cursor.eat("#") {
            cursor.skip_line();
            true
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

pub fn name(cursor: &mut Cursor<'_>) -> Option<Placed> {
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
        "ABNF defines a rule with `=`; for `::=`, include the file `as bnf`, `as ebnf` or `as gbnf`"
    } else {
        "a rule is `name = elements`, and a comment begins with `;`; for an RFC's whole text, write `as rfc`"
    };
    if name(&mut cursor).is_none() {
        return cursor.unexpected("a rule's name", help);
    }
    cursor.skip_spaces();
    cursor.unexpected("`=`", help)
}

pub fn end_of_rule(cursor: Cursor<'_>, body: Vec<Sequence>) -> Parsed<Vec<Sequence>> {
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
