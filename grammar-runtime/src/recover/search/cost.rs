//! How unlikely each edit is, and how much searching can be afforded.

use core::ops::Add;

/// Of two repairs that read equally far, the cheaper is the one that a person would more likely make.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::recover) struct Cost(u8);

impl Cost {
    pub const NONE: Self = Self(0);
    /// A misspelt keyword, a mark that is typed twice, or a string or a comment that is left open.
    pub const TYPO: Self = Self(1);
    /// A mark that is no token, a closer too many in a row, or a mark that is missing just where the layout says.
    pub const SLIP: Self = Self(2);
    /// A closer or a separator that is missing anywhere else.
    pub const MISSING_MARK: Self = Self(3);
    pub const OTHER_MARK: Self = Self(5);
    pub const MISSING_WORD: Self = Self(6);
    /// What was typed is kept if it can be, so this is more than any two missing marks.
    pub const STRAY_WORD: Self = Self(7);

    /// That of one symbol in place of another.
    pub fn replacing(self, other: Self) -> Self {
        self.max(other) + Self::TYPO
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// The steps that searches may still take. It grows with the input and its mistakes, so all of them together
/// take linear time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::recover) struct Credit(isize);

impl Credit {
    pub const FIRST: Self = Self(400_000);
    pub const LOWEST: Self = Self(isize::MIN);
    const PER_SYMBOL: usize = 16;
    const PER_MISTAKE: isize = 2000;
    /// What one search may spend on finding candidates.
    const PER_SEARCH: isize = 60_000;

    /// Cutting so many `bytes`, or going back to a state with so many open brackets, is like a step.
    pub fn steps_for(bytes: usize) -> usize {
        bytes / 16
    }

    /// For a symbol that has taken so many `bytes` to cut.
    pub fn earn(&mut self, bytes: usize) {
        self.0 = self.0.saturating_add_unsigned(Self::PER_SYMBOL + Self::steps_for(bytes));
    }

    pub fn earn_for_mistake(&mut self) {
        self.0 = self.0.saturating_add(Self::PER_MISTAKE);
    }

    pub fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub_unsigned(steps);
    }

    /// How low a search may take it, if it can afford one that goes back under so many brackets.
    pub fn floor(self, depth: usize) -> Option<Self> {
        let least = (Self::PER_MISTAKE / 4).saturating_add_unsigned(Self::steps_for(depth));
        (self.0 >= least).then_some(Self((self.0 - Self::PER_SEARCH).max(0)))
    }
}
