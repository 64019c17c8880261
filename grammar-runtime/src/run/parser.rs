//! A run, as a contextual lexer sees it.

use super::{Bytes, Run};
use crate::engine::Machine;
use crate::error::GaveUp;
use crate::input::{Parser, Piece};
use crate::tables::Kind;
use core::ops::Range;

pub(super) struct Reading<'r, 'a, M> {
    pub run: &'r mut Run<'a, M>,
    pub input: Bytes<'r>,
    pub is_last: bool,
}

impl<M: Machine> Parser for Reading<'_, '_, M> {
    fn piece(&self) -> Piece<'_> {
        Piece { bytes: self.input.bytes(&self.run.memory), is_last: self.is_last }
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.run.step(kind, span)
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.run.admits(kind)
    }
}
