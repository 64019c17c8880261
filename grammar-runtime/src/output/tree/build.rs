//! Makes the preferred tree of an input: a run that logs, and then a walk.

use super::walk::{Preferred, Progress};
use super::{ScratchTree, Source};
use crate::engine::derive::{Derivations, Deriver};
use crate::error::Error;
use crate::run::{Job, Ledger, Run, Stop};
use crate::tables::TreeTables;
use core::ops::Range;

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
            let mut run = self.start_deriving(tables, Derivations::Preferred, memory);
            let nodes = walk(&mut run, tables, input, &mut 0)?;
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
        self.derive_in(tables, input, words, ledger, |memory, peak| {
            let mut run = self.start_deriving(tables, Derivations::Preferred, memory);
            let mut for_walk = 0;
            let nodes = walk(&mut run, tables, input, &mut for_walk);
            *peak = run.peak(for_walk);
            nodes
        })
    }
}

/// Returns where in the run's memory the nodes are. `peak` gets the words that the walk needed.
fn walk<'a>(
    run: &mut Run<'a, Deriver<'a>>,
    tables: &TreeTables<'_>,
    input: &[u8],
    peak: &mut usize,
) -> Result<Range<usize>, Stop> {
    let mut progress = Progress::new(run.derive(input)?);
    let nodes = run.retry(|deriver, space, _| {
        let (log, spare) = deriver.log(space);
        let nodes = progress.resume(tables, log, &mut Preferred, spare)?;
        Ok(log.words.len() + nodes.start..log.words.len() + nodes.end)
    })?;
    *peak = progress.peak;
    Ok(nodes.unwrap_or_default())
}
