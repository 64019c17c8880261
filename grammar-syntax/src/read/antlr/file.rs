//! One ANTLR grammar as it is written.

use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Bounds, Code, Duty, Place, Placed};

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
    /// Its predicates and its lexer's actions, each with the number of elements before it.
    pub code: Vec<(usize, Duty, Place)>,
    pub place: Place,
    pub label: Option<Placed>,
    pub is_right_associative: bool,
    /// Each command, and any argument.
    pub commands: Vec<(Placed, Option<Placed>)>,
}

#[derive(Clone)]
pub struct Element {
    pub atom: Atom,
    /// The `x` of `x=…` or `x+=…`.
    pub label: Option<Placed>,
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

    /// Whether it has code that keeps ANTLR from naming it by its literal.
    pub fn is_hidden_by_code(&self) -> bool {
        self.alternatives.iter().any(|it| match it.code[..] {
            [] => false,
            [(1, ..)] => !it.commands.is_empty(),
            _ => true,
        })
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

/// One thing in an alternative.
pub enum Part<'a> {
    Element(&'a Element),
    Code(Duty, Place),
}

impl Alternative {
    /// Its elements and its code, in order.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        (0..=self.elements.len()).flat_map(move |index| {
            let code = self.code.iter().filter(move |it| it.0 == index);
            let code = code.map(|&(_, duty, place)| Part::Code(duty, place));
            code.chain(self.elements.get(index).map(Part::Element))
        })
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
