//! A grammar with its start and limits chosen. Nothing here is generic, so the engine is compiled
//! once however many grammars a program has, and the compiler's tests can run it without rustc.

#[cfg(feature = "fast")]
use crate::automaton::Automaton;
use crate::chart::Chart;
use crate::error::Position;
use crate::generated::{Lend, lend};
use crate::memory::Memory;
use crate::run::{Run, Stop};
use crate::tables::Program;
use crate::{Error, Limits, Stream};

/// Which engines a job may use, so that tests can hold one to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    /// The chart, with nothing but the plain recurrence.
    Plain,
    /// The chart and its fast paths.
    Chart,
    /// The automaton where there is one.
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Job<'t> {
    pub program: &'t Program<'t>,
    pub start: usize,
    pub limits: Limits,
    pub paths: Paths,
}

impl<'t> Job<'t> {
    pub const fn new(program: &'t Program<'t>, start: usize, limits: Limits) -> Self {
        Self { program, start, limits, paths: Paths::All }
    }

    #[cfg(feature = "fast")]
    #[inline]
    pub(crate) fn automaton(&self) -> Option<Automaton<'t>> {
        Automaton::new(&self.program.automaton, self.start).filter(|_| self.paths == Paths::All)
    }

    /// The verdict, where it can be had without setting up a run.
    #[inline]
    #[cfg_attr(not(feature = "fast"), allow(unused_variables))]
    fn decide(&self, input: &[u8]) -> Option<bool> {
        #[cfg(feature = "fast")]
        return self.automaton()?.decide(input);
        #[cfg(not(feature = "fast"))]
        None
    }

    /// The verdict, without the work of describing a rejection.
    #[inline]
    pub fn recognize(&self, input: &[u8], full: Lend) -> Result<bool, Error> {
        self.decide(input).map_or_else(|| self.recognize_on_stack(input, full), Ok)
    }

    fn recognize_on_stack(&self, input: &[u8], full: Lend) -> Result<bool, Error> {
        self.on_stack(input.len(), full, |run| match run.finish(input) {
            Ok(()) => Ok(true),
            Err(Stop::Rejected(..)) => Ok(false),
            Err(Stop::GaveUp(error)) => Err(error),
        })
    }

    pub fn check(&self, input: &[u8], full: Lend) -> Result<(), Error> {
        if self.decide(input) == Some(true) {
            return Ok(());
        }
        self.on_stack(input.len(), full, |run| check(run, input))
    }

    pub fn check_in(&self, input: &[u8], words: &mut [u32], peak: &mut usize) -> Result<(), Error> {
        let mut run = Run::new(self, Memory::fixed(words));
        let result = check(&mut run, input);
        *peak = run.peak_bytes();
        result
    }

    pub fn stream_in<'s>(&self, words: &'s mut [u32], peak: &'s mut usize) -> Stream<'s>
    where
        't: 's,
    {
        Stream::new(Run::new(self, Memory::fixed(words)), peak)
    }

    /// The scratch that is enough for any input of `length` bytes, whole or streamed.
    pub const fn worst_case_bytes(&self, length: usize) -> usize {
        let held = if self.program.alphabet.mode.is_lexed() { length / 3 + 4 } else { 0 };
        Chart::worst_case(&self.program.chart, length).saturating_add(held).saturating_mul(4)
    }

    /// Runs `task` on the stack. Clearing the `full` scratch takes longer than reading a short
    /// input, so a smaller one goes first where it is likely to do.
    #[inline]
    fn on_stack<T>(
        &self,
        length: usize,
        full: Lend,
        task: impl Fn(&mut Run<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut result = Err(Error::OutOfScratch);
        if let Some(small) = self.small_scratch(length) {
            small(&mut |words| result = task(&mut Run::new(self, Memory::fixed(words))));
        }
        if let Err(Error::OutOfScratch) = result {
            let limit = self.limits.heap();
            full(&mut |words| result = task(&mut Run::new(self, Memory::growing(words, limit))));
        }
        result
    }

    #[inline]
    fn small_scratch(&self, length: usize) -> Option<Lend> {
        #[cfg(feature = "fast")]
        if self.automaton().is_some() {
            return Some(if self.program.automaton.is_finite() { lend::<0> } else { lend::<128> });
        }
        let longest = if self.program.alphabet.mode.is_lexed() { 256 } else { 64 };
        let is_short = length <= longest && self.program.chart.symbols <= 256;
        (is_short && cfg!(all(feature = "fast", not(target_os = "none")))).then_some(lend::<1024>)
    }
}

#[inline]
fn check(run: &mut Run<'_>, input: &[u8]) -> Result<(), Error> {
    run.finish(input).map_err(|stop| run.explain(stop, Position::START, input))
}
