//! The static tables. Each is one byte string, which a `const fn` cuts into typed views, so
//! that rustc reads one token for it and nothing is initialised at run time.

mod alphabet;
mod automaton;
mod chart;
#[cfg(not(feature = "fast"))]
mod compact;
#[cfg(feature = "fast")]
mod direct;
mod filters;
#[cfg_attr(not(feature = "fast"), allow(dead_code))]
mod loops;
mod trees;
mod views;
#[cfg(feature = "fast")]
mod wide;

#[cfg(feature = "fast")]
pub(crate) use alphabet::ByteClasses;
pub use alphabet::{Alphabet, Mode, NAMED, SEPARATOR, Style};
pub(crate) use alphabet::{Described, LexerList, LexerState, Rank, is_white_space};
pub use automaton::AutomatonTables;
pub use chart::{ChartTables, CnfText, Pair};
#[cfg(feature = "fast")]
pub(crate) use loops::Loop;
pub use loops::{LANES, RANGES};
#[cfg(feature = "alloc")]
pub(crate) use trees::SymbolFacts;
pub(crate) use trees::Use;
pub use trees::{Role, TreeTables};
pub(crate) use views::{BitRow, has_bit};

/// The version of every table's layout. Raise it with any change to one.
pub const LAYOUT: u32 = 3;

/// Which of a table's two encodings this build reads: the wide one, or the compact one.
const ENCODING: usize = if cfg!(feature = "fast") { 0 } else { 1 };

/// Stands in a table where there is no number to give.
pub const NONE: u32 = u32::MAX;

/// Defines newtypes over `u32` that index tables.
#[doc(hidden)]
#[macro_export]
macro_rules! __indexes {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The number, as an index.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

__indexes! {
    /// A grammar symbol. Those that can be wanted, as a right child or a start, come first.
    Symbol;
    /// Input symbols that match the same terminals.
    Kind;
    /// Kinds that no rule of the normal form tells apart.
    Class;
    /// A list of the symbols that one right side makes.
    Parents;
    /// A bit in a column's set of predictions. Symbols that are predicted together share one.
    Prediction;
    /// A production of the grammar as written.
    ProductionId;
}

impl Class {
    /// Input that matches no terminal.
    pub const UNKNOWN: Self = Self(0);
    /// The end of the input, as a lookahead.
    pub const END: Self = Self(1);
    /// A lookahead that may follow everything.
    pub const ANY: Self = Self(2);
    /// The first class that holds terminals.
    pub const FIRST: Self = Self(3);
}

/// Tables of another layout read as empty, so that `expect_layout` gives the only error.
const fn readable(layout: u32, bytes: &[u8]) -> &[u8] {
    if layout == LAYOUT { bytes } else { &[] }
}

/// The tables that recognition needs.
#[derive(Debug)]
pub struct Program<'t> {
    pub alphabet: Alphabet<'t>,
    pub chart: ChartTables<'t>,
    #[cfg(feature = "fast")]
    pub automaton: AutomatonTables<'t>,
    /// A hash of all of the grammar's tables, by which a cache tells its steps from another's.
    #[cfg(feature = "fast")]
    pub fingerprint: u64,
}

impl<'t> Program<'t> {
    /// `alphabet` and `chart` each come wide and compact. Only what this build reads is linked.
    #[cfg_attr(not(feature = "fast"), allow(unused_variables))]
    pub const fn new(
        layout: u32,
        alphabet: [&'t [u8]; 2],
        terminals: &'static str,
        chart: [&'t [u8]; 2],
        automaton: &'t [u8],
        fingerprint: u64,
    ) -> Self {
        Self {
            alphabet: Alphabet::new(readable(layout, alphabet[ENCODING]), terminals),
            chart: ChartTables::new(readable(layout, chart[ENCODING])),
            #[cfg(feature = "fast")]
            automaton: AutomatonTables::new(readable(layout, automaton)),
            #[cfg(feature = "fast")]
            fingerprint,
        }
    }
}
