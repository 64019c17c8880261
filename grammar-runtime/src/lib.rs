//! The engine behind `grammar_macro::grammar!`: it decides whether an input belongs to any
//! context-free grammar, without an allocator.
//!
//! Time is linear in the input on most grammars and cubic at worst, on highly ambiguous ones.
//! Memory follows nesting and ambiguity, not length. Start at [`Grammar`].
//!
//! ```
//! grammar_macro::grammar! {
//!     Sum -> Sum '+' Sum | '(' Sum ')' | '0'..='9'+;
//! }
//!
//! assert!(recognize("(1+20)+3"));
//! let error = GRAMMAR.check("1+)").unwrap_err();
//! assert_eq!(error.to_string(), "1:3: expected '(' or '0'..='9', found ')'");
//! ```
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! | --- | --- | --- |
//! | `alloc` | yes | Parse trees and the CYK table. A chart too large for the stack moves to the heap. |
//! | `std` | yes | `alloc`, and checking an `io::Read`. |
//! | `fast` | yes | The fast paths, which cost flash. It needs no allocator. |
//!
//! # Untrusted input
//!
//! Use [`Grammar::check`]. It runs under [`Limits`] on memory and work, and its [`Error`] tells
//! "not in the language" from "gave up". Nothing recurses on the input.
//!
//! # Panics
//!
//! Only [`Grammar::recognize`] panics, where `check` would give up: a `bool` cannot say so.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "fast")]
mod automaton;
mod chart;
mod cnf;
mod error;
#[cfg(feature = "alloc")]
mod forest;
#[allow(missing_docs)]
mod generated;
mod grammar;
mod input;
#[allow(missing_docs)]
mod job;
mod limits;
mod machine;
mod memory;
#[cfg(feature = "std")]
mod reader;
mod run;
mod scratch;
mod shift;
mod stream;
#[allow(missing_docs)]
mod tables;
#[cfg(feature = "alloc")]
mod tree;
#[cfg(feature = "alloc")]
mod triangle;

pub use cnf::Cnf;
pub use error::{Error, Report, SyntaxError, SyntaxErrorKind, Terminal};
#[cfg(feature = "alloc")]
pub use forest::{Ambiguity, Count, Forest, Trees};
pub use generated::Rules;
pub use grammar::Grammar;
pub use limits::Limits;
pub use scratch::Scratch;
pub use stream::{Expected, Stream};
#[cfg(feature = "alloc")]
pub use tree::{Children, Derivation, Dot, Form, Node, Tree};
#[cfg(feature = "alloc")]
pub use triangle::Table;

/// What generated code and the compiler use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use crate::forest::components::components;
    pub use crate::generated::{Lend, Numbered, expect_layout, lend, stack_words};
    pub use crate::job::{Job, Paths};
    pub use crate::tables::*;
}
