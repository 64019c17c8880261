//! Finds every mistake in an input, and a repair for each.
//!
//! | Module | Job |
//! | --- | --- |
//! | `reader`, `unclosed` | Give the input's symbols from any place, and what cannot be read as one. |
//! | `words`, `blocks` | List what a repair can insert, and follow brackets and indentation. |
//! | `mender` | Reads the input, and at each mistake applies a repair. |
//! | `search` | Finds that repair, by trying many on the verdict's machine. |
//! | `finish` | Finds the shortest way to end an input that ends too soon. |
//! | `ledger`, `wording` | Write each mistake down. |
//! | `symbols` | The repaired input, which is one more lexer for the tree's machine. |
//! | `mistake`, `values`, `complete` | The results: a tree, the value of a typed rule, or what can come next. |
//!
//! Every choice depends only on which symbols a machine admits, and every budget counts symbols. So
//! the result is the same on any machine, with any cache.

mod blocks;
mod complete;
mod finish;
mod ledger;
mod mender;
mod mistake;
mod reader;
mod search;
mod symbols;
mod unclosed;
mod values;
mod wording;
mod words;

use crate::engine::derive::LONGEST_INPUT;
use crate::engine::{AnyMachine, Budget, Chart};
use crate::error::{Error, SyntaxError};
use crate::input::Lexer;
use crate::output::tree::Tree;
use crate::run::{TreeJob, Trial};
use alloc::vec::Vec;
use mender::Mender;
use reader::{CutOnce, Reader, Recutting};
use symbols::{Symbols, bytes_of};

pub use complete::Completion;
pub use mistake::{Edit, Mistake, Recovered};

/// The verdict's machine may take this part of the limit on memory, since it holds no more than it does
/// in a check.
const MACHINE_PART: usize = 4;

/// A job for a tree, and the machines that find its repairs.
#[derive(Clone, Copy)]
pub struct Recovery<'t, L> {
    /// The tree of the input, or of its repair, is made by this.
    pub job: TreeJob<'t, L>,
    /// Repairs are tried on this.
    pub machine: AnyMachine<'t>,
    /// An input that ends too soon is finished on this.
    pub chart: Chart<'t>,
}

impl<'t, L: Lexer> Recovery<'t, L> {
    /// The mistakes in `input`, and the tree of its repair.
    pub fn recover<R>(&self, input: &'t [u8]) -> Result<Recovered<'t, R>, Error> {
        let (mut mistakes, mut removed) = (Vec::new(), Vec::new());
        let nodes = match self.job.nodes(input) {
            Err(Error::Syntax(_)) => {
                let (symbols, bytes) = self.repair((input, None), &mut mistakes, self.heap())?;
                let mut budget = Budget(bytes);
                for edit in mistakes.iter().flat_map(Mistake::edits) {
                    if let Edit::Remove(span) = edit {
                        budget.push(&mut removed, span.clone())?;
                    }
                }
                let mut nodes = symbols.nodes(self.job.with_lexer(()), input, budget.0)?;
                symbols.move_to_input(&mut nodes);
                nodes
            }
            nodes => nodes?,
        };
        let mut tree = Tree::new(self.job.source(input), nodes);
        tree.removed = removed;
        Ok(Recovered { mistakes, tree })
    }

    /// The mistakes alone, and why it has given up after those, if it has.
    pub fn mistakes(&self, input: &[u8]) -> (Vec<Mistake>, Result<(), Error>) {
        let mut mistakes = Vec::new();
        let outcome = self.job.with_machine(self.machine).check(input).or_else(|error| {
            let Error::Syntax(first) = error else { return Err(error) };
            self.repair_from(first, input, &mut mistakes).map(drop)
        });
        (mistakes, outcome)
    }

    /// As [`Self::repair`], but the `first` error is kept however soon it gives up.
    fn repair_from(
        &self,
        first: SyntaxError,
        input: &[u8],
        mistakes: &mut Vec<Mistake>,
    ) -> Result<(Symbols, usize), Error> {
        let repaired = self.repair((input, None), mistakes, self.heap());
        if mistakes.is_empty() && mistakes.try_reserve_exact(1).is_ok() {
            mistakes.push(Mistake::new(first));
        }
        repaired
    }

    fn heap(&self) -> usize {
        self.job.pipeline.limits.tree_heap()
    }

    /// The symbols of the repaired input, as far as any cursor, and what is then left of so many bytes of `heap`.
    fn repair(
        &self,
        (input, cursor): (&[u8], Option<usize>),
        mistakes: &mut Vec<Mistake>,
        heap: usize,
    ) -> Result<(Symbols, usize), Error> {
        if input.len() > LONGEST_INPUT {
            return Err(Error::TooLong);
        }
        let (pipeline, job) =
            (&self.job.pipeline, self.job.with_lexer(()).with_machine(self.chart));
        let (part, lexer) = (heap / MACHINE_PART, pipeline.lexer);
        let symbols = job.with_machine(self.machine).with_trial(input.len(), part, |trial| {
            let (mut trial, mut budget): (Trial<'_>, _) = (trial, Budget(heap - part));
            let reader: &mut dyn Reader = if lexer.reads_all_at_once() {
                budget.take(part)?;
                &mut CutOnce::new(lexer.within(part / 2), input, &mut trial, &mut budget)?
            } else {
                &mut Recutting::new(lexer, pipeline.alphabet, input, &mut budget)?
            };
            Mender::new(reader, (input, cursor), mistakes, trial, budget)?.mend(&job)
        })?;
        let held = symbols.bytes() + held_by(mistakes);
        Ok((symbols, heap.saturating_sub(held)))
    }
}

fn held_by(mistakes: &Vec<Mistake>) -> usize {
    bytes_of(mistakes) + mistakes.iter().map(Mistake::bytes).sum::<usize>()
}
