//! The tables of `input contextual`. A [`Context`] follows the edges of each state, and their lists come
//! after the last state.

use super::{LexerState, Nests, States};
use crate::{Alphabet, Encoded, Kind, NONE};

#[derive(Clone, Copy, Debug)]
pub struct ContextualTables<'t> {
    pub states: States<'t>,
    pub nests: Nests<'t>,
    /// A label that can come next wherever a `verbatim` rule can.
    pub verbatim: Option<Kind>,
}

/// Where a list lies. Equal lists lie in one place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct List(u32);

/// What the lexer knows of the text that leads to a state.
pub struct Context {
    /// Whether `skip` matches it, and whether `skip` matches some longer text.
    pub is_skipped: bool,
    pub has_skip_ahead: bool,
    /// Whether anything can have matched on the way.
    pub has_fallback: bool,
    /// The regexes and `token` rules that match it.
    patterns: List,
    /// A kind for each terminal that a difference or a reserved word keeps it from being.
    pub excluded: List,
    /// A kind for each terminal that competes for some longer text.
    pub ahead: List,
}

impl Context {
    /// Its numbers, and the flags in the first of them.
    pub const WORDS: usize = 4;
    pub const IS_SKIPPED: u32 = 1;
    pub const HAS_SKIP_AHEAD: u32 = 2;
    pub const HAS_FALLBACK: u32 = 4;

    #[inline]
    pub fn of(state: &LexerState<'_>) -> Self {
        let ([flags, patterns, excluded, ahead], _) =
            state.edges.record_at(state.edge_count as usize);
        Self {
            is_skipped: flags & Self::IS_SKIPPED != 0,
            has_skip_ahead: flags & Self::HAS_SKIP_AHEAD != 0,
            has_fallback: flags & Self::HAS_FALLBACK != 0,
            patterns: List(patterns),
            excluded: List(excluded),
            ahead: List(ahead),
        }
    }
}

impl<'t> ContextualTables<'t> {
    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            states: States::new(alphabet, &mut sections),
            nests: Nests::new(&mut sections),
            verbatim: match sections.number() {
                NONE => None,
                kind => Some(Kind(kind)),
            },
        }
    }

    pub fn list(&self, List(at): List) -> impl Iterator<Item = u32> + use<'t> {
        let ([length], items) = self.states.words.record_at(at as usize);
        (0..length as usize).map(move |index| items.at(index))
    }

    /// What ends in `state` if `next` follows. A state's special kind is for where the word goes on:
    /// `next` joins it, and some pattern matches it both with that and without.
    pub fn kind_before(&self, state: &LexerState<'_>, next: char) -> u32 {
        let patterns = |state: &LexerState<'_>| self.list(Context::of(state).patterns);
        let target = self.states.after(state, next);
        let goes_on = self.states.alphabet.mode.joins(next)
            && target != NONE
            && patterns(state).any(|it| patterns(&self.states.at(target)).any(|other| other == it));
        if goes_on { state.special_kind } else { state.kind }
    }
}
