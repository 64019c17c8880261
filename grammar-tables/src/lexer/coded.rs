//! The tables of an ANTLR lexer that runs the user's code.
//!
//! Its automaton stops wherever a path has come to a predicate, in a state that has no edges. The
//! predicate's answer says from which of two other states it goes on.

use super::{LexerState, Program, States};
use crate::views::{Lists, Numbers, Records};
use crate::{Alphabet, Encoded, Kind, NONE};

#[derive(Clone, Copy, Debug)]
pub struct CodedTables<'t> {
    /// The starts are those of the modes, and then two for each test. A state's kind is an *outcome*: the
    /// number of a list of effects.
    pub states: States<'t>,
    effects: Lists<'t, 2>,
    /// After the modes, it has one list more: the alternatives that [`Effect::Trace`] names.
    pub program: Program<'t>,
    pub mode_count: u32,
    /// By test: the number of its call.
    tests: Numbers<'t>,
    /// By type of token.
    kinds: Numbers<'t>,
    /// The fields of each [`Guard`].
    guards: Records<'t, 3>,
    /// By type of token, a bit for each guard: those that it can lead to, and those that it can follow.
    neighbours: Lists<'t, 2>,
}

/// A parser's predicate. Where it holds, the parser is given a symbol of no width.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub call: u32,
    pub kind: Kind,
    /// The parser admits this just where some parse is waiting for the guard.
    pub probe: Kind,
}

impl<'t> CodedTables<'t> {
    /// The type of the token at the end of the input. As a neighbour it stands for the start too.
    pub const END: u32 = 0;

    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            states: States::new(alphabet, &mut sections),
            effects: sections.lists(),
            program: Program::new(&mut sections),
            mode_count: sections.number(),
            tests: sections.numbers(),
            kinds: sections.numbers(),
            guards: sections.records(),
            neighbours: sections.lists(),
        }
    }

    /// Where a token begins in `mode`.
    #[inline]
    pub fn start(&self, mode: u32) -> u32 {
        self.states.starts.at(mode as usize)
    }

    /// The outcome in `state` if the input ends there. That is a state's special kind.
    #[inline]
    pub fn outcome_at_end(&self, state: &LexerState<'_>) -> u32 {
        state.special_kind
    }

    /// If `outcome` is a test: its call, and the states to go on from if that fails and if it holds. The
    /// first outcomes are the tests.
    #[inline]
    pub fn test(&self, outcome: u32) -> Option<(u32, [u32; 2])> {
        let call = self.tests.get(outcome as usize)?;
        Some((call, [0, 1].map(|holds| self.start(self.mode_count + 2 * outcome + holds))))
    }

    #[inline]
    pub fn is_match(&self, outcome: u32) -> bool {
        outcome != NONE && outcome as usize >= self.tests.len()
    }

    #[inline]
    pub fn effects(&self, outcome: u32) -> impl Iterator<Item = Effect> + use<'t> {
        self.effects.at(outcome as usize - self.tests.len()).map(Effect::read)
    }

    #[inline]
    pub fn kind(&self, token_type: u32) -> Kind {
        Kind(self.kinds.at(token_type as usize))
    }

    #[inline]
    pub fn guard_count(&self) -> usize {
        self.guards.len()
    }

    #[inline]
    pub fn guard(&self, index: usize) -> Guard {
        let [call, kind, probe] = self.guards.at(index);
        Guard { call, kind: Kind(kind), probe: Kind(probe) }
    }

    /// A bit for each guard that some sentence has between tokens of these two types.
    #[inline]
    pub fn guards_between(&self, before: u32, after: u32) -> impl Iterator<Item = u32> + use<'t> {
        let pairs = self.neighbours.at(before as usize).zip(self.neighbours.at(after as usize));
        pairs.map(|([leads_to, _], [_, follows])| leads_to & follows)
    }
}

/// What such a lexer does after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Type(u32),
    Skip,
    /// The text is the first part of the next token.
    More,
    Hide(bool),
    PopMode,
    PushMode(u32),
    SetMode(u32),
    /// Runs an action that ends its rule.
    Act(u32),
    /// Follows an alternative through the match again, and runs each action on the way at its own place.
    Trace(u32),
    /// A rule has recurred more deeply than the automaton can follow, so the [`Program`] must find the match.
    Recur,
    Reject,
}

impl Effect {
    /// Whether a match of no text can get anywhere by it.
    pub const fn moves_on(self) -> bool {
        use Effect::{Act, PopMode, PushMode, SetMode, Trace};
        matches!(self, PopMode | PushMode(_) | SetMode(_) | Act(_) | Trace(_))
    }

    pub const fn numbers(self) -> [u32; 2] {
        match self {
            Self::Type(number) => [0, number],
            Self::Skip => [1, 0],
            Self::More => [2, 0],
            Self::Hide(is_hidden) => [3, is_hidden as u32],
            Self::PopMode => [4, 0],
            Self::PushMode(mode) => [5, mode],
            Self::SetMode(mode) => [6, mode],
            Self::Act(call) => [7, call],
            Self::Trace(index) => [8, index],
            Self::Recur => [9, 0],
            Self::Reject => [10, 0],
        }
    }

    #[inline]
    fn read([code, argument]: [u32; 2]) -> Self {
        match code {
            0 => Self::Type(argument),
            1 => Self::Skip,
            2 => Self::More,
            3 => Self::Hide(argument != 0),
            4 => Self::PopMode,
            5 => Self::PushMode(argument),
            6 => Self::SetMode(argument),
            7 => Self::Act(argument),
            8 => Self::Trace(argument),
            9 => Self::Recur,
            _ => Self::Reject,
        }
    }
}
