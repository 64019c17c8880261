//! The terminals as errors and repairs name them.

use super::views::{BitRow, BitRows, Encoded, Lists, Records};
use super::{Alphabet, Kind};
use core::fmt;

/// No name holds this.
pub const SEPARATOR: char = '\0';

#[derive(Debug)]
pub struct Terminals<'t> {
    pub alphabet: Alphabet<'t>,
    /// Kind, style plus [`CLOSES`](Self::CLOSES), and two numbers. First come the labels, which no
    /// input matches: a machine admits one where its rule can begin. With a lexer, the strings follow
    /// as written, and then the ranges ascending.
    rows: Records<'t, 4>,
    pub label_count: usize,
    /// By kind, if there are labels: the kinds of the labels that an error says in its place.
    covers: Lists<'t, 1>,
    group_count: usize,
    /// By [`Group`], the largest first: its sort and where its name starts, and then its kinds.
    groups: Records<'t, 2>,
    members: BitRows<'t>,
    /// The kinds of an opening bracket and of its closer.
    brackets: Records<'t, 2>,
    /// With a lexer it begins with [`openers`]. Every string after those has a [header](Described::header).
    pub text: &'static str,
}

impl<'t> Terminals<'t> {
    /// Marks a string that is the last of some sequence.
    pub const CLOSES: u32 = 8;
    /// An error lists no more terminals than this.
    pub const SHOWN: usize = 8;
    /// An error has room for no longer a terminal's length than this.
    pub const LONGEST: usize = (1 << 22) - 1;

    pub const fn new(alphabet: Alphabet<'t>, bytes: Encoded<'t>, text: &'static str) -> Self {
        let mut sections = bytes.sections();
        Self {
            alphabet,
            rows: sections.records(),
            label_count: sections.number() as usize,
            covers: sections.lists(),
            group_count: sections.number() as usize,
            groups: sections.records(),
            members: sections.bit_rows(),
            brackets: sections.records(),
            text,
        }
    }

    /// Without a lexer, the alphabet's runs follow the labels.
    pub fn get(&self, index: usize) -> Option<(Kind, Described)> {
        let (kind, style, numbers) = match index.checked_sub(self.rows.len()) {
            None => {
                let [kind, style, a, b] = self.rows.at(index);
                (kind, style, [a, b])
            }
            Some(_) if self.alphabet.mode.is_lexed() => return None,
            Some(run) => {
                let (values, kind) = self.alphabet.run(run)?;
                (kind, Style::Range as u32, [values.start, values.end - 1])
            }
        };
        let (closes, style) = (style & Self::CLOSES != 0, Style::numbered(style % Self::CLOSES));
        Some((Kind(kind), Described { style, closes, numbers }))
    }

    /// The labels that an error says in place of `kind`, where they are expected too.
    pub fn labels_over(&self, kind: Kind) -> impl Iterator<Item = Kind> + use<'t> {
        let (start, end) =
            if self.label_count > 0 { self.covers.bounds(kind.index()) } else { (0, 0) };
        self.covers.items.range(start, end).map(|[label]| Kind(label))
    }

    pub fn all(&self) -> impl Iterator<Item = (Kind, Described)> + Clone {
        (0..).map_while(|index| self.get(index))
    }

    /// The first terminal of `kind`.
    pub fn of(&self, kind: Kind) -> Option<Described> {
        self.all().find(|it| it.0 == kind).map(|it| it.1)
    }

    pub const fn group_count(&self) -> usize {
        self.group_count
    }

    pub fn group(&self, index: usize) -> Group<'t> {
        let [sort, name] = self.groups.at(index);
        let sort = [Sort::Rule, Sort::Operators, Sort::Keywords][sort as usize];
        Group { sort, name: Described::at(self.text, name), members: self.members.at(index) }
    }

    pub fn brackets(&self) -> impl Iterator<Item = [Kind; 2]> {
        (0..self.brackets.len()).map(|index| self.brackets.at(index).map(Kind))
    }
}

/// The texts that open a string or a comment, the longest first, each with what that is called. In `text`,
/// each of those is followed by a [`SEPARATOR`], and so is the last pair.
pub fn openers(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut parts = text.split(SEPARATOR);
    core::iter::from_fn(move || parts.next().filter(|it| !it.is_empty()).zip(parts.next()))
}

/// Terminals that a long list of them can say by one name.
#[derive(Clone, Copy)]
pub struct Group<'t> {
    pub sort: Sort,
    pub name: Described,
    members: BitRow<'t>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// All that a rule can begin with. Where all of them can come, so can the rule.
    Rule,
    Operators,
    /// It is the last group, and stands for the keywords that a list has no room for.
    Keywords,
}

impl Group<'_> {
    /// It is worth its name only if it stands for this many terminals.
    pub const LEAST: usize = 3;

    pub fn holds(&self, kind: Kind) -> bool {
        self.members.contains(kind.0)
    }
}

/// A terminal as the tables hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Described {
    pub style: Style,
    pub closes: bool,
    pub numbers: [u32; 2],
}

impl Described {
    /// What comes before a string in the terminals' text, seven bits to a character. With it, an error needs
    /// to hold only where the string starts.
    pub fn header(style: Style, length: usize) -> [char; 4] {
        let bits = length << 3 | style as usize;
        [21, 14, 7, 0].map(|shift| char::from((bits >> shift & 0x7F) as u8))
    }

    /// The string that starts there.
    pub fn at(text: &str, start: u32) -> Self {
        let header = &text.as_bytes()[start as usize - 4..start as usize];
        let bits = header.iter().fold(0, |bits, &byte| bits << 7 | u32::from(byte));
        Self { style: Style::numbered(bits & 7), closes: false, numbers: [start, bits >> 3] }
    }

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

/// What the two numbers that describe a terminal mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The first and last character or byte.
    Range,
    /// The start and length of a string in the terminals' text.
    Text,
    /// The same, for a string that ignores ASCII case.
    FoldedText,
    /// The same, for the name of a rule, [`SEPARATOR`] and its pattern. With no rule, the name is empty.
    Regex,
    /// The same, for a name alone.
    Named,
}

impl Style {
    pub fn numbered(number: u32) -> Self {
        [Self::Range, Self::Text, Self::FoldedText, Self::Regex, Self::Named][number as usize]
    }
}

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
    pub const ALL: [Self; 3] = [Self::Closer, Self::Other, Self::Blank];
}

/// The first and the last of some characters. It displays as a grammar would write them.
pub struct CharRange(pub char, pub char);

impl fmt::Display for CharRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(first, last) = self;
        if first == last { write!(f, "{first:?}") } else { write!(f, "{first:?}..={last:?}") }
    }
}

/// The same for bytes.
pub struct ByteRange(pub u8, pub u8);

impl fmt::Display for ByteRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |f: &mut fmt::Formatter<'_>, byte: u8| match byte {
            b'"' => f.write_str("b'\"'"),
            _ => write!(f, "b'{}'", byte.escape_ascii()),
        };
        write(f, self.0)?;
        if self.0 != self.1 {
            f.write_str("..=")?;
            write(f, self.1)?;
        }
        Ok(())
    }
}
