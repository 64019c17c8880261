//! A run for a verdict that is given one symbol at a time, and can be taken back to an earlier state.

use super::{Expected, Job, Memory, Run, Wording, Workspace};
use crate::engine::{AnyMachine, Budget, Chart, ChartView, Needs, Recognizer};
use crate::error::{GaveUp, SyntaxError};
use alloc::vec::Vec;
use grammar_tables::{Kind, Terminals};

/// Copying this many words takes about one unit of work.
const WORDS_PER_UNIT: usize = 16;

pub(crate) struct Trial<'a, M = AnyMachine<'a>> {
    run: Run<'a, M>,
    pub terminals: &'a Terminals<'a>,
    wording: Wording<'a>,
}

/// A state to go back to.
pub(crate) struct Saved<'a> {
    machine: AnyMachine<'a>,
    words: Vec<u32>,
}

impl Saved<'_> {
    pub fn free(self, budget: &mut Budget) {
        budget.free(self.words);
    }
}

impl<L, M: Recognizer + Copy> Job<'_, L, M> {
    /// Gives `task` a trial for an input of `length` bytes, which may take `limit` bytes of heap.
    pub(crate) fn with_trial<T>(
        &self,
        length: usize,
        limit: usize,
        task: impl FnOnce(Trial<'_, M>) -> T,
    ) -> T {
        let mut workspace = match self.pipeline.machine.needs() {
            Needs::ChartAndCache => Workspace::for_tree(length, self.pipeline.limits),
            _ => Workspace::EMPTY,
        };
        let limit = limit.saturating_sub(workspace.new_bytes);
        let memory = Memory::growing(&mut [], limit).with_cache(workspace.parts().1);
        let (terminals, wording) = (self.terminals.terminals(), self.terminals);
        task(Trial { run: self.pipeline.start(memory), terminals, wording })
    }
}

impl<M: Recognizer> Trial<'_, M> {
    /// Steps over a symbol, if it can come next.
    pub fn step(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        let is_taken = self.run.step(kind, 0..0)?;
        self.run.work.end_symbol().map(|()| is_taken)
    }

    pub fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.run.admits(kind)
    }

    pub fn is_sentence(&mut self) -> Result<bool, GaveUp> {
        self.run.is_sentence()
    }

    /// What can come next.
    pub fn expected(&mut self) -> Result<Expected<'_>, GaveUp> {
        self.run.expected(self.terminals)
    }

    /// `error`, with what can come next.
    pub fn describe(
        &mut self,
        mut error: SyntaxError,
        found: Option<Kind>,
    ) -> Result<SyntaxError, GaveUp> {
        self.wording.complete(&mut error, &self.run.expected(self.terminals)?, found);
        Ok(error)
    }

    /// Fails if it has taken too much work.
    pub fn meter(&mut self) -> Result<(), GaveUp> {
        self.run.work.end_symbol()
    }

    pub fn spend(&mut self, units: usize) {
        self.run.work.spend(units);
    }
}

impl<'a> Trial<'_, AnyMachine<'a>> {
    pub fn save(&mut self, budget: &mut Budget) -> Result<Saved<'a>, GaveUp> {
        let live = self.run.machine.live_words(self.run.memory.space());
        let mut words = budget.filled(0, live.len())?;
        words.copy_from_slice(live);
        self.spend(words.len() / WORDS_PER_UNIT);
        Ok(Saved { machine: self.run.machine, words })
    }

    /// Its memory never shrinks, so there is room for any state that it has had.
    pub fn restore(&mut self, saved: &Saved<'a>) {
        self.run.machine = saved.machine;
        self.run.machine.live_words(self.run.memory.space()).copy_from_slice(&saved.words);
        self.spend(saved.words.len() / WORDS_PER_UNIT);
    }
}

impl Trial<'_, Chart<'_>> {
    /// `None` before any input.
    pub fn chart(&mut self) -> Option<ChartView<'_>> {
        self.run.machine.view(self.run.memory.space().words)
    }
}
