//! One deterministic automaton for all of a grammar's tokens.

use super::direct::DirectLexer;
use crate::views::{Numbers, Sections};
use crate::{Alphabet, Fast, NONE};

/// The kind of text that the lexer drops.
pub const SKIP: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub struct States<'t> {
    pub alphabet: Alphabet<'t>,
    /// Each state is the fields of a [`LexerState`] in order, and is known by its offset.
    pub(super) words: Numbers<'t>,
    /// The states in which a token can begin. Each lexer says what they stand for.
    pub(super) starts: Numbers<'t>,
    pub direct: Option<Fast<DirectLexer<'t>>>,
}

impl<'t> States<'t> {
    pub(super) const fn new(alphabet: Alphabet<'t>, sections: &mut Sections<'t>) -> Self {
        let (words, starts) = (sections.numbers(), sections.numbers());
        let direct = DirectLexer::new(words, sections.bytes(), sections.bytes());
        Self { alphabet, words, starts, direct }
    }

    /// Where the first token of an input begins.
    #[inline]
    pub fn first(&self) -> u32 {
        self.starts.at(0)
    }

    #[inline]
    pub fn at(&self, state: u32) -> LexerState<'t> {
        let ([kind, special_kind, first_letter, edge_count], edges) =
            self.words.record_at(state as usize);
        LexerState { kind, special_kind, first_letter, edge_count, edges }
    }

    /// The state after `c`, or `NONE`.
    #[inline]
    pub fn after(&self, state: &LexerState<'_>, c: char) -> u32 {
        state.edge(self.alphabet.letter(c.into()))
    }
}

pub struct LexerState<'t> {
    /// The kind that ends here, `SKIP` or `NONE`.
    pub kind: u32,
    /// The same, in one case that each lexer's tables choose and give a name to.
    pub(super) special_kind: u32,
    /// `NONE` if it has no edges.
    first_letter: u32,
    pub(super) edge_count: u32,
    pub(super) edges: Numbers<'t>,
}

impl LexerState<'_> {
    /// The numbers that come before its edges.
    pub const HEADER: usize = 4;

    /// Whether what ends here depends on what comes next.
    #[inline]
    pub fn depends_on_next(&self) -> bool {
        self.kind != self.special_kind
    }

    /// Whether nothing that comes next can change the token.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.first_letter == NONE && !self.depends_on_next()
    }

    /// The letters that may have edges.
    pub fn letters(&self) -> core::ops::Range<u32> {
        self.first_letter..self.first_letter.saturating_add(self.edge_count)
    }

    /// The next state, or `NONE`.
    #[inline]
    pub fn edge(&self, letter: u32) -> u32 {
        let edge = letter.wrapping_sub(self.first_letter);
        if edge < self.edge_count { self.edges.at(edge as usize) } else { NONE }
    }
}
