//! An error with its source line and a caret.

use super::{Error, is_continuation};
use core::fmt::{self, Write};
use core::ops::Range;
use unicode_width::UnicodeWidthChar;

/// How many bytes of a long line are shown on each side of the error.
const CONTEXT: usize = 48;
/// No more than this is looked at, or reporting many errors on one line would be quadratic.
const SEEN: usize = 4096;

/// An error above the line that holds it, from [`Error::report`].
///
/// ```text
/// 1:12: expected "fish" or "fork", found "with"
///   |
/// 1 | she eats a with
///   |            ^^^^
/// ```
#[derive(Clone, Debug)]
#[must_use = "a report does nothing until it is displayed"]
pub struct Report<'a> {
    pub(super) error: Error,
    pub(super) input: &'a [u8],
    pub(super) bytes_before: usize,
    pub(super) lines_before: usize,
}

impl Report<'_> {
    /// For the command: its input is only what came after `bytes` others of what was checked, and
    /// that came after `lines` others in a file.
    #[doc(hidden)]
    pub fn after(self, bytes: usize, lines: usize) -> Self {
        Self { bytes_before: bytes, lines_before: lines, ..self }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (span, line) = match &self.error {
            Error::Syntax(error) => {
                let place = error.shown_at();
                let line = (place.line as usize).saturating_add(self.lines_before);
                write!(f, "{line}:{}: ", place.column)?;
                error.write_message(f)?;
                (place.offset..place.offset.saturating_add(error.span().len()), line)
            }
            Error::Action(error) => write!(f, "{error}").map(|()| (error.span(), error.line()))?,
            other => return write!(f, "{other}"),
        };
        let start = span.start.checked_sub(self.bytes_before);
        let Some(start) = start.filter(|&it| it <= self.input.len()) else { return Ok(()) };
        let after = quote_line(f, self.input, start..start.saturating_add(span.len()), line)?;
        if let Error::Syntax(error) = &self.error
            && let Some(help) = error.hint(after)
        {
            write!(f, "\n{:gutter$} = help: {help}", "", gutter = gutter(line))?;
        }
        Ok(())
    }
}

fn gutter(line: usize) -> usize {
    line.max(1).ilog10() as usize + 1
}

/// Writes the `line` of `input` where `span` begins, with carets under that. Returns the line from there on.
pub(crate) fn quote_line<'a>(
    f: &mut fmt::Formatter<'_>,
    input: &'a [u8],
    span: Range<usize>,
    line: usize,
) -> Result<&'a [u8], fmt::Error> {
    let (before, after) = input.split_at(span.start);
    let (before, after) =
        (&before[before.len().saturating_sub(SEEN)..], &after[..after.len().min(SEEN)]);
    let before = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let after = after.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let after = after.strip_suffix(b"\r").unwrap_or(after);
    let from = boundary(before, before.len().saturating_sub(CONTEXT));
    let to = boundary(after, CONTEXT);
    let (marked, rest) = after[..to].split_at(boundary(&after[..to], span.len()));
    let gutter = gutter(line);

    write!(f, "\n{:gutter$} |\n{} | ", "", line)?;
    let cut = if from > 0 { show(f, "…".as_bytes())? } else { 0 };
    let indent = cut + show(f, &before[from..])?;
    let carets = show(f, marked)?.max(1);
    show(f, rest)?;
    if to < after.len() {
        f.write_char('…')?;
    }
    write!(f, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "")?;
    Ok(after)
}

/// The first offset from `at` on that is not inside a character.
fn boundary(bytes: &[u8], at: usize) -> usize {
    let tail = bytes.iter().skip(at).take(3).take_while(|&&byte| is_continuation(byte));
    if at == 0 { 0 } else { bytes.len().min(at + tail.count()) }
}

/// Writes `bytes` with whatever could steer a terminal escaped, and returns the width written.
fn show(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> Result<usize, fmt::Error> {
    let mut width = 0;
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            let reorders = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if c == '\t' {
                width += 4;
                f.write_str("    ")?;
            } else if c.is_control() || reorders {
                width += c.escape_default().len();
                write!(f, "{}", c.escape_default())?;
            } else {
                width += c.width().unwrap_or(0);
                f.write_char(c)?;
            }
        }
        width += 4 * chunk.invalid().len();
        write!(f, "{}", chunk.invalid().escape_ascii())?;
    }
    Ok(width)
}
