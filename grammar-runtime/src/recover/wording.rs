//! Says a repair in words.

use crate::error::{Escaped, is_continuation};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How many bytes of the input are quoted, how many terminals in a row, and how many parts of a repair.
const MOST_BYTES: usize = 24;
pub(super) const MOST_TERMINALS: usize = 8;
const MOST_PARTS: usize = 3;

/// One change at one place.
pub(super) struct Part {
    pub removed: Option<Range<usize>>,
    /// The first terminals that are inserted, how many more there are, and the symbol before them.
    pub inserted: Vec<String>,
    pub more: usize,
    pub after: Option<Range<usize>>,
    /// Its line, if that is not the error's.
    pub line: Option<usize>,
}

fn quote(input: &[u8], span: &Range<usize>) -> String {
    let text = &input[span.clone()];
    let cut = (0..=MOST_BYTES)
        .rfind(|&at| text.get(at).is_none_or(|&it| !is_continuation(it)))
        .unwrap_or(0);
    match text {
        [] => "a token that has no text".into(),
        _ if text.len() > MOST_BYTES => format!("\"{}…\"", Escaped(&text[..cut])),
        _ => format!("\"{}\"", Escaped(text)),
    }
}

pub(super) fn words(input: &[u8], parts: &[Part]) -> String {
    let say = |Part { removed, inserted, more, after, line }: &Part| {
        let new = inserted.join(" ")
            + &if *more > 0 { format!(" and {more} more") } else { String::new() };
        let change = match (removed, after) {
            (Some(span), _) if inserted.is_empty() => format!("remove {}", quote(input, span)),
            (Some(span), _) => format!("replace {} with {new}", quote(input, span)),
            (None, _) if inserted.is_empty() => "change it so that the predicate holds".into(),
            (None, Some(span)) if !span.is_empty() => {
                format!("insert {new} after {}", quote(input, span))
            }
            (None, _) => format!("insert {new}"),
        };
        line.map_or(change.clone(), |line| format!("{change} on line {line}"))
    };
    let rest = (parts.len() > MOST_PARTS)
        .then(|| format!("make {} more changes", parts.len() - MOST_PARTS));
    parts.iter().take(MOST_PARTS).map(say).chain(rest).collect::<Vec<_>>().join(", then ")
}
