//! The tables of `input tokens` and `input words`.

use super::{LexerState, Nests, States};
use crate::{Alphabet, Encoded, Mode};

#[derive(Clone, Copy, Debug)]
pub struct TokenTables<'t> {
    pub states: States<'t>,
    pub nests: Nests<'t>,
    /// Whether no token, and nothing that `skip` names, holds a character past ASCII.
    is_ascii: bool,
    joins_past_ascii: fn(Mode, char) -> bool,
}

impl<'t> TokenTables<'t> {
    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            states: States::new(alphabet, &mut sections),
            nests: Nests::new(&mut sections),
            is_ascii: sections.number() != 0,
            joins_past_ascii: Mode::joins,
        }
    }

    /// Tables that give the same verdicts, but not the same errors. If the tokens are ASCII, any other
    /// character that could join one is rejected either way, so Unicode's tables need not be linked.
    pub const fn for_verdicts(self) -> Self {
        if self.is_ascii { Self { joins_past_ascii: |_, _| false, ..self } } else { self }
    }

    #[inline]
    pub fn joins(&self, c: char) -> bool {
        let mode = self.states.alphabet.mode;
        if c.is_ascii() { mode.joins_ascii(c) } else { (self.joins_past_ascii)(mode, c) }
    }

    /// Where a token begins. It `is_in_word` if the character before it joins its neighbours.
    #[inline]
    pub fn start(&self, is_in_word: bool) -> u32 {
        self.states.starts.at(usize::from(is_in_word))
    }

    /// What ends in `state` if `next` follows. A state's special kind is for where that joins it.
    #[inline]
    pub fn kind_before(&self, state: &LexerState<'_>, next: char) -> u32 {
        if self.joins(next) { state.special_kind } else { state.kind }
    }
}
