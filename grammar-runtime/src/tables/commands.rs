//! What a lexer does besides giving the longest match: `nested`, `verbatim`, and ANTLR's commands.

use super::views::{Lists, Numbers, Records, Sections};
use super::{Kind, NONE};

/// What an ANTLR lexer does after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    Skip,
    /// The text is the first part of the next token.
    More,
    /// A rule has recurred more deeply than the automaton can follow.
    GiveUp,
    PopMode,
    PushMode(u32),
    SetMode(u32),
}

impl Command {
    pub const fn changes_mode(self) -> bool {
        matches!(self, Self::PopMode | Self::PushMode(_) | Self::SetMode(_))
    }

    pub const fn numbers(self) -> [u32; 2] {
        match self {
            Self::Skip => [0, 0],
            Self::More => [1, 0],
            Self::GiveUp => [2, 0],
            Self::PopMode => [3, 0],
            Self::PushMode(mode) => [4, mode],
            Self::SetMode(mode) => [5, mode],
        }
    }

    fn read([code, mode]: [u32; 2]) -> Self {
        [
            Self::Skip,
            Self::More,
            Self::GiveUp,
            Self::PopMode,
            Self::PushMode(mode),
            Self::SetMode(mode),
        ][code as usize]
    }
}

/// Text that runs from an opener to its own closer. The automaton matches only the opener.
#[derive(Clone, Copy)]
pub(crate) struct Nest<'t> {
    /// `None` if it is skipped.
    pub kind: Option<Kind>,
    pub opener: &'t [u8],
    pub closer: &'t [u8],
}

#[derive(Debug)]
pub(crate) struct Commands<'t> {
    /// The kind of a label that can come next wherever a `verbatim` rule can, or `NONE`.
    verbatim: u32,
    /// A kind or `NONE`, and where in `marks` the opener begins, the closer begins, and that ends.
    nests: Records<'t, 4>,
    marks: &'t [u8],
    /// By ANTLR's mode: the lexer's first state.
    mode_starts: Numbers<'t>,
    /// By kind, for ANTLR.
    by_kind: Lists<'t, 2>,
    /// By arm of the user's `lexer`: its kind, or `Alphabet::SKIP`.
    arm_kinds: Numbers<'t>,
}

impl<'t> Commands<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Self {
            verbatim: sections.number().wrapping_sub(1),
            nests: sections.records(),
            marks: sections.bytes(),
            mode_starts: sections.numbers(),
            by_kind: sections.lists(),
            arm_kinds: sections.numbers(),
        }
    }

    #[inline]
    pub fn verbatim(&self) -> Option<Kind> {
        (self.verbatim != NONE).then_some(Kind(self.verbatim))
    }

    #[inline]
    pub const fn has_nests(&self) -> bool {
        !self.marks.is_empty()
    }

    pub fn nest(&self, index: usize) -> Nest<'t> {
        let [kind, opener, closer, end] = self.nests.at(index);
        let mark = |start: u32, end: u32| &self.marks[start as usize..end as usize];
        let kind = (kind != NONE).then_some(Kind(kind));
        Nest { kind, opener: mark(opener, closer), closer: mark(closer, end) }
    }

    /// Each nest that `text` opens, with its index. Tokens come before what is skipped.
    pub fn opened_by<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = (usize, Nest<'t>)> + 'a {
        (0..self.nests.len())
            .map(|index| (index, self.nest(index)))
            .filter(move |it| it.1.opener == text)
    }

    #[inline]
    pub fn mode_start(&self, mode: usize) -> Option<u32> {
        self.mode_starts.get(mode)
    }

    #[inline]
    pub fn of_kind(&self, kind: Kind) -> impl ExactSizeIterator<Item = Command> + use<'t> {
        self.by_kind.at(kind.index()).map(Command::read)
    }

    #[inline]
    pub fn arm_kind(&self, arm: usize) -> Option<u32> {
        self.arm_kinds.get(arm)
    }
}
