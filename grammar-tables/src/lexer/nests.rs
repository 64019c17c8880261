//! `nested`: text that runs from an opener to its own closer. The automaton matches only the opener.

use crate::views::{Records, Sections};
use crate::{Kind, NONE};

#[derive(Clone, Copy)]
pub struct Nest<'t> {
    /// `None` if it is skipped.
    pub kind: Option<Kind>,
    pub opener: &'t [u8],
    pub closer: &'t [u8],
}

#[derive(Clone, Copy, Debug)]
pub struct Nests<'t> {
    /// A kind or `NONE`, and where in `marks` the opener begins, the closer begins, and that ends.
    records: Records<'t, 4>,
    marks: &'t [u8],
}

impl<'t> Nests<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Self { records: sections.records(), marks: sections.bytes() }
    }

    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    /// Each nest that `text` opens. Tokens come before what is skipped.
    pub fn opened_by(self, text: &[u8]) -> impl Iterator<Item = Nest<'t>> {
        (0..self.records.len()).map(move |index| self.at(index)).filter(move |it| it.opener == text)
    }

    fn at(&self, index: usize) -> Nest<'t> {
        let [kind, opener, closer, end] = self.records.at(index);
        let mark = |start: u32, end: u32| &self.marks[start as usize..end as usize];
        let kind = (kind != NONE).then_some(Kind(kind));
        Nest { kind, opener: mark(opener, closer), closer: mark(closer, end) }
    }
}
