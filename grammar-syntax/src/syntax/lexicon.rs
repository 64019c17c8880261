//! The lexer rules of an ANTLR grammar, with their names resolved.

use super::{Bounds, Hook, Item, Placed};
use crate::charset::CharSet;
pub use grammar_tables::{Command, Effect};

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// In order of priority, fragments included.
    pub rules: Vec<LexerRule>,
    pub modes: Vec<String>,
    /// The name of each type of token, and its terminal. `EOF` comes first.
    pub tokens: Vec<(String, Item)>,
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
    /// Its commands for a lexer with code, which sees hidden tokens too. Its rule's own type comes first.
    pub effects: Vec<Effect>,
}

impl LexerAlternative {
    /// The type that its commands leave it with.
    pub fn token_type(&self) -> Option<u32> {
        self.effects
            .iter()
            .rev()
            .find_map(|it| if let Effect::Type(it) = it { Some(*it) } else { None })
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Set(CharSet),
    /// The end of the input.
    End,
    Predicate(Hook),
    Action(Hook),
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

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { inner, .. } => std::slice::from_mut(inner),
            _ => &mut [],
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self, Self::Predicate(_) | Self::Action(_))
    }
}
