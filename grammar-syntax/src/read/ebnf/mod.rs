//! EBNF. The dialects share one parser, which asks [`Dialect`] where they differ.

mod bare;
mod blanks;
mod choose;
mod classes;
mod doubts;
mod heads;
mod items;
mod rules;
mod terminals;

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Definition, Document, Place};
use std::collections::HashMap;

pub use choose::{can_read, read};

/// Reads a file whose dialect is stated.
pub fn read_as(dialect: Dialect, text: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    Reading::new(text, dialect).report(diagnostics)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `[a-z]` is a class, and `?`, `*` and `+` repeat.
    W3c,
    /// ISO 14977: commas between items, so that names can have spaces.
    Iso,
    /// Wirth's and Go's: `[ ]` is an option, and `{ }` a repetition.
    Wirth,
    /// The SQL standard's: `[ ]` is an option, `{ }` only a group, and `...` repeats.
    Sql,
}

/// What a file is, if it is in one dialect.
struct Reading {
    dialect: Dialect,
    document: Document,
    mistakes: Vec<Diagnostic>,
    /// What nobody who writes in this dialect would write, though it can be read.
    oddities: Vec<Place>,
    is_like_go: bool,
}

impl Reading {
    fn new(text: Cursor<'_>, dialect: Dialect) -> Self {
        // Whether `a-b` is a name, and what `[ a ]` suggests, depend on the rules that there are.
        let first = Parser::new(text, dialect, &HashMap::new()).read();
        let spell = |rule: Definition| (heads::key(&rule.name.text, dialect), rule.name.text);
        let names = first.document.definitions.into_iter().map(spell).rev().collect();
        let parser = Parser::new(text, dialect, &names);
        Parser { has_escapes: parser.has_escapes && first.is_like_go, ..parser }.read()
    }

    fn report(self, diagnostics: &mut Diagnostics) -> Document {
        self.mistakes.into_iter().for_each(|mistake| _ = diagnostics.push(mistake));
        self.document
    }
}

struct Parser<'a, 'n> {
    cursor: Cursor<'a>,
    dialect: Dialect,
    /// Each rule's name as it is first spelt, by its key.
    names: &'n HashMap<String, String>,
    /// The first rule's arrow, and whether that rule has a number and angle brackets.
    arrow: Option<&'static str>,
    is_numbered: bool,
    has_angles: bool,
    /// Whether strings in double quotes have Go's escapes.
    has_escapes: bool,
    /// Whether a rule has had back quotes or `…`, as Go's do.
    is_like_go: bool,
    /// Among bare terminals: where the open groups in round brackets end.
    closers: Vec<usize>,
    /// The last comment that was skipped.
    comment: Option<(&'a str, Place)>,
    /// The name of the rule that is being read, its indentation, and the doubts about it.
    rule: (String, usize),
    doubts: Vec<Diagnostic>,
    oddities: Vec<Place>,
}

impl<'a, 'n> Parser<'a, 'n> {
    fn new(cursor: Cursor<'a>, dialect: Dialect, names: &'n HashMap<String, String>) -> Self {
        Self {
            cursor,
            dialect,
            names,
            arrow: None,
            is_numbered: false,
            has_angles: false,
            has_escapes: dialect == Dialect::Wirth,
            is_like_go: false,
            closers: Vec::new(),
            comment: None,
            rule: (String::new(), 0),
            doubts: Vec::new(),
            oddities: Vec::new(),
        }
    }

    /// Where names have angle brackets, a terminal needs no quotes.
    fn has_bare_terminals(&self) -> bool {
        self.has_angles && matches!(self.dialect, Dialect::Wirth | Dialect::Sql)
    }

    fn is_defined(&self, name: &str) -> bool {
        self.names.contains_key(&heads::key(name, self.dialect))
    }

    /// Notes something that speaks against this dialect, and warns of it if the dialect is used.
    fn oddity(&mut self, place: Place, message: &str, help: &str) {
        self.oddities.push(place);
        self.doubts.push(Diagnostic::doubt(place, message, help));
    }
}
