//! What the code for typed rules runs on: a tree that is made for it, and guards for its depth.

mod evaluation;
mod node;
mod types;

use crate::error::{Error, Position};
use crate::input::Lexer;
use crate::run::{Scratch, TreeJob};

pub(crate) use evaluation::Refusal;
#[cfg(feature = "alloc")]
pub(crate) use evaluation::Repairs;
pub use evaluation::{Evaluation, Failure};
pub use node::ValueNode;
pub use types::{act, copied, text};

/// A job whose tables are those for its typed rules.
pub struct Evaluator<'t, L>(pub(crate) TreeJob<'t, L>);

impl<L: Lexer> Evaluator<'_, L> {
    /// The value of `input`. Its tree lies on the heap, or without `alloc` on the stack.
    pub fn value<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> Result<T, E> {
        #[cfg(feature = "alloc")]
        return self.evaluate(input, &self.0.nodes(input.as_ref())?, evaluate);
        #[cfg(not(feature = "alloc"))]
        {
            let mut evaluate = Some(evaluate);
            crate::run::on_stack(self.0.pipeline.stack, |words| {
                let state = &mut { crate::run::ScratchState::NEW };
                let (words, nodes) =
                    self.0.nodes_in(input.as_ref(), crate::run::ScratchMut { words, state })?;
                Ok::<_, Error>(self.evaluate(
                    input,
                    &words[nodes],
                    evaluate.take().ok_or(Error::OutOfScratch)?,
                ))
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
        let (words, nodes) = self.0.nodes_in(input.as_ref(), scratch.as_mut())?;
        self.evaluate(input, &words[nodes], evaluate)
    }

    fn evaluate<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        nodes: &[u32],
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> Result<T, E> {
        let mut evaluation = Evaluation::new(input, self.0.pipeline.limits, None);
        evaluate(&mut evaluation, ValueNode::root(nodes)).map_err(|Failure| {
            let (mode, refusal) = (self.0.pipeline.alphabet.mode, evaluation.refusal.take());
            refusal
                .unwrap_or(Refusal::TooDeep)
                .into_error(mode, input.as_ref(), &mut { Position::START })
        })
    }
}
