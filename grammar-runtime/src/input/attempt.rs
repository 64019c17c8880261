//! Runs the automaton of a grammar's tokens, and finds how much to show where it has no match.

use super::Piece;
use super::utf8::{Decoded, decode};
use crate::error::{Cause, FOUND_BYTES};
use grammar_tables::{NONE, States};

/// How far the automaton has got in a token.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub state: u32,
    pub length: usize,
}

impl Attempt {
    #[inline]
    pub fn new(state: u32) -> Self {
        Self { state, length: 0 }
    }

    /// Follows the edge of the next character and returns that, or else says what has stopped it.
    #[inline]
    fn step(&mut self, states: &States<'_>, piece: Piece<'_>) -> Result<char, Decoded> {
        let state = states.at(self.state);
        let c = match decode(piece, self.length) {
            Decoded::Char(c) => c,
            Decoded::Unfinished if state.is_settled() => return Err(Decoded::End),
            stop => return Err(stop),
        };
        match states.after(&state, c) {
            NONE => Err(Decoded::Char(c)),
            state => {
                *self = Self { state, length: self.length + c.len_utf8() };
                Ok(c)
            }
        }
    }

    /// Follows edges as far as they go, and shows `pass` each attempt on the way, with its next character.
    /// Returns what has stopped it.
    #[inline]
    pub fn run(
        &mut self,
        states: &States<'_>,
        piece: Piece<'_>,
        mut pass: impl FnMut(Self, char),
    ) -> Decoded {
        loop {
            let before = *self;
            match self.step(states, piece) {
                Ok(c) => pass(before, c),
                Err(stop) => return stop,
            }
        }
    }

    /// As [`Self::run`], for when the states on the way are of no interest.
    #[inline]
    pub fn run_to_end(&mut self, states: &States<'_>, piece: Piece<'_>) -> Decoded {
        self.skim(states, piece.bytes);
        self.run(states, piece, |_, _| {})
    }

    /// The same, but it only says whether a character has stopped it.
    #[inline(always)]
    pub fn stops_in(&mut self, states: &States<'_>, piece: Piece<'_>) -> bool {
        if states.direct.is_some() {
            self.skim(states, piece.bytes);
            if piece.bytes.get(self.length).is_some_and(u8::is_ascii) {
                return true;
            }
        }
        matches!(self.run(states, piece, |_, _| {}), Decoded::Char(_))
    }

    /// Follows the edges of ASCII, and passes loops many bytes at a time. This is only a shortcut,
    /// but with the direct layout it stops at ASCII only where there is no edge.
    #[inline(always)]
    pub fn skim(&mut self, states: &States<'_>, bytes: &[u8]) {
        let Some(lexer) = &states.direct else { return };
        let Self { mut state, length: mut at } = *self;
        while let Some(&byte) = bytes.get(at) {
            let next = lexer.edge(state, byte);
            if next == state {
                at = lexer.loop_of(state).map_or(at + 1, |it| it.pass(bytes, at + 1));
                // Most tokens end here, and a branch of its own lets the processor learn that.
                if bytes.get(at).is_some_and(|&it| it.is_ascii() && lexer.edge(state, it) == NONE) {
                    break;
                }
            } else if next != NONE {
                (state, at) = (next, at + 1);
            } else {
                let wide = (!byte.is_ascii()).then(|| lexer.loop_of(state)).flatten();
                match wide.filter(|it| it.has_all_wide).map(|it| it.pass_wide(bytes, at, false)) {
                    Some(end) if end > at => at = end,
                    _ => break,
                }
            }
        }
        *self = Self { state, length: at };
    }
}

impl Cause {
    /// Why no token matches, if the automaton ran until `stop`.
    pub(super) fn of_no_token(stop: Decoded) -> Self {
        if matches!(stop, Decoded::End | Decoded::Char('\n' | '\r')) {
            Self::Unclosed
        } else {
            Self::Unknown
        }
    }
}

/// The end of the word or lone character at `start`, once an error has enough of it to show.
pub(crate) fn word_end(
    joins: impl Fn(char) -> bool,
    piece: Piece<'_>,
    start: usize,
) -> Option<usize> {
    let mut end = start;
    while end - start <= FOUND_BYTES {
        match decode(piece, end) {
            Decoded::Char(c) if joins(c) => end += c.len_utf8(),
            Decoded::Char(c) if end == start => return Some(end + c.len_utf8()),
            Decoded::Unfinished => return None,
            _ => break,
        }
    }
    Some(end)
}

/// Whether `word` by itself is one token.
pub(super) fn is_token(states: &States<'_>, word: &[u8]) -> bool {
    let mut attempt = Attempt::new(states.first());
    attempt.run_to_end(states, Piece::whole(word));
    attempt.length == word.len() && states.at(attempt.state).kind != NONE
}
