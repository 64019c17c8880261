//! Says a repair in words.

use super::search::Removed;
use crate::engine::Budget;
use crate::error::{Escaped, GaveUp, Item, SyntaxError, Terminal, is_continuation};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;
use grammar_tables::{Described, Terminals};

/// How many bytes of the input are quoted, how many terminals in a row, and how many parts of a repair.
const MOST_BYTES: usize = 24;
const MOST_TERMINALS: usize = 8;
const MOST_PARTS: usize = 3;

#[derive(Default)]
pub(super) struct Wording {
    /// The first of the parts, and how many there are. The last place holds the latest.
    parts: [Part; MOST_PARTS + 1],
    count: usize,
    /// How many symbols lie before the end of the latest.
    symbols: usize,
}

/// One change at one place.
#[derive(Default)]
struct Part {
    start: usize,
    removed: Option<(Removed, Option<Described>)>,
    /// The first terminals that are inserted, how many there are, and the symbol before them.
    inserted: [Option<Described>; MOST_TERMINALS],
    count: usize,
    after: Option<Range<usize>>,
}

impl Wording {
    /// The latest part if it `goes_on`, and otherwise a new one.
    fn part(&mut self, start: usize, symbols: usize, goes_on: fn(&Part) -> bool) -> &mut Part {
        let latest = self.count.checked_sub(1).map(|it| it.min(MOST_PARTS));
        if latest.is_none_or(|it| self.symbols != symbols || !goes_on(&self.parts[it])) {
            self.parts[self.count.min(MOST_PARTS)] = Part { start, ..Part::default() };
            self.count += 1;
        }
        self.symbols = symbols;
        &mut self.parts[(self.count - 1).min(MOST_PARTS)]
    }

    pub fn remove(&mut self, removed: &Removed, name: Option<Described>, symbols: usize) {
        let part = self.part(removed.span().start, symbols, |it| it.count == 0);
        part.removed.get_or_insert((*removed, name)).0.end = removed.end;
    }

    pub fn insert(
        &mut self,
        name: Described,
        at: usize,
        after: Option<Range<usize>>,
        symbols: usize,
    ) {
        let part = self.part(at, symbols, |_| true);
        part.after = if part.count == 0 { after } else { part.after.take() };
        part.inserted.iter_mut().skip(part.count).take(1).for_each(|it| *it = Some(name));
        part.count += 1;
        self.symbols += 1;
    }

    pub fn finish(
        &self,
        input: &[u8],
        terminals: &Terminals<'_>,
        error: &SyntaxError,
        budget: &mut Budget,
    ) -> Result<String, GaveUp> {
        let (speaker, mut length) = (Speaker { input, terminals, error }, Length(0));
        let _ = speaker.say(self, &mut length);
        let mut bytes = Vec::new();
        budget.reserve(&mut bytes, length.0)?;
        let mut text = String::from_utf8(bytes).unwrap_or_default();
        let _ = speaker.say(self, &mut text);
        Ok(text)
    }
}

struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

struct Speaker<'a> {
    input: &'a [u8],
    terminals: &'a Terminals<'a>,
    error: &'a SyntaxError,
}

impl Speaker<'_> {
    fn say(&self, wording: &Wording, out: &mut dyn Write) -> fmt::Result {
        for (index, part) in wording.parts.iter().take(wording.count.min(MOST_PARTS)).enumerate() {
            out.write_str(if index > 0 { ", then " } else { "" })?;
            self.say_change(part, out)?;
            let between = &self.input[part.start.min(self.error.offset())..self.error.offset()];
            let lines = between.iter().filter(|&&it| it == b'\n').count();
            let is_last = self.error.span().is_empty() && between.trim_ascii().is_empty();
            if lines > 0 && !is_last {
                write!(out, " on line {}", self.error.line().saturating_sub(lines))?;
            }
        }
        match wording.count {
            0 => out.write_str("change it so that the predicate holds"),
            1..=MOST_PARTS => Ok(()),
            count => write!(out, ", then make {} more changes", count - MOST_PARTS),
        }
    }

    fn say_change(&self, part: &Part, out: &mut dyn Write) -> fmt::Result {
        match part.removed {
            Some((removed @ Removed { opener: Some(opener), .. }, _)) => {
                let noun = if opener.is_comment { "comment" } else { "string" };
                write!(out, "close the {noun} after ")?;
                let start =
                    (removed.start as usize).max((removed.end as usize).saturating_sub(MOST_BYTES));
                let text = &self.input[start..removed.span().end];
                let text =
                    text.trim_ascii_end().rsplit(|&it| it == b'\n').next().unwrap_or_default();
                let text = &text[text.iter().take_while(|&&it| is_continuation(it)).count()..];
                let is_cut = !self.input[removed.span()].starts_with(text);
                return write!(out, "\"{}{}\"", if is_cut { "…" } else { "" }, Escaped(text));
            }
            Some((removed, name)) => {
                out.write_str(if part.count == 0 { "remove " } else { "replace " })?;
                match name {
                    Some(name) if removed.span().is_empty() => self.name(name, out)?,
                    _ => self.quote(removed.span(), out)?,
                }
                out.write_str(if part.count == 0 { "" } else { " with" })?;
            }
            None => out.write_str("insert")?,
        }
        for &name in part.inserted.iter().flatten() {
            out.write_char(' ')?;
            self.name(name, out)?;
        }
        if part.count > MOST_TERMINALS {
            write!(out, " and {} more", part.count - MOST_TERMINALS)?;
        }
        let Some(after) = part.after.clone().filter(|_| part.removed.is_none()) else {
            return Ok(());
        };
        out.write_str(" after ")?;
        self.quote(after, out)
    }

    /// Those who wrote the input do not know the grammar's patterns.
    fn name(&self, terminal: Described, out: &mut dyn Write) -> fmt::Result {
        match Item::new(terminal, self.terminals.alphabet.mode, self.terminals.text) {
            Item::Terminal(Terminal::Named(name)) if name.contains("regex(") => {
                out.write_str("a value")
            }
            Item::Pattern(_) => out.write_str("a value"),
            item => write!(out, "{item}"),
        }
    }

    fn quote(&self, span: Range<usize>, out: &mut dyn Write) -> fmt::Result {
        let text = &self.input[span];
        let cut = (0..=MOST_BYTES).rfind(|&at| text.get(at).is_none_or(|&it| !is_continuation(it)));
        match text {
            [] => out.write_str("the token there"),
            _ if text.len() > MOST_BYTES => {
                write!(out, "\"{}…\"", Escaped(&text[..cut.unwrap_or(0)]))
            }
            _ => write!(out, "\"{}\"", Escaped(text)),
        }
    }
}
