//! Finds every mistake in an input, and a repair for each.
//!
//! | Module | Job |
//! | --- | --- |
//! | `reader` | Gives the input's symbols from any place, and what cannot be read as one. |
//! | `words`, `usage` | List what a repair can insert, and what each edit costs. |
//! | `mender` | Reads the input, and at each mistake applies a repair. |
//! | `search` | Finds that repair, by trying many on the verdict's machine. |
//! | `finish` | Finds the shortest way to end an input that ends too soon. |
//! | `symbols` | The repaired input, which the tree's machine reads as it does a user's lexer. |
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

use crate::engine::Budget;
use crate::error::Error;
use crate::output::tree::{self, Source, Tree};
use crate::run::{Job, Trial};
use crate::tables::TreeTables;
use alloc::vec::Vec;
use mender::Mender;
use symbols::Symbols;

pub use mistake::{Edit, Mistake, Recovered};

/// The mistakes in `input`, and the tree of its repair.
pub fn recover<'i, R>(
    job: &Job<'_>,
    tables: &'i TreeTables<'i>,
    input: &'i [u8],
) -> Result<Recovered<'i, R>, Error> {
    let (mistakes, nodes) = match tree::nodes(job, tables, input) {
        Err(Error::Syntax(_)) => {
            let Repaired { mistakes, symbols, spare_bytes } = repair(job, input)?;
            let mut nodes = symbols.nodes(job, tables, input, spare_bytes)?;
            symbols.move_to_input(&mut nodes);
            (mistakes, nodes)
        }
        nodes => (Vec::new(), nodes?),
    };
    Ok(Recovered { mistakes, tree: Tree::new(Source::new(tables, input), nodes) })
}

/// The mistakes alone.
pub fn mistakes(job: &Job<'_>, input: &[u8]) -> Result<Vec<Mistake>, Error> {
    if job.recognize(input)? { Ok(Vec::new()) } else { Ok(repair(job, input)?.mistakes) }
}

struct Repaired {
    mistakes: Vec<Mistake>,
    symbols: Symbols,
    /// What is left of the limit on memory.
    spare_bytes: usize,
}

fn repair(job: &Job<'_>, input: &[u8]) -> Result<Repaired, Error> {
    /// The machine may take this part of the limit, since it holds no more than a verdict's does.
    const MACHINE_PART: usize = 4;

    if input.len() > crate::engine::derive::LONGEST_INPUT {
        return Err(Error::TooLong);
    }
    let limit = job.limits.tree_heap();
    let budget = Budget(limit - limit / MACHINE_PART);
    let mut repaired = Trial::with(job, limit / MACHINE_PART, |trial| {
        Mender::new(job, input, trial, budget)?.mend()
    })?;
    repaired.spare_bytes += limit / MACHINE_PART;
    Ok(repaired)
}
