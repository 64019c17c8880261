//! Tokens and words: skip white space, then take the longest match of the compiler's automaton.

use super::antlr::Modes;
use super::nested::OpenNest;
use super::utf8::{Decoded, decode, last_char};
use super::{Next, Piece, invalid_utf8};
use crate::error::{Cause, FOUND_BYTES};
use crate::fast::IS_FAST;
use crate::tables::{Alphabet, Kind, LexerState, Loop, Mode, NONE};
use core::ops::Range;

/// What the lexer remembers between calls.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scan {
    /// Whether the character before the next token joins its neighbours.
    pub(super) after_joining: bool,
    /// The token that the last piece ended in.
    pub(super) unfinished: Option<Attempt>,
    /// Bytes read past the end of a token, which will be read again.
    pub reread: usize,
    pub nest: Option<OpenNest>,
    /// Where a skipped nest begins in the last piece, if it goes on past that.
    pub dropped_opener: Option<usize>,
    pub(super) modes: Modes,
    /// The bytes that ANTLR's `more` has put at the front of the next token.
    pub(super) more: usize,
}

impl Scan {
    /// Whether all of the bytes that it has left unread are text that is skipped.
    pub fn is_in_skipped_text(&self, alphabet: &Alphabet<'_>) -> bool {
        let is_skipped = |it: Attempt| alphabet.lexer_state(it.state).context().is_skipped;
        alphabet.mode == Mode::Contextual && self.unfinished.is_some_and(is_skipped)
    }

    /// Forgets the token before, since a repair has put something else there.
    #[cfg(feature = "alloc")]
    pub fn break_word(&mut self) {
        (self.after_joining, self.nest, self.unfinished) = (false, None, None);
    }
}

/// How far the lexer's automaton has got in a token.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub state: u32,
    pub length: usize,
}

/// The kind and the length of a token.
type Match = Option<(u32, usize)>;

#[inline]
pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    at: usize,
) -> Next {
    if IS_FAST && let Some(next) = read_ordinary_token(alphabet, scan, piece.bytes, at) {
        return next;
    }
    read_any_token(alphabet, scan, piece, at)
}

/// A shortcut for a token that has ASCII at both ends and after it, and that ends where the automaton
/// stops. For any other it changes nothing.
#[inline(always)]
fn read_ordinary_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    bytes: &[u8],
    from: usize,
) -> Option<Next> {
    if scan.unfinished.is_some() {
        return None;
    }
    let at = pass_blanks(bytes, from);
    let rest = bytes.get(at..).filter(|rest| rest.first().is_some_and(u8::is_ascii_graphic))?;
    let mut attempt = Attempt::new(alphabet, scan.after_joining & (at == from));
    attempt.skim(alphabet, rest);
    let &[last, next] = rest.get(attempt.length.checked_sub(1)?..)?.first_chunk()?;
    if !(last | next).is_ascii() {
        return None;
    }
    let kind = kind_before(alphabet, &alphabet.lexer_state(attempt.state), next.into());
    let (kind, length) = matched(kind, attempt.length)?;
    scan.after_joining = alphabet.joins(last.into());
    Some(token(kind, at..at + length))
}

#[inline]
fn token(kind: u32, span: Range<usize>) -> Next {
    if kind == Alphabet::SKIP { Next::Passed(span.end) } else { Next::Symbol(Kind(kind), span) }
}

#[inline(never)]
fn read_any_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    mut at: usize,
) -> Next {
    let mut attempt = match scan.unfinished.take() {
        Some(attempt) => attempt,
        None => loop {
            if IS_FAST {
                let from = at;
                at = pass_blanks(piece.bytes, from);
                scan.after_joining &= at == from;
            }
            match decode(piece, at) {
                Decoded::Char(c) if c.is_whitespace() => at += c.len_utf8(),
                Decoded::Char(_) => break Attempt::new(alphabet, scan.after_joining),
                Decoded::End | Decoded::Unfinished => return Next::Rest(at),
                Decoded::Invalid => return invalid_utf8(at),
            }
            scan.after_joining = false;
        },
    };
    // Most tokens end where the automaton stops, so the matches on the way are not looked at.
    let rest = piece.after(at);
    let (stop, mut found) = attempt.run_to_end(alphabet, rest);
    if found.is_none() && stop != Decoded::Unfinished {
        found = longest_match(alphabet, rest, scan.after_joining);
    }
    if let Some((kind, length)) = found {
        scan.after_joining = alphabet.joins(last_char(&rest.bytes[..length]));
        scan.reread += attempt.length - length;
        return token(kind, at..at + length);
    }
    let fault = match stop {
        Decoded::Unfinished => None,
        Decoded::Invalid => Some(invalid_utf8(at + attempt.length)),
        _ => unknown_word(alphabet, piece, at, Cause::of_no_token(stop)),
    };
    fault.unwrap_or_else(|| {
        scan.unfinished = Some(attempt);
        Next::Rest(at)
    })
}

/// Passes ASCII's white space, or most of it.
#[inline(always)]
fn pass_blanks(bytes: &[u8], mut at: usize) -> usize {
    // Whether one space comes is hard to predict, so that takes no branch.
    at += usize::from(bytes.get(at) == Some(&b' '));
    if bytes.get(at).is_some_and(|&byte| byte <= b' ') { Loop::BLANKS.pass(bytes, at) } else { at }
}

#[cold]
fn longest_match(alphabet: &Alphabet<'_>, piece: Piece<'_>, after_joining: bool) -> Match {
    let mut longest = None;
    let note = |state: &LexerState<'_>, next: char, length: usize| {
        longest = matched(kind_before(alphabet, state, next), length).or(longest);
    };
    Attempt::new(alphabet, after_joining).run(alphabet, piece, note).1.or(longest)
}

impl Attempt {
    #[inline]
    pub fn new(alphabet: &Alphabet<'_>, after_joining: bool) -> Self {
        Self { state: alphabet.lexer_start(after_joining), length: 0 }
    }

    /// As [`Self::run`], for when the states on the way are of no interest.
    #[inline(always)]
    pub fn run_to_end(&mut self, alphabet: &Alphabet<'_>, piece: Piece<'_>) -> (Decoded, Match) {
        self.skim(alphabet, piece.bytes);
        self.run(alphabet, piece, |_, _, _| {})
    }

    /// The same, but it only says whether a character has stopped it.
    #[inline(always)]
    pub fn stops_in(&mut self, alphabet: &Alphabet<'_>, piece: Piece<'_>) -> bool {
        if alphabet.direct.is_some() {
            self.skim(alphabet, piece.bytes);
            if piece.bytes.get(self.length).is_some_and(u8::is_ascii) {
                return true;
            }
        }
        matches!(self.run(alphabet, piece, |_, _, _| {}).0, Decoded::Char(_))
    }

    /// Follows the edges of ASCII, and passes loops many bytes at a time. This is only a shortcut,
    /// but it stops at ASCII only where there is no edge.
    #[inline(always)]
    fn skim(&mut self, alphabet: &Alphabet<'_>, bytes: &[u8]) {
        let Some(lexer) = &alphabet.direct else { return };
        let Self { mut state, length: mut at } = *self;
        while let Some(&byte) = bytes.get(at) {
            let next = lexer.edge(state, byte);
            if next == state {
                at = lexer.loop_of(state).map_or(at + 1, |it| it.pass(bytes, at + 1));
                // Most tokens end here, and a branch of its own lets the processor learn that.
                if bytes.get(at).is_some_and(|&it| it.is_ascii() && lexer.edge(state, it) == NONE) {
                    break;
                }
            } else if next != NONE {
                (state, at) = (next, at + 1);
            } else {
                let wide = (!byte.is_ascii()).then(|| lexer.loop_of(state)).flatten();
                match wide.filter(|it| it.has_all_wide).map(|it| it.pass_wide(bytes, at, false)) {
                    Some(end) if end > at => at = end,
                    _ => break,
                }
            }
        }
        *self = Self { state, length: at };
    }

    /// Follows edges as far as they go, and shows `pass` each state that it leaves, with the next
    /// character and the length so far. Returns what stopped it, and the token that ends there.
    #[inline(always)]
    pub fn run(
        &mut self,
        alphabet: &Alphabet<'_>,
        piece: Piece<'_>,
        mut pass: impl FnMut(&LexerState<'_>, char, usize),
    ) -> (Decoded, Match) {
        loop {
            let state = alphabet.lexer_state(self.state);
            let c = match decode(piece, self.length) {
                Decoded::Char(c) => c,
                Decoded::Unfinished if !state.is_settled() => return (Decoded::Unfinished, None),
                Decoded::Invalid => {
                    return (Decoded::Invalid, matched(state.before_break, self.length));
                }
                _ => return (Decoded::End, matched(state.before_break, self.length)),
            };
            match state.edge(alphabet.letter(c.into())) {
                NONE => {
                    return (
                        Decoded::Char(c),
                        matched(kind_before(alphabet, &state, c), self.length),
                    );
                }
                next => self.state = next,
            }
            pass(&state, c, self.length);
            self.length += c.len_utf8();
        }
    }
}

/// A token is never empty, whatever the tables say, so reading always moves on.
#[inline(always)]
fn matched(kind: u32, length: usize) -> Match {
    (kind != NONE && length > 0).then_some((kind, length))
}

/// The kind of token that ends in `state` if `next` follows it, or `NONE`.
#[inline(always)]
fn kind_before(alphabet: &Alphabet<'_>, state: &LexerState<'_>, next: char) -> u32 {
    if alphabet.joins(next) { state.before_joining } else { state.before_break }
}

impl Cause {
    /// Why no token matches, if the automaton ran until `stop`.
    pub(super) fn of_no_token(stop: Decoded) -> Self {
        if matches!(stop, Decoded::End | Decoded::Char('\n' | '\r')) {
            Self::Unclosed
        } else {
            Self::Unknown
        }
    }
}

#[cold]
fn unknown_word(
    alphabet: &Alphabet<'_>,
    piece: Piece<'_>,
    start: usize,
    cause: Cause,
) -> Option<Next> {
    let end = word_end(alphabet, piece, start)?;
    // If it matches alone, then what stopped it is the character before.
    let is_word = is_token(alphabet, &piece.bytes[start..end])
        && end - start <= FOUND_BYTES
        && alphabet.joins(last_char(&piece.bytes[..end]));
    let cause = if is_word { Cause::Touching } else { cause };
    Some(Next::Unreadable(cause, start..end))
}

/// The end of the word or lone character at `start`, once an error has enough of it to show.
pub(crate) fn word_end(alphabet: &Alphabet<'_>, piece: Piece<'_>, start: usize) -> Option<usize> {
    let mut end = start;
    while end - start <= FOUND_BYTES {
        match decode(piece, end) {
            Decoded::Char(c) if alphabet.joins(c) => end += c.len_utf8(),
            Decoded::Char(c) if end == start => return Some(end + c.len_utf8()),
            Decoded::Unfinished => return None,
            _ => break,
        }
    }
    Some(end)
}

/// Whether `bytes` by themselves are one token.
pub(super) fn is_token(alphabet: &Alphabet<'_>, bytes: &[u8]) -> bool {
    let longest = longest_match(alphabet, Piece { bytes, is_last: true }, false);
    longest.is_some_and(|(_, length)| length == bytes.len())
}

/// The token that all of `bytes` is.
#[cfg(feature = "alloc")]
pub(crate) fn kind_of(alphabet: &Alphabet<'_>, bytes: &[u8]) -> Option<Kind> {
    let (kind, length) = longest_match(alphabet, Piece { bytes, is_last: true }, false)?;
    (length == bytes.len()).then_some(Kind(kind))
}
