//! Finds every mistake in an input, and a repair for each.
//!
//! | Module | Job |
//! | --- | --- |
//! | `reader` | Gives the input's symbols from any place, and what cannot be read as one. |
//! | `words`, `usage` | List what a repair can insert, and what each edit costs. |
//! | `mender` | Reads the input, and at each mistake applies a repair. |
//! | `search` | Finds that repair, by trying many on the verdict's machine. |
//! | `finish` | Finds the shortest way to end an input that ends too soon. |
//! | `symbols` | The repaired input, which is one more lexer for the tree's machine. |
//! | `mistake`, `wording`, `values` | The results: a tree, or the value of a typed rule. |
//!
//! Every choice depends only on which symbols a machine admits, and every budget counts symbols. So
//! the result is the same on any machine, with any cache.

mod finish;
mod mender;
mod mistake;
mod reader;
mod search;
mod symbols;
mod usage;
mod values;
mod wording;
mod words;

use crate::engine::derive::LONGEST_INPUT;
use crate::engine::{AnyMachine, Budget, Chart};
use crate::error::Error;
use crate::input::Lexer;
use crate::output::tree::Tree;
use crate::run::{Job, TreeJob};
use alloc::boxed::Box;
use alloc::vec::Vec;
use mender::Mender;
use reader::Reader;
use symbols::Symbols;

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

struct Repaired {
    mistakes: Vec<Mistake>,
    symbols: Symbols,
    /// What is left of the limit on memory.
    spare_bytes: usize,
}

impl<'t, L: Lexer> Recovery<'t, L> {
    /// The mistakes in `input`, and the tree of its repair.
    pub fn recover<R>(&self, input: &'t [u8]) -> Result<Recovered<'t, R>, Error> {
        let (mistakes, nodes) = match self.job.nodes(input) {
            Err(Error::Syntax(_)) => {
                let Repaired { mistakes, symbols, spare_bytes } = self.repair(input)?;
                let mut nodes = symbols.nodes(self.job.with_lexer(()), input, spare_bytes)?;
                symbols.move_to_input(&mut nodes);
                (mistakes, nodes)
            }
            nodes => (Vec::new(), nodes?),
        };
        let mut tree = Tree::new(self.job.source(input), nodes);
        let edits = mistakes.iter().flat_map(Mistake::edits);
        tree.removed.extend(
            edits.filter_map(
                |it| if let Edit::Remove(span) = it { Some(span.clone()) } else { None },
            ),
        );
        Ok(Recovered { mistakes, tree })
    }

    /// The mistakes alone.
    pub fn mistakes(&self, input: &[u8]) -> Result<Vec<Mistake>, Error> {
        let is_sentence = self.job.with_machine(self.machine).pipeline.recognize(input)?;
        if is_sentence { Ok(Vec::new()) } else { Ok(self.repair(input)?.mistakes) }
    }

    fn repair(&self, input: &[u8]) -> Result<Repaired, Error> {
        if input.len() > LONGEST_INPUT {
            return Err(Error::TooLong);
        }
        let (pipeline, limit) = (&self.job.pipeline, self.job.pipeline.limits.tree_heap());
        let mut budget = Budget(limit - limit / MACHINE_PART);
        let reader = reader::new(pipeline.lexer, pipeline.alphabet.mode, input, &mut budget)?;
        mend(self.job.with_lexer(()).with_machine(self.chart), self.machine, reader, input, budget)
    }
}

/// All that is the same for every lexer.
fn mend(
    job: Job<'_, (), Chart<'_>>,
    machine: AnyMachine<'_>,
    reader: Box<dyn Reader + '_>,
    input: &[u8],
    budget: Budget,
) -> Result<Repaired, Error> {
    let limit = job.pipeline.limits.tree_heap() / MACHINE_PART;
    let mut repaired = job.with_machine(machine).with_trial(input.len(), limit, |trial| {
        Mender::new(reader, input, trial, budget)?.mend(&job)
    })?;
    repaired.spare_bytes += limit;
    Ok(repaired)
}
