//! Any stray text in classic BNF is a terminal. This finds what was more likely meant otherwise.

use super::comments::{BLOCKS, LINE_MARKS};
use super::tokens::{Kind, OTHER_ARROWS, Token, is_all_escapes};
use super::{Habits, OTHER_BARS, ends_with_stop, is_word};
use crate::diagnostic::Diagnostic;
use crate::read::cursor::{Cursor, leading_bar};
use crate::read::lines::{code_point_as_comment, joined_line};

/// How many tokens to search for a closing bracket, so that time stays linear.
const LONGEST_GROUP: usize = 256;

/// What a terminal may have been meant as, and how to write that.
type Reading = (&'static str, &'static str);

const OPERATOR: Reading = ("an operator of EBNF", "include the file `as ebnf` if it is one");
const RANGE: Reading = ("a range or a class", "write its members out, with `|` between them");
const COMMENT: Reading = ("the start of a comment", "a comment begins with `#`");
const EMPTY: Reading = ("the empty string", "write `ε` or `\"\"` for that");
const BAR: Reading = ("a bar between alternatives", "write `|` for that");
const ARROW: Reading = ("a rule's arrow, or a part of it", "write `::=` for that");
const QUOTED: Reading = ("a terminal in quotes", "use straight quotes: `\"x\"`");
const NAME: Reading = ("a rule's name", "write it as the rule does, with any `<` and `>`");
const STOP: Reading = ("the end of the rule", "remove it if so");
const CODE: Reading =
    ("an escape or a character's number", "write the character itself, in quotes");
const PROSE: Reading =
    ("prose or a name, since the file quotes other terminals", "put `#` before prose");

/// The doubts about `rule`, whose tokens begin with its name and its arrow. A line gets at most one.
pub fn of_rule(
    rule: &[Token<'_>],
    next_rule: Option<&[Token<'_>]>,
    hashes: &[Cursor<'_>],
    habits: &Habits<'_>,
) -> Vec<Diagnostic> {
    let (mut doubts, mut is_line_doubted) = (Vec::new(), false);
    for at in 2..rule.len() {
        is_line_doubted &= !rule[at].starts_line;
        if !is_line_doubted {
            let doubt = of_line(rule, at, habits).or_else(|| of_token(rule, at, habits));
            is_line_doubted = doubt.is_some();
            doubts.extend(doubt);
        }
    }
    if let (Some([name, arrow, ..]), Kind::Bar) = (next_rule, rule[rule.len() - 1].kind)
        && arrow.text != rule[1].text
    {
        let message = "this begins a new rule, but it may be an alternative of the rule above";
        doubts.push(Diagnostic::doubt(name.place, message, "if so, quote its arrow"));
    }
    let end = next_rule.map_or(usize::MAX, |next| next[0].cursor.at);
    let own = &hashes[hashes.partition_point(|it| it.at < rule[0].cursor.at)..];
    doubts.extend(own.iter().take_while(|it| it.at < end).filter_map(|it| of_hash(it, rule)));
    doubts
}

/// A comment where an item is awaited, or one that touches an item, is likely a terminal.
fn of_hash(hash: &Cursor<'_>, rule: &[Token<'_>]) -> Option<Diagnostic> {
    let before = rule[..rule.partition_point(|it| it.cursor.at < hash.at)].last()?;
    let awaits_item = matches!(before.kind, Kind::Arrow | Kind::Bar);
    let is_attached = !hash.text[..hash.at].ends_with(char::is_whitespace);
    code_point_as_comment(hash).or_else(|| {
        let message = "this `#` begins a comment, but it may be meant as a terminal";
        (awaits_item || is_attached)
            .then(|| Diagnostic::doubt(hash.here(), message, "quote it if so"))
    })
}

/// A doubt about the line that begins at `rule[at]`, if one does.
fn of_line(rule: &[Token<'_>], at: usize, habits: &Habits<'_>) -> Option<Diagnostic> {
    let (token, before) = (&rule[at], &rule[at - 1]);
    if !token.starts_line || token.kind == Kind::Bar {
        return (token.starts_line && at == 2).then(|| leading_bar(token.place));
    }
    let rest = rule[at + 1..].iter().take_while(|it| !it.starts_line);
    let has_bare = [token]
        .into_iter()
        .chain(rest)
        .any(|it| habits.is_bare_terminal(it) || it.kind == Kind::Arrow);
    let awaits_item = matches!(before.kind, Kind::Arrow | Kind::Bar);
    let is_indented = token.cursor.indentation() > rule[0].cursor.indentation();
    let is_set_off = token.cursor.follows_blank_line() || !is_indented && !awaits_item;
    let is_head = rule.get(at + 1).is_some_and(|it| it.kind == Kind::Bare && is_arrow(it.text));
    match has_bare && is_set_off {
        true if is_head => Some(doubt(&rule[at + 1], ARROW)),
        true => Some(joined_line(&token.cursor, rule[0].text, '#')),
        false => None,
    }
}

fn is_arrow(text: &str) -> bool {
    OTHER_ARROWS.contains(&text) || matches!(text, ":" | "::")
}

fn of_token(rule: &[Token<'_>], at: usize, habits: &Habits<'_>) -> Option<Diagnostic> {
    let token = &rule[at];
    if token.kind == Kind::Quoted {
        return of_quoted(token, rule.get(at + 1));
    }
    let site = Site { rule, at, habits };
    let reading = habits.is_bare_terminal(token).then(|| site.reading())??;
    Some(doubt(token, reading))
}

fn doubt(token: &Token<'_>, (what, help): Reading) -> Diagnostic {
    let message = format!("`{}` is read as a terminal, but it may be meant as {what}", token.text);
    let mut doubt = Diagnostic::doubt(token.place, message, help);
    doubt.help("quote it if it is a terminal");
    doubt
}

fn of_quoted(token: &Token<'_>, next: Option<&Token<'_>>) -> Option<Diagnostic> {
    let runs_on =
        next.is_some_and(|it| it.is_attached && matches!(it.kind, Kind::Bare | Kind::Quoted));
    let is_all_escapes = is_all_escapes(token.text);
    let help = if token.text.ends_with('\\') && runs_on && !is_all_escapes {
        "put a terminal with `\"` in it in single quotes, and one with `'` in double quotes"
    } else if is_all_escapes {
        "write the character itself between the quotes, even a line end"
    } else {
        return None;
    };
    let message = "BNF has no escapes, so this `\\` is read as a backslash that input must have";
    Some(Diagnostic::doubt(token.place, message, help))
}

/// A bare terminal, in its rule.
struct Site<'a> {
    rule: &'a [Token<'a>],
    at: usize,
    habits: &'a Habits<'a>,
}

impl Site<'_> {
    fn text(&self) -> &str {
        self.rule[self.at].text
    }

    fn previous(&self) -> Option<&Token<'_>> {
        Some(&self.rule[self.at - 1]).filter(|it| self.at > 2 && it.kind != Kind::Bar)
    }

    fn next(&self) -> Option<&Token<'_>> {
        self.rule.get(self.at + 1).filter(|it| !matches!(it.kind, Kind::Bar | Kind::Semicolon))
    }

    /// Whether it is a whole alternative.
    fn is_alone(&self) -> bool {
        self.previous().is_none() && self.next().is_none()
    }

    fn reading(&self) -> Option<Reading> {
        let (text, habits) = (self.text(), self.habits);
        let is_last = self.at + 1 == self.rule.len();
        let is_between = self.previous().is_some() && self.next().is_some();
        let has_letters = text.contains(char::is_alphanumeric);
        let is_long_arrow = self.at == 2
            && self.rule[2].is_attached
            && self.next().is_some_and(|it| !it.is_attached);
        let readings = [
            (self.is_comment(), COMMENT),
            (self.is_range(), RANGE),
            (self.is_operator(), OPERATOR),
            (self.is_alone() && self.is_empty_word(), EMPTY),
            (
                is_between
                    && (text.contains(|c| OTHER_BARS.concat().contains(c))
                        || !habits.has_bars && matches!(text, "/" | "!" | "or")),
                BAR,
            ),
            (is_long_arrow && matches!(text, "=" | ">" | ":" | "-"), ARROW),
            (
                text.chars().count() > 1 && text.starts_with(|c| "„‚”’«»‹`´「『＂＇".contains(c)),
                QUOTED,
            ),
            (
                has_letters
                    && (text.starts_with(|c| "<⟨〈〈＜".contains(c))
                        || text.ends_with(|c| ">⟩〉〉＞".contains(c))),
                NAME,
            ),
            (self.is_misspelt_name(), NAME),
            (
                is_last
                    && ends_with_stop(self.rule)
                    && (habits.has_quoted || habits.ends_most_with_stops),
                STOP,
            ),
            (
                ["\\n", "\\t", "\\r", "\\s", "\\d", "\\w"].contains(&text)
                    || ["%x", "\\x", "\\u", "U+"].iter().any(|it| {
                        text.strip_prefix(it)
                            .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_hexdigit()))
                    }),
                CODE,
            ),
            (
                if is_word(text) {
                    habits.quotes_words
                } else {
                    habits.quotes_marks && !self.is_alone()
                },
                PROSE,
            ),
        ];
        readings.into_iter().find(|(holds, _)| *holds).map(|(_, reading)| reading)
    }

    fn is_comment(&self) -> bool {
        let begins = |mark: &str| self.text().strip_prefix(mark);
        let has_words = |rest: &str| {
            is_word(rest) || self.next().is_some_and(|it| it.kind == Kind::Bare && is_word(it.text))
        };
        let follows_item = self.previous().is_some();
        BLOCKS.iter().any(|(open, _)| begins(open).is_some_and(has_words))
            || LINE_MARKS.iter().any(|mark| follows_item && begins(mark).is_some_and(has_words))
    }

    fn is_range(&self) -> bool {
        let is_single = |it: &Token<'_>| it.kind != Kind::Name && it.text.chars().count() == 1;
        let is_range_mark = |mark: &str| matches!(mark, "-" | "–" | ".." | "..." | "…" | "to");
        let are_ends = |low: char, high: char| {
            let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
            low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high))
        };
        let (text, first) =
            (self.text(), |it: &Token<'_>| it.text.chars().next().unwrap_or_default());
        let mut inside = text.trim_matches(|c| "()[]{}*+?".contains(c)).chars();
        let is_class = text.starts_with('[') && text.contains(']') && text.len() > 2;
        is_class
            || inside.next().zip(inside.next_back()).is_some_and(|(low, high)| {
                are_ends(low, high) && is_range_mark(inside.as_str()) && !is_word(inside.as_str())
            })
            || self.previous().zip(self.next()).is_some_and(|(low, high)| {
                is_range_mark(text)
                    && is_single(low)
                    && is_single(high)
                    && are_ends(first(low), first(high))
            })
    }

    fn is_operator(&self) -> bool {
        let text = self.text();
        let after = &self.rule[self.at + 1..self.rule.len().min(self.at + LONGEST_GROUP)];
        let closer = |close: char| {
            after.iter().position(|it| it.kind == Kind::Bare && it.text.contains(close))
        };
        let is_postfix = text.ends_with(['*', '+', '?']) && self.previous().is_some();
        match text.chars().next() {
            _ if self.is_alone() && !text.contains(char::is_alphanumeric) => false,
            Some('[') => closer(']').is_some_and(|at| at > 0 || text.len() > 1),
            Some('{') => {
                closer('}').is_some_and(|at| at > 0 || text.len() > 1)
                    || text.len() > 2 && text.ends_with('}')
            }
            // Round brackets that hold a choice, or that stand among quoted terminals.
            Some('(') => closer(')').is_some_and(|at| {
                after[..at].iter().any(|it| matches!(it.kind, Kind::Bar | Kind::Quoted))
            }),
            Some(')' | ']' | '}') => is_postfix,
            // In `<a>+<b>` and `<a> + <b>` it is plainly a terminal.
            Some('*' | '+' | '?') if text.len() == 1 => {
                let is_spaced_after = self.next().is_none_or(|it| !it.is_attached);
                is_postfix
                    && is_spaced_after
                    && (self.rule[self.at].is_attached || self.next().is_none())
            }
            _ => text
                .strip_suffix(['*', '+', '?'])
                .is_some_and(|it| self.habits.bare_names.contains(it)),
        }
    }

    fn is_empty_word(&self) -> bool {
        let is_other_word = |(at, it): (usize, &Token<'_>)| {
            at != self.at && self.habits.is_bare_terminal(it) && Site { at, ..*self }.is_alone()
        };
        // Among other lone words or letters, `null` and `e` are more of them.
        let is_in_a_list = || self.rule.iter().enumerate().skip(2).any(is_other_word);
        match &*self.text().to_lowercase() {
            "epsilon" | "eps" | "empty" | "∅" | "ɛ" | "є" | "∊" | "<>" | "()" | "{}" | "lambda"
            | "λ" | "e" | "∈" | "^" | "nil" | "null" | "none" | "nothing" | "(empty)"
            | "\\epsilon" => {
                self.rule.len() > 3 && !is_in_a_list()
                    || matches!(self.text(), "epsilon" | "λ" | "∅")
            }
            _ => false,
        }
    }

    /// A rule may well begin with the word that it is named for, and `A → a` is a textbook's way.
    fn is_misspelt_name(&self) -> bool {
        let name = self.habits.names.get(&self.text().to_lowercase());
        let is_own_keyword = |name: &str| name == self.rule[0].text && self.previous().is_none();
        self.text().chars().count() > 1 && name.is_some_and(|name| !is_own_keyword(name))
    }
}
