//! A grammar with its start and limits chosen, and the calls that give a verdict. Nothing here is
//! generic over the grammar, so the command and the tests can run one that rustc has never seen.

use super::shared::SharedCache;
use super::verdict::VerdictRun;
use super::{Limits, Memory, ScratchMut, Stop, Stream};
use crate::engine::{Paths, Recognizer, Setup, worst_case_words};
use crate::error::Error;
use crate::fast::IS_FAST;
use crate::input::{self, OwnLexer, Scanner};
use crate::tables::Program;

/// Calls its argument with a scratch on the stack.
pub type StackScratch = fn(&mut dyn FnMut(&mut [u32]));

/// Not inlined, so that the scratch is on the stack only while it is in use.
#[inline(never)]
pub fn stack_scratch<const WORDS: usize>(task: &mut dyn FnMut(&mut [u32])) {
    task(&mut [0; WORDS]);
}

/// What `task` makes in a scratch on the stack.
#[inline]
fn with_scratch<T>(
    scratch: StackScratch,
    mut task: impl FnMut(&mut [u32]) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut result = Err(Error::OutOfScratch);
    scratch(&mut |words| result = task(words));
    result
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Job<'t> {
    pub program: &'t Program<'t>,
    /// For the calls that bring no scratch.
    pub stack: StackScratch,
    pub start: usize,
    pub limits: Limits,
    pub paths: Paths,
    pub(crate) scanner: Scanner<'t>,
    /// Whether the input is known to be UTF-8.
    pub(crate) is_text: bool,
}

impl<'t> Job<'t> {
    pub const fn new(program: &'t Program<'t>, stack: StackScratch) -> Self {
        let (scanner, limits) = (input::scanner(&program.alphabet), Limits::new());
        Self { program, stack, start: 0, limits, paths: Paths::All, scanner, is_text: false }
    }

    /// The same, reading with the user's lexer if there is one.
    pub const fn with_lexer(self, lexer: Option<&'t OwnLexer>) -> Self {
        match lexer {
            Some(lexer) => Self { scanner: Scanner::Supplied(lexer), ..self },
            None => self,
        }
    }

    /// The verdict, without the work of describing a rejection.
    #[inline]
    pub fn recognize(&self, input: &[u8]) -> Result<bool, Error> {
        Recognizer::decide(self.setup(), input).map_or_else(|| self.recognize_by_run(input), Ok)
    }

    /// The same, for input that need not be checked for being UTF-8.
    #[inline]
    pub fn recognize_text(&self, input: &str) -> Result<bool, Error> {
        Self { is_text: true, ..*self }.recognize(input.as_bytes())
    }

    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        if Recognizer::decide(self.setup(), input) == Some(true) {
            return Ok(());
        }
        self.run_on_stack(input.len(), |run| run.check(input))
    }

    /// A cache changes when garbage is dropped, and so what just fits. If the scratch is too small,
    /// this starts again as it would in a new one, and then with no cache.
    pub fn check_in(&self, input: &[u8], mut scratch: ScratchMut<'_>) -> Result<(), Error> {
        let mut job = *self;
        let mut is_cache_used = Recognizer::wants_cache(self.setup()) && !scratch.provide_cache();
        loop {
            let (result, peak, has_used_cache) = {
                let mut run = VerdictRun::start(&job, scratch.reborrow().before_cache().0);
                (run.check(input), run.peak(), run.machine.has_used_cache())
            };
            let is_full = matches!(result, Err(Error::OutOfScratch));
            if is_full && is_cache_used {
                scratch.renew_cache();
                is_cache_used = false;
            } else if is_full && has_used_cache {
                job.paths = Paths::Chart;
            } else {
                // What a cache knows of other inputs can raise its estimate.
                let most =
                    if has_used_cache { self.worst_case_bytes(input.len()) / 4 } else { peak };
                scratch.set_peak(peak.min(most));
                return result;
            }
        }
    }

    pub fn stream_in<'s>(&self, mut scratch: ScratchMut<'s>) -> Stream<'s>
    where
        't: 's,
    {
        if Recognizer::wants_cache(self.setup()) {
            scratch.provide_cache();
        }
        let (memory, peak) = scratch.before_cache();
        Stream::new(VerdictRun::start(self, memory), peak)
    }

    /// Checks all that `reader` yields, on the stack and then the heap.
    #[cfg(feature = "std")]
    pub fn check_buffered(
        &self,
        reader: &mut dyn std::io::BufRead,
    ) -> std::io::Result<Result<(), Error>> {
        let (mut result, wants_cache) = (Ok(Ok(())), Recognizer::wants_cache(self.setup()));
        (self.stack)(&mut |words| {
            let run = VerdictRun::start(self, Memory::growing(words, self.limits.heap()));
            result = Stream::new(run, &mut 0).read_all(reader, wants_cache);
        });
        result
    }

    /// The scratch that is enough for any input of `length` bytes, whole or streamed.
    pub const fn worst_case_bytes(&self, length: usize) -> usize {
        let held =
            if self.program.alphabet.mode.is_lexed() { Memory::front_for(length) } else { 0 };
        worst_case_words(&self.program.chart, length).saturating_add(held).saturating_mul(4)
    }

    pub(crate) fn setup(&self) -> Setup<'t> {
        Setup { program: self.program, start: self.start, paths: self.paths, is_text: self.is_text }
    }

    /// What `task` makes in the grammar's scratch on the stack.
    pub(crate) fn on_stack<T>(
        &self,
        task: impl FnMut(&mut [u32]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        with_scratch(self.stack, task)
    }

    fn recognize_by_run(&self, input: &[u8]) -> Result<bool, Error> {
        self.run_on_stack(input.len(), |run| match run.finish(input) {
            Ok(()) => Ok(true),
            Err(Stop::Rejected(..)) => Ok(false),
            Err(Stop::GaveUp(reason)) => Err(reason.into()),
        })
    }

    /// Runs `task` on the stack, and then the heap. Clearing the grammar's scratch takes longer than
    /// reading a short input, so smaller ones go first where they are likely to do.
    #[inline]
    fn run_on_stack<T>(
        &self,
        length: usize,
        task: impl Fn(&mut VerdictRun<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut shared = Recognizer::wants_cache(self.setup()).then(SharedCache::take).flatten();
        let cache = shared.as_mut().map_or(&mut [][..], |it| it.words());
        let mut small = self.small_scratches(length, !cache.is_empty()).into_iter().flatten();
        loop {
            let scratch = small.next();
            let result = with_scratch(scratch.unwrap_or(self.stack), |words| {
                let memory = match scratch {
                    Some(_) => Memory::fixed(words),
                    None => Memory::growing(words, self.limits.heap()),
                };
                task(&mut VerdictRun::start(self, memory.with_cache(cache)))
            });
            if scratch.is_none() || !matches!(result, Err(Error::OutOfScratch)) {
                return result;
            }
        }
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

        if let Some(is_finite) = Recognizer::is_finite_automaton(self.setup()) {
            let scratch: StackScratch =
                if is_finite { stack_scratch::<0> } else { stack_scratch::<AUTOMATON_WORDS> };
            return [Some(scratch), None];
        }
        let longest =
            if self.program.alphabet.mode.is_lexed() { LONGEST_LEXED } else { LONGEST_CHARS };
        let is_short = length <= longest && self.program.chart.symbols <= CHART_WORDS / 4;
        let has_stack_to_spare = IS_FAST && cfg!(not(target_os = "none"));
        [
            (has_cache && length <= LONGEST_CACHED).then_some(stack_scratch::<0> as StackScratch),
            (is_short && has_stack_to_spare)
                .then_some(stack_scratch::<CHART_WORDS> as StackScratch),
        ]
    }
}
