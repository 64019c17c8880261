//! The symbols of a repaired input.
//!
//! The tree's machine is given their numbers in place of their spans. So each node says just which
//! symbols it has, empty ones included, and only then is it moved to its place in the input.

use super::words::Word;
use crate::engine::Recognizer;
use crate::error::{Error, GaveUp};
use crate::input::{Lexer, Next, Parser, Stop};
use crate::output::tree::Element;
use crate::run::{Expected, TreeJob, Trial};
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

/// The guards among some symbols, each with the number of symbols before it.
#[derive(Default)]
pub(super) struct Guards(pub Vec<(usize, Kind)>);

impl Guards {
    /// The kinds of those between the symbol at `index` and the one before it.
    pub fn before(&self, index: usize) -> impl Iterator<Item = Kind> {
        let later = &self.0[self.0.partition_point(|it| it.0 < index)..];
        later.iter().take_while(move |it| it.0 == index).map(|it| it.1)
    }

    /// Has `trial` step over the guards before the symbol at `index`.
    pub fn pass(&self, trial: &mut Trial<'_, impl Recognizer>, index: usize) -> Result<(), GaveUp> {
        self.before(index).try_for_each(|kind| trial.step(kind).map(drop))
    }
}

pub(super) struct Symbols {
    pub all: Vec<Mended>,
    pub guards: Guards,
    pub words: Vec<Word>,
    /// For completion: where the unfinished token begins.
    pub cursor: Option<usize>,
    /// With a lexer, symbol `n` lies at `2n + 1..2n + 2`, so that starts and ends can be told apart.
    pub is_lexed: bool,
}

/// The symbols as a lexer, and the guards that it has yet to give.
#[derive(Clone, Copy)]
struct Replay<'a>(&'a Symbols, &'a [(usize, Kind)]);

impl Lexer for Replay<'_> {
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        let (gap, Self(symbols, guards)) = (usize::from(self.0.is_lexed), self);
        Ok(parser.skim_tokens(at, |_, at, _| match (*guards, symbols.all.get(at >> gap)) {
            (&[(index, kind), ref later @ ..], _) if index == at >> gap => {
                *guards = later;
                Next::Symbol(kind, at + gap..at)
            }
            (_, Some(symbol)) => Next::Symbol(symbol.kind, at + gap..at + gap + 1),
            (_, None) => Next::Rest(at),
        }))
    }
}

impl Symbols {
    /// The heap that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.all) + bytes_of(&self.guards.0) + bytes_of(&self.words)
    }

    /// Shows `task` what can come after them, in at most `bytes` of heap.
    pub fn foresee<T>(
        &self,
        job: TreeJob<'_, ()>,
        bytes: usize,
        task: impl FnOnce(Expected<'_>) -> T,
    ) -> Result<T, Error> {
        job.with_lexer(Replay(self, &self.guards.0))
            .with_limits(job.pipeline.limits.with_memory(bytes))
            .foresee(&[], task)
    }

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
        job.with_lexer(Replay(self, &self.guards.0))
            .with_limits(job.pipeline.limits.with_memory(bytes))
            .nodes(input)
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
                node.alternative |= Element::MISSING;
            }
            *stored = node.words();
        }
    }
}

pub(super) fn bytes_of<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
