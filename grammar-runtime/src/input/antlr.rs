//! The lexer of an ANTLR grammar: the longest match in the current mode, and then its commands.

use super::lexer::{Attempt, word_end};
use super::utf8::Decoded;
use super::{Next, Piece, Scan, invalid_utf8};
use crate::error::{Cause, GaveUp};
use crate::tables::{Alphabet, Command, Kind, LexerState, NONE};

/// How many modes under the current one are remembered.
const MOST_MODES: usize = 64;
/// After this many matches of no text in a row, modes are only leading to each other.
const MOST_EMPTY: usize = 4 * MOST_MODES;

/// The stack of modes. Some grammars push without ever popping, so a full stack forgets its bottom,
/// and the lexer gives up only if it comes back there.
#[derive(Clone, Copy)]
pub(super) struct Modes {
    current: u8,
    under: [u8; MOST_MODES],
    depth: usize,
    remembered: usize,
}

impl Default for Modes {
    fn default() -> Self {
        Self { current: 0, under: [0; MOST_MODES], depth: 0, remembered: 0 }
    }
}

impl Modes {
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

pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    mut at: usize,
) -> Next {
    let mut empty_matches = 0;
    loop {
        let (from, first) =
            (at + scan.more, alphabet.commands.mode_start(scan.modes.current.into()));
        let (rest, fresh) =
            (piece.after(from), Attempt { state: first.unwrap_or_default(), length: 0 });
        if rest.bytes.is_empty() && (scan.more == 0 || !piece.is_last) {
            return Next::Rest(at);
        }
        let mut attempt = scan.unfinished.take().unwrap_or(fresh);
        let (stop, _) = attempt.run_to_end(alphabet, rest);
        if stop == Decoded::Unfinished {
            scan.unfinished = Some(attempt);
            return Next::Rest(at);
        }
        let Some((kind, length)) = longest_match(alphabet, [fresh, attempt], stop, rest) else {
            return fault(alphabet, scan, attempt, stop, piece, at);
        };
        scan.reread += attempt.length - length;
        empty_matches = if length == 0 { empty_matches + 1 } else { 0 };
        let fate = match obey(alphabet, &mut scan.modes, kind) {
            Ok(fate) if empty_matches <= MOST_EMPTY => fate,
            Err(reason) => return Next::GaveUp(reason),
            Ok(_) => Fate::Fails,
        };
        scan.more = 0;
        match fate {
            Fate::Token => return Next::Symbol(kind, at..from + length),
            Fate::Skipped if scan.reread > 0 && length > 0 => return Next::Passed(from + length),
            Fate::Skipped => at = from + length,
            Fate::More => scan.more = from + length - at,
            Fate::Fails => return Next::Unreadable(Cause::Unexpected, at..from + length),
        }
    }
}

/// Most tokens end where the automaton stops, so the matches on the way are looked at only if not.
#[inline]
fn longest_match(
    alphabet: &Alphabet<'_>,
    [mut fresh, stopped]: [Attempt; 2],
    stop: Decoded,
    rest: Piece<'_>,
) -> Option<(Kind, usize)> {
    let last = alphabet.lexer_state(stopped.state);
    let kind = if stop == Decoded::End { last.before_joining } else { last.before_break };
    let mut longest = (kind != NONE).then_some((Kind(kind), stopped.length));
    if longest.is_none() {
        fresh.run(alphabet, rest, |state: &LexerState<'_>, _, length| {
            if state.before_break != NONE {
                longest = Some((Kind(state.before_break), length));
            }
        });
    }
    longest
}

/// What becomes of a match.
enum Fate {
    Token,
    Skipped,
    More,
    Fails,
}

#[inline]
fn obey(alphabet: &Alphabet<'_>, modes: &mut Modes, kind: Kind) -> Result<Fate, GaveUp> {
    let mut fate = if kind.0 == Alphabet::SKIP { return Ok(Fate::Skipped) } else { Fate::Token };
    for command in alphabet.commands.of_kind(kind) {
        match command {
            Command::Skip => fate = Fate::Skipped,
            Command::More => fate = Fate::More,
            Command::GiveUp => return Err(GaveUp::TooDeep),
            Command::PopMode if modes.pop()? => {}
            Command::PopMode => return Ok(Fate::Fails),
            Command::PushMode(mode) => modes.push(mode as u8),
            Command::SetMode(mode) => modes.current = mode as u8,
        }
    }
    Ok(fate)
}

#[cold]
fn fault(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    attempt: Attempt,
    stop: Decoded,
    piece: Piece<'_>,
    at: usize,
) -> Next {
    let from = at + scan.more;
    let next = match (stop, word_end(alphabet, piece, at)) {
        (Decoded::Invalid, _) => invalid_utf8(from + attempt.length),
        // As in ANTLR, text that is waiting for `more` is dropped at the end of the input.
        _ if from == piece.bytes.len() => Next::Passed(from),
        (_, Some(end)) => Next::Unreadable(Cause::of_no_token(stop), at..end),
        (_, None) => {
            scan.unfinished = Some(attempt);
            return Next::Rest(at);
        }
    };
    scan.more = 0;
    next
}
