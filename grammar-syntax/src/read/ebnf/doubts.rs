//! What can be read in one way, but is also how another dialect or a regex says something else.

use super::bare::is_bare;
use super::{Dialect, Parser, classes};
use crate::diagnostic::Diagnostic;
use crate::read::cursor::Cursor;
use crate::syntax::{Form, Item, Place, Sequence};

const BY_NUMBER: &str = "write a character by its number, as `#xA`, and a backslash as `#x5C`";
/// A comment that stands for an alternative means the empty string if it has one of the first words,
/// and surely does if it has no others but the second.
const EMPTY_WORDS: [&str; 4] = ["empty", "nothing", "epsilon", "ε"];
const IDLE_WORDS: &str = "a alternative an at all be can here intentionally is list match matches may \
    or production rule sequence statement string the this";

impl Parser<'_, '_> {
    /// A doubt about the text from `start` to the cursor.
    fn doubt(&mut self, start: usize, message: impl Into<String>, help: &str) {
        self.doubts.push(Diagnostic::doubt(self.cursor.since(start), message, help));
    }

    /// Whether a comment that is all of an alternative is read as the empty string, and not as prose.
    pub(super) fn says_empty(&mut self, comment: &str, place: Place) -> bool {
        let comment = comment.to_lowercase();
        let words = || comment.split(|c: char| !c.is_alphabetic()).filter(|it| !it.is_empty());
        let says_empty = words().any(|word| EMPTY_WORDS.contains(&word));
        let is_idle =
            |word: &str| EMPTY_WORDS.contains(&word) || IDLE_WORDS.split(' ').any(|it| it == word);
        if says_empty && !words().all(is_idle) {
            let message = "this alternative is read as the empty string, but its comment may describe another";
            self.doubts.push(Diagnostic::doubt(
                place,
                message,
                "if it does, write the rule in the macro",
            ));
        }
        says_empty
    }

    pub(super) fn doubt_string(&mut self, text: &str, quote: char, start: usize) {
        if quote != '`' && has_string_escape(text) {
            let message =
                "EBNF has no escapes, so this `\\` is read as a backslash that input must have";
            self.doubt(start, message, BY_NUMBER);
        } else if self.cursor.peek() == Some(quote) {
            let message =
                "a doubled quote is read as the end of one string and the start of another";
            self.doubt(
                start,
                message,
                "put a quote in quotes of the other kind, or a space between two strings",
            );
        }
    }

    /// For a terminal with no quotes, which has just been read.
    pub(super) fn doubt_bare(&mut self, start: usize) {
        let (text, rest) = (&self.cursor.text[start..self.cursor.at], self.cursor.rest());
        let goes_on_with = |letters: &[char]| {
            rest.strip_prefix(letters)
                .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_hexdigit()))
        };
        let other = if text.bytes().all(|it| it.is_ascii_digit()) && rest.starts_with("*<") {
            "a count of ABNF or ISO 14977"
        } else if text == "%" && goes_on_with(&['x', 'd']) {
            "a value of ABNF"
        } else if text == "\\" && rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            "an escape"
        } else if text == "#" && rest.starts_with(|c: char| c.is_ascii_digit()) {
            "a character's number"
        } else if text.starts_with(['"', '\'']) && self.opens_quote(start) {
            "a string that is not closed"
        } else {
            return;
        };
        let message = format!("this is read as a terminal, but it may begin {other}");
        self.doubt(start, message, "if it is a terminal, put it in quotes");
    }

    /// Whether the quote at `start` stands before a word, and has no partner on its line.
    fn opens_quote(&self, start: usize) -> bool {
        let (before, rest) = self.cursor.text.split_at(start);
        let (quote, line) = rest.lines().next().unwrap_or_default().split_at(1);
        before.ends_with(char::is_whitespace)
            && line.starts_with(char::is_alphanumeric)
            && !line.contains(quote)
    }

    /// For `?`, `*` or `+`, which has just been read after `item`.
    pub(super) fn doubt_operator(&mut self, item: &Item) {
        let start = self.cursor.at - 1;
        let (before, mark) = self.cursor.text[..self.cursor.at].split_at(start);
        if matches!(item.form, Form::Repeat(..)) && before.ends_with(['?', '*', '+']) {
            let message = format!(
                "this `{mark}` repeats a repetition, but other notations mean something else by two marks"
            );
            self.doubt(start, message, "use one mark, or put the repetition in brackets");
        } else if self.has_bare_terminals() && (self.dialect == Dialect::Sql || is_bare(item)) {
            let message =
                format!("this `{mark}` is read as a repetition, but it may be a terminal");
            self.doubt(start, message, "if it is, put it in quotes");
        }
    }

    /// For braces, which have just been read.
    pub(super) fn doubt_braces(&mut self, start: usize) {
        let inside = &self.cursor.text[start + 1..self.cursor.at - 1];
        if inside.contains(|c: char| c.is_ascii_digit())
            && inside.chars().all(|c| c.is_ascii_digit() || ", ".contains(c))
        {
            let message =
                "these braces are read as holding a terminal, but they may be meant as a count";
            self.doubt(
                start,
                message,
                "EBNF has no counts, so write the item out, or else quote the digits",
            );
        }
    }

    /// Notes square brackets that hold what a class would.
    pub(super) fn doubt_option(&mut self, inside: &[Sequence], start: usize) {
        let written = &self.cursor.text[start..self.cursor.at];
        let is_unknown =
            |item: &Item| matches!(&item.form, Form::Rule(name, _) if !self.is_defined(name));
        let has_range = written.as_bytes().windows(3).any(|it| {
            it[1] == b'-'
                && it[0] < it[2]
                && [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase]
                    .iter()
                    .any(|is| is(&it[0]) && is(&it[2]))
        });
        let place = self.cursor.since(start);
        if written.contains(char::is_whitespace) {
            return;
        }
        if self.has_bare_terminals() && has_range && !written.contains(['<', '"', '\'']) {
            self.oddity(
                place,
                "this is read as an optional terminal, but it may be meant as a class",
                "write its members out, with `|` between them",
            );
        } else if written.starts_with("[#x")
            || inside.iter().flat_map(|it| &it.items).any(is_unknown)
        {
            self.oddities.push(place);
        }
    }

    pub(super) fn doubt_class(&mut self, start: usize) {
        let (inside, place) =
            (&self.cursor.text[start + 1..self.cursor.at - 1], self.cursor.since(start));
        let is_name = |word: &str| {
            word.chars().nth(1).is_some() && self.is_defined(word.trim_matches(['<', '>']))
        };
        let is_string = |word: &str| {
            word.len() > 2
                && ["\"", "'"].iter().any(|it| word.starts_with(it) && word.ends_with(it))
        };
        let is_padded = inside.len() > 2 && inside.starts_with(' ') && inside.ends_with(' ');
        let is_word = inside.len() > 2
            && inside.chars().all(char::is_alphabetic)
            && self.arrow != Some("::=");
        if is_padded
            || is_word
            || is_name(inside)
            || inside.split_whitespace().any(|it| is_name(it) || is_string(it))
        {
            let message = "this is read as a class of characters, but it may be meant as optional";
            self.oddity(place, message, "write `( … )?` for that, or include the file `as wirth`");
        } else if has_class_escape(inside) {
            let message =
                "a class has no escapes, so this holds a backslash, and each character after it";
            self.doubt(start, message, BY_NUMBER);
        } else if let Some((other, help)) = classes::other_reading(inside) {
            let message =
                format!("this is read as a class of characters, but it may be meant as {other}");
            self.doubt(start, message, help);
        }
    }

    /// For a comment that begins with `#`, which has just been skipped. After an item, one with no
    /// space may be a character's number, or a mark of another dialect.
    pub(super) fn doubt_hash(&mut self, start: usize) {
        let hash = Cursor { at: start, ..self.cursor };
        let is_suspect = match hash.rest()[1..].chars().next() {
            Some(next) if hash.starts_line() => {
                next.is_ascii_digit() && hash.indentation() > self.rule.1
            }
            next => next.is_some_and(|it| !it.is_whitespace()),
        };
        if is_suspect && self.arrow.is_some() {
            let message = "this is read as a comment, but it may be a part of the rule";
            self.doubt(
                start,
                message,
                "write a character as `#xA`, and a comment with a space after `#`",
            );
        }
    }
}

/// What comes after each backslash.
fn after_backslashes(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices('\\').map(|(at, _)| &text[at + 1..])
}

/// `'\u'` is how a grammar spells its language's own escapes, so those need their digits.
fn has_string_escape(text: &str) -> bool {
    after_backslashes(text).any(|rest| match rest.as_bytes() {
        [b'x' | b'u' | b'U', next, ..] => next.is_ascii_hexdigit() || *next == b'{',
        [first, ..] => b"\\nrt0\"'".contains(first),
        [] => false,
    })
}

/// The W3C's own grammars have a backslash only before a quote, a number or the end of a class.
fn has_class_escape(inside: &str) -> bool {
    let is_escaped = |c: char| c != '#' && (inside.starts_with('^') || !"\"'".contains(c));
    after_backslashes(inside).any(|rest| rest.starts_with(is_escaped))
}
