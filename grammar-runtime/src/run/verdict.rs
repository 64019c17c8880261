//! The calls that give a verdict on a whole input.

use super::workspace::on_stack;
use super::{Input, Job, Memory, Pipeline, Run, ScratchMut, Source, Workspace, stack_scratch};
use crate::engine::{Needs, Recognizer, worst_case_words};
use crate::error::{Error, GaveUp, Progress};
use crate::input::{Lexer, Stop};
use grammar_tables::{Alphabet, ChartTables};

/// Clearing the grammar's scratch takes longer than reading an input of this many bytes. Its stack has
/// room for as many empty tokens again.
const SHORT_INPUT: usize = 128;

impl<L: Lexer, M: Recognizer + Copy> Pipeline<'_, L, M> {
    /// The verdict, without the work of describing a rejection.
    #[inline]
    pub fn recognize(&self, input: &[u8]) -> Result<bool, GaveUp> {
        self.decide(input, false)
    }

    /// The same, for input that need not be checked for being UTF-8.
    #[inline]
    pub fn recognize_text(&self, input: &str) -> Result<bool, GaveUp> {
        self.decide(input.as_bytes(), true)
    }

    #[inline]
    fn decide(&self, input: &[u8], is_text: bool) -> Result<bool, GaveUp> {
        self.with_memory(input.len(), |memory| {
            match self.start(memory).finish(self.lexer, input, is_text) {
                Ok(()) => Ok(true),
                Err(Stop::Rejected(..)) => Ok(false),
                Err(Stop::GaveUp(reason)) => Err(reason),
            }
        })
    }
}

impl<'t, L, M: Recognizer + Copy> Pipeline<'t, L, M> {
    #[inline(always)]
    pub(super) fn start<'m>(&self, memory: Memory<'m>) -> Run<'m, M>
    where
        't: 'm,
    {
        Run::new(self.alphabet, self.machine, memory, self.limits.meter(self.machine.size()))
    }

    /// Runs `task` in what its machine needs for `length` bytes, and then on the heap.
    #[inline(always)]
    pub(super) fn with_memory<T, E: From<GaveUp>>(
        &self,
        length: usize,
        task: impl Fn(Memory<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let heap = self.limits.heap();
        let stack = match self.machine.needs() {
            Needs::Nothing => return task(Memory::fixed(&mut [])),
            Needs::ChartAndCache => return Workspace::for_verdict().lend(self.stack, heap, task),
            Needs::Stack if length <= SHORT_INPUT => stack_scratch::<{ 2 * SHORT_INPUT }>,
            Needs::Stack | Needs::Chart => self.stack,
        };
        on_stack(stack, |words| task(Memory::growing(words, heap)))
    }
}

impl<L: Lexer, M: Recognizer + Copy> Job<'_, L, M> {
    /// The verdict, with a rejection described.
    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        let pipeline = &self.pipeline;
        pipeline
            .with_memory(input.len(), |memory| self.check_by(&mut pipeline.start(memory), input))
    }

    /// The same, in a scratch.
    pub fn check_in(&self, input: &[u8], mut scratch: ScratchMut<'_>) -> Result<(), Error> {
        let wants_cache = self.pipeline.machine.needs() == Needs::ChartAndCache;
        scratch.run(wants_cache, |scratch| {
            let (memory, peak) = scratch.before_cache();
            let mut run = self.pipeline.start(memory);
            let result = self.check_by(&mut run, input);
            *peak = run.peak(input.len()).saturating_mul(4);
            result
        })
    }

    #[inline]
    fn check_by(&self, run: &mut Run<'_, M>, input: &[u8]) -> Result<(), Error> {
        run.finish(self.pipeline.lexer, input, false).map_err(|stop| {
            run.explain(self.terminals, stop, Progress::START, Source::Given(input))
        })
    }
}

/// The bytes of scratch that are enough for any input of `length` bytes, whole or streamed.
pub const fn worst_case_bytes(
    alphabet: &Alphabet<'_>,
    chart: &ChartTables<'_>,
    length: usize,
) -> usize {
    let held = if alphabet.mode.is_lexed() { Memory::front_for(length) } else { 0 };
    worst_case_words(chart, length).saturating_add(held).saturating_mul(4)
}

impl<M: Recognizer> Run<'_, M> {
    /// Reads all of an input, and decides.
    #[inline]
    pub(super) fn finish(
        &mut self,
        mut lexer: impl Lexer,
        bytes: &[u8],
        is_text: bool,
    ) -> Result<(), Stop> {
        self.read(&mut lexer, Input::whole(bytes, is_text))?;
        self.end(bytes.len())
    }

    /// Decides, at the end of the input.
    #[inline]
    pub(super) fn end(&mut self, at: usize) -> Result<(), Stop> {
        if self.is_sentence()? { Ok(()) } else { Err(Stop::early_end(at)) }
    }

    /// Whether the symbols so far are a sentence.
    #[inline]
    pub(super) fn is_sentence(&mut self) -> Result<bool, GaveUp> {
        Ok(self.retry(|machine, space, _| Ok(machine.is_sentence(space)?))? == Some(true))
    }

    /// The words that are enough to repeat the run, which has read at most `length` bytes.
    pub(super) fn peak(&mut self, length: usize) -> usize {
        // The front and the machine may have been at their largest at different times.
        self.full_at.max(self.memory.most_set_aside() + self.machine.peak(length))
    }
}
