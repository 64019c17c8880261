//! Runs a machine over input. The one loop is here: it reads symbols, finds room when memory is
//! full, and meters work. Verdicts, streams, trees and the textbook's table all go through it.

mod check;
mod cut;
mod derive;
mod expected;
mod held;
#[cfg(feature = "std")]
mod io;
mod job;
mod ledger;
mod limits;
mod memory;
mod parser;
mod scratch;
mod shared;
mod stream;

use crate::engine::{Halt, Machine, Space, Token, Work};
use crate::error::{Cause, GaveUp};
use crate::input::{Next, Piece, Scan, Scanner};
use crate::tables::{Alphabet, Kind};
use core::ops::Range;
use parser::Reading;

pub use expected::Expected;
pub use job::{Job, StackScratch, stack_scratch};
pub use ledger::Ledger;
pub use limits::Limits;
pub(crate) use memory::Memory;
pub use scratch::Scratch;
pub use stream::Stream;

pub(crate) struct Run<'a, M> {
    alphabet: &'a Alphabet<'a>,
    scanner: Scanner,
    scan: Scan,
    pub machine: M,
    pub memory: Memory<'a>,
    pub work: Work,
    /// The most words known to be needed, apart from the machine's own count.
    peak: usize,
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
pub(crate) enum Source<'a> {
    Given(&'a [u8]),
    /// This many, at the front of the run's own memory, which may move between one step and the next.
    Held(usize),
}

impl<'a> Source<'a> {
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
            peak: 0,
            symbol_end: 0,
        }
    }

    /// Steps over every whole symbol of `source`, and returns where the rest begins. `is_last` says
    /// whether the input ends where these bytes do.
    pub fn read(&mut self, source: Source<'_>, is_last: bool) -> Result<usize, Stop> {
        // A contextual lexer borrows all of the run, so its own state is lent from outside.
        let mut scan = self.scan;
        let rest = self.read_with(&mut scan, source, is_last);
        self.scan = scan;
        rest
    }

    #[inline(always)]
    fn read_with(
        &mut self,
        scan: &mut Scan,
        source: Source<'_>,
        is_last: bool,
    ) -> Result<usize, Stop> {
        let (alphabet, mut at) = (self.alphabet, 0);
        self.symbol_end = 0;
        loop {
            if cfg!(feature = "fast")
                && !alphabet.mode.is_lexed()
                && let Source::Given(bytes) = source
            {
                let end = self.machine.skim(self.memory.space(), bytes, at);
                self.work.earn(end - at);
                at = end;
            }
            let next = match self.scanner {
                Scanner::Alone(read) => {
                    let piece = Piece { bytes: source.bytes(&self.memory), is_last };
                    read(alphabet, scan, piece, at)
                }
                Scanner::WithParser(read) => {
                    read(alphabet, scan, &mut Reading { run: self, source, is_last }, at)?
                }
            };
            at = match next {
                Next::Symbol(kind, span) if self.step(kind, span.clone())? => span.end,
                Next::Symbol(_, span) => {
                    return Err(Stop::Rejected(Cause::Unexpected, span));
                }
                Next::Passed(end) => end,
                Next::Rest(rest) => return Ok(rest),
                Next::Unreadable(kind, span) => return Err(Stop::Rejected(kind, span)),
            };
            self.work.spend(core::mem::take(&mut scan.reread));
            self.work.end_symbol()?;
        }
    }

    /// Steps over one symbol, if it can come next.
    #[cfg_attr(feature = "fast", inline(always))]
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
        self.peak = self.memory.front_words() + size;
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
