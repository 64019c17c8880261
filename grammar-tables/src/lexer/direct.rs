//! A view of a lexer that is small enough for each state's edges to begin at letter 0. A step is then
//! one load after the last. The word before each of its states is the code of that state's loop.

use super::LexerState;
use crate::loops::{Loop, Loops};
use crate::views::Numbers;
use crate::{Fast, NONE};

#[derive(Clone, Copy, Debug)]
pub struct DirectLexer<'t> {
    states: Numbers<'t>,
    /// By byte: its letter, which past ASCII is one that has no edges.
    letters: &'t [u8; 256],
    loops: Loops<'t>,
}

impl<'t> DirectLexer<'t> {
    /// `None` if the lexer is not laid out so.
    pub(super) const fn new(
        states: Numbers<'t>,
        letters: &'t [u8],
        loops: &'t [u8],
    ) -> Option<Fast<Self>> {
        match letters.first_chunk() {
            Some(letters) => Fast::new(Self { states, letters, loops: Loops::new(loops) }),
            None => None,
        }
    }

    /// The state after `byte`, or `NONE`.
    #[inline]
    pub fn edge(&self, state: u32, byte: u8) -> u32 {
        let column = LexerState::HEADER + usize::from(self.letters[usize::from(byte)]);
        self.states.get(state as usize + column).unwrap_or(NONE)
    }

    #[inline]
    pub fn loop_of(&self, state: u32) -> Option<Loop<'t>> {
        self.loops.get(self.states.get((state as usize).wrapping_sub(1))? as usize)
    }
}
