//! What the layout of a file says: indentation, blank lines, and text that is set aside.

use super::cursor::Cursor;
use crate::diagnostic::Diagnostic;
use crate::syntax::Place;

const TAB_WIDTH: usize = 8;

pub fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|&c| c.is_whitespace() && c != '\n' && c != '\x0C');
    blanks.fold(
        0,
        |column, c| if c == '\t' { column + TAB_WIDTH - column % TAB_WIDTH } else { column + 1 },
    )
}

/// Adds `text` to `out`, or else spaces in its place, so that every offset stays as it was.
pub fn keep_or_blank(out: &mut String, text: &str, keeps: bool) {
    if keeps {
        out.push_str(text);
    } else {
        out.extend(text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
}

/// Whether `line` is a rule of dashes or the like, as under a heading.
pub fn is_divider(line: &str) -> bool {
    let line = line.trim();
    let is_mark = |c: char| "-=_*~`─━═—".contains(c);
    line.chars().nth(2).is_some()
        && line.starts_with(|first| is_mark(first) && line.chars().all(|c| c == first))
}

impl Cursor<'_> {
    fn line_start(&self) -> usize {
        self.text[..self.at].rfind('\n').map_or(0, |at| at + 1)
    }

    /// The indentation of what begins here, which in the middle of a line has none.
    pub fn indentation(&self) -> usize {
        if self.starts_line() { indentation(&self.text[self.line_start()..]) } else { 0 }
    }

    pub fn ends_line(mut self) -> bool {
        self.skip_spaces();
        matches!(self.peek(), None | Some('\n'))
    }

    pub fn follows_blank_line(&self) -> bool {
        let above = self.text[..self.line_start()].strip_suffix('\n');
        above.and_then(|it| it.rsplit('\n').next()).is_some_and(|line| line.trim().is_empty())
    }

    /// The place from here to the end of the line.
    pub fn to_line_end(self) -> Place {
        Place::File(self.file, self.at, self.at + self.rest_of_line().trim_end().len())
    }
}

/// A doubt about the line at `cursor`, which is read as a part of `rule`.
pub fn joined_line(cursor: &Cursor<'_>, rule: &str, comment: char) -> Diagnostic {
    Diagnostic::doubt(
        cursor.to_line_end(),
        format!("this line is read as a part of rule `{rule}`, but it may be a heading or prose"),
        format!("put `{comment}` before it if it is, and otherwise indent it"),
    )
}

/// Whether the line at `cursor`, which could go on with a rule whose head has `head_indentation`,
/// is laid out as a heading is: set off from that rule, or naming the next.
pub fn may_be_heading(cursor: &Cursor<'_>, head_indentation: usize) -> bool {
    if !cursor.starts_line() || cursor.indentation() > head_indentation {
        return false;
    }
    let line = cursor.rest_of_line();
    let next_word = cursor.rest()[line.len()..].split_whitespace().next().unwrap_or_default();
    let next_name = next_word.split([':', '=']).next().unwrap_or_default();
    cursor.follows_blank_line() || line.trim().eq_ignore_ascii_case(next_name)
}

/// A doubt about a `#` comment that is a character in the W3C's EBNF.
pub fn code_point_as_comment(hash: &Cursor<'_>) -> Option<Diagnostic> {
    let mut end = *hash;
    end.code_point().filter(|_| !end.peek().is_some_and(char::is_alphanumeric))?;
    let message = "this begins a comment here, but in the W3C's EBNF it is a character";
    let help = "if the file is in EBNF, include it `as ebnf`";
    Some(Diagnostic::doubt(end.since(hash.at), message, help))
}
