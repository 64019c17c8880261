//! A grammar with its start and limits chosen. Nothing here is generic, so the engine is compiled
//! once however many grammars a program has, and the compiler's tests can run it without rustc.

use super::check::Check;
use super::{Ledger, Limits, Memory, Source, Stop, Stream, shared};
use crate::engine::{Choice, Paths, worst_case_words};
use crate::error::{Error, Progress};
use crate::input::{self, Scanner};
use crate::tables::Program;

/// Calls its argument with a scratch on the stack.
pub type StackScratch = fn(&mut dyn FnMut(&mut [u32]));

/// Not inlined, so that the scratch is on the stack only while it is in use.
#[inline(never)]
pub fn stack_scratch<const WORDS: usize>(task: &mut dyn FnMut(&mut [u32])) {
    task(&mut [0; WORDS]);
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Job<'t> {
    pub program: &'t Program<'t>,
    pub(crate) scanner: Scanner,
    pub start: usize,
    pub limits: Limits,
    pub paths: Paths,
    /// Whether the input is known to be UTF-8.
    #[cfg(feature = "fast")]
    pub(crate) is_text: bool,
}

impl<'t> Job<'t> {
    pub const fn new(program: &'t Program<'t>) -> Self {
        let scanner = input::scanner(program.alphabet.mode);
        Self {
            program,
            scanner,
            start: 0,
            limits: Limits::new(),
            paths: Paths::All,
            #[cfg(feature = "fast")]
            is_text: false,
        }
    }

    #[inline]
    pub(crate) fn choice(&self) -> Choice<'t> {
        Choice {
            program: self.program,
            start: self.start,
            paths: self.paths,
            #[cfg(feature = "fast")]
            is_text: self.is_text,
        }
    }

    /// The verdict, without the work of describing a rejection.
    #[inline]
    pub fn recognize(&self, input: &[u8], stack: StackScratch) -> Result<bool, Error> {
        self.choice().decide(input).map_or_else(|| self.recognize_on_stack(input, stack), Ok)
    }

    /// The same, for input that need not be checked for being UTF-8.
    #[inline]
    pub fn recognize_text(&self, input: &str, stack: StackScratch) -> Result<bool, Error> {
        Self {
            #[cfg(feature = "fast")]
            is_text: true,
            ..*self
        }
        .recognize(input.as_bytes(), stack)
    }

    fn recognize_on_stack(&self, input: &[u8], stack: StackScratch) -> Result<bool, Error> {
        self.on_stack(input.len(), stack, |run| match run.finish(input) {
            Ok(()) => Ok(true),
            Err(Stop::Rejected(..)) => Ok(false),
            Err(Stop::GaveUp(reason)) => Err(reason.into()),
        })
    }

    pub fn check(&self, input: &[u8], stack: StackScratch) -> Result<(), Error> {
        if self.choice().decide(input) == Some(true) {
            return Ok(());
        }
        self.on_stack(input.len(), stack, |run| check(run, input))
    }

    pub fn check_in(
        &self,
        input: &[u8],
        words: &mut [u32],
        ledger: &mut Ledger,
    ) -> Result<(), Error> {
        let (result, has_used_cache) = {
            let (memory, peak) = ledger.memory_before_cache(words, self.choice().wants_cache());
            let mut run = Check::start(self, memory);
            let result = check(&mut run, input);
            *peak = run.peak_bytes();
            (result, run.machine.has_used_cache())
        };
        if has_used_cache {
            // What a cache knows of other inputs can raise its estimate.
            ledger.peak = self.worst_case_bytes(input.len()).min(ledger.peak);
            if matches!(result, Err(Error::OutOfScratch)) {
                // The cache changes when garbage is dropped, and so what just fits.
                return Job { paths: Paths::Chart, ..*self }.check_in(input, words, ledger);
            }
        }
        result
    }

    pub fn stream_in<'s>(&self, words: &'s mut [u32], ledger: &'s mut Ledger) -> Stream<'s>
    where
        't: 's,
    {
        let (memory, peak) = ledger.memory_before_cache(words, self.choice().wants_cache());
        Stream::new(Check::start(self, memory), peak)
    }

    /// The scratch that is enough for any input of `length` bytes, whole or streamed.
    pub const fn worst_case_bytes(&self, length: usize) -> usize {
        let held =
            if self.program.alphabet.mode.is_lexed() { Memory::front_for(length) } else { 0 };
        worst_case_words(&self.program.chart, length).saturating_add(held).saturating_mul(4)
    }

    /// What the cache in a scratch knows of this grammar, for people who work on the engine.
    #[cfg(all(feature = "fast", feature = "alloc"))]
    #[inline]
    pub fn print_cache(
        &self,
        cnf: &crate::tables::CnfText<'_>,
        words: &mut [u32],
        ledger: &mut Ledger,
    ) -> alloc::string::String {
        crate::engine::print_cache(self.choice(), cnf, ledger.memory_beside_cache(words).cache())
    }

    /// Runs `task` on the stack. Clearing the `full` scratch takes longer than reading a short
    /// input, so smaller ones go first where they are likely to do.
    #[inline]
    fn on_stack<T>(
        &self,
        length: usize,
        full: StackScratch,
        task: impl Fn(&mut Check<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        shared::with_cache(self.choice().wants_cache(), |cache| {
            let mut result = Err(Error::OutOfScratch);
            let small = self.small_scratches(length, !cache.is_empty()).into_iter().flatten();
            for (scratch, may_grow) in small.map(|small| (small, false)).chain([(full, true)]) {
                scratch(&mut |words| {
                    let memory = if may_grow {
                        Memory::growing(words, self.limits.heap())
                    } else {
                        Memory::fixed(words)
                    };
                    result = task(&mut Check::start(self, memory.with_cache(cache)));
                });
                if !matches!(result, Err(Error::OutOfScratch)) {
                    break;
                }
            }
            result
        })
    }

    #[inline]
    fn small_scratches(&self, length: usize, has_cache: bool) -> [Option<StackScratch>; 2] {
        /// Enough nesting for most documents.
        const AUTOMATON_WORDS: usize = 128;
        /// A cached run needs no scratch unless it has to leave the cache. Past this length,
        /// starting again would cost more than the clearing that it saves.
        const LONGEST_CACHED: usize = 4096;
        /// A chart of about 64 symbols, in a grammar whose slots leave most of these words free.
        const CHART_WORDS: usize = 1024;
        const LONGEST_CHARS: usize = 64;
        const LONGEST_LEXED: usize = 4 * LONGEST_CHARS;

        if let Some(is_finite) = self.choice().is_finite_automaton() {
            let scratch: StackScratch =
                if is_finite { stack_scratch::<0> } else { stack_scratch::<AUTOMATON_WORDS> };
            return [Some(scratch), None];
        }
        let longest =
            if self.program.alphabet.mode.is_lexed() { LONGEST_LEXED } else { LONGEST_CHARS };
        let is_short = length <= longest && self.program.chart.symbols <= CHART_WORDS / 4;
        let has_stack_to_spare = cfg!(all(feature = "fast", not(target_os = "none")));
        [
            (has_cache && length <= LONGEST_CACHED).then_some(stack_scratch::<0> as StackScratch),
            (is_short && has_stack_to_spare)
                .then_some(stack_scratch::<CHART_WORDS> as StackScratch),
        ]
    }
}

#[inline]
fn check(run: &mut Check<'_>, input: &[u8]) -> Result<(), Error> {
    run.finish(input).map_err(|stop| run.explain(stop, Progress::START, Source::Given(input)))
}
