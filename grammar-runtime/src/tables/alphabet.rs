//! How input becomes kinds and classes, and how terminals are shown.

use super::views::{Numbers, Records, Sections};
use super::{Class, Kind};
use crate::Terminal;
use crate::input::{self, Reader};

/// How the input is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Tokens,
    Words,
    Chars,
    Bytes,
}

impl Mode {
    pub const ALL: [Self; 4] = [Self::Tokens, Self::Words, Self::Chars, Self::Bytes];

    /// Whether a lexer cuts the input into symbols.
    pub const fn is_lexed(self) -> bool {
        matches!(self, Self::Tokens | Self::Words)
    }

    /// Whether `c` runs on into a neighbour that does too, so that no word can end between them.
    #[inline]
    pub fn joins(self, c: char) -> bool {
        match self {
            Self::Words => !c.is_whitespace(),
            _ => c.is_alphanumeric() || c == '_',
        }
    }
}

/// What the two numbers that describe a terminal mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The first and last character or byte.
    Range,
    /// The start and length of a string in the terminals' text.
    Text,
    /// The same, for a string that ignores ASCII case.
    FoldedText,
    /// The same, for a pattern.
    Regex,
}

impl Style {
    pub(crate) const ALL: [Self; 4] = [Self::Range, Self::Text, Self::FoldedText, Self::Regex];
}

#[derive(Debug)]
pub struct Alphabet<'t> {
    pub mode: Mode,
    /// A pointer, so that only this mode's reader is linked.
    pub(crate) reader: Reader,
    /// The letter of each small character, and runs of characters for the rest. Without a lexer,
    /// a letter is a kind.
    small_letters: Numbers<'t>,
    letter_runs: Records<'t, 2>,
    classes: Numbers<'t>,
    /// Each state is: the kind matched if no joining character follows, the kind matched if one
    /// does, its first letter with an edge, the number of edges, and their targets.
    lexer: Numbers<'t>,
    lexer_starts: [u32; 2],
    /// Class, style and two numbers: strings as written, then ranges in ascending order.
    terminals: Records<'t, 4>,
    pub(crate) text: &'static str,
}

impl<'t> Alphabet<'t> {
    /// The kind of text that the lexer drops.
    pub const SKIP: u32 = u32::MAX - 1;
    /// The numbers of a lexer state that come before its edges.
    pub const STATE_HEADER: usize = 4;

    pub(super) const fn new(bytes: &'t [u8], text: &'static str) -> Self {
        let mut sections = Sections(bytes);
        let mode = Mode::ALL[sections.number() as usize];
        Self {
            mode,
            reader: input::reader(mode),
            small_letters: sections.numbers(),
            letter_runs: sections.records(),
            classes: sections.numbers(),
            lexer: sections.numbers(),
            lexer_starts: [sections.number(), sections.number()],
            terminals: sections.records(),
            text,
        }
    }

    #[inline]
    pub(crate) fn letter(&self, value: u32) -> u32 {
        let small = self.small_letters.get(value as usize);
        small.unwrap_or_else(|| self.letter_runs.floor(value)[1])
    }

    #[inline]
    pub(crate) fn class(&self, kind: Kind) -> Class {
        Class(self.classes.at(kind.index()))
    }

    #[inline]
    pub(crate) fn lexer_start(&self, after_joining: bool) -> u32 {
        self.lexer_starts[usize::from(after_joining)]
    }

    #[inline]
    pub(crate) fn lexer_match(&self, state: u32, before_joining: bool) -> u32 {
        self.lexer.at(state as usize + usize::from(before_joining))
    }

    /// Whether nothing after `state` can change the token.
    pub(crate) fn lexer_is_settled(&self, state: u32) -> bool {
        self.lexer.at(state as usize + 3) == 0
            && self.lexer_match(state, false) == self.lexer_match(state, true)
    }

    #[inline]
    pub(crate) fn lexer_edge(&self, state: u32, c: char) -> u32 {
        let state = state as usize;
        let edge = self.letter(c.into()).wrapping_sub(self.lexer.at(state + 2));
        if edge < self.lexer.at(state + 3) {
            self.lexer.at(state + Self::STATE_HEADER + edge as usize)
        } else {
            super::NONE
        }
    }

    pub(crate) fn terminal(&self, index: usize) -> Option<(Class, Described)> {
        (index < self.terminals.len()).then(|| {
            let [class, style, a, b] = self.terminals.at(index);
            (Class(class), Described { style: Style::ALL[style as usize], numbers: [a, b] })
        })
    }
}

/// A terminal as the tables hold it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Described {
    pub style: Style,
    pub numbers: [u32; 2],
}

impl Described {
    pub fn resolve(self, mode: Mode, text: &'static str) -> Terminal {
        let [a, b] = self.numbers;
        let string = || &text[a as usize..(a + b) as usize];
        let character = |value| char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        match self.style {
            Style::Range if mode == Mode::Bytes => Terminal::Bytes(a as u8..=b as u8),
            Style::Range => Terminal::Chars(character(a)..=character(b)),
            Style::Text => Terminal::Text(string()),
            Style::FoldedText => Terminal::TextIgnoringCase(string()),
            Style::Regex => Terminal::Regex(string()),
        }
    }
}
