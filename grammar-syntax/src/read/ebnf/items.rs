//! A rule's right side: alternatives, exceptions, repetitions and brackets.

use super::bare::is_bare;
use super::terminals::single_character;
use super::{Dialect, Parser};
use crate::diagnostic::Diagnostic;
use crate::read::bnf::tokens::quoted;
use crate::read::cursor::{leading_bar, unclosed};
use crate::read::lines::{joined_line, may_be_heading};
use crate::read::{Parsed, deeper, fail, range, repeated_height};
use crate::syntax::{Bounds, Form, Item, Sequence, Unit};

/// A longer one comes before any that it begins with.
pub(super) const ELLIPSES: [&str; 3] = ["...", "…", ".."];

/// How far to look for the end of a group among bare terminals, in bytes, so that time stays linear.
const LONGEST_GROUP: usize = 4096;

/// An item, and how many levels it has.
type Nested = (Item, usize);

impl Parser<'_, '_> {
    /// The alternatives inside `depth` brackets, and how many levels their deepest item has.
    pub(super) fn alternatives(&mut self, depth: usize) -> Parsed<(Vec<Sequence>, usize)> {
        let (mut alternatives, mut height) = (Vec::<Sequence>::new(), 0);
        loop {
            let (sequence, levels) = match alternatives.last().and_then(|it| self.elided(it)) {
                Some(range) => (range?, 0),
                None => self.sequence(depth)?,
            };
            let is_empty_start = alternatives.is_empty() && sequence.items.is_empty();
            alternatives.push(sequence);
            height = height.max(levels);
            if !self.sees_bar() {
                return Ok((alternatives, height));
            } else if is_empty_start && self.cursor.starts_line() {
                self.doubts.push(leading_bar(self.cursor.here()));
            }
            self.cursor.bump();
        }
    }

    fn sees_bar(&self) -> bool {
        let rest = self.cursor.rest();
        rest.starts_with('|')
            || self.dialect == Dialect::Iso
                && rest.starts_with(['/', '!'])
                && !rest.starts_with("/)")
    }

    /// Reads `… | "z"` after the alternative `"a"`, as the characters after `"a"` up to `"z"`.
    fn elided(&mut self, before: &Sequence) -> Option<Parsed<Sequence>> {
        let low = single_character(before.only_item()?)?;
        let mut ahead = self.past_blanks(self.cursor);
        let start = ahead.at;
        ELLIPSES.iter().find(|it| ahead.eat(it))?;
        ahead = self.past_blanks(ahead);
        ahead.eat("|").then(|| self.cursor = ahead)?;
        Some(self.sequence(0).and_then(|(after, _)| {
            let place = self.cursor.since(start);
            let Some(high) = after.only_item().and_then(single_character) else {
                return fail(
                    place,
                    "cannot tell what this leaves out",
                    "write the alternatives out",
                );
            };
            let (low, high) = range(low + 1, high, place)?;
            Ok(Sequence::new(vec![Item { form: Form::range(Unit::Char, low, high), place }], place))
        }))
    }

    fn ends_sequence(&self, depth: usize) -> bool {
        let rest = self.cursor.rest();
        let is_terminator = rest.starts_with([';', '.']) && !rest.starts_with("..");
        self.sees_bar()
            || rest.starts_with([']', '}'])
            || rest.starts_with(')') && !self.has_bare_terminals()
            || self.dialect == Dialect::Iso && (rest.starts_with("/)") || rest.starts_with(":)"))
            || is_terminator
                && depth == 0
                && !self.has_bare_terminals()
                && (self.dialect != Dialect::W3c || rest.starts_with(';'))
            || self.closers.last() == Some(&self.cursor.at)
            || self.is_past_rule(self.cursor)
    }

    fn sequence(&mut self, depth: usize) -> Parsed<(Sequence, usize)> {
        let (mut items, mut height, after) = (Vec::new(), 0, self.cursor.since(self.cursor.at - 1));
        self.comment = None;
        loop {
            self.skip_blanks()?;
            let has_comma = self.dialect == Dialect::Iso && self.cursor.eat(",");
            self.skip_blanks()?;
            if self.dialect == Dialect::Sql && self.cursor.rest().starts_with("!!") {
                let start = self.cursor.at;
                self.cursor.skip_line();
                self.comment = Some(("", self.cursor.since(start)));
                continue;
            } else if self.ends_sequence(depth)
                || self.dialect == Dialect::Iso && !has_comma && !items.is_empty()
            {
                break;
            } else if depth == 0
                && !items.is_empty()
                && !has_comma
                && may_be_heading(&self.cursor, self.rule.1)
            {
                self.doubts.push(joined_line(&self.cursor, &self.rule.0, '#'));
            }
            let (item, levels) = self.exception(depth)?;
            items.push(item);
            height = height.max(levels);
        }
        // Go's `letter = /* a Unicode letter */ .` is not the empty string.
        if let Some((text, place)) = self.comment
            && items.is_empty()
            && !self.says_empty(text, place)
        {
            items.push(Item { form: Form::Prose(text.into()), place });
        }
        Ok((Sequence::new(items, after), height))
    }

    fn exception(&mut self, depth: usize) -> Parsed<Nested> {
        let start = self.cursor.at;
        let (mut item, mut height) = self.repetition(depth)?;
        while !self.has_bare_terminals() && self.past_blanks(self.cursor).peek() == Some('-') {
            self.skip_blanks()?;
            let mark = self.cursor.here();
            self.cursor.bump();
            let end = self.cursor.at;
            self.skip_blanks()?;
            let is_iso = self.dialect == Dialect::Iso;
            let has_right = !(self.ends_sequence(0) || is_iso && self.cursor.peek() == Some(','));
            let (right, levels) = match (has_right, &mut item.form) {
                (true, _) => self.repetition(depth)?,
                // ISO 14977 writes one or more as `{ x }-`.
                (false, Form::Repeat(_, bounds @ Bounds::ANY)) if is_iso => {
                    (*bounds, self.cursor.at) = (Bounds::SOME, end);
                    continue;
                }
                (false, _) if is_iso => (Item { form: Form::text(""), place: mark }, 0),
                (false, _) => {
                    return fail(
                        mark,
                        "this `-` has nothing after it",
                        "quote it if it is a terminal",
                    );
                }
            };
            let place = item.place.to(right.place);
            if single_character(&item)
                .zip(single_character(&right))
                .is_some_and(|(low, high)| low < high)
            {
                let message = "this is the first character without the second, and not a range";
                self.doubts.push(Diagnostic::doubt(
                    place,
                    message,
                    "write a range as `\"a\" … \"z\"`",
                ));
            }
            height = deeper(height.max(levels), mark)?;
            item = Item {
                form: Form::Difference(Box::new(item), Box::new(right)),
                place: self.cursor.since(start),
            };
        }
        Ok((item, height))
    }

    fn repetition(&mut self, depth: usize) -> Parsed<Nested> {
        let start = self.cursor.at;
        let mut count = self.count()?;
        let (mut item, mut height) = self.primary(depth)?;
        if self.eat_list_mark("++") || self.eat_list_mark("**") {
            return self.list(item, height, depth);
        }
        while let Some(bounds) = self.operator(&item).or_else(|| count.take()) {
            let place = self.cursor.since(start);
            height = repeated_height(&item, height, place)?;
            item = Item { form: Form::Repeat(Box::new(item), bounds), place };
        }
        Ok((item, height))
    }

    /// Reads the mark of XPath's `item ++ ","`, if a string follows it, or does not move.
    fn eat_list_mark(&mut self, mark: &str) -> bool {
        let mut ahead = self.past_blanks(self.cursor);
        let is_list = !self.has_bare_terminals()
            && ahead.eat(mark)
            && self.past_blanks(ahead).rest().starts_with(['"', '\'']);
        if is_list {
            self.cursor = ahead;
        }
        is_list
    }

    /// The rest of such a list. After `**`, it may be empty.
    fn list(&mut self, element: Item, height: usize, depth: usize) -> Parsed<Nested> {
        let may_be_empty = self.cursor.text[..self.cursor.at].ends_with('*');
        self.skip_blanks()?;
        let (separator, _) = self.primary(depth)?;
        let place = element.place.to(separator.place);
        let mut list = Item { form: Form::Separated(element.into(), separator.into()), place };
        if may_be_empty {
            list = Item { form: Form::Repeat(list.into(), Bounds::OPTIONAL), place };
        }
        Ok((list, deeper(height, place)?))
    }

    /// Reads ISO 14977's `3 *`.
    fn count(&mut self) -> Parsed<Option<Bounds>> {
        let Some(count) = (self.dialect == Dialect::Iso).then(|| self.cursor.number(10)).flatten()
        else {
            return Ok(None);
        };
        self.skip_blanks()?;
        if !self.cursor.eat("*") {
            return self
                .cursor
                .unexpected("`*`", "`3 * x` is three of `x`, and a terminal takes quotes");
        }
        self.skip_blanks()?;
        Ok(Some(Bounds::new(count, Some(count))))
    }

    /// Reads `?`, `*`, `+` or `...` after an item, or does not move.
    fn operator(&mut self, item: &Item) -> Option<Bounds> {
        let mut ahead = self.past_blanks(self.cursor);
        let is_attached = ahead.at == self.cursor.at;
        if self.dialect == Dialect::Sql && ELLIPSES[..2].iter().any(|it| ahead.eat(it)) {
            self.cursor = ahead;
            return Some(Bounds::SOME);
        }
        let bounds = ahead.bump().and_then(Bounds::of_operator)?;
        let ends_item = ahead.peek().is_none_or(|c| c.is_whitespace() || "|)]}".contains(c));
        // Otherwise it is a bare terminal, as in `<a>+<b>` and `COUNT(*)`, or begins a special sequence.
        let is_operator = match self.dialect {
            _ if is_bare(item) && item.form == Form::text("(") => false,
            _ if self.has_bare_terminals() => is_attached && ends_item,
            Dialect::Iso => is_attached || bounds != Bounds::OPTIONAL,
            _ => true,
        };
        is_operator.then(|| {
            self.cursor = ahead;
            self.doubt_operator(item);
            bounds
        })
    }

    fn primary(&mut self, depth: usize) -> Parsed<Nested> {
        let (start, opening) = (self.cursor.at, self.cursor.here());
        let (is_iso, rest) = (self.dialect == Dialect::Iso, self.cursor.rest());
        let (open, close, mut bounds) = match self.cursor.peek() {
            _ if is_iso && rest.starts_with("(/") => ("(/", "/)", Some(Bounds::OPTIONAL)),
            _ if is_iso && rest.starts_with("(:") => ("(:", ":)", Some(Bounds::ANY)),
            Some('[') if self.dialect != Dialect::W3c => ("[", "]", Some(Bounds::OPTIONAL)),
            Some('{') if self.dialect != Dialect::W3c => ("{", "}", Some(Bounds::ANY)),
            Some('(') if !self.has_bare_terminals() || self.opens_group() => ("(", ")", None),
            _ => return self.leaf(),
        };
        self.cursor.eat(open);
        let (inside, height) = self.alternatives(deeper(depth, opening)?)?;
        self.closers.pop_if(|at| *at == self.cursor.at);
        if !self.cursor.eat(close) {
            return match self.cursor.peek() {
                Some('"' | '\'') if is_iso => {
                    self.cursor.unexpected("`,`", "ISO 14977 has commas between items")
                }
                _ => unclosed(
                    opening,
                    open.chars().next().unwrap_or('('),
                    close.chars().last().unwrap_or(')'),
                ),
            };
        }
        let place = self.cursor.since(start);
        let has_operator = self.cursor.rest().starts_with(['*', '+', '?']) && !is_iso;
        if open == "{" {
            self.doubt_braces(start);
        }
        if open == "{" && (has_operator || self.dialect == Dialect::Sql) {
            bounds = None;
            let is_repeated =
                has_operator || self.past_blanks(self.cursor).rest().starts_with(['.', '…']);
            // Braces that change nothing were meant to repeat.
            self.oddities.extend((inside.len() == 1 && !is_repeated).then_some(place));
        } else if open == "[" {
            self.doubt_option(&inside, start);
        }
        let group = Item { form: Form::Group(inside), place };
        let item = match bounds {
            Some(bounds) => Item { form: Form::Repeat(Box::new(group), bounds), place },
            None => group,
        };
        Ok((item, deeper(height, opening)?))
    }

    /// Among bare terminals, round brackets are a group only where one is needed: around a choice
    /// or before an operator. They are also one around quoted terminals.
    fn opens_group(&mut self) -> bool {
        let (mut ahead, mut depth, mut is_needed) = (self.cursor, 0, false);
        while let Some(c) = ahead
            .peek()
            .filter(|_| ahead.at - self.cursor.at < LONGEST_GROUP && !self.is_past_rule(ahead))
        {
            if matches!(c, '"' | '\'') && quoted(&mut ahead, c).is_ok() {
                is_needed = true;
                continue;
            }
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            is_needed |= c == '|' && depth == 1;
            if depth == 0 {
                let is_repeated = ahead.rest()[1..].starts_with(['*', '+', '?']);
                let is_group = c == ')' && (is_needed || is_repeated);
                self.closers.extend(is_group.then_some(ahead.at));
                return is_group;
            }
            ahead.bump();
            ahead = self.past_blanks(ahead);
        }
        false
    }
}
