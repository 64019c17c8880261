//! Cuts an input into its symbols, for those who show them or count them.

use super::{Bytes, Job, Memory, Run, Stop};
use crate::engine::{Halt, Machine, Recognizer, Space, Token, Work};
use crate::tables::{Class, Kind, Mode};
use core::ops::Range;

/// A machine that only hands each symbol on.
struct Cutter<'t, 'f> {
    take: &'f mut dyn FnMut(Class, Range<usize>) -> bool,
    /// What a contextual lexer needs to hear from. Any other input is cut without it.
    guide: Option<Recognizer<'t>>,
}

impl Machine for Cutter<'_, '_> {
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        let (class, span) = (token.class, token.span.clone());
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
}

/// Gives each symbol to `take`, for as long as that returns true. Returns the work that is left.
pub(crate) fn cut(
    job: &Job<'_>,
    input: &[u8],
    memory: Memory<'_>,
    take: &mut dyn FnMut(Class, Range<usize>) -> bool,
) -> Result<Work, Stop> {
    let guide =
        (job.program.alphabet.mode == Mode::Contextual).then(|| Recognizer::new(job.setup()));
    let mut run = Run::new(job, Cutter { take, guide }, memory, job.limits.meter(0));
    run.read(Bytes::Given(input), true).map(|_| run.work)
}

/// Gives the span of each symbol to `take`, and returns whether all of `input` could be cut.
pub fn symbol_spans(
    job: &Job<'_>,
    input: &[u8],
    words: &mut [u32],
    take: &mut dyn FnMut(Range<usize>),
) -> bool {
    let mut take = |_, span| {
        take(span);
        true
    };
    cut(job, input, Memory::fixed(words), &mut take).is_ok()
}
