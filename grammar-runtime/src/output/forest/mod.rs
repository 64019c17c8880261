//! All the derivations of an input, shared in one graph.
//!
//! `build` makes its `cells` from the log of a run. The other modules read them.

mod ambiguity;
mod budget;
mod build;
mod cells;
mod count;
mod unfold;

use super::Numbered;
use super::tree::{Element, Source, Tree};
use crate::engine::derive::Derivations;
use crate::error::Error;
use crate::run::{Job, StackScratch};
use crate::tables::TreeTables;
use alloc::vec::Vec;
use cells::Cells;
use core::fmt;
use core::marker::PhantomData;

pub use ambiguity::Ambiguity;
pub(crate) use budget::Budget;
pub use count::Count;
pub use unfold::Trees;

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
    cells: Cells,
    is_lexed: bool,
    rules: PhantomData<R>,
}

impl<'i, R> Forest<'i, R> {
    /// The number of derivations, found without listing them.
    #[must_use]
    pub fn count(&self) -> Count {
        count::count(&self.cells)
    }

    /// The preferred tree: at each node the earlier alternative, then the longer left child.
    ///
    /// Children are compared from the left, as are the items of a repetition. A group or a whole
    /// repetition is one child. Where rules can derive each other over the same text, each takes the
    /// shortest way out of the cycle. This order is stable across releases.
    #[must_use]
    pub fn tree(&self) -> Tree<'i, R> {
        unfold::unfold(self, None)
    }

    /// Every tree, the preferred one first. It never ends if the count is infinite.
    ///
    /// Derivations that differ only inside a group or a repetition give trees that look the same.
    pub fn trees(&self) -> Trees<'_, 'i, R> {
        Trees { forest: self, choices: Some(Vec::new()) }
    }

    /// Each rule and span at which derivations part, by position and then longest first.
    ///
    /// A rule is not listed merely because one that it uses is ambiguous.
    pub fn ambiguities(&self) -> impl ExactSizeIterator<Item = Ambiguity<'i, R>> + use<'i, R>
    where
        R: Numbered,
    {
        ambiguity::find(self)
    }
}

impl<R> fmt::Debug for Forest<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("cells", &self.cells.all.len()).finish_non_exhaustive()
    }
}

impl Job<'_> {
    /// Every derivation of `input`.
    pub fn parse<'i, R>(
        &self,
        tables: &'i TreeTables<'i>,
        input: &'i str,
        stack: StackScratch,
    ) -> Result<Forest<'i, R>, Error> {
        let cells = self.derive_on_heap(input.as_bytes(), stack, |memory, limit| {
            let (mut run, root) =
                self.derive(tables, Derivations::All, input.as_bytes(), memory)?;
            run.memory.shrink(run.machine.log_words());
            let budget = Budget(limit - run.memory.heap_bytes());
            Ok(build::build(tables, run.machine.log(run.memory.space()).0, root, budget)?)
        })?;
        Budget(self.limits.tree_heap()).take(bytes_to_read(&cells))?;
        let (source, is_lexed) =
            (Source::new(tables, input.as_bytes()), self.program.alphabet.mode.is_lexed());
        Ok(Forest { source, cells, is_lexed, rules: PhantomData })
    }
}

/// The heap that the cells take, with the most that a method of their forest adds. Those methods
/// cannot fail, so `parse` makes sure that they stay under its limit.
fn bytes_to_read(cells: &Cells) -> usize {
    let per_cell = |bytes: usize| (cells.all.len() + 1).saturating_mul(bytes);
    let nodes = cells.most_nodes.saturating_mul(size_of::<Element>());
    let tree = nodes.saturating_add(per_cell(unfold::BYTES_PER_CELL));
    let others = if cells.more.is_empty() {
        0
    } else {
        count::BYTES_PER_CELL.max(ambiguity::BYTES_PER_CELL)
    };
    cells.bytes().saturating_add(tree.max(per_cell(others)))
}
