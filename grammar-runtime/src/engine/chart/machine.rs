//! The chart, as a run drives it.

use super::Chart;
use crate::engine::outlook::Foresight;
use crate::engine::{Expects, Full, Halt, Machine, Needs, Outlook, Recognizer, Space, Token, Work};
use grammar_tables::{Class, Kind};

impl Machine for Chart<'_> {
    #[inline]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        self.advance(space.words, token.class, work)
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        _: Kind,
        class: Class,
        _: &mut Work,
    ) -> Result<(), Halt> {
        if self.wanted(space.words)?.admits(class) { Ok(()) } else { Err(Halt::Dead) }
    }

    fn reclaim(&mut self, space: Space<'_>, work: &mut Work) -> Option<usize> {
        self.compact(space.words, work)
    }

    fn write_out(&mut self, _: Space<'_>) -> Result<usize, Full> {
        Ok(self.used())
    }
}

impl Expects for Chart<'_> {
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full> {
        self.wanted(space.words)
    }
}

impl Foresight for Chart<'_> {
    fn admits(&self, wanted: &[u32], class: Class) -> bool {
        self.tables.filters.admit(class, self.start, wanted)
    }
}

impl Recognizer for Chart<'_> {
    fn needs(&self) -> Needs {
        Needs::Chart
    }

    fn size(&self) -> usize {
        self.tables.size()
    }

    fn is_sentence(&mut self, space: Space<'_>) -> Result<bool, Full> {
        self.may_end(space.words)
    }

    #[cfg(feature = "alloc")]
    fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32] {
        &mut space.words[..self.used()]
    }

    fn peak(&mut self, _: usize) -> usize {
        self.peak
    }
}
