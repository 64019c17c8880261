//! The lexer of an ANTLR grammar: the longest match in the current mode, and then its commands.

use super::attempt::{Attempt, word_end};
use super::utf8::Decoded;
use super::{Lexer, Next, Parser, Piece, Stop};
use crate::error::{Cause, GaveUp};
use grammar_tables::{AntlrTables, Command, Kind, NONE, SKIP};

/// How many modes under the current one are remembered.
const MOST_MODES: usize = 64;
/// After this many matches of no text in a row, modes are only leading to each other.
const MOST_EMPTY: usize = 4 * MOST_MODES;

/// The stack of modes. Some grammars push without ever popping, so a full stack forgets its bottom,
/// and the lexer gives up only if it comes back there.
#[derive(Clone, Copy)]
struct Modes {
    current: u8,
    under: [u8; MOST_MODES],
    depth: usize,
    remembered: usize,
}

impl Modes {
    const FIRST: Self = Self { current: 0, under: [0; MOST_MODES], depth: 0, remembered: 0 };

    fn push(&mut self, mode: u8) {
        self.under[self.depth % MOST_MODES] = core::mem::replace(&mut self.current, mode);
        (self.depth, self.remembered) = (self.depth + 1, MOST_MODES.min(self.remembered + 1));
    }

    /// Returns whether there was a mode to go back to.
    fn pop(&mut self) -> Result<bool, GaveUp> {
        let Some(depth) = self.depth.checked_sub(1) else { return Ok(false) };
        self.remembered = self.remembered.checked_sub(1).ok_or(GaveUp::TooDeep)?;
        (self.current, self.depth) = (self.under[depth % MOST_MODES], depth);
        Ok(true)
    }
}

#[derive(Clone, Copy)]
pub struct Antlr<'t> {
    tables: &'t AntlrTables<'t>,
    modes: Modes,
    /// The bytes that `more` has put at the front of the next token.
    more: usize,
    /// The match that the last piece ended in.
    unfinished: Option<Attempt>,
}

/// What becomes of a match.
enum Fate {
    Token,
    Skipped,
    More,
    Fails,
}

impl Lexer for Antlr<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        Ok(parser.skim_tokens(at, |piece, at, reread| self.cut(piece, at, reread)))
    }
}

impl<'t> Antlr<'t> {
    pub const fn new(tables: &'t AntlrTables<'t>) -> Self {
        Self { tables, modes: Modes::FIRST, more: 0, unfinished: None }
    }

    fn cut(&mut self, piece: Piece<'_>, mut at: usize, reread: &mut usize) -> Next {
        let mut empty_matches = 0;
        loop {
            let (from, fresh) =
                (at + self.more, Attempt::new(self.tables.start(self.modes.current.into())));
            let rest = piece.after(from);
            if rest.bytes.is_empty() && (self.more == 0 || !piece.is_last) {
                return Next::Rest(at);
            }
            let mut attempt = self.unfinished.take().unwrap_or(fresh);
            let stop = attempt.run_to_end(&self.tables.states, rest);
            if stop == Decoded::Unfinished {
                self.unfinished = Some(attempt);
                return Next::Rest(at);
            }
            let Some((kind, length)) = self.longest_match([fresh, attempt], stop, rest) else {
                return self.fault(attempt, stop, piece, at);
            };
            *reread += attempt.length - length;
            empty_matches = if length == 0 { empty_matches + 1 } else { 0 };
            let fate = match self.obey(kind) {
                Ok(fate) if empty_matches <= MOST_EMPTY => fate,
                Err(reason) => return Next::GaveUp(reason),
                Ok(_) => Fate::Fails,
            };
            self.more = 0;
            match fate {
                Fate::Token => return Next::Symbol(kind, at..from + length),
                Fate::Skipped if *reread > 0 && length > 0 => return Next::Passed(from + length),
                Fate::Skipped => at = from + length,
                Fate::More => self.more = from + length - at,
                Fate::Fails => return Next::Unreadable(Cause::Unexpected, at..from + length),
            }
        }
    }

    /// Most tokens end where the automaton stops, so the matches on the way are looked at only if not.
    #[inline]
    fn longest_match(
        &self,
        [mut fresh, stopped]: [Attempt; 2],
        stop: Decoded,
        rest: Piece<'_>,
    ) -> Option<(Kind, usize)> {
        let last = self.tables.states.at(stopped.state);
        let kind = if stop == Decoded::End { self.tables.kind_at_end(&last) } else { last.kind };
        let mut longest = (kind != NONE).then_some((Kind(kind), stopped.length));
        if longest.is_none() {
            fresh.run(&self.tables.states, rest, |Attempt { state, length }, _| {
                let kind = self.tables.states.at(state).kind;
                if kind != NONE {
                    longest = Some((Kind(kind), length));
                }
            });
        }
        longest
    }

    #[inline]
    fn obey(&mut self, kind: Kind) -> Result<Fate, GaveUp> {
        let mut fate = if kind.0 == SKIP { return Ok(Fate::Skipped) } else { Fate::Token };
        for command in self.tables.commands(kind) {
            match command {
                Command::Skip => fate = Fate::Skipped,
                Command::More => fate = Fate::More,
                Command::GiveUp => return Err(GaveUp::TooDeep),
                Command::PopMode if self.modes.pop()? => {}
                Command::PopMode => return Ok(Fate::Fails),
                Command::PushMode(mode) => self.modes.push(mode as u8),
                Command::SetMode(mode) => self.modes.current = mode as u8,
            }
        }
        Ok(fate)
    }

    #[cold]
    fn fault(&mut self, attempt: Attempt, stop: Decoded, piece: Piece<'_>, at: usize) -> Next {
        let from = at + self.more;
        let next = match (stop, word_end(|c| self.tables.states.alphabet.mode.joins(c), piece, at))
        {
            (Decoded::Invalid, _) => Next::invalid_utf8(from + attempt.length),
            // As in ANTLR, text that is waiting for `more` is dropped at the end of the input.
            _ if from == piece.bytes.len() => Next::Passed(from),
            (_, Some(end)) => Next::Unreadable(Cause::of_no_token(stop), at..end),
            (_, None) => {
                self.unfinished = Some(attempt);
                return Next::Rest(at);
            }
        };
        self.more = 0;
        next
    }
}
