//! Makes the preferred tree of an input: a run that logs, and then a walk.

use super::walk::{Preferred, Progress};
use super::{ScratchTree, Source};
use crate::engine::derive::{Derivations, Deriver};
use crate::error::Error;
use crate::run::{Job, Ledger, Memory, Run, Stop};
use crate::tables::TreeTables;
use core::ops::Range;

/// A finished run, where in its memory the nodes are, and how many words it would need with no cache.
type Walked<'a> = (Run<'a, Deriver<'a>>, Range<usize>, usize);

impl<'t> Job<'t> {
    /// The preferred tree of `input`.
    #[cfg(feature = "alloc")]
    pub fn tree<'i, R>(
        &self,
        tables: &'i TreeTables<'i>,
        input: &'i [u8],
        stack: crate::run::StackScratch,
    ) -> Result<super::Tree<'i, R>, Error> {
        let words = self.nodes(tables, input, stack)?;
        Ok(super::Tree::new(Source::new(tables, input), words))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn nodes(
        &self,
        tables: &TreeTables<'_>,
        input: &[u8],
        stack: crate::run::StackScratch,
    ) -> Result<alloc::vec::Vec<u32>, Error> {
        self.derive_on_heap(input, stack, |memory, _| {
            let (mut run, nodes, _) = self.walk(tables, input, memory)?;
            Ok(run.memory.take_heap(nodes)?)
        })
    }

    /// The same, in `words`.
    pub fn tree_in<'s, 'i, R>(
        &self,
        tables: &'i TreeTables<'i>,
        input: &'i [u8],
        words: &'s mut [u32],
        ledger: &mut Ledger,
    ) -> Result<ScratchTree<'s, 'i, R>, Error> {
        let nodes = self.nodes_in(tables, input, words, ledger)?;
        Ok(ScratchTree::new(Source::new(tables, input), &words[nodes]))
    }

    /// Where in `words` it has put the nodes.
    pub(crate) fn nodes_in(
        &self,
        tables: &TreeTables<'_>,
        input: &[u8],
        words: &mut [u32],
        ledger: &mut Ledger,
    ) -> Result<Range<usize>, Error> {
        self.derive_in(tables, input, words, ledger, |memory| {
            self.walk(tables, input, memory).map(|(_, nodes, peak)| (nodes, peak))
        })
    }

    fn walk<'a>(
        &self,
        tables: &'a TreeTables<'a>,
        input: &[u8],
        memory: Memory<'a>,
    ) -> Result<Walked<'a>, Stop>
    where
        't: 'a,
    {
        let (mut run, root) = self.derive(tables, Derivations::Preferred, input, memory)?;
        let mut progress = Progress::new(root);
        let nodes = run.retry(|deriver, space, _| {
            let (log, spare) = deriver.log(space);
            let nodes = progress.resume(tables, log, &mut Preferred, spare)?;
            Ok(log.words.len() + nodes.start..log.words.len() + nodes.end)
        })?;
        let peak = run.machine.peak(progress.peak);
        Ok((run, nodes.unwrap_or_default(), peak))
    }
}
