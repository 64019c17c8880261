//! A file's rules and directives.

use super::{Dialect, Parser, Reading, bare, heads};
use crate::read::cursor::Cursor;
use crate::read::{Parsed, fail};
use crate::syntax::{Conventions, Definition, Document, Form, Item, Mode, Placed, Sequence};

/// What begins the lexical rules: the directive, and the heading that the W3C prints in its place.
const TERMINALS: [&str; 2] = ["@terminals", "Productions for terminals"];
/// The directive whose right side is skipped between tokens.
const PASS: &str = "@pass";

impl<'a> Parser<'a, '_> {
    pub(super) fn read(mut self) -> Reading {
        // ISO 14977 lets several rules define one name.
        let clash_help = (self.dialect != Dialect::Iso).then_some("rename or remove one");
        let conventions =
            Conventions { clash_help, has_no_fixed_start: true, ..Conventions::default() };
        let mut document = Document { mode: Some(Mode::Chars), conventions, ..Document::default() };
        let mut mistakes = Vec::new();
        loop {
            match self.statement(&mut document) {
                Ok(true) => {}
                Ok(false) => break,
                Err(mistake) => {
                    mistakes.push(*mistake);
                    document.is_incomplete = true;
                    let mut cursor = self.cursor;
                    if !cursor.starts_line() || self.head(cursor).is_none() {
                        cursor.recover(|line| self.head(line).is_some());
                    }
                    self.cursor = cursor;
                }
            }
        }
        if self.has_bare_terminals() {
            bare::drop_terminators(&mut document.definitions);
            bare::doubt_among_quoted(&mut document.definitions);
        }
        let Self { dialect, oddities, is_like_go, .. } = self;
        Reading { dialect, document, mistakes, oddities, is_like_go }
    }

    /// Reads a rule or a directive, and returns whether there was one.
    fn statement(&mut self, document: &mut Document) -> Parsed<bool> {
        self.skip_blanks()?;
        let (start, indentation) = (self.cursor.at, self.cursor.indentation());
        let name = if self.cursor.peek().is_none() {
            return Ok(false);
        } else if TERMINALS.iter().any(|it| self.cursor.eat(it)) {
            self.cursor.eat(":");
            document.mode = Some(Mode::Tokens);
            return Ok(true);
        } else if self.cursor.eat(PASS) {
            let name = Placed { text: PASS.into(), place: self.cursor.since(start) };
            self.cursor.skip_spaces();
            self.cursor.eat("::=");
            document.skip_rules.push(name.clone());
            name
        } else {
            self.rule_name()?
        };
        if document.mode == Some(Mode::Tokens) {
            document.lexical_rules.push(name.clone());
        }
        self.rule = (name.text.clone(), indentation);
        let (body, remarks) = (self.body(), std::mem::take(&mut self.doubts));
        document.definitions.push(match &body {
            Ok(alternatives) => {
                Definition { remarks, ..Definition::new(name, alternatives.clone()) }
            }
            Err(_) => Definition::invalid(name),
        });
        body.map(|_| true)
    }

    fn rule_name(&mut self) -> Parsed<Placed> {
        let Some(mut head) = self.head(self.cursor) else {
            let mut ahead = self.cursor;
            let expected =
                if self.name(&mut ahead).is_some() { "`::=` or `=`" } else { "a rule's name" };
            ahead.skip_spaces();
            return ahead.unexpected(
                expected,
                "a rule is `name ::= items` or `name = items`; put other text in a comment",
            );
        };
        if self.arrow.is_none() {
            (self.arrow, self.is_numbered, self.has_angles) =
                (Some(head.arrow), head.is_numbered, head.has_angles);
        }
        self.cursor = head.end;
        if self.dialect == Dialect::Sql && !self.has_angles {
            return fail(
                head.name.place,
                "in the SQL standard's dialect, a name has angle brackets",
                "write `<name>`, or include the file `as ebnf`",
            );
        }
        self.respell(&mut head.name.text);
        Ok(head.name)
    }

    pub(super) fn respell(&self, name: &mut String) {
        if let Some(spelling) = self.names.get(&heads::key(name, self.dialect)) {
            name.clone_from(spelling);
        }
    }

    /// Whether the next rule, a directive or the end of the file comes at `cursor`.
    pub(super) fn is_past_rule(&self, cursor: Cursor<'a>) -> bool {
        let is_directive = TERMINALS.iter().chain([&PASS]).any(|it| cursor.rest().starts_with(it));
        cursor.peek().is_none() || is_directive || self.head(cursor).is_some()
    }

    fn body(&mut self) -> Parsed<Vec<Sequence>> {
        if let Some(marks) = self.lone_marks() {
            return Ok(vec![Sequence { place: marks.place, items: vec![marks] }]);
        }
        let (alternatives, _) = self.alternatives(0)?;
        let is_ended = self.cursor.eat(";") || self.dialect != Dialect::W3c && self.cursor.eat(".");
        match self.cursor.peek() {
            _ if is_ended => Ok(alternatives),
            Some(c @ (')' | ']' | '}')) => {
                fail(self.cursor.here(), format!("this `{c}` closes nothing"), "remove it")
            }
            _ if self.dialect == Dialect::Iso && self.cursor.peek().is_some() => {
                self.cursor.unexpected(
                    "`,`, `|` or `;`",
                    "ISO 14977 has commas between items, and `;` after a rule",
                )
            }
            _ => Ok(alternatives),
        }
    }

    /// Reads a right side that is only marks, as in `<left bracket> ::= [`, or does not move.
    fn lone_marks(&mut self) -> Option<Item> {
        let mut ahead = self.cursor;
        ahead.take_while(char::is_whitespace);
        let (start, marks) = (ahead.at, ahead.take_while(|c| c.is_ascii_punctuation()));
        let is_quoted = marks.len() > 1 && marks.starts_with(['"', '\'']);
        let is_alone = ahead.ends_line() && self.is_past_rule(self.past_blanks(ahead));
        (self.has_bare_terminals() && !marks.is_empty() && !is_quoted && is_alone).then(|| {
            self.cursor = ahead;
            Item { form: Form::text(marks), place: ahead.since(start) }
        })
    }
}
