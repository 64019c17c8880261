//! Runs a lexer and a machine over input: it finds them memory, more when that is full, and meters work.
//!
//! | Module | Job |
//! | --- | --- |
//! | `pipeline` | A lexer and a machine with their limits, which is all that a call starts from. |
//! | `reading` | A run, as its lexer sees it. |
//! | `verdict`, `stream`, `derive`, `trial`, `cut` | The runs for a verdict, a stream, a tree, recovery, and the symbols alone. |
//! | `memory`, `scratch`, `workspace`, `pool`, `block` | A run's words, and where they come from. |
//! | `expected`, `wording` | What can come next, and how an error says that. |
//! | `reach` | Says how far a call that has given up had read. |
//! | `any_lexer` | Holds whichever lexer a stream or a loaded grammar has. |

#[allow(missing_docs)]
mod any_lexer;
#[cfg(feature = "alloc")]
mod block;
#[cfg(feature = "alloc")]
mod cut;
mod derive;
mod expected;
mod held;
mod limits;
mod memory;
#[allow(missing_docs)]
mod pipeline;
#[cfg(feature = "std")]
mod pool;
mod reach;
mod reading;
mod scratch;
mod stream;
#[cfg(feature = "alloc")]
mod trial;
mod verdict;
#[allow(missing_docs)]
mod wording;
mod workspace;

use crate::engine::{Expects, Halt, Machine, Space, Token, Work};
use crate::error::{Error, GaveUp, Progress, SyntaxError};
use crate::input::{Lexer, Stop, feed};
use core::ops::Range;
use grammar_tables::{Alphabet, Kind, Terminals};
use reading::Reading;

pub use any_lexer::{AnyLexer, Streamable};
pub use derive::TreeJob;
pub(crate) use derive::TreeRun;
pub use expected::Expected;
pub use limits::Limits;
pub(crate) use memory::Memory;
pub use pipeline::{Job, Pipeline};
pub use reach::Reach;
pub use reading::{Input, Source};
pub use scratch::{Scratch, ScratchMut, ScratchState};
pub use stream::Stream;
#[cfg(feature = "alloc")]
pub(crate) use trial::{Saved, Trial};
pub use verdict::worst_case_bytes;
pub use wording::Wording;
#[cfg(not(feature = "alloc"))]
pub(crate) use workspace::on_stack;
pub use workspace::{StackScratch, Workspace, stack_scratch};

/// A machine with its memory. Its lexer is apart, since that borrows all of this while it reads.
pub struct Run<'a, M> {
    alphabet: &'a Alphabet<'a>,
    pub(crate) machine: M,
    pub(crate) memory: Memory<'a>,
    pub(crate) work: Work,
    /// The words that it had when it was last full. Only with those can the run be repeated.
    full_at: usize,
    /// Where the last symbol ends in the bytes that were read last, or 0 if they held none.
    symbol_end: usize,
    /// The last symbol that could not come next.
    refused: Option<Kind>,
}

impl<'a, M: Machine> Run<'a, M> {
    #[inline]
    fn new(alphabet: &'a Alphabet<'a>, machine: M, memory: Memory<'a>, work: Work) -> Self {
        Self { alphabet, machine, memory, work, full_at: 0, symbol_end: 0, refused: None }
    }

    /// Steps over every whole symbol of `input`, and returns where the rest begins.
    #[inline]
    fn read(&mut self, lexer: &mut impl Lexer, input: Input<'_>) -> Result<usize, Stop> {
        self.symbol_end = 0;
        feed(lexer, &mut Reading { run: self, input }, 0)
    }

    /// Steps over one symbol, if it can come next.
    #[inline(always)]
    fn step(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        let class = self.alphabet.class(kind);
        let token = || Token { kind, class, span: span.clone() };
        let is_taken =
            self.retry(|machine, space, work| machine.step(space, token(), work))?.is_some();
        if is_taken {
            self.symbol_end = span.end;
        } else {
            self.refused = Some(kind);
        }
        Ok(is_taken)
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        let class = self.alphabet.class(kind);
        Ok(self.retry(|machine, space, work| machine.try_step(space, kind, class, work))?.is_some())
    }

    /// Has the machine do `task`, with more room each time that it is full. `None` if it is dead.
    #[inline]
    pub(crate) fn retry<T>(
        &mut self,
        mut task: impl FnMut(&mut M, Space<'_>, &mut Work) -> Result<T, Halt>,
    ) -> Result<Option<T>, GaveUp> {
        loop {
            match task(&mut self.machine, self.memory.space(), &mut self.work) {
                Ok(result) => return Ok(Some(result)),
                Err(Halt::Dead) => return Ok(None),
                Err(Halt::Full) => self.make_room()?,
            }
        }
    }

    /// Puts all of the machine's state at the front of its words, and returns how many that takes.
    fn write_out(&mut self) -> Result<usize, GaveUp> {
        Ok(self.retry(|machine, space, _| Ok(machine.write_out(space)?))?.unwrap_or_default())
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), GaveUp> {
        let size = self.memory.space().words.len();
        self.full_at = self.memory.store_words() + self.memory.front_words() + size;
        match self.machine.reclaim(self.memory.space(), &mut self.work) {
            None => {
                self.memory.grow().or_else(|it| self.memory.free_store().then_some(()).ok_or(it))
            }
            Some(used) if used > size / 4 * 3 => {
                // More room only spares us compacting again at once, so we can do without.
                let _ = self.memory.grow();
                Ok(())
            }
            Some(_) => Ok(()),
        }
    }
}

impl<M: Expects> Run<'_, M> {
    /// What can come next.
    pub(crate) fn expected<'e>(
        &'e mut self,
        terminals: &'e Terminals<'e>,
    ) -> Result<Expected<'e>, GaveUp> {
        // An outlook borrows the memory, so it cannot be the result of a task that may grow that.
        self.retry(|machine, space, _| Ok(machine.outlook(space).map(drop)?))?;
        let outlook =
            self.machine.outlook(self.memory.space()).map_err(|_| GaveUp::OutOfScratch)?;
        Ok(Expected::new(terminals, outlook))
    }

    /// Describes why the run stopped in `source`, which begins at `progress`.
    #[cold]
    fn explain(
        &mut self,
        terminals: Wording<'_>,
        stop: Stop,
        mut progress: Progress,
        source: Source<'_>,
    ) -> Error {
        let mut error = match stop {
            Stop::Rejected(cause, span) => {
                let bytes = source.bytes(&self.memory);
                progress.advance(self.alphabet.mode, &bytes[..span.start], self.symbol_end);
                SyntaxError::new(&terminals, cause, progress, bytes, span)
            }
            Stop::GaveUp(reason) => return reason.into(),
        };
        let refused = self.refused;
        match self.expected(terminals.terminals()) {
            Ok(expected) => {
                terminals.complete(&mut error, &expected, refused);
                Error::Syntax(error)
            }
            Err(reason) => reason.into(),
        }
    }
}
