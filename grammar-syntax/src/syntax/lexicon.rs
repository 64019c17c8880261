//! The lexer rules of an ANTLR grammar, with their names resolved.

use super::{Bounds, Item, Placed};
use crate::charset::CharSet;
pub use grammar_tables::Command;

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// In order of priority, fragments included.
    pub rules: Vec<LexerRule>,
    pub mode_count: usize,
}

#[derive(Clone, Debug)]
pub struct LexerRule {
    pub name: Placed,
    /// `None` for a fragment.
    pub mode: Option<usize>,
    pub alternatives: Vec<LexerAlternative>,
}

#[derive(Clone, Debug)]
pub struct LexerAlternative {
    pub pattern: Pattern,
    /// The terminal that the parser knows it by, unless that never sees it.
    pub token: Option<Item>,
    pub commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Set(CharSet),
    /// The end of the input.
    End,
    /// The index of another rule.
    Rule(usize),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat {
        inner: Box<Self>,
        bounds: Bounds,
    },
}

impl Pattern {
    /// The patterns that it is made of.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { inner, .. } => std::slice::from_ref(inner),
            _ => &[],
        }
    }
}
