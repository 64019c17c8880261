//! The tables of each lexer. Those that read text all begin with an automaton over letters.

mod antlr;
mod coded;
mod contextual;
mod direct;
mod nests;
mod own;
mod program;
mod skips;
mod states;
mod tokens;

use crate::{Alphabet, Encoded, Mode};

pub use antlr::{AntlrTables, Command};
pub use coded::{CodedTables, Effect, Guard};
pub use contextual::{Context, ContextualTables, List};
pub use nests::{Nest, Nests};
pub use own::Arms;
pub use program::{Operation, Program};
pub use skips::SkipTables;
pub use states::{LexerState, SKIP, States};
pub use tokens::TokenTables;

/// The tables of any lexer, for those who learn only at run time which it is.
#[derive(Clone, Copy, Debug)]
pub enum LexerTables<'t> {
    Bytes(Alphabet<'t>),
    Chars(Alphabet<'t>),
    Tokens(TokenTables<'t>),
    Contextual(ContextualTables<'t>),
    Antlr(AntlrTables<'t>),
    Coded(CodedTables<'t>),
}

impl<'t> LexerTables<'t> {
    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>) -> Self {
        match alphabet.mode {
            Mode::Bytes => Self::Bytes(alphabet),
            Mode::Chars => Self::Chars(alphabet),
            Mode::Tokens | Mode::Words | Mode::Own => {
                Self::Tokens(TokenTables::new(alphabet, bytes))
            }
            Mode::Contextual => Self::Contextual(ContextualTables::new(alphabet, bytes)),
            Mode::Antlr => Self::Antlr(AntlrTables::new(alphabet, bytes)),
            Mode::Coded => Self::Coded(CodedTables::new(alphabet, bytes)),
        }
    }

    pub fn alphabet(&self) -> &Alphabet<'t> {
        match self {
            Self::Bytes(alphabet) | Self::Chars(alphabet) => alphabet,
            Self::Tokens(TokenTables { states, .. })
            | Self::Contextual(ContextualTables { states, .. })
            | Self::Antlr(AntlrTables { states, .. })
            | Self::Coded(CodedTables { states, .. }) => &states.alphabet,
        }
    }

    /// `None` if a symbol is a character or a byte.
    pub fn states(&self) -> Option<&States<'t>> {
        match self {
            Self::Bytes(_) | Self::Chars(_) => None,
            Self::Tokens(TokenTables { states, .. })
            | Self::Contextual(ContextualTables { states, .. })
            | Self::Antlr(AntlrTables { states, .. })
            | Self::Coded(CodedTables { states, .. }) => Some(states),
        }
    }
}
