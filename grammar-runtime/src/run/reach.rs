//! How far a call has read.

use super::{Pipeline, Run};
use crate::engine::Recognizer;
use crate::error::{GaveUp, Position};
use crate::input::Lexer;
use core::fmt;

/// Where the last symbol ends that a call has read. It displays as its line and its column.
///
/// ```
/// use grammar_runtime::{Error, Limits};
///
/// grammar_macro::grammar! { File -> '-'* '\n' Pile; Pile -> Pile Pile | 'a'; }
///
/// let (strict, input) = (GRAMMAR.with_limits(Limits::new().with_work(100_000)), "---\n".to_owned() + &"a".repeat(9999));
/// assert_eq!(strict.check(&input), Err(Error::WorkLimit));
/// let reach = strict.reach_of_check(&input);
/// assert!(reach.line() == 2 && reach.column() > 1 && reach.offset() < input.len());
/// assert_eq!(strict.reach_of_tree(&input).line(), 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach(pub(super) Position);

impl Reach {
    /// Its byte offset.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.0.offset
    }

    /// Its line, counted as [an error's](crate::SyntaxError::line) is.
    #[must_use]
    pub const fn line(&self) -> usize {
        self.0.line as usize
    }

    /// Its column, likewise.
    #[must_use]
    pub const fn column(&self) -> usize {
        self.0.column as usize
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line(), self.column())
    }
}

impl<M> Run<'_, M> {
    /// It has read `input`, or all of that if it `has_finished`.
    pub(crate) fn reach(&self, input: &[u8], has_finished: bool) -> Reach {
        let mut position = Position::START;
        position.advance(
            self.alphabet.mode,
            if has_finished { input } else { &input[..self.symbol_end] },
        );
        Reach(position)
    }
}

impl<L: Lexer, M: Recognizer + Copy> Pipeline<'_, L, M> {
    /// That of a verdict.
    pub fn reach(&self, input: &[u8]) -> Reach {
        let reach = self.with_memory(input.len(), |memory| {
            let mut run = self.start(memory);
            let has_finished = run.finish(self.lexer, input, false).is_ok();
            Ok::<_, GaveUp>(run.reach(input, has_finished))
        });
        reach.unwrap_or(Reach(Position::START))
    }
}

#[cfg(feature = "alloc")]
impl<L: Lexer> super::TreeJob<'_, L> {
    /// That of a tree.
    pub fn reach(&self, input: &[u8]) -> Reach {
        let (pipeline, derivations) =
            (&self.pipeline, crate::engine::derive::Derivations::Preferred);
        let workspace = super::Workspace::for_tree(input.len(), pipeline.limits);
        let reach = workspace.lend(pipeline.stack, pipeline.limits.tree_heap(), |memory| {
            let mut run = self.start(derivations, memory);
            let has_finished = self.derive(&mut run, input).is_ok();
            Ok::<_, GaveUp>(run.reach(input, has_finished))
        });
        reach.unwrap_or(Reach(Position::START))
    }
}

#[cfg(feature = "alloc")]
impl<L: Lexer> Pipeline<'_, L, crate::engine::Chart<'_>> {
    /// Reads `input` as far as it can. Then it gives, by symbol of the normal form, at how many more places
    /// than one an unfinished match of that may have begun.
    pub fn rivals(&self, input: &[u8]) -> alloc::vec::Vec<usize> {
        let mut run = self.start(super::Memory::growing(&mut [], self.limits.heap()));
        let _ = run.read(&mut { self.lexer }, super::Input::whole(input, false));
        let mut counts = alloc::vec![0; self.machine.tables.symbols];
        let chart = run.machine.view(run.memory.space().words);
        chart
            .iter()
            .flat_map(|it| it.rivals())
            .for_each(|(symbol, count)| counts[symbol.index()] += count);
        counts
    }
}
