//! Names in rules, strings, ranges, classes and prose.

use super::items::ELLIPSES;
use super::{Dialect, Parser};
use crate::read::bnf::tokens::{curled, name as angle_name, quoted};
use crate::read::cursor::{Cursor, unclosed};
use crate::read::{Parsed, fail, range};
use crate::syntax::{Form, Item, Place, Placed, Unit};

pub(super) fn single_character(item: &Item) -> Option<u32> {
    match &item.form {
        Form::Text { text, .. } if text.chars().count() == 1 => text.chars().next().map(u32::from),
        Form::Class { ranges, is_negated: false, .. } if ranges.len() == 1 => {
            Some(ranges[0].0).filter(|&low| low == ranges[0].1)
        }
        _ => None,
    }
}

fn in_unicode(value: u32, place: Place) -> Parsed<u32> {
    if value > char::MAX.into() {
        return fail(
            place,
            "this value is past the end of Unicode",
            "the last character is `#x10FFFF`",
        );
    }
    Ok(value)
}

impl Parser<'_, '_> {
    /// An item that is not in brackets, and how many levels it has.
    pub(super) fn leaf(&mut self) -> Parsed<(Item, usize)> {
        let (start, mut ahead) = (self.cursor.at, self.cursor);
        if let Some(name) = self.name(&mut ahead) {
            self.cursor = ahead;
            return Ok((self.reference(name), 0));
        }
        let mut item = self.terminal()?;
        let mut ahead = self.past_blanks(self.cursor);
        self.is_like_go |= self.cursor.text[start..].starts_with('`') || ahead.peek() == Some('…');
        if let Some(low) =
            single_character(&item).filter(|_| ELLIPSES.iter().any(|it| ahead.eat(it)))
        {
            let (before, end) = (self.cursor, self.past_blanks(ahead));
            self.cursor = end;
            let is_end = !self.has_bare_terminals()
                || end.peek().is_some_and(|c| c.is_alphanumeric() || "\"'".contains(c));
            match is_end.then(|| self.terminal().ok()).flatten().as_ref().and_then(single_character)
            {
                Some(high) => {
                    let place = self.cursor.since(start);
                    let (low, high) = range(low, high, place)?;
                    item = Item { form: Form::range(Unit::Char, low, high), place };
                }
                None => self.cursor = before,
            }
        }
        Ok((item, 0))
    }

    /// `a-b` is a name, unless only `a` and `b` are. Then the cursor goes back to the hyphen.
    fn reference(&mut self, Placed { mut text, mut place }: Placed) -> Item {
        if let (Some((left, right)), Place::File(file, start, _)) = (text.split_once('-'), place)
            && !self.is_defined(&text)
            && self.is_defined(left)
            && self.is_defined(right)
            && !self.has_angles
        {
            self.cursor.at = start + self.cursor.text[start..].find('-').unwrap_or_default();
            (place, text) = (Place::File(file, start, self.cursor.at), left.to_owned());
        }
        self.respell(&mut text);
        let is_empty = matches!(&*text, "ε" | "ϵ") && !self.is_defined(&text);
        Item { form: if is_empty { Form::text("") } else { Form::Rule(text, None) }, place }
    }

    fn terminal(&mut self) -> Parsed<Item> {
        let start = self.cursor.at;
        let form = match self.cursor.peek() {
            Some(quote @ ('"' | '\'' | '`')) if !self.is_bare_quote(quote) => self.string(quote)?,
            Some('[') => self.class()?,
            Some('?') if self.dialect == Dialect::Iso => {
                let (opening, _) = (self.cursor.here(), self.cursor.bump());
                let words = self.cursor.take_while(|c| c != '?');
                self.cursor.bump().map_or_else(
                    || unclosed(opening, '?', '?'),
                    |_| Ok(Form::Prose(words.into())),
                )?
            }
            _ => match (self.cursor.code_point(), curled(&mut self.cursor.clone())) {
                (Some(value), _) => {
                    let value = in_unicode(value, self.cursor.since(start))?;
                    Form::range(Unit::Char, value, value)
                }
                (None, Some(_)) => Form::text(curled(&mut self.cursor).unwrap_or_default()),
                (None, None) => self.bare()?,
            },
        };
        Ok(Item { form, place: self.cursor.since(start) })
    }

    /// Among bare terminals, a quote that is not closed or that stands around a name is one.
    fn is_bare_quote(&self, quote: char) -> bool {
        let has_name = |text: &str| {
            angle_name(&mut Cursor { text: text.trim(), at: 0, ..self.cursor }).is_some()
        };
        self.has_bare_terminals()
            && (quote == '`' || quoted(&mut { self.cursor }, quote).map_or(true, has_name))
    }

    fn bare(&mut self) -> Parsed<Form> {
        let is_ellipsis =
            |cursor: &Cursor<'_>| ELLIPSES.iter().any(|it| cursor.rest().starts_with(it));
        if !self.has_bare_terminals() || is_ellipsis(&self.cursor) {
            let help = match self.cursor.peek() {
                _ if is_ellipsis(&self.cursor) => "write a range as `\"a\" … \"z\"`",
                Some('{') => {
                    "the W3C's dialect repeats with `*`, and in a file with braces `[ ]` is no class"
                }
                Some(',') => {
                    "only ISO 14977 has commas between items, and then between all of them"
                }
                _ => "a terminal takes quotes, and other text goes in a comment",
            };
            return self.cursor.unexpected("a name, a terminal or a group", help);
        }
        let (start, is_word) = (self.cursor.at, |c: char| c.is_alphanumeric() || c == '_');
        let first = self.cursor.bump().unwrap_or_default();
        // A word may have hyphens in it, as `END-EXEC` does.
        let goes_on = |c: char| match is_word(first) {
            true => is_word(c) || c == '-',
            false => !"()".contains(first) && c.is_ascii_punctuation() && !"|[]{}()\"'".contains(c),
        };
        while self.cursor.peek().is_some_and(goes_on)
            && angle_name(&mut { self.cursor }).is_none()
            && !is_ellipsis(&self.cursor)
        {
            self.cursor.bump();
        }
        self.doubt_bare(start);
        Ok(Form::text(
            Some(&self.cursor.text[start..self.cursor.at])
                .filter(|it| !matches!(*it, "ε" | "ϵ"))
                .unwrap_or_default(),
        ))
    }

    fn string(&mut self, quote: char) -> Parsed<Form> {
        let start = self.cursor.at;
        // Wirth doubles a quote inside a string.
        if self.dialect == Dialect::Wirth && self.cursor.eat("\"\"\"") {
            self.cursor.eat("\"");
            return Ok(Form::text("\""));
        } else if self.has_escapes
            && quote == '"'
            && let Some(text) = escaped(&mut self.cursor)
        {
            return Ok(Form::text(text));
        }
        let text = quoted(&mut self.cursor, quote)?;
        self.doubt_string(text, quote, start);
        Ok(Form::text(text))
    }

    fn class(&mut self) -> Parsed<Form> {
        let (start, opening) = (self.cursor.at, self.cursor.here());
        // XPath and XQuery point to other specifications so.
        if self.cursor.rest().starts_with("[http") && self.cursor.rest_of_line().contains("://") {
            return Ok(Form::Prose(self.cursor.delimited(']')?.into()));
        }
        self.cursor.bump();
        let (is_negated, mut ranges) = (self.cursor.eat("^"), Vec::new());
        let member = |cursor: &mut Cursor<'_>| {
            let start = cursor.at;
            match cursor
                .code_point()
                .or_else(|| cursor.bump().filter(|&c| c != '\n').map(u32::from))
            {
                Some(value) => in_unicode(value, cursor.since(start)),
                None => unclosed(opening, '[', ']'),
            }
        };
        while ranges.is_empty() || !self.cursor.eat("]") {
            let (from, low) = (self.cursor.at, member(&mut self.cursor)?);
            let is_range = !self.cursor.rest().starts_with("-]") && self.cursor.eat("-");
            let high = if is_range { member(&mut self.cursor)? } else { low };
            ranges.push(range(low, high, self.cursor.since(from))?);
        }
        self.doubt_class(start);
        Ok(Form::Class { unit: Unit::Char, ranges, is_negated })
    }
}

/// Reads a string as Go does, or does not move. In `"\" "x"`, the backslash escapes nothing.
fn escaped(cursor: &mut Cursor<'_>) -> Option<String> {
    let (mut ahead, mut text) = (*cursor, String::new());
    ahead.bump();
    if ahead
        .rest()
        .strip_prefix("\\\"")
        .is_some_and(|it| it.is_empty() || it.starts_with(char::is_whitespace))
    {
        return None;
    }
    while !ahead.eat("\"") {
        text.push(match ahead.bump().filter(|&c| c != '\n')? {
            '\\' => match ahead.bump()? {
                c @ ('\\' | '"' | '\'') => c,
                letter @ ('x' | 'u' | 'U') => {
                    let digits = ahead.rest().get(..2 << "xuU".find(letter)?)?;
                    ahead.at += digits.len();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                letter => char::from(b"\x07\x08\t\n\x0B\x0C\r"["abtnvfr".find(letter)?]),
            },
            c => c,
        });
    }
    *cursor = ahead;
    Some(text)
}
