//! Runs that log derivations, and the memory that they get.

use super::{Job, Ledger, Memory, Run, Source, Stop};
use crate::engine::derive::{Derivations, Deriver, LONGEST_INPUT, Root};
use crate::error::{Error, GaveUp};
use crate::tables::TreeTables;
use core::ops::Range;

/// A step that logs does about this many times the work of the chart's, for a grammar of one size.
const WORK_FACTOR: usize = 4;

impl<'t> Job<'t> {
    #[inline]
    pub(crate) fn start_deriving<'a>(
        &self,
        tables: &'a TreeTables<'a>,
        derivations: Derivations,
        mut memory: Memory<'a>,
    ) -> Run<'a, Deriver<'a>>
    where
        't: 'a,
    {
        let deriver = Deriver::new(self.choice(), tables, derivations, memory.space());
        Run::new(self, deriver, memory, self.limits.meter(WORK_FACTOR * tables.size()))
    }

    /// Reads a rejected input again, to describe its mistake. The chart does that soonest, but
    /// without `fast` it is worth more that a program with trees need not link the chart too.
    fn describe_in(
        &self,
        _tables: &TreeTables<'_>,
        input: &[u8],
        words: &mut [u32],
        ledger: &mut Ledger,
    ) -> Error {
        #[cfg(feature = "fast")]
        return rejection(self.check_in(input, words, ledger));
        #[cfg(not(feature = "fast"))]
        {
            let mut run =
                self.start_deriving(_tables, Derivations::Preferred, Memory::fixed(words));
            let error = rejection(run.check(input));
            ledger.peak = 4 * run.peak(0);
            error
        }
    }

    /// Runs `task` in a scratch. It returns where its result is, and notes the words that it needed.
    ///
    /// A log refers to its cache, so the cache cannot make way in the middle of a run. If the rest
    /// is too small, the task is run again beside a smaller cache, and at last with none.
    pub(crate) fn derive_in(
        &self,
        tables: &TreeTables<'_>,
        input: &[u8],
        words: &mut [u32],
        ledger: &mut Ledger,
        task: impl Fn(Memory<'_>, &mut usize) -> Result<Range<usize>, Stop>,
    ) -> Result<Range<usize>, Error> {
        ledger.provide_cache(words);
        let mut peak = 0;
        let result = loop {
            match task(ledger.memory_beside_cache(words), &mut peak) {
                Ok(result) => break Ok(result),
                Err(Stop::GaveUp(GaveUp::OutOfScratch)) if ledger.shrink_cache(words) => {}
                Err(Stop::GaveUp(error)) => {
                    peak = words.len();
                    break Err(error.into());
                }
                Err(Stop::Rejected(..)) => {
                    let rejection = self.describe_in(tables, input, words, ledger);
                    peak = peak.max(ledger.peak / 4);
                    break Err(rejection);
                }
            }
        };
        ledger.peak = 4 * peak.min(words.len());
        result
    }

    /// Runs `task` on the stack and then the heap. It is told how many bytes of heap it may use.
    #[cfg(feature = "alloc")]
    pub(crate) fn derive_on_heap<T>(
        &self,
        input: &[u8],
        stack: super::StackScratch,
        task: impl Fn(Memory<'_>, usize) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        let mut result = Err(Stop::GaveUp(GaveUp::OutOfScratch));
        super::shared::with_cache(true, |shared| {
            let limit = self.limits.tree_heap();
            let mut own = super::shared::own_cache(shared, input.len(), limit);
            let limit = limit - size_of_val(&own[..]);
            let cache = if own.is_empty() { shared } else { &mut own };
            stack(&mut |words| {
                result = task(Memory::growing(words, limit).with_cache(cache), limit)
            });
        });
        result.map_err(|stop| self.describe(stop, input, stack))
    }

    /// The error for a pass that has stopped. Only the chart knows all about a rejection.
    #[cfg(feature = "alloc")]
    pub(crate) fn describe(&self, stop: Stop, input: &[u8], stack: super::StackScratch) -> Error {
        match stop {
            Stop::GaveUp(reason) => reason.into(),
            Stop::Rejected(..) => rejection(self.check(input, stack)),
        }
    }
}

impl<'a> Run<'a, Deriver<'a>> {
    /// Reads all of `input`, and logs it.
    pub(crate) fn derive(&mut self, input: &[u8]) -> Result<Root, Stop> {
        if input.len() > LONGEST_INPUT {
            return Err(GaveUp::TooLong.into());
        }
        self.read(Source::Given(input), true)?;
        self.retry(Deriver::finish)?.ok_or(Stop::early_end(input.len()))
    }

    /// How many words are enough to take its steps again with no cache, and then use `more`.
    pub(crate) fn peak(&mut self, more: usize) -> usize {
        self.machine.peak(self.memory.space(), more)
    }

    /// Finds what is expected by trying a step on each terminal.
    #[cfg(not(feature = "fast"))]
    fn check(&mut self, input: &[u8]) -> Result<(), Error> {
        use crate::error::{Progress, SyntaxError};

        let mut error = match self.derive(input) {
            Ok(_) => return Ok(()),
            Err(Stop::GaveUp(reason)) => return Err(reason.into()),
            Err(Stop::Rejected(cause, span)) => {
                let mut progress = Progress::START;
                progress.advance(self.alphabet.mode, &input[..span.start], self.symbol_end);
                SyntaxError::new(self.alphabet, cause, progress, input, span)
            }
        };
        let (alphabet, may_end) = (self.alphabet, self.retry(Deriver::try_finish)?.is_some());
        let mut outcome = Ok(());
        let mut admits =
            |kind| self.admits(kind).map_err(|reason| outcome = Err(reason)) == Ok(true);
        super::expected::list(&mut error, alphabet, &mut admits, may_end);
        outcome?;
        Err(Error::Syntax(error))
    }
}

fn rejection(checked: Result<(), Error>) -> Error {
    match checked {
        Err(error) => error,
        Ok(()) => unreachable!("every pass reads the same language"),
    }
}
