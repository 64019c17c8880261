//! The lexer's fast path: a token of ASCII that ends where the automaton stops. Most tokens do.

use super::{Next, Piece, Scan, lexer};
use crate::tables::{Alphabet, Kind, NONE};

pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    at: usize,
) -> Next {
    match try_read(alphabet, scan, piece, at) {
        Some(next) => next,
        None => lexer::read_token(alphabet, scan, piece, at),
    }
}

/// Changes nothing unless it has an answer.
#[inline(always)]
fn try_read(alphabet: &Alphabet<'_>, scan: &mut Scan, piece: Piece<'_>, at: usize) -> Option<Next> {
    let (letters, bytes) =
        (alphabet.ascii_letters().filter(|_| scan.is_between_tokens())?, piece.bytes);
    let mut start = at;
    while let Some(b' ' | b'\t'..=b'\r') = bytes.get(start) {
        start += 1;
    }
    if start == bytes.len() && piece.is_last {
        return Some(Next::Rest(start));
    }
    let mut state = alphabet.lexer_state(alphabet.lexer_start(scan.after_joining && start == at));
    let mut end = start;
    let kind = loop {
        let Some(&byte) = bytes.get(end) else {
            break piece.is_last.then_some(state.before_break)?;
        };
        match state.edge(u32::from_le_bytes(*letters.get(usize::from(byte))?)) {
            NONE if alphabet.joins_ascii(byte) => break state.before_joining,
            NONE => break state.before_break,
            next => state = alphabet.lexer_state(next),
        }
        end += 1;
    };
    (kind < Alphabet::SKIP).then(|| {
        scan.after_joining = alphabet.joins_ascii(bytes[end - 1]);
        Next::Symbol(Kind(kind), start..end)
    })
}
