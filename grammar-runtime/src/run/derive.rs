//! A run that logs derivations, and the memory that it gets.

use super::{Bytes, Job, Memory, Run, ScratchMut, Stop};
use crate::engine::derive::{Derivations, Deriver, LONGEST_INPUT, Root};
use crate::error::{Error, Progress};
use crate::tables::TreeTables;

/// A step that logs does about this many times the work of the chart's, for a grammar of one size.
const WORK_FACTOR: usize = 4;

pub(crate) type TreeRun<'a> = Run<'a, Deriver<'a>>;

impl<'a> TreeRun<'a> {
    #[inline]
    pub fn start(
        job: &Job<'a>,
        tables: &'a TreeTables<'a>,
        derivations: Derivations,
        mut memory: Memory<'a>,
    ) -> Self {
        let deriver = Deriver::new(job.setup(), tables, derivations, memory.space().cache);
        Self::new(job, deriver, memory, job.limits.meter(WORK_FACTOR * tables.size()))
    }

    /// Reads all of `input`, and logs it.
    pub fn derive(&mut self, input: &[u8]) -> Result<Root, Error> {
        if input.len() > LONGEST_INPUT {
            return Err(Error::TooLong);
        }
        let root = self
            .read(Bytes::Given(input), true)
            .and_then(|_| self.retry(Deriver::finish)?.ok_or(Stop::early_end(input.len())));
        root.map_err(|stop| self.explain(stop, Progress::START, Bytes::Given(input)))
    }

    /// How many words are enough to take its steps again with no cache, and then use `more`.
    pub fn peak(&mut self, more: usize) -> usize {
        self.machine.peak(self.memory.space(), more)
    }
}

/// Runs `task` in a scratch. With its result, it returns the words that are enough to repeat it.
///
/// A log refers to its cache, so the cache cannot make way in the middle of a run. If the rest is too
/// small, the task is run again with a new cache, then beside smaller ones, and at last with none.
pub(crate) fn derive_in<T>(
    scratch: &mut ScratchMut<'_>,
    task: impl Fn(Memory<'_>) -> (Result<T, Error>, usize),
) -> Result<T, Error> {
    let mut is_cache_used = !scratch.provide_cache();
    loop {
        let (result, peak) = task(scratch.beside_cache());
        if !matches!(result, Err(Error::OutOfScratch)) {
            scratch.set_peak(peak);
            return result;
        } else if is_cache_used {
            scratch.renew_cache();
            is_cache_used = false;
        } else if !scratch.shrink_cache() {
            scratch.set_peak(scratch.words.len());
            return result;
        }
    }
}

/// Runs `task` on the stack and then the heap. It is told how many bytes of heap it may use.
#[cfg(feature = "alloc")]
pub(crate) fn derive_on_heap<T>(
    job: &Job<'_>,
    input: &[u8],
    task: impl Fn(Memory<'_>, usize) -> Result<T, Error>,
) -> Result<T, Error> {
    let (mut shared, limit) = (super::shared::SharedCache::take(), job.limits.tree_heap());
    let shared = shared.as_mut().map_or(&mut [][..], |it| it.words());
    let mut own = super::shared::own_cache(shared.len(), input.len(), limit);
    let limit = limit - size_of_val(&own[..]);
    let cache = if own.is_empty() { shared } else { &mut own };
    let mut run = |words: &mut [u32]| task(Memory::growing(words, limit).with_cache(cache), limit);
    super::spare::with_spare(job.limits, input.len(), |spare| match spare {
        Some(words) => run(words),
        None => job.on_stack(run),
    })
}
