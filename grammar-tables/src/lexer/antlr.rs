//! The tables of an ANTLR lexer.

use super::{LexerState, Program, States};
use crate::views::Lists;
use crate::{Alphabet, Encoded, Kind};

#[derive(Clone, Copy, Debug)]
pub struct AntlrTables<'t> {
    pub states: States<'t>,
    /// By kind.
    commands: Lists<'t, 2>,
    pub program: Program<'t>,
}

impl<'t> AntlrTables<'t> {
    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            states: States::new(alphabet, &mut sections),
            commands: sections.lists(),
            program: Program::new(&mut sections),
        }
    }

    pub fn mode_count(&self) -> usize {
        self.states.starts.len()
    }

    /// Where a token begins in `mode`.
    #[inline]
    pub fn start(&self, mode: u32) -> u32 {
        self.states.starts.at(mode as usize)
    }

    /// What ends in `state` if the input does too. That is a state's special kind.
    #[inline]
    pub fn kind_at_end(&self, state: &LexerState<'_>) -> u32 {
        state.special_kind
    }

    #[inline]
    pub fn commands(&self, kind: Kind) -> impl ExactSizeIterator<Item = Command> + use<'t> {
        self.commands.at(kind.index()).map(Command::read)
    }
}

/// What an ANTLR lexer does after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    Skip,
    /// The text is the first part of the next token.
    More,
    /// A rule has recurred more deeply than the automaton can follow, so the [`Program`] must find the match.
    Recur,
    /// Whether the token that this is a part of is kept from the parser.
    Hide(bool),
    /// The input ends here, whatever follows.
    End,
    PopMode,
    PushMode(u32),
    SetMode(u32),
}

impl Command {
    pub const fn changes_mode(self) -> bool {
        matches!(self, Self::PopMode | Self::PushMode(_) | Self::SetMode(_))
    }

    pub const fn numbers(self) -> [u32; 2] {
        match self {
            Self::Skip => [0, 0],
            Self::More => [1, 0],
            Self::Recur => [2, 0],
            Self::PopMode => [3, 0],
            Self::PushMode(mode) => [4, mode],
            Self::SetMode(mode) => [5, mode],
            Self::Hide(is_hidden) => [6, is_hidden as u32],
            Self::End => [7, 0],
        }
    }

    fn read([code, argument]: [u32; 2]) -> Self {
        [
            Self::Skip,
            Self::More,
            Self::Recur,
            Self::PopMode,
            Self::PushMode(argument),
            Self::SetMode(argument),
            Self::Hide(argument != 0),
            Self::End,
        ][code as usize]
    }
}
