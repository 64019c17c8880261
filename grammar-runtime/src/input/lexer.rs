//! Tokens and words: skip white space, then take the longest match of the compiler's automaton.

use super::utf8::{Decoded, decode};
use super::{Next, Piece, invalid_utf8};
use crate::SyntaxErrorKind;
use crate::error::FOUND_BYTES;
use crate::tables::{Alphabet, Kind, Mode, NONE};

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
    ends_joining: bool,
    best: Match,
}

#[derive(Clone, Copy)]
struct Match {
    kind: u32,
    length: usize,
    ends_joining: bool,
}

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
    let stop = attempt.run(alphabet, piece, at);
    let Match { kind, length, ends_joining } = attempt.best;
    let next = match stop {
        Decoded::Unfinished => None,
        _ if kind == Alphabet::SKIP => Some(Next::Skipped(at + length)),
        _ if kind != NONE => Some(Next::Symbol(Kind(kind), at..at + length)),
        Decoded::Invalid => Some(invalid_utf8(at + attempt.length)),
        _ => unknown_word(alphabet.mode, piece, at),
    };
    let Some(next) = next else {
        scan.unfinished = Some(attempt);
        return Next::Rest(at);
    };
    scan.after_joining = ends_joining;
    scan.reread += attempt.length - length;
    next
}

impl Attempt {
    fn new(state: u32) -> Self {
        let best = Match { kind: NONE, length: 0, ends_joining: false };
        Self { state, length: 0, ends_joining: false, best }
    }

    /// Follows edges as far as they go, and returns what stopped it.
    #[inline]
    fn run(&mut self, alphabet: &Alphabet<'_>, piece: Piece<'_>, start: usize) -> Decoded {
        loop {
            match decode(piece, start + self.length) {
                Decoded::Char(c) => {
                    let joins = alphabet.mode.joins(c);
                    self.note_match(alphabet, joins);
                    let state = alphabet.lexer_edge(self.state, c);
                    if state == NONE {
                        return Decoded::Char(c);
                    }
                    self.state = state;
                    self.length += c.len_utf8();
                    self.ends_joining = joins;
                }
                Decoded::Unfinished if !alphabet.lexer_is_settled(self.state) => {
                    return Decoded::Unfinished;
                }
                stop => {
                    self.note_match(alphabet, false);
                    return if stop == Decoded::Invalid { stop } else { Decoded::End };
                }
            }
        }
    }

    #[inline]
    fn note_match(&mut self, alphabet: &Alphabet<'_>, before_joining: bool) {
        let kind = alphabet.lexer_match(self.state, before_joining);
        if kind != NONE {
            self.best = Match { kind, length: self.length, ends_joining: self.ends_joining };
        }
    }
}

/// The word or lone character that matched nothing, once an error has enough of it to show.
#[cold]
fn unknown_word(mode: Mode, piece: Piece<'_>, start: usize) -> Option<Next> {
    let mut end = start;
    while end - start <= FOUND_BYTES {
        match decode(piece, end) {
            Decoded::Char(c) if mode.joins(c) => end += c.len_utf8(),
            Decoded::Char(c) if end == start => {
                end += c.len_utf8();
                break;
            }
            Decoded::Unfinished => return None,
            _ => break,
        }
    }
    Some(Next::Unreadable(SyntaxErrorKind::Unknown, start..end))
}
