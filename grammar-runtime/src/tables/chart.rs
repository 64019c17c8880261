//! The normal form, indexed for the chart, with its filters.

use super::filters::Filters;
use super::views::{BitRow, BitRows, Lists, Numbers, Packed, Records, Sections, unpack};
use super::{Class, Parents, Prediction, Symbol};

/// The rules `A → B C` that share `B` and `C`, as listed under `B`.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    /// `C`.
    pub want: Symbol,
    /// Every `A`.
    pub parents: Parents,
    /// Predicted wherever any `A` is.
    pub prediction: Prediction,
    /// Whether `C` can end in an `A`, so that these rules can pile up on the right.
    pub is_tail: bool,
}

impl Pair {
    #[inline]
    pub(crate) fn unpack(packed: &Packed<3>) -> Self {
        Self::new(unpack(packed))
    }

    #[inline]
    fn new([want, parents, prediction]: [u32; 3]) -> Self {
        Self {
            want: Symbol(want),
            parents: Parents(parents),
            prediction: Prediction(prediction / 2),
            is_tail: prediction % 2 != 0,
        }
    }
}

#[derive(Debug)]
pub struct ChartTables<'t> {
    pub(crate) symbols: usize,
    /// How many symbols can be wanted.
    pub(crate) wanted: usize,
    /// The words in a set of predictions.
    pub(crate) prediction_words: usize,
    /// Each start's symbol, and whether it derives the empty string.
    starts: Records<'t, 2>,
    /// By `B`: want, parents, and twice the prediction plus `is_tail`.
    pairs: Lists<'t, 3>,
    /// A symbol and its bit in `follows`. List number `class` holds the terminal rules of `class`.
    parents: Lists<'t, 2>,
    /// By list of parents: its prediction.
    predictions: Numbers<'t>,
    /// By class: the wanted symbols that it can begin and not end.
    opens: BitRows<'t>,
    pub(crate) filters: Filters<'t>,
}

impl<'t> ChartTables<'t> {
    pub(super) const fn new(bytes: &'t [u8]) -> Self {
        let mut sections = Sections(bytes);
        Self {
            symbols: sections.number() as usize,
            wanted: sections.number() as usize,
            prediction_words: sections.number() as usize,
            starts: sections.records(),
            pairs: sections.lists(),
            parents: sections.lists(),
            predictions: sections.numbers(),
            opens: sections.bit_rows(),
            filters: Filters::new(&mut sections),
        }
    }

    pub(crate) const fn pair_count(&self) -> usize {
        self.pairs.items.len()
    }

    /// A measure of the whole grammar, which bounds the work for one cell.
    pub(crate) const fn size(&self) -> usize {
        self.pair_count() + self.parents.items.len()
    }

    #[inline]
    pub(crate) fn class_count(&self) -> usize {
        self.opens.len()
    }

    pub(crate) fn start(&self, index: usize) -> (Symbol, bool) {
        let [symbol, is_nullable] = self.starts.at(index);
        (Symbol(symbol), is_nullable != 0)
    }

    #[inline]
    pub(crate) fn pairs(&self, left: Symbol) -> impl ExactSizeIterator<Item = Pair> + use<'t> {
        self.pairs.at(left.index()).map(Pair::new)
    }

    #[inline]
    pub(crate) fn packed_pairs(&self, left: Symbol) -> &'t [Packed<3>] {
        let (start, end) = self.pairs.bounds(left.index());
        self.pairs.items.packed(start, end)
    }

    /// The symbols of a list, each with its bit in a row of `follows`.
    #[inline]
    pub(crate) fn parents(
        &self,
        list: Parents,
    ) -> impl ExactSizeIterator<Item = (Symbol, u32)> + use<'t> {
        self.parents.at(list.index()).map(|[symbol, follow]| (Symbol(symbol), follow))
    }

    /// The prediction of a pair's parents.
    pub(crate) fn prediction(&self, list: Parents) -> Prediction {
        Prediction(self.predictions.at(list.index()))
    }

    /// The list of every `A` with a rule `A → class`.
    #[inline]
    pub(crate) fn derivers(&self, class: Class) -> Parents {
        Parents(class.0)
    }

    #[inline]
    pub(crate) fn opens(&self, class: Class) -> BitRow<'t> {
        self.opens.at(class.index())
    }
}

/// The normal form for people, apart from the chart's tables so that the linker can drop it.
#[derive(Clone, Copy, Debug)]
pub struct CnfText<'t> {
    /// The whole grammar, in the macro's notation.
    pub source: &'t str,
    /// The name of each of the chart's symbols, one a line.
    pub names: &'t str,
}
