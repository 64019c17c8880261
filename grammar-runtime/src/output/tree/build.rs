//! Makes the preferred tree of an input: a run that logs, and then a walk.

use super::walk::{Preferred, Walker};
use super::{ScratchTree, Source};
use crate::engine::derive::Derivations;
use crate::error::Error;
use crate::run::{Job, ScratchMut, TreeRun, derive_in};
use crate::tables::TreeTables;
use core::ops::Range;

/// The preferred tree of `input`.
#[cfg(feature = "alloc")]
pub fn tree<'i, R>(
    job: &Job<'_>,
    tables: &'i TreeTables<'i>,
    input: &'i [u8],
) -> Result<super::Tree<'i, R>, Error> {
    Ok(super::Tree::new(Source::new(tables, input), nodes(job, tables, input)?))
}

/// The same, in a scratch.
pub fn tree_in<'s, 'i, R>(
    job: &Job<'_>,
    tables: &'i TreeTables<'i>,
    input: &'i [u8],
    scratch: ScratchMut<'s>,
) -> Result<ScratchTree<'s, 'i, R>, Error> {
    Ok(ScratchTree::new(Source::new(tables, input), nodes_in(job, tables, input, scratch)?))
}

/// The words of the tree's nodes.
#[cfg(feature = "alloc")]
pub(crate) fn nodes(
    job: &Job<'_>,
    tables: &TreeTables<'_>,
    input: &[u8],
) -> Result<alloc::vec::Vec<u32>, Error> {
    crate::run::derive_on_heap(job, input, |memory, _| {
        let mut run = TreeRun::start(job, tables, Derivations::Preferred, memory);
        let (nodes, _) = walk(&mut run, tables, input)?;
        Ok(run.memory.take_heap(nodes)?)
    })
}

pub(crate) fn nodes_in<'s>(
    job: &Job<'_>,
    tables: &TreeTables<'_>,
    input: &[u8],
    mut scratch: ScratchMut<'s>,
) -> Result<&'s [u32], Error> {
    let nodes = derive_in(&mut scratch, |memory| {
        let mut run = TreeRun::start(job, tables, Derivations::Preferred, memory);
        let walked = walk(&mut run, tables, input);
        let peak = run.peak(walked.as_ref().map_or(0, |(_, words)| *words));
        (walked.map(|(nodes, _)| nodes), peak)
    })?;
    Ok(&scratch.words[nodes])
}

/// Returns where in the run's memory the nodes are, and the words that the walk needed.
fn walk(
    run: &mut TreeRun<'_>,
    tables: &TreeTables<'_>,
    input: &[u8],
) -> Result<(Range<usize>, usize), Error> {
    let mut walker = Walker::new(run.derive(input)?);
    let nodes = run.retry(|deriver, space, _| {
        let (log, spare) = deriver.log(space);
        let nodes = walker.resume(tables, log, &mut Preferred, spare)?;
        Ok(log.len() + nodes.start..log.len() + nodes.end)
    })?;
    Ok((nodes.unwrap_or_default(), walker.peak()))
}
