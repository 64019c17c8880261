//! What a run that seeks a verdict can be asked.

use super::{Expected, Job, Memory, Run, Source, Stop};
use crate::engine::Recognizer;
use crate::error::{Error, GaveUp, Progress, SyntaxError};

pub(super) type Check<'a> = Run<'a, Recognizer<'a>>;

impl<'a> Check<'a> {
    #[cfg_attr(feature = "fast", inline(always))]
    pub(super) fn start(job: &Job<'a>, memory: Memory<'a>) -> Self {
        let work = job.limits.meter(job.program.chart.size());
        Self::new(job, Recognizer::new(job.choice()), memory, work)
    }

    /// Reads the rest of the input, and decides.
    #[inline]
    pub(super) fn finish(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.read(Source::Given(bytes), true)?;
        self.end(bytes.len())
    }

    /// Decides, at the end of the input.
    #[inline]
    pub(super) fn end(&mut self, at: usize) -> Result<(), Stop> {
        if self.probe(false)? { Ok(()) } else { Err(Stop::early_end(at)) }
    }

    /// Whether the symbols so far are a sentence.
    #[inline]
    pub(super) fn probe(&mut self, list: bool) -> Result<bool, GaveUp> {
        Ok(self.retry(|machine, space, _| Ok(machine.probe(space, list)?))? == Some(true))
    }

    /// How many words, at the front of the machine's, hold all of its state.
    #[inline]
    pub(super) fn gather(&mut self) -> Result<usize, GaveUp> {
        Ok(self.retry(|machine, space, _| Ok(machine.gather(space)?))?.unwrap_or_default())
    }

    /// The bytes that are enough to repeat the run.
    pub(super) fn peak_bytes(&self) -> usize {
        // The front and the machine may have been at their largest at different times.
        let words = self.peak.max(self.memory.front_words() + self.machine.peak());
        4 * words.min(self.memory.len())
    }

    pub(super) fn expected(&mut self) -> Result<Expected<'_>, GaveUp> {
        let may_end = self.probe(true)?;
        Ok(Expected::new(self.alphabet, &self.machine, self.memory.space().words, may_end))
    }

    /// Describes why the run stopped in `source`, which begins at `progress`.
    #[cold]
    pub(super) fn explain(
        &mut self,
        stop: Stop,
        mut progress: Progress,
        source: Source<'_>,
    ) -> Error {
        let error = match stop {
            Stop::Rejected(cause, span) => {
                let bytes = source.bytes(&self.memory);
                progress.advance(self.alphabet.mode, &bytes[..span.start], self.symbol_end);
                SyntaxError::new(self.alphabet, cause, progress, bytes, span)
            }
            Stop::GaveUp(reason) => return reason.into(),
        };
        match self.expected() {
            Ok(expected) => Error::Syntax(expected.add_to(error)),
            Err(reason) => reason.into(),
        }
    }
}
