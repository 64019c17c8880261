//! A position in a file's text, shared by the file readers.

use super::invisible::is_blank;
use super::{Parsed, fail};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Definition, Document, FileId, Place, Placed, Sequence};

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        if is_there {
            self.at += prefix.len();
        }
        is_there
    }

    pub fn take_while(&mut self, mut keep: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn skip_line(&mut self) {
        self.at += self.rest_of_line().len();
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(|c| is_blank(c) && c != '\n');
    }

    /// Skips white space, line ends too, and comments that run from `comment` to the line's end.
    pub fn skip_blanks(&mut self, comment: &str) {
        loop {
            self.take_while(is_blank);
            if !self.eat(comment) {
                break;
            }
            self.skip_line();
        }
    }

    pub fn starts_line(&self) -> bool {
        self.text[..self.at].chars().rev().take_while(|&c| c != '\n').all(is_blank)
    }

    /// A number in `radix`. One too large for any use becomes the largest there is.
    pub fn number(&mut self, radix: u32) -> Option<u64> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u64::from_str_radix(digits, radix).unwrap_or(u64::MAX))
    }

    /// Reads `#x20`, the W3C's way to write a character, or does not move.
    pub fn code_point(&mut self) -> Option<u32> {
        let mut ahead = *self;
        let value = ahead.eat("#x").then(|| ahead.number(16))??;
        *self = ahead;
        Some(value.try_into().unwrap_or(u32::MAX))
    }

    pub fn since(&self, start: usize) -> Place {
        Place::File(self.file, start, self.at)
    }

    /// The place of the next character.
    pub fn here(&self) -> Place {
        Place::File(self.file, self.at, self.at + self.peek().map_or(0, char::len_utf8))
    }

    pub fn name(&mut self, keep: impl FnMut(char) -> bool) -> Option<Placed> {
        let start = self.at;
        let text = self.take_while(keep).to_owned();
        (!text.is_empty()).then(|| Placed { text, place: self.since(start) })
    }

    /// Reads a name, any blanks and `arrow`, or does not move.
    pub fn head(
        &mut self,
        name: fn(&mut Self) -> Option<Placed>,
        comment: &str,
        arrow: &str,
    ) -> Option<Placed> {
        let mut ahead = *self;
        let name = name(&mut ahead)?;
        ahead.skip_blanks(comment);
        ahead.eat(arrow).then(|| *self = ahead).map(|()| name)
    }

    /// Skips blanks, and returns whether anything is left.
    pub fn has_more(&mut self, comment: &str) -> bool {
        self.skip_blanks(comment);
        self.peek().is_some()
    }

    /// The text between the opening mark that comes next and `close`, on the same line.
    pub fn delimited(&mut self, close: char) -> Parsed<&'a str> {
        let (opening, open) = (self.here(), self.bump().unwrap_or(close));
        let text = self.take_while(|c| c != close && c != '\n');
        if self.peek() != Some(close) {
            return unclosed(opening, open, close);
        }
        self.bump();
        Ok(text)
    }

    /// An error at the next character, which is not `expected`.
    pub fn unexpected<T>(&self, expected: &str, help: &str) -> Parsed<T> {
        let found = match self.peek() {
            None => "the end of the file".to_owned(),
            Some('\n') => "the end of the line".to_owned(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("{c:?}"),
        };
        let help = match self.peek() {
            Some('“' | '”' | '‘' | '’') => {
                "a word processor may have curled the quotes; use straight ones"
            }
            _ => help,
        };
        fail(self.here(), format!("expected {expected}, found {found}"), help)
    }

    /// Moves to the next line that `is_head` accepts, or to the end.
    pub fn recover(&mut self, is_head: impl Fn(Self) -> bool) {
        loop {
            self.skip_line();
            self.take_while(char::is_whitespace);
            if self.peek().is_none() || is_head(*self) {
                break;
            }
        }
    }
}

pub fn unclosed<T>(place: Place, open: char, close: char) -> Parsed<T> {
    fail(place, format!("this `{open}` is never closed"), format!("add the closing `{close}`"))
}

/// Adds a rule, or reports its mistake and adds a stand-in. Returns whether it was sound.
pub fn define(
    document: &mut Document,
    name: Placed,
    body: Parsed<Vec<Sequence>>,
    remarks: Vec<Diagnostic>,
    diagnostics: &mut Diagnostics,
) -> bool {
    let is_sound = body.is_ok();
    document.definitions.push(match body {
        Ok(alternatives) => Definition { remarks, ..Definition::new(name, alternatives) },
        Err(mistake) => {
            diagnostics.push(*mistake);
            Definition::invalid(name)
        }
    });
    is_sound
}

/// Reports a mistake outside any rule.
pub fn lose(document: &mut Document, mistake: Parsed<()>, diagnostics: &mut Diagnostics) {
    if let Err(mistake) = mistake {
        diagnostics.push(*mistake);
        document.is_incomplete = true;
    }
}

/// A doubt about a rule whose first bar, at `bar`, begins the line after its arrow.
pub fn leading_bar(bar: Place) -> Diagnostic {
    Diagnostic::doubt(
        bar,
        "nothing comes before this `|`, so the rule matches the empty string too",
        "if the bar is only there to line the alternatives up, remove it",
    )
}
