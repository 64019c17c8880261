//! What a repair can insert.

use super::search::Cost;
use crate::engine::Budget;
use crate::error::{GaveUp, Terminal};
use crate::run::Expected;
use alloc::vec::Vec;
use grammar_tables::{Class, Described, Kind, Style, Terminals};

/// A terminal that can be inserted.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: Kind,
    pub class: Class,
    pub cost: Cost,
    /// Its text, unless it has many.
    pub spelling: Option<&'static str>,
    pub role: Role,
    /// Whether no cheaper word is just as good to the grammar.
    pub is_first_of_class: bool,
    pub described: Described,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// With the kind of its closer.
    Opener(Kind),
    Closer,
    /// A comma.
    Separator,
    /// A semicolon or a line end.
    Terminator,
    Other,
}

impl Word {
    /// One for each kind, the cheapest first.
    pub fn all(terminals: &Terminals<'_>, budget: &mut Budget) -> Result<Vec<Self>, GaveUp> {
        let (mut all, mut seen) = (Vec::new(), Vec::new());
        for (kind, described) in terminals.all().skip(terminals.label_count) {
            if terminals.alphabet.class(kind) != Class::UNKNOWN {
                budget.push(&mut all, Self::new(terminals, kind, described))?;
            }
        }
        // Strings are numbered in the grammar's order.
        all.sort_unstable_by_key(|it| (it.cost, it.spelling.is_some(), it.described.numbers));
        let mut kept = 0;
        for index in 0..all.len() {
            let (word, kind, class) =
                (all[index], 2 * all[index].kind.index(), 2 * all[index].class.index() + 1);
            budget.lengthen(&mut seen, kind.max(class) + 1, false)?;
            let [is_new, is_first_of_class] =
                [kind, class].map(|it| !core::mem::replace(&mut seen[it], true));
            all[kept] = Self { is_first_of_class, ..word };
            kept += usize::from(is_new);
        }
        all.truncate(kept);
        budget.free(seen);
        Ok(all)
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
        let role = match (terminals.brackets().find(|it| it.contains(&kind)), spelling) {
            (Some([opener, closer]), _) if opener == kind => Role::Opener(closer),
            (Some(_), _) => Role::Closer,
            (_, Some(",")) => Role::Separator,
            (_, Some(";" | "\n" | "\r\n")) => Role::Terminator,
            _ => Role::Other,
        };
        let cost = match (role, spelling) {
            (Role::Closer | Role::Separator | Role::Terminator, _) => Cost::MISSING_MARK,
            (_, Some(text)) if !is_word(text.as_bytes()) => Cost::OTHER_MARK,
            _ if described.style == Style::Range && !(0x20..0x7F).contains(&low) => {
                Cost::STRAY_WORD
            }
            _ => Cost::MISSING_WORD,
        };
        let class = terminals.alphabet.class(kind);
        Self { kind, class, cost, spelling, role, is_first_of_class: false, described }
    }

    /// Whether it is the symbol of this `kind` and `text`. A keyword's kind can be that of a name too.
    pub fn is(&self, kind: Kind, text: &[u8]) -> bool {
        self.kind == kind
            || self.spelling.is_some_and(|it| it.as_bytes().eq_ignore_ascii_case(text))
    }

    pub fn terminal(&self, terminals: &Terminals<'_>) -> Terminal {
        Terminal::new(self.described, terminals.alphabet.mode, terminals.text)
    }

    /// What a repair calls it. For a pattern, that is the innermost label over it that is `expected`.
    pub fn name(&self, terminals: &Terminals<'_>, expected: &Expected<'_>) -> Described {
        let labels = || terminals.labels_over(self.kind).filter(|&it| expected.admits(it));
        let is_innermost = |&label: &Kind| {
            labels().all(|other| terminals.labels_over(other).all(|over| over != label))
        };
        let described =
            labels().filter(|&it| terminals.of(it).is_some_and(|it| it.style == Style::Named));
        let label = described.min_by_key(|it| !is_innermost(it)).or_else(|| labels().last());
        label
            .filter(|_| self.spelling.is_none())
            .and_then(|it| terminals.of(it))
            .unwrap_or(self.described)
    }

    /// Whether it is a keyword that `text` is likely a slip for: in its case, or in one place.
    pub fn is_misspelt_as(&self, text: &[u8]) -> bool {
        let own = self.spelling.unwrap_or_default().as_bytes();
        if own.len().abs_diff(text.len()) > 1 || own == text || !is_word(own) {
            return false;
        }
        let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
        let front = own.iter().zip(text).take_while(is_same).count();
        let back =
            own[front..].iter().rev().zip(text[front..].iter().rev()).take_while(is_same).count();
        match (&own[front..own.len() - back], &text[front..text.len() - back]) {
            ([a, b], [c, d]) => is_same(&(a, d)) && is_same(&(b, c)),
            ([], []) => self.described.style != Style::FoldedText,
            (one, other) => one.len() <= 1 && other.len() <= 1 && front + back >= 2,
        }
    }
}

/// Whether `text` is a name, a number or a string, and not a mark.
pub(super) fn is_word(text: &[u8]) -> bool {
    text.iter().any(|it| it.is_ascii_alphanumeric() || !it.is_ascii())
}
