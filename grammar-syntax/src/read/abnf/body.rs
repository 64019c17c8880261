//! The right side of an ABNF rule.

use super::{is_head, name, terminals};
use crate::diagnostic::Diagnostic;
use crate::read::cursor::{Cursor, unclosed};
use crate::read::lines::{joined_line, may_be_heading};
use crate::read::{Parsed, bounds, deeper, fail};
use crate::syntax::{Bounds, Form, Item, Sequence};

pub struct Body<'a, 'n> {
    pub cursor: Cursor<'a>,
    pub doubts: Vec<Diagnostic>,
    /// Whether it stands in an RFC's text. Its lines have then been chosen already, and it may have
    /// the slips that RFCs do, since nobody can mend those.
    pub is_in_rfc: bool,
    name: &'n str,
    /// That of the rule's first line.
    indentation: usize,
}

impl<'a, 'n> Body<'a, 'n> {
    pub fn new(cursor: Cursor<'a>, name: &'n str, indentation: usize) -> Self {
        Self { cursor, doubts: Vec::new(), is_in_rfc: false, name, indentation }
    }

    pub fn read(&mut self) -> Parsed<Vec<Sequence>> {
        self.alternatives(0)
    }

    fn sees_bar(&self) -> bool {
        self.cursor.peek() == Some('/') || self.is_in_rfc && self.cursor.peek() == Some('|')
    }

    fn alternatives(&mut self, depth: usize) -> Parsed<Vec<Sequence>> {
        let mut alternatives = Vec::new();
        loop {
            let (mut items, after) = (Vec::new(), self.cursor.since(self.cursor.at - 1));
            loop {
                self.cursor.skip_blanks(";");
                let is_end = matches!(self.cursor.peek(), None | Some(')' | ']'));
                if is_end || self.sees_bar() || is_head(self.cursor) {
                    break;
                } else if depth == 0 && !items.is_empty() && self.skip_foreign_line() {
                    continue;
                }
                items.push(self.repetition(depth, !items.is_empty())?);
            }
            if items.is_empty() {
                let help = "ABNF writes the empty string as `\"\"`";
                return fail(after, "nothing comes after this", help);
            }
            alternatives.push(Sequence::new(items, after));
            if !self.sees_bar() {
                return Ok(alternatives);
            }
            self.cursor.bump();
        }
    }

    /// Where the rule could end: skips a line that is plainly a `#` comment, and doubts one that may
    /// be a heading.
    fn skip_foreign_line(&mut self) -> bool {
        let cursor = &mut self.cursor;
        if self.is_in_rfc || !cursor.starts_line() || cursor.indentation() > self.indentation {
            return false;
        }
        let after_mark = cursor.rest_of_line().strip_prefix('#');
        if after_mark
            .is_some_and(|it| !it.starts_with(|c: char| c.is_alphanumeric() || "(\"".contains(c)))
        {
            cursor.skip_line();
            return true;
        } else if after_mark.is_some() || may_be_heading(cursor, self.indentation) {
            self.doubts.push(joined_line(cursor, self.name, ';'));
        }
        false
    }

    fn repetition(&mut self, depth: usize, follows_item: bool) -> Parsed<Item> {
        let (before, start) = (self.cursor, self.cursor.at);
        let min = self.cursor.number(10);
        let is_list = self.cursor.eat("#");
        let max = if is_list || self.cursor.eat("*") { self.cursor.number(10) } else { min };
        if self.cursor.at == start {
            return self.element(depth);
        }
        let (place, end) = (self.cursor.since(start), self.cursor.at);
        let bounds = bounds(min.unwrap_or(0), max, place)?;
        // RFC 5234 has no space here, but published grammars do.
        self.cursor.skip_spaces();
        let (mark, is_spaced) = (&before.text[start..end], self.cursor.at > end);
        let touches_item = follows_item && !before.text[..start].ends_with(char::is_whitespace);
        let is_at_end = matches!(self.cursor.peek(), None | Some('\n' | ';' | '/' | ')' | ']'));
        let prefix_help = "ABNF repeats with a prefix, as in `*x`, `1*x` and `3x`";
        if touches_item && is_at_end {
            return fail(
                place,
                format!("this `{mark}` has nothing after it to repeat"),
                prefix_help,
            );
        } else if touches_item && is_spaced {
            let message = format!("this `{mark}` repeats what comes after it, not what it touches");
            self.doubts.push(Diagnostic::doubt(place, message, prefix_help));
        } else if mark == "#" && is_spaced && follows_item && !self.is_in_rfc {
            let message = "this `#` makes a comma-separated list of what follows, as in HTTP";
            let comment = before.to_line_end();
            self.doubts.push(Diagnostic::doubt(comment, message, "a comment begins with `;`"));
        }
        // A group and its bounds are one level.
        let is_group = matches!(self.cursor.peek(), Some('('));
        let item = Box::new(self.element(if is_group { depth } else { deeper(depth, place)? })?);
        let form = if is_list { Form::List(item, bounds) } else { Form::Repeat(item, bounds) };
        Ok(Item { form, place: self.cursor.since(start) })
    }

    fn element(&mut self, depth: usize) -> Parsed<Item> {
        let start = self.cursor.at;
        let form = match self.cursor.peek() {
            Some('(') => self.group(depth, '(', ')')?,
            Some('[') => {
                let form = self.group(depth, '[', ']')?;
                let group = Item { form, place: self.cursor.since(start) };
                Form::Repeat(Box::new(group), Bounds::OPTIONAL)
            }
            Some('"') => {
                Form::Text { text: self.cursor.delimited('"')?.into(), ignores_case: true }
            }
            _ if self.is_in_rfc && self.cursor.eat("<\">") => Form::text("\""),
            Some('\'' | '`') if self.is_in_rfc => self.single_quoted()?,
            Some('<') => terminals::prose(&mut self.cursor)?,
            Some('%') => terminals::value(&mut self.cursor)?,
            _ => match name(&mut self.cursor) {
                Some(name) => Form::Rule(name.text, None),
                None => return self.stray(),
            },
        };
        Ok(Item { form, place: self.cursor.since(start) })
    }

    fn single_quoted(&mut self) -> Parsed<Form> {
        let (start, text) = (self.cursor.at, self.cursor.delimited('\'')?);
        if text.contains(char::is_alphabetic) {
            let message = "ABNF has no single quotes; this is read as a string that keeps its case";
            let help = "if it should ignore case, write the rule in the macro";
            self.doubts.push(Diagnostic::doubt(self.cursor.since(start), message, help));
        }
        Ok(Form::text(text))
    }

    fn stray<T>(&self) -> Parsed<T> {
        let help = match self.cursor.peek() {
            Some('|') => "ABNF separates alternatives with `/`",
            Some('\'') => "ABNF strings take double quotes, and `%s\"…\"` keeps the case",
            Some('+' | '?' | '{') => "ABNF repeats with a prefix: `1*x`, `[x]`, `2*4x`",
            Some(':') if self.cursor.rest().trim_start_matches(':').starts_with('=') => {
                "ABNF defines a rule with `=`"
            }
            _ if self.is_in_rfc => "the RFC's text is not ABNF here",
            _ => "remove text that is not ABNF, put `;` before each line of it, or write `as rfc`",
        };
        self.cursor.unexpected("a name, a string, a value or a group", help)
    }

    fn group(&mut self, depth: usize, open: char, close: char) -> Parsed<Form> {
        let opening = self.cursor.here();
        self.cursor.bump();
        let inside = self.alternatives(deeper(depth, opening)?)?;
        if self.cursor.peek() != Some(close) {
            return unclosed(opening, open, close);
        }
        self.cursor.bump();
        Ok(Form::Group(inside))
    }
}
