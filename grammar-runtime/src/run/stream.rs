//! Input that arrives in pieces.

use super::any_lexer::ReadAny;
use super::held::Held;
use super::{
    AnyLexer, Expected, Input, Job, Memory, Reach, Run, ScratchMut, Source, Streamable, Wording,
};
use crate::engine::{AnyMachine, Needs, Recognizer};
use crate::error::{Cause, Error, GaveUp, Progress};
use crate::input::{Lexer, Stop, Unfinished};
use core::fmt;

/// Checks input that arrives in pieces, from [`Grammar::stream_in`](crate::Grammar::stream_in).
///
/// A chunk may end anywhere, even inside a character. The verdict and the error are those of the
/// whole input, except that a message quotes a word only as far as it lies in the last chunk. After
/// an error, `feed` and `finish` return that error again.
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
    run: Run<'s, AnyMachine<'s>>,
    lexer: AnyLexer<'s>,
    read_any: ReadAny,
    terminals: Wording<'s>,
    held: Held,
    /// Where the held bytes begin, or else the next chunk.
    progress: Progress,
    /// Where the latest nested comment begins, of those whose openers have been dropped.
    opener: Progress,
    outcome: Result<(), Error>,
    peak: &'s mut usize,
}

impl<'t, L: Streamable<'t>, M: Recognizer + Copy + Into<AnyMachine<'t>>> Job<'t, L, M> {
    /// Starts a stream.
    pub fn stream_in<'s>(&self, mut scratch: ScratchMut<'s>) -> Stream<'s>
    where
        't: 's,
    {
        if self.pipeline.machine.needs() == Needs::ChartAndCache {
            scratch.provide_cache();
        }
        let (memory, peak) = scratch.before_cache();
        self.stream(memory, peak)
    }

    /// Checks all that `reader` yields, on the stack and then the heap.
    #[cfg(feature = "std")]
    pub fn check_buffered(
        &self,
        reader: &mut dyn std::io::BufRead,
    ) -> std::io::Result<(Result<(), Error>, Reach)> {
        let (mut result, pipeline) =
            (Ok((Ok(()), Reach(Progress::START.position))), &self.pipeline);
        let workspace = match pipeline.machine.needs() {
            Needs::ChartAndCache => super::Workspace::for_verdict,
            _ => || super::Workspace::EMPTY,
        };
        (pipeline.stack)(&mut |words| {
            let memory = Memory::growing(words, pipeline.limits.heap());
            let mut peak = 0;
            let mut stream = self.stream(memory, &mut peak);
            result = stream.read_all(reader, workspace).map(|verdict| (verdict, stream.reach()));
        });
        result
    }

    fn stream<'s>(&self, memory: Memory<'s>, peak: &'s mut usize) -> Stream<'s>
    where
        't: 's,
    {
        let Job { pipeline, terminals } =
            self.with_machine::<AnyMachine<'t>>(self.pipeline.machine.into());
        Stream {
            run: pipeline.start(memory),
            lexer: pipeline.lexer.into(),
            read_any: L::READ,
            terminals,
            held: Held::default(),
            progress: Progress::START,
            opener: Progress::START,
            outcome: if pipeline.lexer.reads_all_at_once() { Err(Error::NoStream) } else { Ok(()) },
            peak,
        }
    }
}

impl Stream<'_> {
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
        self.end()
    }

    /// How far it has read, which is of use once it has given up. [`Reach`] has an example.
    #[must_use]
    pub fn reach(&self) -> Reach {
        Reach(self.progress.position)
    }

    fn end(&mut self) -> Result<(), Error> {
        if self.outcome.is_ok()
            && self.read_held(true).is_some()
            && let Err(stop) = self.run.end(0)
        {
            self.fail(stop, Source::Given(&[]));
        }
        self.outcome.clone()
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
            Ok(()) if matches!(self.lexer.unfinished(), Unfinished::Nothing) => {}
            Ok(()) if self.held.len() == 0 => {
                let is_in_comment = matches!(self.lexer.unfinished(), Unfinished::Comment { .. });
                return Ok(!is_in_comment && self.run.is_sentence()?);
            }
            Ok(()) if !self.run.alphabet.mode.is_lexed() => return Ok(false),
            Ok(()) => {}
        }
        loop {
            match self.finish_a_copy() {
                Ok(()) => return Ok(true),
                Err(Stop::Rejected(..)) => return Ok(false),
                Err(Stop::GaveUp(GaveUp::OutOfScratch)) => self.run.make_room()?,
                Err(Stop::GaveUp(reason)) => return Err(reason.into()),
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
            Ok(()) | Err(Error::Syntax(_)) => Ok(self.run.expected(self.terminals.terminals())?),
            Err(error) => Err(error.clone()),
        }
    }

    /// The bytes of the unfinished token or character that the input so far ends in. Under
    /// `input contextual`, text that `skip` matches is none.
    #[must_use]
    pub fn pending(&self) -> &[u8] {
        if self.outcome.is_err() || matches!(self.lexer.unfinished(), Unfinished::Skipped) {
            &[]
        } else {
            self.held.source(&self.run.memory).bytes(&self.run.memory)
        }
    }

    /// Feeds it all that `reader` yields, and gives the verdict. It borrows a `workspace` for each chunk,
    /// and never holds one while the reader may be waiting.
    #[cfg(feature = "std")]
    fn read_all(
        &mut self,
        reader: &mut dyn std::io::BufRead,
        workspace: fn() -> super::Workspace,
    ) -> std::io::Result<Result<(), Error>> {
        loop {
            let chunk = match reader.fill_buf() {
                Ok([]) => return Ok(self.end()),
                Ok(chunk) => chunk,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            self.run.memory.borrow_cache(workspace());
            let fed = self.feed(chunk).and_then(|()| Ok(self.run.write_out()?));
            if let Err(error) = fed {
                return Ok(Err(error));
            }
            self.run.memory.borrow_cache(super::Workspace::EMPTY);
            let length = chunk.len();
            reader.consume(length);
        }
    }

    fn feed_bytes(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if self.outcome.is_ok() {
            self.read_chunk(chunk);
        }
        self.outcome.clone()
    }

    /// This and the functions below return `None` once `outcome` holds an error, which is too large
    /// to pass around.
    fn read_chunk(&mut self, chunk: &[u8]) -> Option<()> {
        // The held symbol takes a byte at a time, until all that is held came from this chunk.
        let mut taken = 0;
        while self.held.len() > taken {
            let Some(&byte) = chunk.get(taken) else {
                return Some(());
            };
            self.hold(byte)?;
            self.read_held(false)?;
            taken += 1;
        }
        let chunk = &chunk[taken - self.held.len()..];
        self.held.clear();
        let rest = self.read(Source::Given(chunk), false)?;
        chunk[rest..].iter().try_for_each(|&byte| self.hold(byte))
    }

    fn hold(&mut self, byte: u8) -> Option<()> {
        self.held.push(&mut self.run, byte).map_err(|reason| self.outcome = Err(reason.into())).ok()
    }

    /// Steps over the whole symbols among the held bytes, and drops them.
    fn read_held(&mut self, is_last: bool) -> Option<()> {
        let held = self.held;
        let rest = self.read(held.source(&self.run.memory), is_last)?;
        self.held.drop_first(self.run.memory.split().0, rest);
        Some(())
    }

    /// Steps over the whole symbols of `source`, and returns where the rest begins.
    fn read(&mut self, source: Source<'_>, is_last: bool) -> Option<usize> {
        let outcome = (self.read_any)(&mut self.run, &mut self.lexer, Input::new(source, is_last));
        let rest = outcome.map_err(|stop| self.fail(stop, source)).ok()?;
        let bytes = &source.bytes(&self.run.memory)[..rest];
        if let Unfinished::Comment { start: Some(start), .. } = self.lexer.unfinished() {
            self.opener = self.progress;
            self.opener.advance(self.run.alphabet.mode, &bytes[..start], self.run.symbol_end);
        }
        self.progress.advance(self.run.alphabet.mode, bytes, self.run.symbol_end);
        Some(rest)
    }

    #[cold]
    fn fail(&mut self, stop: Stop, source: Source<'_>) {
        if let Stop::GaveUp(_) = stop {
            let read = source.bytes(&self.run.memory).get(..self.run.symbol_end);
            self.progress.position.advance(self.run.alphabet.mode, read.unwrap_or_default());
        }
        let (stop, progress, source) = match (&stop, self.lexer.unfinished()) {
            (Stop::Rejected(Cause::UnclosedNest, _), Unfinished::Comment { opener, .. }) => (
                Stop::Rejected(Cause::UnclosedNest, 0..opener.len()),
                self.opener,
                Source::Given(opener),
            ),
            _ => (stop, self.progress, source),
        };
        self.outcome = Err(self.run.explain(self.terminals, stop, progress, source));
    }

    fn finish_a_copy(&mut self) -> Result<(), Stop> {
        let used = self.run.write_out()?;
        let Run { alphabet, machine, work, .. } = self.run;
        let (taken, source) =
            (self.run.memory.most_set_aside() + used, self.held.source(&self.run.memory));
        let (front, space) = self.run.memory.split();
        let (state, spare) = space.words.split_at_mut(used);
        spare.get_mut(..used).ok_or(GaveUp::OutOfScratch)?.copy_from_slice(state);
        let bytes = match source {
            Source::Given(bytes) => bytes,
            Source::Held(length) => &front[..length],
        };
        let mut copy = Run::new(alphabet, machine, Memory::fixed(spare), work);
        let result = (self.read_any)(&mut copy, &mut { self.lexer }, Input::whole(bytes, false))
            .and_then(|_| copy.end(bytes.len()));
        self.run.full_at = self.run.full_at.max(taken + copy.peak(usize::MAX));
        result
    }
}

impl Drop for Stream<'_> {
    fn drop(&mut self) {
        *self.peak = self.run.peak(usize::MAX).saturating_mul(4);
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("position", &self.progress.position)
            .field("outcome", &self.outcome)
            .finish_non_exhaustive()
    }
}
