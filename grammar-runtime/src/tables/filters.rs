//! The sets that let an engine drop cells that no parse can use.

use super::views::{BitRow, BitRows, Sections};
use super::{Class, Symbol};

#[derive(Debug)]
pub(crate) struct Filters<'t> {
    begins: BitRows<'t>,
    follows: BitRows<'t>,
    predicts: BitRows<'t>,
}

impl<'t> Filters<'t> {
    pub(super) const fn new(sections: &mut Sections<'t>) -> Self {
        Self {
            begins: sections.bit_rows(),
            follows: sections.bit_rows(),
            predicts: sections.bit_rows(),
        }
    }

    /// The wanted symbols that `class` can begin.
    #[inline]
    pub fn begins(&self, class: Class) -> BitRow<'t> {
        self.begins.at(class.index())
    }

    /// The symbols that `class` can follow. Those with one FOLLOW set share a bit.
    #[inline]
    pub fn follows(&self, class: Class) -> BitRow<'t> {
        self.follows.at(class.index())
    }

    /// The predictions for the left corners of `want`.
    #[inline]
    pub fn predicts(&self, want: Symbol) -> BitRow<'t> {
        self.predicts.at(want.index())
    }
}
