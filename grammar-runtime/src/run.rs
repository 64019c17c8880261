//! Drives a machine over input: reads symbols, finds room when memory is full, and meters work.

use crate::error::Position;
use crate::input::{Next, Piece, Scan};
use crate::job::Job;
use crate::limits::Work;
use crate::machine::{Full, Halt, Machine};
use crate::memory::Memory;
use crate::tables::{Alphabet, Class};
use crate::{Error, Expected, SyntaxError, SyntaxErrorKind};
use core::ops::{ControlFlow, Range};

pub(crate) struct Run<'a> {
    pub alphabet: &'a Alphabet<'a>,
    pub machine: Machine<'a>,
    pub memory: Memory<'a>,
    pub scan: Scan,
    pub work: Work,
    /// The most words known to be needed, apart from the machine's own count.
    pub peak: usize,
}

/// Why a run stopped early. A rejection is only described if someone asks.
pub(crate) enum Stop {
    Rejected(SyntaxErrorKind, Range<usize>),
    GaveUp(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::GaveUp(error)
    }
}

impl<'a> Run<'a> {
    #[inline]
    pub fn new(job: &Job<'a>, memory: Memory<'a>) -> Self {
        let (alphabet, machine) = (&job.program.alphabet, Machine::new(job));
        let work = job.limits.meter(job.program.chart.size());
        Self { alphabet, machine, memory, scan: Scan::default(), work, peak: 0 }
    }

    /// Reads the rest of the input, and decides.
    #[inline]
    pub fn finish(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.read(Piece { bytes, is_last: true })?;
        self.end(bytes.len())
    }

    /// Decides, at the end of the input.
    #[inline]
    pub fn end(&mut self, at: usize) -> Result<(), Stop> {
        let is_sentence = self.probe(false)?;
        if is_sentence { Ok(()) } else { Err(Stop::Rejected(SyntaxErrorKind::EarlyEnd, at..at)) }
    }

    /// Steps over every whole symbol of `piece`, and returns where the rest begins.
    pub fn read(&mut self, piece: Piece<'_>) -> Result<usize, Stop> {
        let mut at = 0;
        loop {
            #[cfg(feature = "fast")]
            if let Machine::Automaton(automaton) = &mut self.machine
                && !self.alphabet.mode.is_lexed()
            {
                at = automaton.race(self.memory.machine(), piece.bytes, at);
            }
            let next = (self.alphabet.reader)(self.alphabet, &mut self.scan, piece, at);
            match self.take(next)? {
                ControlFlow::Continue(end) => at = end,
                ControlFlow::Break(rest) => return Ok(rest),
            }
        }
    }

    /// Acts on what the reader found. Continues with the offset to read from, or breaks with that
    /// of the unfinished rest.
    #[inline]
    pub fn take(&mut self, next: Next) -> Result<ControlFlow<usize, usize>, Stop> {
        let end = match next {
            Next::Symbol(kind, span) => {
                let class = self.alphabet.class(kind);
                if !self.step(class)? {
                    return Err(Stop::Rejected(SyntaxErrorKind::Unexpected, span));
                }
                span.end
            }
            Next::Skipped(end) => end,
            Next::Rest(rest) => return Ok(ControlFlow::Break(rest)),
            Next::Unreadable(kind, span) => return Err(Stop::Rejected(kind, span)),
        };
        self.work.spend(core::mem::take(&mut self.scan.reread));
        self.work.settle()?;
        Ok(ControlFlow::Continue(end))
    }

    /// Whether the symbol fitted.
    #[inline]
    fn step(&mut self, class: Class) -> Result<bool, Error> {
        loop {
            match self.machine.step(self.memory.machine(), class, &mut self.work) {
                Ok(()) => return Ok(true),
                Err(Halt::Dead) => return Ok(false),
                Err(Halt::Full) => self.make_room()?,
            }
        }
    }

    /// Whether the symbols so far are a sentence.
    #[inline]
    pub fn probe(&mut self, list: bool) -> Result<bool, Error> {
        loop {
            match self.machine.probe(self.memory.machine(), list) {
                Ok(is_sentence) => return Ok(is_sentence),
                Err(Full) => self.make_room()?,
            }
        }
    }

    #[cold]
    pub fn make_room(&mut self) -> Result<(), Error> {
        let size = self.memory.machine().len();
        self.peak = self.memory.front_words() + size;
        if !self.machine.reclaim(self.memory.machine(), &mut self.work) {
            return self.memory.grow();
        }
        if self.machine.used() > size / 4 * 3 {
            // More room only spares us compacting again at once, so we can do without.
            let _ = self.memory.grow();
        }
        Ok(())
    }

    /// The most bytes that the run has needed.
    pub fn peak_bytes(&self) -> usize {
        // The front and the machine may have been at their largest at different times.
        let words = self.peak.max(self.memory.front_words() + self.machine.peak());
        4 * words.min(self.memory.len())
    }

    pub fn expected(&mut self) -> Result<Expected<'_>, Error> {
        let may_end = self.probe(true)?;
        Ok(Expected::new(self.alphabet, &self.machine, self.memory.machine(), may_end))
    }

    /// Describes why the run stopped in `bytes`, which begin at `position`.
    #[cold]
    pub fn explain(&mut self, stop: Stop, position: Position, bytes: &[u8]) -> Error {
        match stop {
            Stop::Rejected(kind, span) => {
                self.complete_error(SyntaxError::new(self.alphabet, kind, position, bytes, span))
            }
            Stop::GaveUp(error) => error,
        }
    }

    /// Adds to an error what could have come instead.
    pub fn complete_error(&mut self, error: SyntaxError) -> Error {
        match self.expected() {
            Ok(expected) => Error::Syntax(error.with_expected(expected)),
            Err(gave_up) => gave_up,
        }
    }
}
