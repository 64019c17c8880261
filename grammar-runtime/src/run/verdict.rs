//! A run that seeks a verdict.

use super::{Bytes, Job, Memory, Run, Stop};
use crate::engine::Recognizer;
use crate::error::{Error, GaveUp, Progress};

pub(super) type VerdictRun<'a> = Run<'a, Recognizer<'a>>;

impl<'a> VerdictRun<'a> {
    #[inline(always)]
    pub(super) fn start(job: &Job<'a>, memory: Memory<'a>) -> Self {
        let work = job.limits.meter(job.program.chart.size());
        Self::new(job, Recognizer::new(job.setup()), memory, work)
    }

    /// Reads all of an input, and describes a rejection.
    #[inline]
    pub(super) fn check(&mut self, input: &[u8]) -> Result<(), Error> {
        self.finish(input).map_err(|stop| self.explain(stop, Progress::START, Bytes::Given(input)))
    }

    /// Reads the rest of the input, and decides.
    #[inline]
    pub(super) fn finish(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.read(Bytes::Given(bytes), true)?;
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

    /// Puts all of the machine's state at the front of its words, and returns how many that takes.
    #[inline]
    pub(super) fn write_out(&mut self) -> Result<usize, GaveUp> {
        Ok(self.retry(|machine, space, _| Ok(machine.write_out(space)?))?.unwrap_or_default())
    }

    /// The words that are enough to repeat the run.
    pub(super) fn peak(&self) -> usize {
        // The front and the machine may have been at their largest at different times.
        self.full_at.max(self.memory.front_words() + self.machine.peak())
    }
}
