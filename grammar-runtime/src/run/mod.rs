//! Runs a machine over input. The one loop is here: it reads symbols, finds room when memory is
//! full, and meters work. Verdicts, streams, trees and the textbook's table all go through it.

mod cut;
mod derive;
mod expected;
mod held;
mod job;
mod limits;
mod memory;
mod parser;
mod scratch;
mod shared;
#[cfg(feature = "alloc")]
mod spare;
mod stream;
#[cfg(feature = "alloc")]
mod trial;
mod verdict;

use crate::engine::{Expects, Halt, Machine, Space, Token, Work};
use crate::error::{Cause, Error, GaveUp, Progress, SyntaxError};
use crate::fast::IS_FAST;
use crate::input::{Next, Piece, Scan, Scanner, Supplier};
use crate::tables::{Alphabet, Kind};
use core::ops::Range;
use parser::Reading;

pub use cut::symbol_spans;
pub(crate) use derive::{TreeRun, derive_in};
pub use expected::Expected;
pub use job::{Job, StackScratch, stack_scratch};
pub use limits::Limits;
pub(crate) use memory::Memory;
pub use scratch::{Scratch, ScratchMut, ScratchState};
pub use stream::Stream;
#[cfg(feature = "alloc")]
pub(crate) use {
    cut::cut,
    derive::derive_on_heap,
    trial::{Saved, Trial},
};

pub(crate) struct Run<'a, M> {
    alphabet: &'a Alphabet<'a>,
    scanner: Scanner<'a>,
    scan: Scan,
    pub machine: M,
    pub memory: Memory<'a>,
    pub work: Work,
    /// The words that it had when it was last full. Only with those can the run be repeated.
    full_at: usize,
    /// Where the last symbol ends in the bytes that were read last, or 0 if they held none.
    symbol_end: usize,
}

/// Why a run stopped early. A rejection is only described if someone asks.
pub(crate) enum Stop {
    Rejected(Cause, Range<usize>),
    GaveUp(GaveUp),
}

impl Stop {
    fn early_end(at: usize) -> Self {
        Self::Rejected(Cause::EarlyEnd, at..at)
    }
}

impl From<GaveUp> for Stop {
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
    }
}

/// The bytes to read.
#[derive(Clone, Copy)]
pub(crate) enum Bytes<'a> {
    Given(&'a [u8]),
    /// This many, at the front of the run's own memory, which may move between one step and the next.
    Held(usize),
}

impl<'a> Bytes<'a> {
    #[inline]
    fn bytes(self, memory: &'a Memory<'_>) -> &'a [u8] {
        match self {
            Self::Given(bytes) => bytes,
            Self::Held(length) => &memory.front()[..length],
        }
    }
}

impl<'a, M: Machine> Run<'a, M> {
    #[inline]
    pub fn new(job: &Job<'a>, machine: M, memory: Memory<'a>, work: Work) -> Self {
        let (alphabet, scanner) = (&job.program.alphabet, job.scanner);
        Self {
            alphabet,
            scanner,
            scan: Scan::default(),
            machine,
            memory,
            work,
            full_at: 0,
            symbol_end: 0,
        }
    }

    /// Steps over every whole symbol of `input`, and returns where the rest begins. `is_last` says
    /// whether the input ends where these bytes do.
    pub fn read(&mut self, input: Bytes<'_>, is_last: bool) -> Result<usize, Stop> {
        if let (Scanner::Supplied(supplier), Bytes::Given(bytes)) = (self.scanner, input) {
            return self.read_supplied(supplier, bytes);
        }
        // A contextual lexer borrows all of the run, so its own state is lent from outside.
        let mut scan = self.scan;
        let rest = self.read_with(&mut scan, input, is_last);
        self.scan = scan;
        rest
    }

    #[inline(always)]
    fn read_with(
        &mut self,
        scan: &mut Scan,
        input: Bytes<'_>,
        is_last: bool,
    ) -> Result<usize, Stop> {
        let (alphabet, mut at) = (self.alphabet, 0);
        self.symbol_end = 0;
        loop {
            if IS_FAST
                && !alphabet.mode.is_lexed()
                && let Bytes::Given(bytes) = input
            {
                let end = self.machine.skim(self.memory.space(), bytes, at);
                self.work.earn(end - at);
                at = end;
            }
            let next = match (self.scanner, input) {
                (Scanner::Alone(read), Bytes::Given(bytes))
                    if IS_FAST && alphabet.mode.is_lexed() =>
                {
                    self.skim_tokens(at, |at| {
                        (read(alphabet, scan, Piece { bytes, is_last }, at), scan.reread)
                    })
                }
                (Scanner::Alone(read), _) => {
                    let piece = Piece { bytes: input.bytes(&self.memory), is_last };
                    read(alphabet, scan, piece, at)
                }
                (Scanner::WithParser(read), _) => {
                    read(alphabet, scan, &mut Reading { run: self, input, is_last }, at)?
                }
                (Scanner::Supplied(_), _) => Next::GaveUp(GaveUp::NoStream),
            };
            at = match next {
                Next::Symbol(kind, span) if self.step(kind, span.clone())? => span.end,
                Next::Symbol(_, span) => {
                    return Err(Stop::Rejected(Cause::Unexpected, span));
                }
                Next::Passed(end) => end,
                Next::Rest(rest) => return Ok(rest),
                Next::Unreadable(kind, span) => return Err(Stop::Rejected(kind, span)),
                Next::GaveUp(reason) => return Err(reason.into()),
            };
            self.work.spend(core::mem::take(&mut scan.reread));
            self.work.end_symbol()?;
        }
    }

    /// Steps over tokens from `at` while that is only a look-up, and returns what is read after them.
    /// With each, `read` says how many bytes it will read again, since that work must be metered.
    #[inline(always)]
    fn skim_tokens(&mut self, mut at: usize, mut read: impl FnMut(usize) -> (Next, usize)) -> Next {
        let (mut next, mut count) = (Next::Rest(at), 0);
        self.machine.skim_tokens(self.memory.space(), || {
            if let Next::Symbol(_, taken) = &next {
                (at, self.symbol_end, count) = (taken.end, taken.end, count + 1);
            }
            let reread;
            (next, reread) = read(at);
            match &next {
                Next::Symbol(kind, span) if reread == 0 => Some((*kind, span.clone())),
                _ => None,
            }
        });
        self.work.earn(count);
        next
    }

    /// Steps over the symbols that `supplier` gives for all of `input`.
    fn read_supplied(&mut self, supplier: &dyn Supplier, input: &[u8]) -> Result<usize, Stop> {
        let mut outcome = Ok(input.len());
        supplier.supply(self.alphabet, input, &mut |symbol, span| {
            match symbol.map(|kind| self.step(kind, span.clone())) {
                Ok(Ok(true)) => match self.work.end_symbol() {
                    Ok(()) => return true,
                    Err(reason) => outcome = Err(reason.into()),
                },
                Ok(Ok(false)) => outcome = Err(Stop::Rejected(Cause::Unexpected, span)),
                Ok(Err(reason)) => outcome = Err(reason.into()),
                Err(cause) => outcome = Err(Stop::Rejected(cause, span)),
            }
            false
        })?;
        outcome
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
        }
        Ok(is_taken)
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        let class = self.alphabet.class(kind);
        Ok(self.retry(|machine, space, work| machine.try_step(space, kind, class, work))?.is_some())
    }

    /// Has the machine do `task`, with more room each time that it is full. `None` if it is dead.
    #[inline]
    pub fn retry<T>(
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

    #[cold]
    fn make_room(&mut self) -> Result<(), GaveUp> {
        let size = self.memory.space().words.len();
        self.full_at = self.memory.front_words() + size;
        match self.machine.reclaim(self.memory.space(), &mut self.work) {
            None => self.memory.grow(),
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
    fn expected(&mut self) -> Result<Expected<'_>, GaveUp> {
        // An outlook borrows the memory, so it cannot be the result of a task that may grow that.
        self.retry(|machine, space, _| Ok(machine.outlook(space).map(drop)?))?;
        let outlook =
            self.machine.outlook(self.memory.space()).map_err(|_| GaveUp::OutOfScratch)?;
        Ok(Expected::new(self.alphabet, outlook))
    }

    /// Describes why the run stopped in `input`, which begins at `progress`.
    #[cold]
    fn explain(&mut self, stop: Stop, mut progress: Progress, input: Bytes<'_>) -> Error {
        let error = match stop {
            Stop::Rejected(cause, span) => {
                let bytes = input.bytes(&self.memory);
                progress.advance(self.alphabet.mode, &bytes[..span.start], self.symbol_end);
                SyntaxError::new(self.alphabet, cause, progress, bytes, span)
            }
            Stop::GaveUp(reason) => return reason.into(),
        };
        match self.expected() {
            Ok(expected) => Error::Syntax(expected.add_to(error)),
            Err(reason) => reason.into(),
        }
    }
}
