//! Internal to `grammar-macro` and `grammar-runtime`. This crate has no stable API.
//!
//! It holds the layouts that the compiler writes and the runtime reads. Each table is one byte string,
//! which a `const fn` cuts into typed views, so that rustc reads one token for it and nothing is
//! initialised at run time. A program links all of a byte string or none of it, so whatever only some
//! calls need is a table of its own.

#![no_std]
#![allow(missing_docs)]

mod alphabet;
mod automaton;
mod chart;
mod choice;
mod fast;
mod filters;
mod lexer;
mod loops;
mod mode;
#[cfg_attr(feature = "fast", path = "wide.rs")]
#[cfg_attr(not(feature = "fast"), path = "compact.rs")]
mod numbers;
mod positions;
mod terminals;
mod trees;
mod views;

pub use alphabet::{Alphabet, ByteClasses};
pub use automaton::AutomatonTables;
pub use chart::{ChartTables, CnfText, Pair};
pub use choice::{Choice, Stop};
pub use fast::{Fast, IS_FAST};
pub use filters::Filters;
pub use lexer::*;
pub use loops::{LANES, Loop, RANGES};
pub use mode::{Mode, is_white_space};
pub use positions::ViewTables;
pub use terminals::{
    ByteRange, CharRange, Described, Group, Rank, SEPARATOR, Sort, Style, Terminals, openers,
};
pub use trees::{Production, Role, SymbolFacts, TreeTables, Use};
pub use views::{BitRow, Encoded, has_bit, set_bit};

/// The version of every table's layout. Raise it with any change to one.
pub const LAYOUT: u32 = 7;

/// Stands in a table where there is no number to give.
pub const NONE: u32 = u32::MAX;

/// Defines newtypes over `u32` that index tables.
#[macro_export]
macro_rules! indexes {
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

indexes! {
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
