//! All the derivations of an input, shared in one graph.
//!
//! A forest is the log of a run that has kept every way. `graph` reads that as
//! cells and splits, for `count` and `ambiguity`. `trees` walks it.

mod ambiguity;
mod count;
mod graph;
mod summary;
mod trees;

use super::Numbered;
use super::tree::{Preferred, Source, Tree, Walker};
use crate::engine::Budget;
use crate::engine::derive::{Derivations, Logged, OwnedLog, Root};
use crate::error::{Error, GaveUp};
use crate::input::Lexer;
use crate::run::{Limits, TreeJob, TreeRun, Workspace};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use graph::Graph;
use summary::Summary;

pub use ambiguity::Ambiguity;
pub use count::Count;
pub use trees::Trees;

/// All the derivations of one input, from [`Grammar::parse`](crate::Grammar::parse).
///
/// They are derivations in the grammar as written: nothing from its normal form shows.
///
/// ```
/// use grammar_runtime::Count;
///
/// grammar_macro::grammar! { E -> E '-' E | 'x'; }
///
/// let forest = GRAMMAR.parse("x-x-x")?;
/// assert_eq!(forest.count(), Count::Exact(2));
/// assert_eq!(forest.trees().count(), 2);
/// assert_eq!(forest.tree().to_string(), r#"(E (E (E "x") "-" (E "x")) "-" (E "x"))"#);
///
/// let ambiguity = forest.ambiguities().next().unwrap();
/// assert_eq!((ambiguity.rule(), ambiguity.span()), (Rule::E, 0..5));
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Forest<'i, R> {
    source: Source<'i>,
    log: OwnedLog,
    root: Root,
    summary: Summary,
    /// What is left of the limit on memory.
    spare_bytes: usize,
    rules: PhantomData<R>,
}

impl<'i, R> Forest<'i, R> {
    /// The number of derivations, found without listing them.
    #[must_use]
    pub fn count(&self) -> Count {
        sure(self.try_count())
    }

    /// The preferred tree: at each node the earlier alternative, then the longer left child.
    ///
    /// Children are compared from the left, as are the items of a repetition. A group or a whole
    /// repetition is one child. Where rules can derive each other over the same text, each takes the
    /// shortest way out of the cycle. This order is stable across releases.
    #[must_use]
    pub fn tree(&self) -> Tree<'i, R> {
        sure(self.try_tree())
    }

    /// Every tree, the preferred one first. It never ends if the count is infinite.
    ///
    /// Derivations that differ only inside a group or a repetition give trees that look the same.
    pub fn trees(&self) -> Trees<'_, 'i, R> {
        Trees { forest: self, odometer: Some(trees::Odometer::default()) }
    }

    /// Each rule and span at which derivations part, by position and then longest first.
    ///
    /// A rule is not listed merely because one that it uses is ambiguous.
    pub fn ambiguities(&self) -> impl ExactSizeIterator<Item = Ambiguity<'i, R>> + use<'i, R>
    where
        R: Numbered,
    {
        ambiguity::describe(self.source, sure(self.try_forks()))
    }

    /// Takes the log of a run that has read all of its input.
    fn of_run(
        mut run: TreeRun<'_>,
        root: Root,
        source: Source<'i>,
        limits: Limits,
    ) -> Result<Self, GaveUp> {
        let (tables, length) = (source.tables, run.machine.log(run.memory.space()).0.len());
        let words = run.memory.take_heap(0..length)?;
        let budget = Budget(run.memory.heap_limit() - size_of_val(&words[..]));
        let mut summary = Summary::default();
        let (describe, add) = (|step: Logged<'_>| Summary::of(step, tables), |it| summary.add(it));
        let log =
            OwnedLog::new(&run.machine, words, run.memory.space().cache, budget, describe, add)?;
        if let Root::Empty(start) = root {
            summary.empty_nodes = tables.symbol(start).empty_nodes as usize;
        }
        let spare_bytes = limits.tree_heap() - log.bytes();
        Ok(Self { source, log, root, summary, spare_bytes, rules: PhantomData })
    }

    fn may_be_ambiguous(&self) -> bool {
        self.summary.has_choice || self.source.tables.has_empty_choice
    }

    fn try_count(&self) -> Result<Count, GaveUp> {
        let graph = Graph::new(self);
        if self.may_be_ambiguous() {
            let may_have_cycle = self.summary.has_cycle || self.source.tables.has_empty_choice;
            count::count(&graph, may_have_cycle, &mut Budget(self.spare_bytes))
        } else {
            Ok(Count::Exact(1))
        }
    }

    fn try_forks(&self) -> Result<Vec<ambiguity::Fork>, GaveUp> {
        let graph = Graph::new(self);
        if self.may_be_ambiguous() {
            ambiguity::find(&graph, &mut Budget(self.spare_bytes))
        } else {
            Ok(Vec::new())
        }
    }

    fn try_tree(&self) -> Result<Tree<'i, R>, GaveUp> {
        trees::unfold(self, &mut Preferred, &mut Budget(self.spare_bytes))
    }

    /// The public methods cannot fail, so `parse` makes sure that they stay under its limit. Each
    /// whose worst case is over it, or is not known, is tried.
    fn check_room(&mut self, limits: Limits) -> Result<(), GaveUp> {
        let (summary, tables, spare) = (self.summary, self.source.tables, self.spare_bytes);
        let size = Graph::new(self).size();
        let fits = |items: usize, bytes_each: usize| {
            !summary.has_chain && Budget(spare).is_ample_for(items.saturating_mul(bytes_each))
        };
        if !fits(size.saturating_add(summary.empty_nodes), Walker::BYTES_PER_WAY) {
            self.try_tree()?;
        }
        if !limits.has_fixed_memory() {
            // Trying the others takes several times as long as parsing. The default limit is no
            // promise of the caller's, so it is enough that their largest table fits.
            self.spare_bytes = usize::MAX;
            let table =
                if self.may_be_ambiguous() { size.saturating_mul(size_of::<u32>()) } else { 0 };
            return Budget(spare).take(table);
        }
        if !fits(size, count::BYTES_PER_WAY) {
            self.try_count()?;
        }
        if tables.has_empty_choice || !fits(size, ambiguity::BYTES_PER_WAY) {
            self.try_forks()?;
        }
        Ok(())
    }
}

impl<R> fmt::Debug for Forest<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("ways", &self.summary.ways).finish_non_exhaustive()
    }
}

impl<'t, L: Lexer> TreeJob<'t, L> {
    /// Every derivation of `input`.
    pub fn parse<R>(&self, input: &'t str) -> Result<Forest<'t, R>, Error> {
        self.parse_with(input, Workspace::for_tree(input.len(), self.pipeline.limits))
    }

    /// The same, with a workspace of the caller's choice.
    pub fn parse_with<R>(
        &self,
        input: &'t str,
        workspace: Workspace,
    ) -> Result<Forest<'t, R>, Error> {
        let (limits, input) = (self.pipeline.limits, input.as_bytes());
        let mut forest = workspace.lend(self.pipeline.stack, limits.tree_heap(), |memory| {
            let mut run = self.start(Derivations::All, memory);
            let root = self.derive(&mut run, input)?;
            Ok::<_, Error>(Forest::of_run(run, root, self.source(input), limits)?)
        })?;
        forest.check_room(limits)?;
        Ok(forest)
    }
}

/// What is known to fit in the limit. If the allocator refuses, it fails as a collection would.
fn sure<T>(result: Result<T, GaveUp>) -> T {
    result.unwrap_or_else(|reason| panic!("reading a forest {}", Error::from(reason)))
}
