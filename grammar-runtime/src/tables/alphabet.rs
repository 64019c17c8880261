//! How input becomes kinds and classes, and how terminals are shown.

use super::commands::Commands;
use super::direct::DirectLexer;
use super::views::{Lists, Numbers, Records, Sections, has_bit};
use super::{Class, Kind, NONE};
use crate::fast::Fast;

/// How the input is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Tokens,
    Words,
    Chars,
    Bytes,
    Contextual,
    /// By the lexer rules of an ANTLR grammar.
    Antlr,
    /// By the user's own lexer. The tables read each token's name in its place, for the searches.
    Own,
}

impl Mode {
    pub const ALL: [Self; 7] = [
        Self::Tokens,
        Self::Words,
        Self::Chars,
        Self::Bytes,
        Self::Contextual,
        Self::Antlr,
        Self::Own,
    ];

    /// Whether a lexer cuts the input into symbols.
    pub const fn is_lexed(self) -> bool {
        !matches!(self, Self::Chars | Self::Bytes)
    }

    pub const fn skips_white_space(self) -> bool {
        matches!(self, Self::Tokens | Self::Words | Self::Own)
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
    /// The same, for [`NAMED`] and a name, or for a name, [`SEPARATOR`] and a pattern. The name of a
    /// pattern that has no rule is empty.
    Regex,
}

/// An error has no bit to spare for a fifth style, and no rule's name begins with this.
pub const NAMED: char = '*';
/// No name holds this.
pub const SEPARATOR: char = '\0';

/// The order in which an error lists terminals, of which it has room for only a few.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    /// What closes or ends something is the likeliest fix.
    Closer,
    Other,
    /// White space is allowed almost everywhere and is rarely the fix.
    Blank,
}

impl Rank {
    pub(crate) const ALL: [Self; 3] = [Self::Closer, Self::Other, Self::Blank];
}

impl Style {
    pub(crate) const ALL: [Self; 4] = [Self::Range, Self::Text, Self::FoldedText, Self::Regex];
}

#[derive(Debug)]
pub struct Alphabet<'t> {
    pub mode: Mode,
    /// The letter of each small character, and runs of characters for the rest. Without a lexer,
    /// a letter is a kind.
    small_letters: Numbers<'t>,
    letter_runs: Records<'t, 2>,
    classes: Numbers<'t>,
    /// Each state is the fields of a [`LexerState`] in order, and is known by its offset. With
    /// `input contextual`, a [`LexerContext`] follows each, and their lists come last.
    lexer: Numbers<'t>,
    lexer_starts: [u32; 2],
    /// Kind, style plus [`CLOSES`](Self::CLOSES), and two numbers. First come the labels, which no
    /// input matches: a machine admits one where its rule can begin. With a lexer, the strings follow
    /// as written, and then the ranges ascending.
    terminals: Records<'t, 4>,
    pub(crate) label_count: usize,
    /// By kind, if there are labels: the kinds of the labels that an error says in its place.
    covers: Lists<'t, 1>,
    /// With a lexer it begins with pairs, of text that opens a string or a comment and of what that
    /// is called. Each is followed by a [`SEPARATOR`], and so is the last pair.
    pub(crate) text: &'static str,
    pub(crate) commands: Commands<'t>,
    pub(crate) byte_classes: Option<ByteClasses<'t>>,
    pub(crate) direct: Option<Fast<DirectLexer<'t>>>,
}

impl<'t> Alphabet<'t> {
    /// The kind of text that the lexer drops.
    pub const SKIP: u32 = u32::MAX - 1;
    /// Marks a string that is the last of some sequence.
    pub const CLOSES: u32 = 4;
    /// The numbers of a lexer state that come before its edges.
    pub const STATE_HEADER: usize = 4;
    /// Those of its context, and the flags in the first of them.
    pub const STATE_CONTEXT: usize = 4;
    pub const IS_SKIPPED: u32 = 1;
    pub const HAS_SKIP_AHEAD: u32 = 2;
    pub const HAS_FALLBACK: u32 = 4;

    pub(super) const fn new(bytes: &'t [u8], text: &'static str) -> Self {
        let mut sections = Sections(bytes);
        let mode = Mode::ALL[sections.number() as usize];
        let (small_letters, letter_runs) = (sections.numbers(), sections.records());
        let (classes, lexer) = (sections.numbers(), sections.numbers());
        Self {
            mode,
            small_letters,
            letter_runs,
            classes,
            lexer,
            lexer_starts: [sections.number(), sections.number()],
            terminals: sections.records(),
            label_count: sections.number() as usize,
            covers: sections.lists(),
            text,
            commands: Commands::new(&mut sections),
            byte_classes: ByteClasses::new(sections.bytes()),
            direct: DirectLexer::new(lexer, sections.bytes(), sections.bytes()),
        }
    }

    #[inline]
    pub(crate) fn letter(&self, value: u32) -> u32 {
        let small = self.small_letters.get(value as usize);
        small.unwrap_or_else(|| self.large_letter(value))
    }

    #[inline]
    pub(crate) fn kind_count(&self) -> usize {
        self.classes.len()
    }

    /// Each run of characters or bytes, and its letter.
    #[cfg(feature = "alloc")]
    pub(crate) fn runs(&self) -> impl Iterator<Item = (core::ops::Range<u32>, u32)> {
        (1..self.letter_runs.len()).map(|next| {
            let ([low, letter], [end, _]) =
                (self.letter_runs.at(next - 1), self.letter_runs.at(next));
            (low..end, letter)
        })
    }

    /// Without a lexer: gives the kind of a byte that is a symbol by itself.
    #[inline]
    pub(crate) fn byte_kinds(&self) -> impl Fn(u8) -> Option<Kind> + use<'t> {
        let letters = self.small_letters;
        move |byte| letters.get(byte.into()).map(Kind)
    }

    /// [`Mode::joins`], which for ASCII takes no branch: where a word ends is hard to predict.
    #[inline(always)]
    pub(crate) fn joins(&self, c: char) -> bool {
        /// For tokens and for words, a bit for each character.
        const ASCII: [[u32; 4]; 2] = {
            let (mut sets, mut byte) = ([[0; 4]; 2], 0_u8);
            while byte.is_ascii() {
                let (word, bit) = (byte as usize / 32, byte % 32);
                sets[0][word] |= ((byte.is_ascii_alphanumeric() || byte == b'_') as u32) << bit;
                sets[1][word] |= (!(byte as char).is_whitespace() as u32) << bit;
                byte += 1;
            }
            sets
        };
        if c.is_ascii() {
            has_bit(&ASCII[usize::from(self.mode == Mode::Words)], c.into())
        } else {
            self.mode.joins(c)
        }
    }

    #[inline(never)]
    fn large_letter(&self, value: u32) -> u32 {
        self.letter_runs.floor(value)[1]
    }

    #[inline]
    pub(crate) fn class(&self, kind: Kind) -> Class {
        Class(self.classes.at(kind.index()))
    }

    #[inline]
    pub(crate) fn lexer_start(&self, after_joining: bool) -> u32 {
        self.lexer_starts[usize::from(after_joining)]
    }

    #[inline(always)]
    pub(crate) fn lexer_state(&self, state: u32) -> LexerState<'t> {
        let ([before_break, before_joining, first_letter, edge_count], edges) =
            self.lexer.record_at(state as usize);
        LexerState { before_break, before_joining, first_letter, edge_count, edges }
    }

    pub(crate) fn lexer_list(
        &self,
        LexerList(at): LexerList,
    ) -> impl Iterator<Item = u32> + use<'t> {
        let ([length], items) = self.lexer.record_at(at as usize);
        (0..length as usize).map(move |index| items.at(index))
    }

    pub(crate) fn terminal(&self, index: usize) -> Option<(Kind, Described)> {
        let Some(run) = index.checked_sub(self.terminals.len()) else {
            let [kind, style, a, b] = self.terminals.at(index);
            let (closes, style) = (style & Self::CLOSES != 0, Style::ALL[style as usize % 4]);
            return Some((Kind(kind), Described { style, closes, numbers: [a, b] }));
        };
        // The last run is past every terminal.
        let is_letter = !self.mode.is_lexed() && run + 1 < self.letter_runs.len();
        let [end, _] = is_letter.then(|| self.letter_runs.at(run + 1))?;
        let [low, kind] = self.letter_runs.at(run);
        Some((
            Kind(kind),
            Described { style: Style::Range, closes: false, numbers: [low, end - 1] },
        ))
    }

    /// The labels that an error says in place of `kind`, where they are expected too.
    pub(crate) fn labels_over(&self, kind: Kind) -> impl Iterator<Item = Kind> + use<'t> {
        let (start, end) =
            if self.label_count > 0 { self.covers.bounds(kind.index()) } else { (0, 0) };
        self.covers.items.range(start, end).map(|[label]| Kind(label))
    }
}

/// The class of each byte that is a symbol by itself, else `Class::UNKNOWN`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteClasses<'t>(&'t [[u8; 2]; 256]);

impl<'t> ByteClasses<'t> {
    /// `None` with a lexer, and in the compact encoding.
    const fn new(bytes: &'t [u8]) -> Option<Self> {
        match bytes.as_chunks().0.first_chunk() {
            Some(classes) => Some(Self(classes)),
            None => None,
        }
    }

    #[inline]
    pub fn of(self, byte: u8) -> Class {
        Class(u16::from_le_bytes(self.0[usize::from(byte)]).into())
    }
}

pub(crate) struct LexerState<'t> {
    /// The kind that ends here, or `NONE`, if no joining character follows, and if one does. For
    /// ANTLR: if the input goes on, and if it ends.
    pub before_break: u32,
    pub before_joining: u32,
    /// `NONE` if it has no edges.
    first_letter: u32,
    edge_count: u32,
    edges: Numbers<'t>,
}

/// Where a list of a contextual lexer lies. Equal lists lie in one place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LexerList(u32);

/// What a contextual lexer knows of the text that leads to a state.
pub(crate) struct LexerContext {
    /// Whether `skip` matches it, and whether `skip` matches some longer text.
    pub is_skipped: bool,
    pub has_skip_ahead: bool,
    /// Whether anything can have matched on the way.
    pub has_fallback: bool,
    /// The regexes and `token` rules that match it.
    pub patterns: LexerList,
    /// A kind for each terminal that a difference or a reserved word keeps it from being.
    pub excluded: LexerList,
    /// A kind for each terminal that competes for some longer text.
    pub ahead: LexerList,
}

impl LexerState<'_> {
    #[inline(always)]
    pub fn context(&self) -> LexerContext {
        let ([flags, patterns, excluded, ahead], _) =
            self.edges.record_at(self.edge_count as usize);
        LexerContext {
            is_skipped: flags & Alphabet::IS_SKIPPED != 0,
            has_skip_ahead: flags & Alphabet::HAS_SKIP_AHEAD != 0,
            has_fallback: flags & Alphabet::HAS_FALLBACK != 0,
            patterns: LexerList(patterns),
            excluded: LexerList(excluded),
            ahead: LexerList(ahead),
        }
    }

    /// Whether nothing that comes next can change the token.
    pub fn is_settled(&self) -> bool {
        self.first_letter == NONE && self.before_break == self.before_joining
    }

    /// The letters that may have edges.
    #[cfg(feature = "alloc")]
    pub fn letters(&self) -> core::ops::Range<u32> {
        self.first_letter..self.first_letter.saturating_add(self.edge_count)
    }

    /// The next state, or `NONE`.
    #[inline(always)]
    pub fn edge(&self, letter: u32) -> u32 {
        let edge = letter.wrapping_sub(self.first_letter);
        if edge < self.edge_count { self.edges.at(edge as usize) } else { NONE }
    }
}

/// A terminal as the tables hold it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Described {
    pub style: Style,
    pub closes: bool,
    pub numbers: [u32; 2],
}

impl Described {
    pub fn rank(self) -> Rank {
        let [low, high] = self.numbers;
        let holds = |&closer: &u8| (low..=high).contains(&closer.into());
        // In a wide range, `;` and `>` are mostly just some of the characters allowed.
        let closers = if low == high { &b")]};>"[..] } else { b")]}" };
        match self.style {
            Style::Range if high <= u32::from(b' ') => Rank::Blank,
            Style::Range if closers.iter().any(holds) => Rank::Closer,
            _ if self.closes => Rank::Closer,
            _ => Rank::Other,
        }
    }
}
