//! White space, comments, and the W3C's notes on constraints.

use super::{Dialect, Parser};
use crate::read::cursor::Cursor;
use crate::read::invisible::is_blank;
use crate::read::lines::is_divider;
use crate::read::{Parsed, fail};

/// How notes begin: well-formedness, validity and namespace constraints.
const NOTES: [&str; 3] = ["wfc:", "vc:", "nsc:"];

impl<'a> Parser<'a, '_> {
    pub(super) fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            self.cursor.take_while(is_blank);
            let start = self.cursor.at;
            let Some(text) = self.comment()? else { return Ok(()) };
            self.comment = Some((text, self.cursor.since(start)));
        }
    }

    /// `cursor`, after any blanks.
    pub(super) fn past_blanks(&self, cursor: Cursor<'a>) -> Cursor<'a> {
        let mut ahead = Parser {
            cursor,
            closers: Vec::new(),
            doubts: Vec::new(),
            oddities: Vec::new(),
            rule: Default::default(),
            ..*self
        };
        let _ = ahead.skip_blanks();
        ahead.cursor
    }

    fn comment(&mut self) -> Parsed<Option<&'a str>> {
        let (rest, start) = (self.cursor.rest(), self.cursor.at);
        if !rest.starts_with(['(', '/', '#', '-', '=', '[']) {
            return Ok(None);
        }
        // Among bare terminals, marks in the middle of a line are terminals.
        let may_be_marks = self.has_bare_terminals() && !self.cursor.starts_line();
        let is_hash = rest.starts_with('#') && { self.cursor }.code_point().is_none();
        if rest.starts_with("(*") && !rest.starts_with("(*)") {
            self.block("(*", "*)")?;
        } else if rest.starts_with("/*") {
            self.block("/*", "*/")?;
        } else if (rest.starts_with("//") || is_hash) && !may_be_marks
            || (rest.starts_with("--")
                || rest.starts_with("===") && is_divider(self.cursor.rest_of_line()))
                && self.cursor.starts_line()
        {
            self.cursor.skip_line();
            if is_hash {
                self.doubt_hash(start);
            }
        } else if self.dialect == Dialect::W3c && is_note(rest) {
            self.cursor.take_while(|c| c != ']');
            self.cursor.bump();
        }
        Ok(Some(&rest[..self.cursor.at - start]).filter(|text| !text.is_empty()))
    }

    /// Comments in round brackets nest.
    fn block(&mut self, open: &str, close: &str) -> Parsed<()> {
        let (start, mut depth) = (self.cursor.at, 1);
        self.cursor.eat(open);
        let opening = self.cursor.since(start);
        while depth > 0 {
            if self.cursor.eat(close) {
                depth -= 1;
            } else if open == "(*" && self.cursor.eat(open) {
                depth += 1;
            } else if self.cursor.bump().is_none() {
                return fail(
                    opening,
                    "this comment is never closed",
                    format!("add the closing `{close}`"),
                );
            }
        }
        Ok(())
    }
}

fn is_note(text: &str) -> bool {
    let Some(inside) =
        text.strip_prefix('[').map(|it| it.trim_start_matches([' ', '\t', '\u{A0}']))
    else {
        return false;
    };
    NOTES
        .iter()
        .any(|note| inside.get(..note.len()).is_some_and(|it| it.eq_ignore_ascii_case(note)))
        && inside.split_once(']').is_some_and(|(words, _)| words.contains(char::is_whitespace))
}
