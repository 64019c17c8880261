//! A run and its input, as a lexer sees them.

use super::{Memory, Run};
use crate::engine::Machine;
use crate::error::GaveUp;
use crate::input::{Next, Parser, Piece, cut_once};
use core::ops::Range;
use grammar_tables::{IS_FAST, Kind};

/// Where the bytes to read are.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Given(&'a [u8]),
    /// This many, at the front of the run's own memory, which may move between one step and the next.
    Held(usize),
}

impl<'a> Source<'a> {
    #[inline]
    pub(super) fn bytes(self, memory: &'a Memory<'_>) -> &'a [u8] {
        match self {
            Self::Given(bytes) => bytes,
            Self::Held(length) => &memory.front()[..length],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    source: Source<'a>,
    /// Whether the input ends where these bytes do, and whether they are known to be UTF-8.
    is_last: bool,
    is_text: bool,
}

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn new(source: Source<'a>, is_last: bool) -> Self {
        Self { source, is_last, is_text: false }
    }

    #[inline]
    pub(super) fn whole(bytes: &'a [u8], is_text: bool) -> Self {
        Self { source: Source::Given(bytes), is_last: true, is_text }
    }
}

pub(super) struct Reading<'r, 'a, M> {
    pub run: &'r mut Run<'a, M>,
    pub input: Input<'r>,
}

impl<M: Machine> Parser for Reading<'_, '_, M> {
    #[inline]
    fn piece(&self) -> Piece<'_> {
        Piece { bytes: self.input.source.bytes(&self.run.memory), is_last: self.input.is_last }
    }

    fn with_input<T>(&mut self, task: impl FnOnce(&mut Self, &[u8]) -> T) -> Option<T> {
        match self.input {
            Input { source: Source::Given(bytes), is_last: true, .. } => Some(task(self, bytes)),
            _ => None,
        }
    }

    #[inline(always)]
    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.run.step(kind, span)
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.run.admits(kind)
    }

    #[inline]
    fn note_reread(&mut self, bytes: usize) {
        self.run.work.spend(bytes);
    }

    #[inline]
    fn meter(&mut self) -> Result<(), GaveUp> {
        self.run.work.end_symbol()
    }

    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        let (store, front) = self.run.memory.store();
        let bytes = match self.input.source {
            Source::Given(bytes) => bytes,
            Source::Held(length) => &front[..length],
        };
        (Piece { bytes, is_last: self.input.is_last }, store)
    }

    fn widen_store(&mut self, words: usize) -> Result<(), GaveUp> {
        let (old, run) = (self.run.memory.store_words(), &mut *self.run);
        loop {
            let used = run.write_out()?;
            if run.memory.store_words() < old {
                return Err(run.memory.shortage());
            } else if run.memory.widen_store(words - old, used) {
                return Ok(());
            }
            run.make_room()?;
        }
    }

    fn shortage(&self) -> GaveUp {
        self.run.memory.shortage()
    }

    #[inline(always)]
    fn skim_bytes(&mut self, at: usize) -> usize {
        let (true, Source::Given(bytes)) = (IS_FAST, self.input.source) else { return at };
        let end = self.run.machine.skim(self.run.memory.space(), bytes, at, self.input.is_text);
        self.run.work.earn(end - at);
        end
    }

    /// It steps over tokens while that is only a look-up, and while the lexer has no work to meter.
    #[inline(always)]
    fn skim_tokens(
        &mut self,
        mut at: usize,
        mut cut: impl FnMut(Piece<'_>, usize, &mut usize) -> Next,
    ) -> Next {
        let (true, Source::Given(bytes)) = (IS_FAST, self.input.source) else {
            return cut_once(self, at, cut);
        };
        let (run, piece) = (&mut *self.run, Piece { bytes, is_last: self.input.is_last });
        let (mut next, mut count, mut reread) = (Next::Rest(at), 0, 0);
        run.machine.skim_tokens(run.memory.space(), || {
            // The machine asks again only once it has stepped over the last token.
            if let Next::Symbol(_, taken) = &next {
                (at, run.symbol_end, count) = (taken.end, taken.end, count + 1);
            }
            next = cut(piece, at, &mut reread);
            match &next {
                Next::Symbol(kind, span) if reread == 0 => Some((*kind, span.clone())),
                _ => None,
            }
        });
        run.work.earn(count);
        run.work.spend(reread);
        next
    }
}
