//! A run for a verdict that is given one symbol at a time, and can be taken back to an earlier state.

use super::shared::SharedCache;
use super::verdict::VerdictRun;
use super::{Job, Memory};
use crate::engine::{Budget, ChartView, Recognizer};
use crate::error::{GaveUp, SyntaxError};
use crate::tables::Kind;
use alloc::vec::Vec;

/// Copying this many words takes about one unit of work.
const WORDS_PER_UNIT: usize = 16;

pub(crate) struct Trial<'a>(VerdictRun<'a>);

/// A state to go back to.
pub(crate) struct Saved<'a> {
    machine: Recognizer<'a>,
    words: Vec<u32>,
}

impl Saved<'_> {
    pub fn free(self, budget: &mut Budget) {
        budget.free(self.words);
    }
}

impl<'a> Trial<'a> {
    /// Gives `task` a run that may take `limit` bytes of heap.
    pub fn with<T>(job: &Job<'_>, limit: usize, task: impl FnOnce(Trial<'_>) -> T) -> T {
        let mut shared = Recognizer::wants_cache(job.setup()).then(SharedCache::take).flatten();
        let cache = shared.as_mut().map_or(&mut [][..], |it| it.words());
        task(Trial(VerdictRun::start(job, Memory::growing(&mut [], limit).with_cache(cache))))
    }

    /// Steps over a symbol, if it can come next.
    #[inline]
    pub fn step(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        let is_taken = self.0.step(kind, 0..0)?;
        self.0.work.end_symbol().map(|()| is_taken)
    }

    pub fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.0.admits(kind)
    }

    pub fn is_sentence(&mut self) -> Result<bool, GaveUp> {
        self.0.is_sentence()
    }

    /// Those of `all` whose kinds can come next.
    pub fn admitted<T>(
        &mut self,
        all: impl Iterator<Item = T>,
        kind: impl Fn(&T) -> Kind,
    ) -> Result<Vec<T>, GaveUp> {
        let expected = self.0.expected()?;
        Ok(all.filter(|it| expected.admits(kind(it))).collect())
    }

    /// `error`, with what can come next.
    pub fn describe(&mut self, error: SyntaxError) -> Result<SyntaxError, GaveUp> {
        Ok(self.0.expected()?.add_to(error))
    }

    pub fn spend(&mut self, units: usize) {
        self.0.work.spend(units);
    }

    pub fn save(&mut self, budget: &mut Budget) -> Result<Saved<'a>, GaveUp> {
        let live = self.0.machine.live_words(self.0.memory.space());
        let mut words = budget.filled(0, live.len())?;
        words.copy_from_slice(live);
        self.spend(words.len() / WORDS_PER_UNIT);
        Ok(Saved { machine: self.0.machine, words })
    }

    /// Its memory never shrinks, so there is room for any state that it has had.
    pub fn restore(&mut self, saved: &Saved<'a>) {
        self.0.machine = saved.machine;
        self.0.machine.live_words(self.0.memory.space()).copy_from_slice(&saved.words);
        self.spend(saved.words.len() / WORDS_PER_UNIT);
    }

    /// `None` before any input, or if it does not run on the plain chart.
    pub fn chart(&mut self) -> Option<ChartView<'_>> {
        let Recognizer::Chart(chart) = &self.0.machine else { return None };
        chart.view(self.0.memory.space().words)
    }
}
