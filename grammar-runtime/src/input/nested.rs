//! `nested`: once an opener is the longest match, its token runs to its own closer.

use super::utf8::{Decoded, decode};
use super::{Next, Piece, Scan, invalid_utf8, lexer};
use crate::error::Cause;
use crate::tables::Alphabet;

/// A nest that a piece has ended in.
#[derive(Clone, Copy)]
pub(crate) struct OpenNest {
    pub index: usize,
    depth: usize,
    /// How many of the bytes that are offered again have been read.
    length: usize,
}

/// The lexer for tokens, in a grammar that has nests.
pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    piece: Piece<'_>,
    at: usize,
) -> Next {
    if let Some(nest) = scan.nest.take() {
        return go_on(alphabet, scan, nest, piece, at);
    }
    let next = lexer::read_token(alphabet, scan, piece, at);
    let (start, end) = match &next {
        Next::Symbol(_, span) => (span.start, span.end),
        &Next::Passed(end) => {
            let text = str::from_utf8(&piece.bytes[at..end]).unwrap_or_default();
            (end - text.trim_start().len(), end)
        }
        _ => return next,
    };
    match alphabet.commands.opened_by(&piece.bytes[start..end]).next() {
        Some((index, _)) => open(alphabet, scan, index, piece, start),
        None => next,
    }
}

/// Reads the nest whose opener lies at `start`.
pub(super) fn open(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    index: usize,
    piece: Piece<'_>,
    start: usize,
) -> Next {
    let length = alphabet.commands.nest(index).opener.len();
    scan.after_joining = false;
    let next = go_on(alphabet, scan, OpenNest { index, depth: 1, length }, piece, start);
    if matches!(next, Next::Rest(rest) if rest > start) {
        scan.dropped_opener = Some(start);
    }
    next
}

/// A token must be offered again from its start. What is skipped need not be, so a stream keeps none
/// of a comment, however long or deep that is.
pub(super) fn go_on(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    OpenNest { index, mut depth, length }: OpenNest,
    piece: Piece<'_>,
    start: usize,
) -> Next {
    let (nest, mut at) = (alphabet.commands.nest(index), start + length);
    while depth > 0 {
        let rest = &piece.bytes[at..];
        let may_begin =
            |mark: &[u8]| !piece.is_last && rest.len() < mark.len() && mark.starts_with(rest);
        match decode(piece, at) {
            _ if may_begin(nest.closer) => break,
            _ if rest.starts_with(nest.closer) => (depth, at) = (depth - 1, at + nest.closer.len()),
            _ if may_begin(nest.opener) => break,
            _ if rest.starts_with(nest.opener) => (depth, at) = (depth + 1, at + nest.opener.len()),
            Decoded::Char(c) => at += c.len_utf8(),
            Decoded::Unfinished => break,
            Decoded::Invalid => return invalid_utf8(at),
            Decoded::End => {
                // If the opener has been dropped, the stream knows where it was.
                scan.nest = (length == 0).then_some(OpenNest { index, depth, length });
                let end = piece.bytes.len().min(start + nest.opener.len());
                return Next::Unreadable(Cause::Unclosed, start..end);
            }
        }
    }
    let rest = match (depth, nest.kind) {
        (0, Some(kind)) => return Next::Symbol(kind, start..at),
        (0, None) => return Next::Passed(at),
        (_, Some(_)) => start,
        (_, None) => at,
    };
    scan.nest = Some(OpenNest { index, depth, length: at - rest });
    Next::Rest(rest)
}
