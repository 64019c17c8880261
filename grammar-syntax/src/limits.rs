//! The limits on a grammar's size. Each stage checks its own as it goes, so no input can make the
//! compiler hang or overflow its stack. Real grammars reach 30,000 productions.

use crate::diagnostic::Diagnostics;
use crate::place::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Nesting,
    Instances,
    Argument,
    Expansion,
    /// The same budget, when the ranking of operators is what spends it.
    Ranking,
    NormalForm,
    Lexer,
    /// The same budget, for an ANTLR lexer.
    Lexicon,
    Tables,
    /// Errors pack offsets into this text in 23 bits.
    TerminalText,
    FileSize,
    Views,
}

impl Limit {
    pub const fn value(self) -> usize {
        match self {
            Self::Nesting => 128,
            Self::Instances | Self::Argument => 2000,
            Self::Expansion | Self::Ranking => 1_000_000,
            Self::NormalForm => 2_000_000,
            Self::Lexer | Self::Lexicon | Self::Views => 20_000_000,
            Self::Tables => 50_000_000,
            Self::TerminalText => 8_000_000,
            Self::FileSize => 16_000_000,
        }
    }

    pub fn budget(self) -> Budget {
        self.part(self.value())
    }

    /// A budget of only `amount`.
    pub fn part(self, amount: usize) -> Budget {
        Budget { limit: self, left: amount }
    }

    pub fn message(self) -> (String, &'static str) {
        let (what, unit, help) = match self {
            Self::Nesting => (
                "groups and repetitions nest",
                "levels",
                "move the inner part into a rule of its own",
            ),
            Self::Instances => (
                "rules with parameters are used",
                "different ways",
                "a rule is made for each list of arguments; a choice can be one argument",
            ),
            Self::Argument => ("an argument is", "items", "make it a rule of its own"),
            Self::Ranking => (
                "with its operators ranked, this rule is",
                "symbols",
                "it grows with the levels times the alternatives, and again with prefix and postfix \
                levels among the others; put operators on one level, or some in a rule of their own",
            ),
            Self::Expansion => (
                "with its repetitions written out, the grammar is",
                "symbols",
                "use `*` or `+` in place of a large bound, and check the length apart",
            ),
            Self::NormalForm => (
                "the grammar's normal form is",
                "productions",
                "it grows with the square of a long run of items that can be empty, \
                as in `x?{3000}`; write `x{0,3000}`",
            ),
            Self::Lexer => (
                "building the lexer goes",
                "steps",
                "look for a large bound in a regex, as in `.*a.{30}`, for many patterns that can \
                run on through the same text, or for many Unicode classes under `(?i)`",
            ),
            Self::Lexicon => (
                "building the lexer goes",
                "steps",
                "tokens that can run on through the same text, as lazy ones with `.*?` do, multiply \
                each other's states; give them different openers, or modes of their own",
            ),
            Self::Tables => (
                "building the grammar's tables goes",
                "steps",
                "they grow with rules times distinct terminals; one `regex` can stand for many words",
            ),
            Self::TerminalText => {
                ("the grammar's terminals are", "bytes", "one `regex` can stand for many words")
            }
            Self::Views => (
                "finding what each label matches goes",
                "steps",
                "an alternative that has labels can have one item at most 1,024 times, with its bounds \
                written out; move a large bound to a rule of its own",
            ),
            Self::FileSize => ("this file is", "bytes", "check that the path names a grammar"),
        };
        (format!("{what} past the limit of {} {unit}", with_commas(self.value())), help)
    }

    pub fn report(self, place: Place, diagnostics: &mut Diagnostics) {
        let (message, help) = self.message();
        diagnostics.error(place, message).help(help);
    }
}

fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// What is left under a limit.
pub struct Budget {
    limit: Limit,
    left: usize,
}

impl Budget {
    pub fn spend(&mut self, amount: usize) -> Result<(), Limit> {
        if amount > self.left {
            self.left = 0;
            return Err(self.limit);
        }
        self.left -= amount;
        Ok(())
    }
}
