//! A run that logs derivations.

use super::{Input, Job, Memory, Run, Source};
use crate::engine::derive::{Derivations, Deriver, LONGEST_INPUT, Root, TreePlan};
use crate::error::{Error, Progress};
use crate::input::{Lexer, Stop};

/// A step that logs does about this many times the work of the chart's, for a grammar of one size.
const WORK_FACTOR: usize = 4;

/// A job for trees or for a forest.
pub type TreeJob<'t, L> = Job<'t, L, TreePlan<'t>>;
pub(crate) type TreeRun<'a> = Run<'a, Deriver<'a>>;

impl<'t, L: Lexer> TreeJob<'t, L> {
    #[inline]
    pub(crate) fn start<'m>(&self, derivations: Derivations, mut memory: Memory<'m>) -> TreeRun<'m>
    where
        't: 'm,
    {
        let (alphabet, plan) = (self.pipeline.alphabet, self.pipeline.machine);
        let deriver = Deriver::new(alphabet, plan, derivations, memory.space().cache);
        Run::new(
            alphabet,
            deriver,
            memory,
            self.pipeline.limits.meter(WORK_FACTOR * plan.tables.size()),
        )
    }

    /// Reads `input`, which some sentence must begin with, and shows `task` what can come next.
    #[cfg(feature = "alloc")]
    pub(crate) fn foresee<T>(
        &self,
        input: &[u8],
        task: impl FnOnce(super::Expected<'_>) -> T,
    ) -> Result<T, Error> {
        let memory = Memory::growing(&mut [], self.pipeline.limits.tree_heap());
        let mut run = self.start(Derivations::Preferred, memory);
        match run.read(&mut { self.pipeline.lexer }, Input::whole(input, false)) {
            Ok(_) => Ok(task(run.expected(self.terminals.terminals())?)),
            Err(stop) => {
                Err(run.explain(self.terminals, stop, Progress::START, Source::Given(input)))
            }
        }
    }

    /// Has `run` read all of `input`, and log it.
    pub(crate) fn derive(&self, run: &mut TreeRun<'_>, input: &[u8]) -> Result<Root, Error> {
        if input.len() > LONGEST_INPUT {
            return Err(Error::TooLong);
        }
        run.read(&mut { self.pipeline.lexer }, Input::whole(input, false))
            // Those who read the log expect it at the start of the memory.
            .map(|_| run.memory.free_store())
            .and_then(|_| run.retry(Deriver::finish)?.ok_or(Stop::early_end(input.len())))
            .map_err(|stop| {
                run.explain(self.terminals, stop, Progress::START, Source::Given(input))
            })
    }
}
