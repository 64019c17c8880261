//! What a repair can insert, and what each edit costs. Of two repairs that go equally far, the
//! cheaper is the one that a person would more likely make.

use crate::error::{Item, Terminal};
use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use grammar_tables::{Class, Described, Kind, Mode, Rank, Style, Terminals};

/// To insert: what closes or separates, a token of many spellings, any other mark, a keyword.
pub(super) const CLOSER: i32 = 16;
const PATTERN: i32 = 21;
const MARK: i32 = 22;
const KEYWORD: i32 = 26;
/// To remove a symbol, and text that is none.
pub(super) const REMOVAL: i32 = 20;
pub(super) const JUNK_REMOVAL: i32 = 8;
/// A replacement is one slip and not two, so it costs this much less than its two edits.
pub(super) const REPLACEMENT_DISCOUNT: i32 = 12;
/// To put the token that was surely meant in place of a misspelt or unclosed one. No other edit
/// comes to so little, whatever its discount.
pub(super) const RESPELLING: i32 = -6;
/// For each symbol that a repair lies before the error.
pub(super) const DISTANCE: i32 = 2;
/// For each bracket that the whole input is then further from balance.
pub(super) const IMBALANCE: i32 = 9;

/// For a repair whose neighbouring symbols are neighbours so many `times` elsewhere in the input.
pub(super) fn discount_for_use(times: u8) -> i32 {
    match times {
        0 => 0,
        1 => 3,
        2..4 => 7,
        4..16 => 10,
        _ => 13,
    }
}

/// For each of `()`, `[]` and `{}`: how many more are opened than closed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Balance([i32; 3]);

impl Balance {
    /// That of one symbol.
    pub fn of(text: &[u8]) -> Self {
        let count = |bracket: u8| i32::from(text.len() <= 2 && text.last() == Some(&bracket));
        Self([b"()", b"[]", b"{}"].map(|&[open, close]| count(open) - count(close)))
    }

    pub fn of_all<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Self {
        texts.fold(Self::default(), |all, text| all.plus(Self::of(text), 1))
    }

    pub fn plus(self, other: Self, times: i32) -> Self {
        Self([0, 1, 2].map(|pair| self.0[pair] + times * other.0[pair]))
    }

    pub fn size(self) -> i32 {
        self.0.iter().map(|it| it.abs()).sum()
    }

    pub fn total(self) -> i32 {
        self.0.iter().sum()
    }
}

/// A terminal that can be inserted.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: Kind,
    pub class: Class,
    pub cost: i32,
    pub balance: Balance,
    /// Its text, unless it has many.
    pub spelling: Option<&'static str>,
    described: Described,
}

impl Word {
    /// One for each kind, the cheapest first.
    pub fn all(terminals: &Terminals<'_>) -> Vec<Self> {
        let listed = (terminals.label_count..).map_while(|index| terminals.get(index));
        let used = listed.filter(|&(kind, _)| terminals.alphabet.class(kind) != Class::UNKNOWN);
        let mut all: Vec<Self> =
            used.map(|(kind, described)| Self::new(terminals, kind, described)).collect();
        all.sort_by_key(|word| word.cost);
        let mut seen = BTreeSet::new();
        all.retain(|word| seen.insert(word.kind));
        all
    }

    fn new(terminals: &Terminals<'_>, kind: Kind, described: Described) -> Self {
        const MARKS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
        let [low, high] = described.numbers;
        let spelling = match Terminal::new(described, terminals.alphabet.mode, terminals.text) {
            Terminal::Text(text) | Terminal::TextIgnoringCase(text) => Some(text),
            // A letter or a digit is nearly always a member of some class.
            _ if described.style == Style::Range && low == high => {
                MARKS.bytes().position(|it| u32::from(it) == low).map(|at| &MARKS[at..=at])
            }
            _ => None,
        };
        let cost = match spelling {
            Some(")" | "]" | "}" | ";" | "," | "\n") => CLOSER,
            Some(text) if text.starts_with(char::is_alphabetic) => {
                KEYWORD - if described.closes { DISTANCE } else { 0 }
            }
            Some(_) if described.rank() == Rank::Closer => CLOSER + DISTANCE,
            Some(_) => MARK,
            None if described.style == Style::Range && !(0x20..0x7F).contains(&low) => KEYWORD,
            None => PATTERN,
        };
        let balance = Balance::of(spelling.unwrap_or_default().as_bytes());
        Self { kind, class: terminals.alphabet.class(kind), cost, balance, spelling, described }
    }

    pub fn terminal(&self, terminals: &Terminals<'_>) -> Terminal {
        Terminal::new(self.described, terminals.alphabet.mode, terminals.text)
    }

    /// As an error would list it.
    pub fn name(&self, terminals: &Terminals<'_>) -> String {
        Item::new(self.described, terminals.alphabet.mode, terminals.text).to_string()
    }

    /// Whether it is a keyword that `text` is likely a slip for: in its case, or in one place.
    pub fn is_misspelt_as(&self, text: &[u8], mode: Mode) -> bool {
        let own = self.spelling.unwrap_or_default().as_bytes();
        let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
        let front = own.iter().zip(text).take_while(is_same).count();
        let back =
            own[front..].iter().rev().zip(text[front..].iter().rev()).take_while(is_same).count();
        let is_slip = match (&own[front..own.len() - back], &text[front..text.len() - back]) {
            ([a, b], [c, d]) => (a, b) == (d, c),
            (one, other) => one.len() <= 1 && other.len() <= 1 && front + back >= 2,
        };
        mode.is_lexed() && own.first().is_some_and(u8::is_ascii_alphabetic) && is_slip
    }
}
