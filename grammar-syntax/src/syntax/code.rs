//! The code in an ANTLR grammar, and what the `code` directive says that it means.

use super::{Place, Placed};
use crate::diagnostic::Diagnostic;

/// A piece of code in an ANTLR grammar.
#[derive(Clone, Debug)]
pub struct Code {
    pub place: Place,
    pub duty: Duty,
    /// What is between its braces.
    pub text: String,
    /// For code that needs no arm, if its words suggest that it changes the language.
    pub doubt: Option<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    LexerPredicate,
    LexerAction,
    /// Its `superClass`, and its `@members`. Either may override `nextToken`.
    LexerClass,
    LexerMembers,
    ParserPredicate,
    ParserAction,
    ParserClass,
}

impl Duty {
    /// The user's own lexer takes the place of such code.
    pub fn is_in_lexer(self) -> bool {
        !matches!(self, Self::ParserPredicate | Self::ParserAction | Self::ParserClass)
    }

    pub fn is_predicate(self) -> bool {
        matches!(self, Self::LexerPredicate | Self::ParserPredicate)
    }

    /// What messages call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::LexerPredicate => "a lexer's predicate",
            Self::LexerAction => "a lexer's action",
            Self::LexerClass => "a lexer's `superClass`",
            Self::LexerMembers => "a lexer's members",
            Self::ParserPredicate => "a parser's predicate",
            Self::ParserAction => "a parser's action",
            Self::ParserClass => "a parser's `superClass`",
        }
    }
}

/// Where a predicate or an action stands in a rule. `check` leaves only those that have Rust arms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hook {
    pub place: Place,
    /// Its index among the [`Calls`], once `check` has found its arm.
    pub call: u32,
}

impl Hook {
    pub fn at(place: Place) -> Self {
        Self { place, call: 0 }
    }
}

/// `code State { … }`.
#[derive(Clone, Debug)]
pub struct CodeDirective {
    pub place: Place,
    pub state: Option<Place>,
    pub arms: Vec<CodeArm>,
}

#[derive(Clone, Debug)]
pub struct CodeArm {
    /// The name of a function, or the whole text of a piece.
    pub name: Placed,
    pub is_text: bool,
    pub meaning: Meaning,
    pub body: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Constant(bool),
    /// `()`.
    Nothing,
    /// A function or a closure.
    Rust,
}

/// The Rust that a grammar runs, and the names that the macro defines for it.
#[derive(Clone, Debug, Default)]
pub struct Calls {
    pub state: Option<Place>,
    pub all: Vec<Call>,
    pub filter: Option<Place>,
    pub token_names: Vec<String>,
    pub mode_names: Vec<String>,
}

impl Calls {
    /// Where some of that Rust is.
    pub fn first_place(&self) -> Option<Place> {
        self.all.first().map(|it| it.function).or(self.filter)
    }
}

/// An arm, as one piece of code calls it.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub duty: Duty,
    pub function: Place,
    pub is_negated: bool,
    pub arguments: Vec<Argument>,
    /// What errors call the piece.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Text(String),
    Char(char),
    Number(i32),
    Flag(bool),
}
