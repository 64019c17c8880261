//! The normal form, indexed for the chart, with its filters.

use super::filters::Filters;
use super::views::{BitRow, BitRows, Encoded, Lists, Numbers, Packed, Records, unpack};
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
    pub fn unpack(packed: &Packed<3>) -> Self {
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
    pub symbols: usize,
    /// How many symbols can be wanted.
    pub wanted: usize,
    /// The words in a set of predictions.
    pub prediction_words: usize,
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
    pub filters: Filters<'t>,
    pub fingerprint: [u32; 2],
}

impl<'t> ChartTables<'t> {
    pub const fn new(bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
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
            fingerprint: sections.fingerprint(),
        }
    }

    pub const fn pair_count(&self) -> usize {
        self.pairs.items.len()
    }

    /// A measure of the whole grammar, which bounds the work for one cell.
    pub const fn size(&self) -> usize {
        self.pair_count() + self.parents.items.len()
    }

    #[inline]
    pub fn class_count(&self) -> usize {
        self.opens.len()
    }

    pub fn start(&self, index: usize) -> (Symbol, bool) {
        let [symbol, is_nullable] = self.starts.at(index);
        (Symbol(symbol), is_nullable != 0)
    }

    #[inline]
    pub fn pairs(&self, left: Symbol) -> impl ExactSizeIterator<Item = Pair> + use<'t> {
        self.pairs.at(left.index()).map(Pair::new)
    }

    #[inline]
    pub fn packed_pairs(&self, left: Symbol) -> &'t [Packed<3>] {
        let (start, end) = self.pairs.bounds(left.index());
        self.pairs.items.packed(start, end)
    }

    /// The symbols of a list, each with its bit in a row of `follows`.
    #[inline]
    pub fn parents(&self, list: Parents) -> impl ExactSizeIterator<Item = (Symbol, u32)> + use<'t> {
        self.parents.at(list.index()).map(|[symbol, follow]| (Symbol(symbol), follow))
    }

    /// The prediction of a pair's parents.
    pub fn prediction(&self, list: Parents) -> Prediction {
        Prediction(self.predictions.at(list.index()))
    }

    /// The list of every `A` with a rule `A → class`.
    #[inline]
    pub fn derivers(&self, class: Class) -> Parents {
        Parents(class.0)
    }

    #[inline]
    pub fn opens(&self, class: Class) -> BitRow<'t> {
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
