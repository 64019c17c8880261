//! Names, and what begins a rule: any number, a name and an arrow.

use super::{Dialect, Parser};
use crate::read::bnf::tokens::{name as angle_name, tidy};
use crate::read::cursor::Cursor;
use crate::syntax::Placed;

/// A longer one comes before any that it begins with.
const ARROWS: [&str; 5] = ["::=", ":=", "=", "->", "→"];

pub(super) struct Head<'a> {
    pub name: Placed,
    pub arrow: &'static str,
    pub is_numbered: bool,
    pub has_angles: bool,
    /// Just after the arrow.
    pub end: Cursor<'a>,
}

/// What makes two names the same. ISO 14977 ignores the spaces in one.
pub(super) fn key(name: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Iso { name.replace(' ', "") } else { name.to_owned() }
}

/// Reads letters, digits and `_`, with single hyphens between them.
fn word(cursor: &mut Cursor<'_>) {
    let is_inner = |c: char| unicode_ident::is_xid_continue(c);
    cursor.take_while(is_inner);
    while cursor.rest().strip_prefix('-').is_some_and(|it| it.starts_with(is_inner)) {
        cursor.bump();
        cursor.take_while(is_inner);
    }
}

/// Reads `[12]`, `[4a]` or `12.`, or does not move.
fn number(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let has_bracket = ahead.eat("[");
    let has_digits = ahead.number(10).is_some();
    let is_closed = if has_bracket {
        ahead.take_while(|c| c.is_ascii_alphanumeric() || c == '.');
        ahead.eat("]")
    } else {
        ahead.eat(".");
        cursor.starts_line() && ahead.peek().is_some_and(char::is_whitespace)
    };
    if has_digits && is_closed {
        *cursor = ahead;
    }
    has_digits && is_closed
}

impl<'a> Parser<'a, '_> {
    /// Reads a name as it is written, or does not move.
    pub(super) fn name(&self, cursor: &mut Cursor<'a>) -> Option<Placed> {
        let start = cursor.at;
        if let Some(inside) = angle_name(cursor) {
            return Some(Placed { text: tidy(inside), place: cursor.since(start) });
        } else if self.has_angles || !cursor.peek().is_some_and(|c| c.is_alphabetic() || c == '_') {
            return None;
        }
        word(cursor);
        loop {
            let mut ahead = *cursor;
            ahead.take_while(char::is_whitespace);
            if self.dialect != Dialect::Iso
                || !ahead.peek().is_some_and(unicode_ident::is_xid_continue)
            {
                break;
            }
            word(&mut ahead);
            *cursor = ahead;
        }
        Some(Placed { text: tidy(&cursor.text[start..cursor.at]), place: cursor.since(start) })
    }

    /// The head of a rule that begins at `cursor`, if one does.
    pub(super) fn head(&self, mut cursor: Cursor<'a>) -> Option<Head<'a>> {
        let first = cursor;
        let is_numbered = number(&mut cursor);
        if is_numbered {
            // In `bit ::= [01]`, the class is not the number of the rule on the next line.
            let is_beside_name = !cursor.ends_line();
            let signs =
                [self.is_numbered || self.arrow.is_none(), first.starts_line(), is_beside_name];
            if signs.iter().filter(|&&sign| sign).count() < 2
                || self.has_bare_terminals() && !is_beside_name
            {
                return None;
            }
            cursor = self.past_blanks(cursor);
        }
        let has_angles = cursor.peek() == Some('<');
        let name = self.name(&mut cursor)?;
        cursor = self.past_blanks(cursor);
        let arrow = ARROWS.into_iter().find(|arrow| cursor.eat(arrow))?;
        // Among bare terminals, `<a> = <b>` may well be in the middle of a rule.
        let is_sure = !self.has_bare_terminals()
            || arrow == "::="
            || self.arrow == Some(arrow) && first.starts_line();
        is_sure.then_some(Head { name, arrow, is_numbered, has_angles, end: cursor })
    }
}
