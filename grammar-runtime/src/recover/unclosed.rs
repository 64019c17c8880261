//! Says where a string or a comment that is not closed was meant to end.

use crate::error::Cause;
use core::ops::Range;
use grammar_tables::{Terminals, openers};

const QUOTES: [&str; 3] = ["\"", "'", "`"];
/// What is likely meant to follow a string on its line.
const TRAILERS: &[u8] = b")]};,+ \t\r";

/// What opens a string or a comment.
#[derive(Clone, Copy)]
pub(super) struct Opener {
    pub text: &'static str,
    pub is_comment: bool,
}

impl Opener {
    /// The one that `rest` begins with. Any quote will do for text that `is_junk`.
    pub fn of(terminals: &Terminals<'_>, rest: &[u8], is_junk: bool) -> Option<Self> {
        let quotes = QUOTES.into_iter().filter(|_| is_junk).map(|it| (it, "string"));
        let mut all = openers(terminals.text).chain(quotes);
        let (text, noun) = all.find(|it| rest.starts_with(it.0.as_bytes()))?;
        Some(Self { text, is_comment: noun == "comment" })
    }

    /// Gives `task` the string that holds only the character `inside`.
    pub fn with_string<T>(self, inside: u8, task: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
        let (text, mut buffer) = (self.text.as_bytes(), [inside; 32]);
        let string = buffer.get_mut(..=2 * text.len())?;
        string[..text.len()].copy_from_slice(text);
        string[text.len() + 1..].copy_from_slice(text);
        task(string)
    }
}

/// The end of the line that holds offset `at`.
pub(super) fn line_end(input: &[u8], at: usize) -> usize {
    input[at..].iter().position(|&it| it == b'\n').map_or(input.len(), |length| at + length)
}

/// The end of `span`, less any marks there that are likely meant to follow a string.
pub(super) fn before_trailers(input: &[u8], span: Range<usize>) -> usize {
    let last = input[span.clone()].iter().rposition(|it| !TRAILERS.contains(it));
    last.map_or(span.start, |at| span.start + at + 1)
}

/// Where text that is no token ends. A string that is malformed ends at its quote, and one that is
/// not closed with its line.
pub(super) fn junk_end(input: &[u8], cause: Cause, marked: &Range<usize>) -> usize {
    let quote = match (cause, &input[marked.clone()]) {
        (Cause::UnclosedNest, _) => return input.len(),
        (Cause::Unknown | Cause::Unclosed, &[quote @ (b'"' | b'\'' | b'`')]) => quote,
        _ => return marked.end.max(marked.start + 1),
    };
    let (mut at, mut is_escaped) = (marked.end, false);
    while let Some(&byte) = input.get(at).filter(|&&it| it != b'\n') {
        at += 1;
        if byte == quote && !is_escaped {
            return at;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    before_trailers(input, marked.end..at)
}
