//! Tokens and words: skip white space, then take the longest match of the compiler's automaton.

use super::utf8::{Decoded, decode, last_char};
use super::{Next, Piece, invalid_utf8};
use crate::error::{FOUND_BYTES, SyntaxErrorKind};
use crate::tables::{Alphabet, Kind, LexerState, NONE};

/// What the lexer remembers between calls.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scan {
    /// Whether the character before the next token joins its neighbours.
    after_joining: bool,
    /// The token that the last piece ended in.
    unfinished: Option<Attempt>,
    /// Bytes read past the end of a token, which will be read again.
    pub reread: usize,
}

/// A search for the longest token. Lengths count from the token's start.
#[derive(Clone, Copy)]
struct Attempt {
    state: u32,
    length: usize,
    best_kind: u32,
    best_length: usize,
}

#[inline(never)]
pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    mut at: usize,
) -> Next {
    let mut attempt = match scan.unfinished.take() {
        Some(attempt) => attempt,
        None => loop {
            match decode(piece, at) {
                Decoded::Char(c) if c.is_whitespace() => at += c.len_utf8(),
                Decoded::Char(_) => break Attempt::new(alphabet.lexer_start(scan.after_joining)),
                Decoded::End | Decoded::Unfinished => return Next::Rest(at),
                Decoded::Invalid => return invalid_utf8(at),
            }
            scan.after_joining = false;
        },
    };
    let stop = attempt.run(alphabet, Piece { bytes: &piece.bytes[at..], ..piece });
    let end = at + attempt.best_length;
    // A token is never empty, whatever the tables say, so reading always moves on.
    if attempt.best_length > 0 && stop != Decoded::Unfinished {
        scan.after_joining = alphabet.mode.joins(last_char(&piece.bytes[..end]));
        scan.reread += attempt.length - attempt.best_length;
        return match attempt.best_kind {
            Alphabet::SKIP => Next::Skipped(end),
            kind => Next::Symbol(Kind(kind), at..end),
        };
    }
    let fault = match stop {
        Decoded::Unfinished => None,
        Decoded::Invalid => Some(invalid_utf8(at + attempt.length)),
        _ => unknown_word(alphabet, piece, at),
    };
    fault.unwrap_or_else(|| {
        scan.unfinished = Some(attempt);
        Next::Rest(at)
    })
}

impl Attempt {
    fn new(state: u32) -> Self {
        Self { state, length: 0, best_kind: NONE, best_length: 0 }
    }

    /// Follows edges as far as they go, and returns what stopped it.
    #[inline(always)]
    fn run(&mut self, alphabet: &Alphabet<'_>, piece: Piece<'_>) -> Decoded {
        let mut state = alphabet.lexer_state(self.state);
        loop {
            let c = match decode(piece, self.length) {
                Decoded::Char(c) => c,
                Decoded::Unfinished if !state.is_settled() => return Decoded::Unfinished,
                stop => {
                    self.note_match(state.before_break);
                    return if stop == Decoded::Invalid { stop } else { Decoded::End };
                }
            };
            let next = state.edge(alphabet.letter(c.into()));
            // Where a state loops, a match here would be outdone by the one where the loop ends.
            if next != self.state || state.before_break != state.before_joining {
                self.note_match(kind_before(alphabet, &state, c));
                if next == NONE {
                    return Decoded::Char(c);
                }
                (self.state, state) = (next, alphabet.lexer_state(next));
            }
            self.length += c.len_utf8();
        }
    }

    #[inline(always)]
    fn note_match(&mut self, kind: u32) {
        if kind != NONE {
            (self.best_kind, self.best_length) = (kind, self.length);
        }
    }
}

/// The kind of token that ends in `state` if `next` follows it, or `NONE`.
#[inline(always)]
fn kind_before(alphabet: &Alphabet<'_>, state: &LexerState<'_>, next: char) -> u32 {
    let may_end = state.before_break == state.before_joining || !alphabet.mode.joins(next);
    if may_end { state.before_break } else { state.before_joining }
}

/// The word or lone character that matched nothing, once an error has enough of it to show.
#[cold]
fn unknown_word(alphabet: &Alphabet<'_>, piece: Piece<'_>, start: usize) -> Option<Next> {
    let mut end = start;
    while end - start <= FOUND_BYTES {
        match decode(piece, end) {
            Decoded::Char(c) if alphabet.mode.joins(c) => end += c.len_utf8(),
            Decoded::Char(c) if end == start => {
                end += c.len_utf8();
                break;
            }
            Decoded::Unfinished => return None,
            _ => break,
        }
    }
    // If it matches alone, then what stopped it is the character before.
    let mut alone = Attempt::new(alphabet.lexer_start(false));
    alone.run(alphabet, Piece { bytes: &piece.bytes[start..end], is_last: true });
    let is_word = alone.best_length == end - start
        && end - start <= FOUND_BYTES
        && alphabet.mode.joins(last_char(&piece.bytes[..end]));
    let kind = if is_word { SyntaxErrorKind::Touching } else { SyntaxErrorKind::Unknown };
    Some(Next::Unreadable(kind, start..end))
}
