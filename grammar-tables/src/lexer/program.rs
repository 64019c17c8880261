//! The rules of an ANTLR lexer that recur, as a program with calls. Its automaton follows them only so far.

use crate::views::{Lists, Records, Sections};

/// It also has each rule that can begin as one of those does, since that may have the longer match.
#[derive(Clone, Copy, Debug)]
pub struct Program<'t> {
    operations: Records<'t, 3>,
    /// By set: its ranges, ascending.
    sets: Lists<'t, 2>,
    /// By mode: the first operation of each rule, in order of priority.
    rules: Lists<'t, 1>,
}

/// One operation. The others that it names are where to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Reads a character of a set.
    Read {
        set: u32,
        next: u32,
    },
    /// Goes both ways, and prefers the first.
    Fork(u32, u32),
    /// Comes to a lazy loop. What has passed this gives way once a preferred path of its rule matches.
    Lazy(u32),
    Call {
        rule: u32,
        next: u32,
    },
    Return,
    /// The text so far is of this kind.
    Match(u32),
    /// In a lexer with code: goes on if a predicate holds here.
    Test {
        call: u32,
        next: u32,
    },
    /// Passes an action. Only an alternative that is traced has these.
    Act {
        call: u32,
        next: u32,
    },
}

impl Operation {
    pub fn numbers(self) -> [u32; 3] {
        match self {
            Self::Read { set, next } => [0, set, next],
            Self::Fork(first, second) => [1, first, second],
            Self::Lazy(next) => [2, next, 0],
            Self::Call { rule, next } => [3, rule, next],
            Self::Return => [4, 0, 0],
            Self::Match(kind) => [5, kind, 0],
            Self::Test { call, next } => [6, call, next],
            Self::Act { call, next } => [7, call, next],
        }
    }

    #[inline]
    fn read([code, a, b]: [u32; 3]) -> Self {
        match code {
            0 => Self::Read { set: a, next: b },
            1 => Self::Fork(a, b),
            2 => Self::Lazy(a),
            3 => Self::Call { rule: a, next: b },
            4 => Self::Return,
            5 => Self::Match(a),
            6 => Self::Test { call: a, next: b },
            _ => Self::Act { call: a, next: b },
        }
    }
}

impl<'t> Program<'t> {
    /// In a set, this stands for the end of the input. It is no character.
    pub const END_OF_INPUT: u32 = char::MAX as u32 + 1;

    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Self { operations: sections.records(), sets: sections.lists(), rules: sections.lists() }
    }

    pub fn operation_count(&self) -> usize {
        self.operations.len()
    }

    #[inline]
    pub fn operation(&self, at: u32) -> Operation {
        Operation::read(self.operations.at(at as usize))
    }

    #[inline]
    pub fn has(&self, set: u32, value: u32) -> bool {
        self.sets
            .at(set as usize)
            .find(|&[_, high]| value <= high)
            .is_some_and(|[low, _]| low <= value)
    }

    pub fn rules(&self, mode: u32) -> impl Iterator<Item = u32> + use<'t> {
        self.rules.at(mode as usize).map(|[first]| first)
    }
}
