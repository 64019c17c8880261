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
//! | `alloc` | yes | Trees on the heap, forests, recovery, sentences and the CYK table. A chart too large for the stack moves to the heap. |
//! | `std` | yes | `alloc`, checking an `io::Read`, and caches for calls that have no [`Scratch`]. |
//! | `serde` | no | `Serialize` for trees and nodes. |
//! | `fast` | yes | The fast paths and remembered steps, which cost flash. It needs no allocator. |
//!
//! # Untrusted input
//!
//! Use [`Grammar::check`]. It runs under [`Limits`] on memory and work, and its [`Error`] tells
//! "not in the language" from "gave up". Only typed rules recurse on the input, within a limit.
//!
//! # Panics
//!
//! [`Grammar::recognize`] panics where `check` would give up, since a `bool` cannot say so. No other
//! call panics on any input. `generate` panics if it finds no sentence to give, and so does
//! `sentences` in a grammar with its own lexer or code.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each of these uses only those after it: `grammar` and `generated`, `recover`, `textbook`, `output`, `run`,
// `engine`, `input`, `error`.
#[cfg(feature = "alloc")]
pub mod code;
#[allow(missing_docs)]
mod engine;
mod error;
#[allow(missing_docs)]
mod generated;
mod grammar;
#[allow(missing_docs)]
mod input;
mod output;
#[cfg(feature = "alloc")]
mod recover;
mod run;
mod textbook;
#[cfg(feature = "alloc")]
mod tools;

pub use error::{ActionError, Error, Report, SyntaxError, SyntaxErrorKind, Terminal, UnknownRule};
pub use generated::Rules;
pub use grammar::Grammar;
#[cfg(feature = "alloc")]
pub use output::forest::{Ambiguity, Count, Forest, Trees};
#[cfg(feature = "alloc")]
pub use output::sentences::Sentences;
pub use output::tree::{Children, Json, Matches, Node, ScratchTree, Visit, Walk};
#[cfg(feature = "alloc")]
pub use output::tree::{Derivation, Dot, Form, OwnedTree, Piece, Tree};
#[cfg(feature = "alloc")]
pub use recover::{Completion, Edit, Mistake, Recovered};
pub use run::{Expected, Limits, Reach, Scratch, Stream};
pub use textbook::Cnf;
#[cfg(feature = "alloc")]
pub use textbook::Table;

// Lets the unit tests use the macro, whose code names this crate.
#[cfg(test)]
extern crate self as grammar_runtime;

/// What generated code, the command and the tests use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::engine::derive::TreePlan;
    pub use crate::engine::{AnyMachine, CachedChart, Chart, Finite, Pushdown, Work};
    pub use crate::generated::{expect_layout, rule_named, stack_words};
    pub use crate::input::{Antlr, Bytes, Chars, Contextual, NestedTokens, Own, TakeToken, Tokens};
    pub use crate::output::Numbered;
    pub use crate::output::tree::{Viewed, alternative_if};
    pub use crate::output::values::{Evaluation, Failure, ValueNode, act, copied, text};
    pub use crate::run::{
        AnyLexer, Job, Pipeline, ScratchMut, ScratchState, StackScratch, TreeJob, Wording,
        Workspace, stack_scratch, worst_case_bytes,
    };
    pub use grammar_tables::*;
    #[cfg(feature = "alloc")]
    pub use {
        crate::input::coded::{Coded, Draft, Hooks, NewHooks, TokenList},
        alloc::boxed::Box,
    };
    #[cfg(feature = "alloc")]
    pub use {
        crate::recover::Recovery, crate::textbook::table, crate::tools::pieces, alloc::vec::Vec,
    };
}
