//! What each line of an RFC looks like.

use super::Names;
use crate::read::abnf::{self, pages};
use crate::read::cursor::Cursor;
use crate::read::invisible::is_blank;
use crate::read::lines::indentation;
use crate::syntax::{FileId, Placed};

pub(super) struct Line<'a> {
    /// At its first character that is not white space.
    pub cursor: Cursor<'a>,
    pub indentation: usize,
    pub is_page_break: bool,
    pub head: Option<Head<'a>>,
}

pub(super) struct Head<'a> {
    pub name: Placed,
    pub is_extension: bool,
    /// Whether its `/` is apart from the `=` and touches what follows, as in the example `a = /tmp`.
    pub may_be_path: bool,
    /// Whether it has no space on either side of its `=`.
    pub is_tight: bool,
    /// Whether it has `:=` or `::=`, as RFCs older than ABNF do.
    pub is_old: bool,
    pub body: Cursor<'a>,
}

/// The lines of `blanked`, which is `written` without its page headers and footers.
pub(super) fn split<'a>(written: &str, blanked: Cursor<'a>) -> Vec<Line<'a>> {
    let mut at = 0;
    let line = |text: &str| {
        let mut cursor = Cursor { at, ..blanked };
        at += text.len();
        cursor.skip_spaces();
        let is_page_break = text.contains('\x0C') || pages::is_page_break(text);
        Line { cursor, indentation: indentation(text), is_page_break, head: head(cursor) }
    };
    written.split_inclusive('\n').map(line).collect()
}

fn head(mut cursor: Cursor<'_>) -> Option<Head<'_>> {
    let name = abnf::name(&mut cursor)?;
    let name_end = cursor.at;
    // A long name may have its `=` on the next line.
    cursor.skip_spaces();
    cursor.eat("\n");
    cursor.skip_spaces();
    let touches_name = cursor.at == name_end;
    let is_old = cursor.eat("::=") || cursor.eat(":=");
    if !is_old && !cursor.eat("=") || matches!(cursor.peek(), Some('=' | '>')) {
        return None;
    }
    let is_tight = touches_name && !cursor.peek().is_some_and(is_blank);
    // `= /` is a slip for `=/`, and in `path=/a` the slash is an example's.
    let mut ahead = cursor;
    ahead.skip_spaces();
    let is_extension = ahead.eat("/") && (!is_tight || ahead.peek().is_some_and(is_blank));
    Some(Head {
        name,
        is_extension,
        may_be_path: is_extension
            && ahead.at > cursor.at + 1
            && !ahead.peek().is_some_and(is_blank),
        is_tight,
        is_old,
        body: if is_extension { ahead } else { cursor },
    })
}

impl<'a> Line<'a> {
    pub fn end(&self) -> usize {
        self.cursor.at + self.cursor.rest_of_line().len()
    }

    pub fn is_blank(&self) -> bool {
        self.cursor.rest_of_line().is_empty()
    }

    /// Its text before any comment.
    pub fn code(&self) -> &'a str {
        let (text, mut closer) = (self.cursor.rest_of_line(), None);
        for (at, c) in text.char_indices() {
            closer = match (closer, c) {
                (None, ';') => return &text[..at],
                (None, '"') => Some('"'),
                (None, '<') => Some('>'),
                _ => closer.filter(|&close| close != c),
            };
        }
        text
    }
}

/// A count of what some text is made of, if it is taken for ABNF.
#[derive(Default)]
pub(super) struct Words {
    /// Names that some rule has, and names that none does.
    pub known: usize,
    pub unknown: usize,
    /// Strings, values, brackets and other marks of ABNF, and characters that ABNF has no use for.
    pub marks: usize,
    pub strays: usize,
    pub begins_as_abnf: bool,
    /// Whether it has a value such as `%x41`, which no example would.
    pub has_value: bool,
    /// How many more brackets it opens than it closes, and whether it ends inside `<prose>`.
    pub depth: isize,
    pub ends_in_prose: bool,
    /// Whether it ends in `/`, or has nothing in it.
    pub awaits_item: bool,
}

impl Words {
    pub fn of(text: &str, names: &Names) -> Self {
        let mut words = Self { awaits_item: true, ..Self::default() };
        words.add(text, names);
        words
    }

    pub fn add(&mut self, text: &str, names: &Names) {
        let mut cursor = Cursor { file: FileId(0), text, at: 0 };
        loop {
            if self.ends_in_prose {
                cursor.take_while(|c| c != '>');
                self.ends_in_prose = cursor.bump().is_none();
            }
            cursor.skip_blanks(";");
            let Some(first) = cursor.peek() else { return };
            let is_first = self.known + self.unknown + self.marks + self.strays == 0;
            self.has_value |= cursor.rest().starts_with("%x");
            let count = self.element(&mut cursor, first, names);
            *count += 1;
            self.awaits_item = matches!(first, '/' | '|');
            self.begins_as_abnf |= is_first && self.known + self.marks > 0;
        }
    }

    /// Steps over what begins with `first`, and returns the count that it adds to.
    fn element(&mut self, cursor: &mut Cursor<'_>, first: char, names: &Names) -> &mut usize {
        if let Some(name) = abnf::name(cursor) {
            return if names.has(&name.text) { &mut self.known } else { &mut self.unknown };
        }
        let is_closed = |cursor: &mut Cursor<'_>| {
            cursor.delimited(if first == '"' { first } else { '\'' }).is_ok()
        };
        let is_abnf = match first {
            '"' | '\'' | '`' => is_closed(cursor),
            _ => {
                cursor.bump();
                match first {
                    '%' => _ = cursor.take_while(|c| c.is_ascii_alphanumeric() || ".-".contains(c)),
                    '<' => self.ends_in_prose = true,
                    '(' | '[' => self.depth += 1,
                    ')' | ']' => self.depth -= 1,
                    _ => {}
                }
                first.is_ascii_digit() || "%<()[]/|*#".contains(first)
            }
        };
        if is_abnf { &mut self.marks } else { &mut self.strays }
    }

    /// Whether a rule that ended here would be cut short.
    pub fn is_unfinished(&self) -> bool {
        self.depth > 0 || self.ends_in_prose || self.awaits_item
    }

    /// Whether it is mostly words that name no rule.
    pub fn is_prose(&self) -> bool {
        self.unknown >= 3 && self.unknown > self.known + self.marks
    }

    /// Whether all of it is ABNF over rules that there are.
    pub fn is_abnf(&self) -> bool {
        self.unknown + self.strays == 0
    }
}
