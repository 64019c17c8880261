//! Says a rejection in words.

use super::excerpt::Excerpt;
use super::syntax::{Cause, Found};
use super::terminal::{Escaped, is_combining, pattern_name};
use super::{SyntaxError, Terminal};
use core::fmt;
use grammar_tables::{Described, Mode, openers};

/// Input between quotes, with `…` where it is cut.
struct Quoted<'a>(&'a [u8], [bool; 2]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, after] = self.1.map(|is_cut| if is_cut { "…" } else { "" });
        write!(f, "\"{before}{}{after}\"", Escaped(self.0))
    }
}

/// One thing that is expected.
#[derive(Clone, PartialEq)]
pub(crate) enum Item {
    Terminal(Terminal),
    /// A pattern that no rule names.
    Pattern(&'static str),
}

impl Item {
    /// `text` holds the grammar's strings and patterns.
    pub fn new(described: Described, mode: Mode, text: &'static str) -> Self {
        match Terminal::new(described, mode, text) {
            Terminal::Regex(pattern) => match pattern_name(described, text) {
                "" => Self::Pattern(pattern),
                name => Self::Terminal(Terminal::Named(name)),
            },
            other => Self::Terminal(other),
        }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // The flag is the grammar's notation, which those who wrote the input do not know.
            Self::Terminal(Terminal::TextIgnoringCase(text)) => Terminal::Text(text).fmt(f),
            Self::Terminal(terminal) => terminal.fmt(f),
            Self::Pattern(pattern) => {
                f.write_str("text matching /")?;
                for c in pattern.chars() {
                    if c.is_control() { c.escape_debug().fmt(f) } else { c.fmt(f) }?;
                }
                f.write_str("/")
            }
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.shown_at();
        write!(f, "{}:{}: ", place.line, place.column)?;
        self.write_message(f)
    }
}

impl SyntaxError {
    pub(super) fn write_message(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected ")?;
        if let Found::Symbol(excerpt) = &self.found
            && self.lacks_only_a_space()
        {
            let word = Quoted(excerpt.symbol(), [false; 2]);
            return write!(f, "a space between {word} and the text that it touches");
        }
        self.write_expected(f)?;
        f.write_str(", found ")?;
        match &self.found {
            Found::End(_) => f.write_str("the end of the input"),
            Found::Symbol(excerpt) => match excerpt.encoding(self.offset()) {
                Some(cause) => f.write_str(cause),
                None => self.write_found(f, excerpt),
            },
        }
    }

    /// Whether what was found is spelt as an expected word is, so that only its neighbour is at fault.
    pub(super) fn lacks_only_a_space(&self) -> bool {
        // Where a lexer has modes, or is the user's, one text can be several tokens.
        !self.mode.is_given() && self.is_spelt_as_expected()
    }

    fn is_spelt_as_expected(&self) -> bool {
        let is_found = |terminal: Terminal| match terminal {
            Terminal::Text(text) => text.as_bytes() == self.found(),
            Terminal::TextIgnoringCase(text) => text.as_bytes().eq_ignore_ascii_case(self.found()),
            _ => false,
        };
        self.found().len() == self.span().len() && self.expected().any(is_found)
    }

    fn items(&self) -> impl Iterator<Item = Item> + Clone + '_ {
        let items = self.said().0.flat_map(|described| {
            match Item::new(described, self.mode, self.text) {
                // `'*'..='+'` would hide that it is only two characters.
                Item::Terminal(Terminal::Chars(range))
                    if range.clone().nth(2).is_none() && range.start() != range.end() =>
                {
                    [range.start(), range.end()]
                        .map(|&c| Some(Item::Terminal(Terminal::Chars(c..=c))))
                }
                other => [Some(other), None],
            }
        });
        // A rule may have several patterns.
        let all = items.flatten();
        let is_new = {
            let all = all.clone();
            move |(at, item): &(usize, Item)| !all.clone().take(*at).any(|it| it == *item)
        };
        all.enumerate().filter(is_new).map(|(_, item)| item)
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = self.said().1;
        let mut left = self.items().count() + usize::from(self.may_end) + usize::from(more > 0);
        if left == 0 {
            return f.write_str("nothing, since the grammar has no sentences");
        }
        let mut write = |item: &dyn fmt::Display| {
            left -= 1;
            write!(f, "{item}{}", ["", " or ", ", "][left.min(2)])
        };
        self.items().try_for_each(|item| write(&item))?;
        if self.may_end {
            write(&"the end of the input")?;
        }
        if more > 0 {
            write(&format_args!("{more} more"))?;
        }
        Ok(())
    }

    fn write_found(&self, f: &mut fmt::Formatter<'_>, excerpt: &Excerpt) -> fmt::Result {
        let (cause, symbol) = (excerpt.cause, excerpt.symbol());
        let is_cut = symbol.len() < excerpt.symbol_length as usize;
        let first = str::from_utf8(symbol).unwrap_or_default().chars().next().unwrap_or_default();
        match (cause, self.mode) {
            (Cause::InvalidUtf8, _) => return write!(f, "invalid UTF-8 ({})", Escaped(symbol)),
            // A user's lexer may give a token no text, as for the end of an indented block.
            _ if symbol.is_empty() => {
                return match self.found_name() {
                    Some(name) => fmt::Display::fmt(&Item::new(name, self.mode, self.text), f),
                    None => f.write_str("a token that the grammar never uses"),
                };
            }
            _ if self.is_spelt_as_expected() => {
                return write!(
                    f,
                    "another token that is also spelt {}",
                    Quoted(symbol, [false; 2])
                );
            }
            (_, Mode::Bytes) => return write!(f, "{}", Terminal::Bytes(symbol[0]..=symbol[0])),
            (_, Mode::Chars) => return write!(f, "{first:?}"),
            _ => {}
        }
        let joins = |c: char| self.mode.joins(c) || is_combining(c);
        let (span, [is_cut_before, is_cut_after]) =
            excerpt.word(|c| self.mode != Mode::Own && joins(c));
        let is_whole = span == excerpt.symbol_span();
        let word = Quoted(&excerpt.bytes()[span], [is_cut_before, is_cut_after || is_cut]);
        match (cause, self.opened_by(excerpt)) {
            (Cause::Unknown, Some((noun, true))) if self.mode == Mode::Contextual => {
                write!(f, "a malformed or misplaced {noun}")
            }
            (Cause::Unknown, Some((noun, true))) => write!(f, "a malformed {noun}"),
            (_, Some((noun, _))) => write!(f, "an unclosed {noun}"),
            _ if cause.is_unknown() && !joins(first) => {
                write!(f, "{first:?}, where no token matches")
            }
            _ if cause.is_unknown() => write!(f, "unknown word {word}"),
            (Cause::Touching, _) if is_whole => write!(f, "{word}, which needs a space before it"),
            _ => write!(f, "{word}"),
        }
    }

    /// What a string or a comment is called, if the symbol is only a part of the text that opens one,
    /// and whether the symbol is all of that text. The lexer would have taken it all, had it been sound.
    fn opened_by(&self, excerpt: &Excerpt) -> Option<(&'static str, bool)> {
        let (symbol, is_token) = (excerpt.symbol_span(), !excerpt.cause.is_unknown());
        for (opener, noun) in openers(self.text) {
            let mut starts = symbol.end.saturating_sub(opener.len())..=symbol.start;
            let start =
                starts.find(|&start| excerpt.bytes()[start..].starts_with(opener.as_bytes()));
            // A token that is all of an opener is a token in its own right.
            if let Some(start) = start
                && (!is_token || symbol.len() < opener.len())
            {
                return Some((noun, start == symbol.start && symbol.len() == opener.len()));
            }
        }
        None
    }
}
