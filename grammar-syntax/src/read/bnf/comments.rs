//! Comments in the styles of other languages. Bare marks are terminals too, so only what cannot
//! well be meant as terminals is skipped. `doubts` speaks up about the rest.

use super::tokens::{ARROWS, Kind, Token, name};
use crate::read::cursor::Cursor;
use crate::read::lines::is_divider;

pub const BLOCKS: [(&str, &str); 4] = [("(*", "*)"), ("/*", "*/"), ("<!--", "-->"), ("{-", "-}")];
pub const LINE_MARKS: [&str; 3] = ["//", "--", "%"];

/// Skips the comment or the rule of dashes at `cursor`, and returns whether there is one.
pub fn skip(cursor: &mut Cursor<'_>, previous: Option<&Token<'_>>, has_quoted: bool) -> bool {
    let awaits_item = previous.is_some_and(|it| matches!(it.kind, Kind::Arrow | Kind::Bar));
    let stands_apart =
        cursor.starts_line() && !awaits_item && (previous.is_none() || cursor.indentation() == 0);
    let rest = cursor.rest();
    for (open, close) in BLOCKS {
        let Some((inside, _)) = rest.strip_prefix(open).and_then(|it| it.split_once(close)) else {
            continue;
        };
        let says_empty = matches!(&*inside.trim().to_lowercase(), "empty" | "nothing" | "epsilon");
        let is_remark = has_word(Cursor { text: inside, at: 0, ..*cursor })
            && !ARROWS.iter().any(|arrow| inside.contains(arrow));
        if stands_apart || says_empty || is_remark && (has_quoted || !awaits_item) {
            cursor.at += open.len() + inside.len() + close.len();
            return true;
        }
    }
    let Some(mark) = LINE_MARKS.iter().find(|mark| rest.starts_with(**mark)) else {
        return stands_apart && is_divider(cursor.rest_of_line()) && skip_line(cursor);
    };
    let (line, mut after) =
        (cursor.rest_of_line(), Cursor { at: cursor.at + mark.len(), ..*cursor });
    after.skip_spaces();
    let begins_with_word = after.peek().is_none_or(|c| c.is_alphabetic() || c == '\n');
    let is_comment = stands_apart && (previous.is_none() || begins_with_word || is_divider(line))
        || *mark == "//"
            && has_quoted
            && !awaits_item
            && after.peek().is_some_and(char::is_alphabetic);
    is_comment && skip_line(cursor)
}

fn skip_line(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_line();
    true
}

/// Whether there is a letter outside the names.
fn has_word(mut cursor: Cursor<'_>) -> bool {
    loop {
        if name(&mut cursor).is_none() {
            match cursor.bump() {
                Some(c) if c.is_alphabetic() => return true,
                Some(_) => {}
                None => return false,
            }
        }
    }
}
