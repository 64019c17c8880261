//! What a call starts from. These are generic over the lexer and the machine, and never over the grammar,
//! so the command and the tests can run one that rustc has never seen.

use super::{Limits, StackScratch, Wording};
use grammar_tables::Alphabet;

/// A lexer and a machine as they are before any input, which each call copies.
#[derive(Clone, Copy)]
pub struct Pipeline<'t, L, M> {
    pub lexer: L,
    pub machine: M,
    pub alphabet: &'t Alphabet<'t>,
    pub limits: Limits,
    /// For the calls that bring no scratch.
    pub stack: StackScratch,
}

/// A pipeline that can describe a rejection. A program that only recognises links no terminals.
#[derive(Clone, Copy)]
pub struct Job<'t, L, M> {
    pub pipeline: Pipeline<'t, L, M>,
    pub terminals: Wording<'t>,
}

impl<'t, L, M> Job<'t, L, M> {
    pub fn with_lexer<Other>(self, lexer: Other) -> Job<'t, Other, M> {
        let Self { pipeline: Pipeline { machine, alphabet, limits, stack, .. }, terminals } = self;
        Job { pipeline: Pipeline { lexer, machine, alphabet, limits, stack }, terminals }
    }

    pub fn with_machine<Other>(self, machine: Other) -> Job<'t, L, Other> {
        let Self { pipeline: Pipeline { lexer, alphabet, limits, stack, .. }, terminals } = self;
        Job { pipeline: Pipeline { lexer, machine, alphabet, limits, stack }, terminals }
    }

    pub fn with_limits(self, limits: Limits) -> Self {
        Self { pipeline: Pipeline { limits, ..self.pipeline }, ..self }
    }
}
