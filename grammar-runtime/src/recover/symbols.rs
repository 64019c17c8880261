//! The symbols of a repaired input.
//!
//! The tree's machine is given their numbers in place of their spans. So each node says just which
//! symbols it has, empty ones included, and only then is it moved to its place in the input.

use super::words::Word;
use crate::error::Error;
use crate::input::{Lexer, Next, Parser, Stop};
use crate::output::tree::Element;
use crate::run::TreeJob;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Kind, NONE};

#[derive(Clone)]
pub(super) struct Mended {
    pub kind: Kind,
    pub span: Range<u32>,
    /// Its index among the words, if it has been inserted.
    pub word: Option<u32>,
}

impl Mended {
    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }
}

pub(super) struct Symbols {
    pub all: Vec<Mended>,
    pub words: Vec<Word>,
    /// With a lexer, symbol `n` lies at `2n + 1..2n + 2`, so that starts and ends can be told apart.
    pub is_lexed: bool,
}

impl Lexer for &Symbols {
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        let gap = usize::from(self.is_lexed);
        Ok(parser.skim_tokens(at, |_, at, _| match self.all.get(at >> gap) {
            Some(symbol) => Next::Symbol(symbol.kind, at + gap..at + gap + 1),
            None => Next::Rest(at),
        }))
    }
}

impl Symbols {
    /// The nodes of their tree, made in at most `bytes` of heap.
    pub fn nodes(
        &self,
        job: TreeJob<'_, ()>,
        input: &[u8],
        bytes: usize,
    ) -> Result<Vec<u32>, Error> {
        if self.all.len() >= crate::engine::derive::LONGEST_INPUT / 2 {
            return Err(Error::TooLong);
        }
        job.with_lexer(self).with_limits(job.pipeline.limits.with_memory(bytes)).nodes(input)
    }

    /// The numbers of the symbols under a node that has not been moved yet.
    pub fn under(&self, Element { start, end, .. }: Element) -> Range<usize> {
        let number = |offset: u32| (offset >> u32::from(self.is_lexed)) as usize;
        number(start)..number(end)
    }

    /// Gives each node its span in the input, and marks the tokens that are missing.
    pub fn move_to_input(&self, nodes: &mut [u32]) {
        for stored in nodes.as_chunks_mut().0 {
            let mut node = Element::read(*stored);
            let numbers = self.under(node);
            let under = &self.all[numbers.clone()];
            (node.start, node.end) = match under.first().zip(under.last()) {
                Some((first, last)) => (first.span.start, last.span.end),
                None if self.is_lexed && node.start % 2 == 1 => {
                    [self.all[numbers.start].span.start; 2].into()
                }
                None => [self.all[..numbers.start].last().map_or(0, |it| it.span.end); 2].into(),
            };
            if node.rule == NONE && under.iter().all(|it| it.word.is_some()) {
                node.alternative = Element::MISSING;
            }
            *stored = node.words();
        }
    }
}
