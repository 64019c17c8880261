//! The static tables. Each is one byte string, which a `const fn` cuts into typed views, so
//! that rustc reads one token for it and nothing is initialised at run time.

mod alphabet;
mod automaton;
mod chart;
mod commands;
mod direct;
mod filters;
mod loops;
#[cfg_attr(feature = "fast", path = "wide.rs")]
#[cfg_attr(not(feature = "fast"), path = "compact.rs")]
mod numbers;
mod trees;
mod views;

use crate::fast::Fast;
use numbers::ENCODING;

pub(crate) use alphabet::ByteClasses;
pub use alphabet::{Alphabet, Mode, NAMED, SEPARATOR, Style};
pub(crate) use alphabet::{Described, LexerList, LexerState, Rank};
pub use automaton::AutomatonTables;
pub use chart::{ChartTables, CnfText, Pair};
pub use commands::Command;
pub(crate) use filters::Filters;
pub(crate) use loops::Loop;
pub use loops::{LANES, RANGES};
#[cfg(feature = "alloc")]
pub(crate) use trees::SymbolFacts;
pub(crate) use trees::Use;
pub use trees::{Role, TreeTables};
pub(crate) use views::{BitRow, has_bit, set_bit};

/// The version of every table's layout. Raise it with any change to one.
pub const LAYOUT: u32 = 4;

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

impl From<Symbol> for u32 {
    fn from(symbol: Symbol) -> Self {
        symbol.0
    }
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
    pub(crate) automaton: Option<Fast<AutomatonTables<'t>>>,
    /// A hash of all of the grammar's tables, by which a cache tells its steps from another's.
    pub fingerprint: u64,
}

impl<'t> Program<'t> {
    /// `alphabet` and `chart` each come wide and compact. Only what this build reads is linked.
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
            automaton: Fast::new(AutomatonTables::new(readable(layout, automaton))),
            fingerprint,
        }
    }
}
