//! Quotes a place in a text as rustc would.

use super::invisible;
use std::ops::Range;

/// How many characters of a long line are quoted on each side of a mistake.
const CONTEXT: usize = 60;

/// The line and the column of an offset, both from 1.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
}

/// New lines with the file's name, the line, and carets under the place.
pub fn excerpt(name: &str, text: &str, Range { start, end }: Range<usize>) -> String {
    let (line, column) = line_and_column(text, start);
    let before = text[..start].rsplit('\n').next().unwrap_or_default();
    let after = text[start..].split('\n').next().unwrap_or_default();
    let visible = |c: char| if c.is_control() || invisible::is_zero_width(c) { ' ' } else { c };
    let before: String = before.chars().skip(column.saturating_sub(CONTEXT)).map(visible).collect();
    let shown: String = after.chars().take(CONTEXT).map(visible).collect();
    let marked = after[..after.len().min(end - start)].chars().count().clamp(1, CONTEXT);
    let gutter = " ".repeat(line.to_string().len());
    let (indent, carets) = (" ".repeat(before.chars().count()), "^".repeat(marked));
    format!(
        "\n{gutter}--> {name}:{line}:{column}\n{gutter} |\n\
            {line} | {before}{shown}\n{gutter} | {indent}{carets}"
    )
}
