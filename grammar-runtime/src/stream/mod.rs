//! Input that arrives in pieces.

mod expected;
mod held;

use crate::error::Position;
use crate::input::Piece;
use crate::memory::Memory;
use crate::run::{Run, Stop};
use crate::{Error, SyntaxError};
use core::fmt;
use core::ops::ControlFlow;
use held::Held;

pub use expected::Expected;

/// Checks input that arrives in pieces, from [`Grammar::stream_in`](crate::Grammar::stream_in).
///
/// A chunk may end anywhere, even inside a character. The verdict and the error are those of the
/// whole input. After an error, `feed` and `finish` return that error again.
///
/// ```
/// use grammar_runtime::{Scratch, Terminal};
///
/// grammar_macro::grammar! { Command -> "set" ("speed" | "steps" | "mode") regex("[0-9]+"); }
///
/// let mut scratch = Scratch::<1024>::new();
/// let mut stream = GRAMMAR.stream_in(&mut scratch);
/// stream.feed("set sp")?;
/// assert_eq!(stream.pending(), b"sp");
/// assert_eq!(stream.expected()?.next(), Some(Terminal::Text("speed")));
/// stream.feed("eed 4")?;
/// assert!(stream.is_complete()?);
/// stream.finish()?;
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[must_use = "a stream gives its verdict in `finish`"]
pub struct Stream<'s> {
    run: Run<'s>,
    held: Held,
    /// Where the held bytes begin, or else the next chunk.
    position: Position,
    outcome: Result<(), Error>,
    peak: &'s mut usize,
}

impl<'s> Stream<'s> {
    pub(crate) fn new(run: Run<'s>, peak: &'s mut usize) -> Self {
        Self { run, held: Held::default(), position: Position::START, outcome: Ok(()), peak }
    }

    /// Reads the next piece of the input.
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] at the first whole symbol that no sentence could have there. A token is
    /// whole once no more input could change it. Any other error means that it gave up.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.feed_bytes(chunk.as_ref())
    }

    /// Ends the input, and gives the verdict.
    ///
    /// # Errors
    ///
    /// As [`Grammar::check_in`](crate::Grammar::check_in) on the whole input.
    pub fn finish(mut self) -> Result<(), Error> {
        self.outcome.clone()?;
        self.read_held(true)?;
        self.run.end(0).map_err(|stop| self.run.explain(stop, self.position, &[]))
    }

    /// Whether [`finish`](Self::finish) would accept now. The stream is left as it was.
    ///
    /// # Errors
    ///
    /// Only if it gave up. Trying an unfinished token takes room for a second copy of the chart.
    pub fn is_complete(&mut self) -> Result<bool, Error> {
        match &self.outcome {
            Err(Error::Syntax(_)) => return Ok(false),
            Err(error) => return Err(error.clone()),
            Ok(()) if self.held.len() == 0 => return self.run.probe(false),
            Ok(()) if !self.run.alphabet.mode.is_lexed() => return Ok(false),
            Ok(()) => {}
        }
        loop {
            match self.finish_a_copy() {
                Ok(()) => return Ok(true),
                Err(Stop::Rejected(..)) => return Ok(false),
                Err(Stop::GaveUp(Error::OutOfScratch)) => self.run.make_room()?,
                Err(Stop::GaveUp(error)) => return Err(error),
            }
        }
    }

    /// Every terminal that can follow the last whole symbol, or that could have, after a syntax
    /// error. To complete a word, keep those that begin with [`pending`](Self::pending).
    ///
    /// # Errors
    ///
    /// Only if it gave up.
    pub fn expected(&mut self) -> Result<Expected<'_>, Error> {
        match &self.outcome {
            Ok(()) | Err(Error::Syntax(_)) => self.run.expected(),
            Err(error) => Err(error.clone()),
        }
    }

    /// The bytes of the unfinished token or character that the input so far ends in.
    #[must_use]
    pub fn pending(&self) -> &[u8] {
        if self.outcome.is_err() { &[] } else { self.held.bytes(self.run.memory.front()) }
    }

    fn feed_bytes(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if self.outcome.is_ok() {
            self.outcome = self.read(chunk);
        }
        self.outcome.clone()
    }

    fn read(&mut self, chunk: &[u8]) -> Result<(), Error> {
        // The held symbol takes a byte at a time, until all that is held came from this chunk.
        let mut taken = 0;
        while self.held.len() > taken {
            let Some(&byte) = chunk.get(taken) else {
                return Ok(());
            };
            self.held.push(&mut self.run, byte)?;
            self.read_held(false)?;
            taken += 1;
        }
        let chunk = &chunk[taken - self.held.len()..];
        self.held.clear();
        let rest = self.run.read(Piece { bytes: chunk, is_last: false });
        let rest = rest.map_err(|stop| self.run.explain(stop, self.position, chunk))?;
        self.position.advance(self.run.alphabet.mode, &chunk[..rest]);
        chunk[rest..].iter().try_for_each(|&byte| self.held.push(&mut self.run, byte))
    }

    /// Steps over the whole symbols among the held bytes, and drops them.
    fn read_held(&mut self, is_last: bool) -> Result<(), Error> {
        let (alphabet, mut at) = (self.run.alphabet, 0);
        loop {
            let piece = Piece { bytes: self.held.bytes(self.run.memory.front()), is_last };
            let next = (alphabet.reader)(alphabet, &mut self.run.scan, piece, at);
            let taken = self.run.take(next);
            let bytes = self.held.bytes(self.run.memory.front());
            match taken {
                Ok(ControlFlow::Continue(end)) => at = end,
                Ok(ControlFlow::Break(rest)) => {
                    self.position.advance(alphabet.mode, &bytes[..rest]);
                    self.held.drop_first(self.run.memory.split().0, rest);
                    return Ok(());
                }
                Err(Stop::Rejected(kind, span)) => {
                    let error = SyntaxError::new(alphabet, kind, self.position, bytes, span);
                    return Err(self.run.complete_error(error));
                }
                Err(Stop::GaveUp(error)) => return Err(error),
            }
        }
    }

    fn finish_a_copy(&mut self) -> Result<(), Stop> {
        let Run { alphabet, machine, scan, work, .. } = self.run;
        let taken = self.run.memory.front_words() + machine.used();
        let (front, words) = self.run.memory.split();
        let (state, spare) = words.split_at_mut(machine.used());
        spare.get_mut(..state.len()).ok_or(Error::OutOfScratch)?.copy_from_slice(state);
        let mut copy = Run { alphabet, machine, memory: Memory::fixed(spare), scan, work, peak: 0 };
        let result = copy.finish(self.held.bytes(front));
        self.run.peak = self.run.peak.max(taken + copy.peak_bytes() / 4);
        result
    }
}

impl Drop for Stream<'_> {
    fn drop(&mut self) {
        *self.peak = self.run.peak_bytes();
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("position", &self.position)
            .field("outcome", &self.outcome)
            .finish_non_exhaustive()
    }
}
