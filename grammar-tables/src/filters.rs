//! The sets that let an engine drop cells that no parse can use.

use super::views::{BitRow, BitRows, Sections};
use super::{Class, Symbol};

#[derive(Debug)]
pub struct Filters<'t> {
    begins: BitRows<'t>,
    follows: BitRows<'t>,
    predicts: BitRows<'t>,
}

impl<'t> Filters<'t> {
    pub(crate) const fn new(sections: &mut Sections<'t>) -> Self {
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

    /// Whether `class` can begin one of the `wanted` symbols, a bit each, or with none of those `start`.
    pub fn admit(&self, class: Class, start: Symbol, wanted: &[u32]) -> bool {
        let begins = self.begins(class);
        if wanted.is_empty() { begins.contains(start.0) } else { begins.meets(wanted) }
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
