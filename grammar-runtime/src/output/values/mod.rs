//! What the code for typed rules runs on: a tree that is made for it, and guards for its depth.

mod evaluation;
mod node;
mod types;

use super::tree;
use crate::error::{Error, Position};
use crate::run::{Job, Scratch, ScratchMut};
use crate::tables::TreeTables;

pub(crate) use evaluation::Refusal;
#[cfg(feature = "alloc")]
pub(crate) use evaluation::Repairs;
pub use evaluation::{Evaluation, Failure};
pub use node::ValueNode;
pub use types::{act, copied, text};

/// A grammar with its start and limits, and the tables for its typed rules.
pub struct Evaluator<'t> {
    pub(crate) job: Job<'t>,
    pub(crate) tables: &'t TreeTables<'t>,
}

impl Evaluator<'_> {
    /// The value of `input`. Its tree lies on the heap, or without `alloc` on the stack.
    pub fn value<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> Result<T, E> {
        #[cfg(feature = "alloc")]
        return self.run(input, &tree::nodes(&self.job, self.tables, input.as_ref())?, evaluate);
        #[cfg(not(feature = "alloc"))]
        {
            let mut evaluate = Some(evaluate);
            self.job.on_stack(|words| {
                let scratch = ScratchMut { words, state: &mut { crate::run::ScratchState::NEW } };
                let nodes = tree::nodes_in(&self.job, self.tables, input.as_ref(), scratch)?;
                Ok(self.run(input, nodes, evaluate.take().ok_or(Error::OutOfScratch)?))
            })?
        }
    }

    /// The same, with the tree in `scratch`.
    pub fn value_in<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>, const BYTES: usize>(
        &self,
        input: &'i I,
        scratch: &mut Scratch<BYTES>,
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> Result<T, E> {
        let scratch: ScratchMut<'_> = scratch.as_mut();
        self.run(input, tree::nodes_in(&self.job, self.tables, input.as_ref(), scratch)?, evaluate)
    }

    fn run<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        nodes: &[u32],
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> Result<T, E> {
        let mut evaluation = Evaluation::new(input, self.job.limits, None);
        evaluate(&mut evaluation, ValueNode::root(nodes)).map_err(|Failure| {
            let (mode, refusal) = (self.job.program.alphabet.mode, evaluation.refusal.take());
            refusal
                .unwrap_or(Refusal::TooDeep)
                .into_error(mode, input.as_ref(), &mut { Position::START })
        })
    }
}
