//! One ANTLR grammar as it is written.

use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Bounds, Code, Place, Placed};

pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Clone)]
pub struct Grammar {
    pub name: Placed,
    pub kind: Kind,
    pub vocabulary: Option<Placed>,
    pub ignores_case: bool,
    pub imports: Vec<Placed>,
    /// Those of `tokens { … }`.
    pub declared_tokens: Vec<Placed>,
    pub rules: Vec<Rule>,
    /// The code that could change its language.
    pub code: Vec<Code>,
    pub doubts: Vec<Diagnostic>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: Placed,
    pub is_fragment: bool,
    pub mode: String,
    /// If the rule has an option of its own.
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub place: Place,
    pub label: Option<Placed>,
    pub is_right_associative: bool,
    /// Each command, and any argument.
    pub commands: Vec<(Placed, Option<Placed>)>,
}

#[derive(Clone)]
pub struct Element {
    pub atom: Atom,
    pub place: Place,
}

#[derive(Clone)]
pub enum Atom {
    Name(String),
    Literal(String),
    /// Ranges as they are written, since each has its other case by itself, and what `\p{…}` adds.
    Set(Vec<(u32, u32)>, CharSet),
    Any,
    Not(Box<Element>),
    Block(Vec<Alternative>),
    Repeat {
        inner: Box<Element>,
        bounds: Bounds,
    },
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub fn is_lexical(&self) -> bool {
        is_token_name(&self.name.text)
    }

    /// Its text, if it is one literal, by which the parser may then name it.
    pub fn literal(&self) -> Option<&str> {
        match &self.alternatives[..] {
            [Alternative { elements, .. }] if !self.is_fragment => match &elements[..] {
                [Element { atom: Atom::Literal(text), .. }] => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether ANTLR can see its literal past its commands: two at most, and one with an argument.
    pub fn has_few_commands(&self) -> bool {
        let commands = || self.alternatives.iter().flat_map(|it| &it.commands);
        commands().count() <= 2 && commands().filter(|it| it.1.is_some()).count() <= 1
    }

    /// Calls `visit` with each name, literal, set and wildcard, in order.
    pub fn leaves<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        self.alternatives.iter().flat_map(|it| &it.elements).for_each(|it| it.leaves(visit));
    }
}

impl Element {
    pub fn leaves<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.atom {
            Atom::Not(inner) | Atom::Repeat { inner, .. } => inner.leaves(visit),
            Atom::Block(inside) => {
                inside.iter().flat_map(|it| &it.elements).for_each(|it| it.leaves(visit))
            }
            _ => visit(self),
        }
    }
}
