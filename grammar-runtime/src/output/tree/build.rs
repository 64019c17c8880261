//! Makes the preferred tree of an input: a run that logs, and then a walk.

use super::walk::Walker;
use super::{ScratchTree, Source};
use crate::engine::derive::Derivations;
use crate::error::Error;
use crate::input::Lexer;
#[cfg(feature = "alloc")]
use crate::run::Workspace;
use crate::run::{ScratchMut, TreeJob, TreeRun};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

impl<'t, L: Lexer> TreeJob<'t, L> {
    /// The preferred tree of `input`.
    #[cfg(feature = "alloc")]
    pub fn tree<R>(&self, input: &'t [u8]) -> Result<super::Tree<'t, R>, Error> {
        self.tree_with(input, Workspace::for_tree(input.len(), self.pipeline.limits))
    }

    /// The same, with a workspace of the caller's choice.
    #[cfg(feature = "alloc")]
    pub fn tree_with<R>(
        &self,
        input: &'t [u8],
        workspace: Workspace,
    ) -> Result<super::Tree<'t, R>, Error> {
        Ok(super::Tree::new(self.source(input), self.nodes_with(input, workspace)?))
    }

    /// The same, in a scratch.
    pub fn tree_in<'s, R>(
        &self,
        input: &'t [u8],
        scratch: ScratchMut<'s>,
    ) -> Result<ScratchTree<'s, 't, R>, Error> {
        let (words, nodes) = self.nodes_in(input, scratch)?;
        Ok(ScratchTree::new(self.source(input), words, nodes))
    }

    pub(crate) fn source(&self, input: &'t [u8]) -> Source<'t> {
        Source::new(self.pipeline.machine.tables, input)
    }

    /// The words of the tree's nodes.
    #[cfg(feature = "alloc")]
    pub(crate) fn nodes(&self, input: &[u8]) -> Result<Vec<u32>, Error> {
        self.nodes_with(input, Workspace::for_tree(input.len(), self.pipeline.limits))
    }

    #[cfg(feature = "alloc")]
    fn nodes_with(&self, input: &[u8], workspace: Workspace) -> Result<Vec<u32>, Error> {
        workspace.lend(self.pipeline.stack, self.pipeline.limits.tree_heap(), |memory| {
            let mut run = self.start(Derivations::Preferred, memory);
            let (nodes, _) = self.walk(&mut run, input)?;
            Ok(run.memory.take_heap(nodes)?)
        })
    }

    /// The words of the scratch, and where in them the nodes are.
    pub(crate) fn nodes_in<'s>(
        &self,
        input: &[u8],
        mut scratch: ScratchMut<'s>,
    ) -> Result<(&'s mut [u32], Range<usize>), Error> {
        let mut derivations = Derivations::Preferred;
        loop {
            let is_first = derivations == Derivations::Preferred;
            match scratch.run(is_first, |it| self.try_in(derivations, input, it)) {
                Err(Error::OutOfScratch) if is_first && self.pipeline.machine.referee.is_some() => {
                    derivations = Derivations::Undisputed;
                }
                outcome => return outcome.map(|nodes| (scratch.words, nodes)),
            }
        }
    }

    /// Returns where in the scratch the nodes are.
    fn try_in(
        &self,
        derivations: Derivations,
        input: &[u8],
        scratch: ScratchMut<'_>,
    ) -> Result<Range<usize>, Error> {
        let all = scratch.words.len();
        let (memory, peak) = scratch.beside_cache();
        let mut run = self.start(derivations, memory);
        let walked = self.walk(&mut run, input);
        let words = match &walked {
            Err(Error::OutOfScratch) => all,
            other => {
                run.memory.most_set_aside()
                    + run.machine.peak(run.memory.space(), other.as_ref().map_or(0, |it| it.1))
            }
        };
        *peak = words.saturating_mul(size_of::<u32>());
        walked.map(|(nodes, _)| nodes)
    }

    /// Returns where in the run's memory the nodes are, and the words that the walk needed.
    fn walk(&self, run: &mut TreeRun<'_>, input: &[u8]) -> Result<(Range<usize>, usize), Error> {
        let mut walker = Walker::new(self.derive(run, input)?);
        let nodes = run.retry(|deriver, space, _| {
            let (log, spare) = deriver.log(space);
            let nodes = walker.resume_preferred(self.pipeline.machine.tables, log, spare)?;
            Ok(log.len() + nodes.start..log.len() + nodes.end)
        })?;
        Ok((nodes.unwrap_or_default(), walker.peak()))
    }
}
