//! Cuts an input into its symbols, for those who show them or count them.

use super::{Input, Memory, Pipeline, Run};
use crate::engine::{Full, Halt, Machine, Space, Token, Work};
use crate::input::{Lexer, Stop};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Class, Kind};

/// A machine that only hands each symbol on.
struct Cutter<'f, M> {
    take: &'f mut dyn FnMut(Class, Range<usize>) -> bool,
    /// For a lexer that asks its parser. Any other input is cut without it.
    guide: Option<M>,
}

impl<M: Machine> Machine for Cutter<'_, M> {
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        // A guard ends before it starts.
        let (class, span) = (token.class, token.span.start.min(token.span.end)..token.span.end);
        self.guide.as_mut().map_or(Ok(()), |guide| guide.step(space, token, work))?;
        if (self.take)(class, span) { Ok(()) } else { Err(Halt::Dead) }
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        kind: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.guide.as_mut().map_or(Ok(()), |guide| guide.try_step(space, kind, class, work))
    }

    fn write_out(&mut self, space: Space<'_>) -> Result<usize, Full> {
        self.guide.as_mut().map_or(Ok(0), |guide| guide.write_out(space))
    }
}

impl<L: Lexer, M: Machine + Copy> Pipeline<'_, L, M> {
    /// Gives each symbol to `take`, for as long as that returns true. Returns the work that is left.
    pub(crate) fn cut(
        &self,
        input: &[u8],
        take: &mut dyn FnMut(Class, Range<usize>) -> bool,
    ) -> Result<Work, Stop> {
        let cutter = Cutter { take, guide: self.lexer.asks_parser().then_some(self.machine) };
        let memory = Memory::growing(&mut [], self.limits.tree_heap());
        let mut run = Run::new(self.alphabet, cutter, memory, self.limits.meter(0));
        run.read(&mut { self.lexer }, Input::whole(input, false)).map(|_| run.work)
    }

    /// The span of each symbol, as far as `input` can be cut.
    pub fn symbol_spans(&self, input: &[u8]) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let _ = self.cut(input, &mut |_, span| {
            spans.push(span);
            true
        });
        spans
    }
}
