//! The contract between this crate and the code that the macro emits.

use crate::engine::{AnyMachine, Recognizer};
use crate::error::UnknownRule;
use crate::output::Numbered;
use crate::run::{StackScratch, Streamable};
use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};
use grammar_tables::{
    Alphabet, ChartTables, CnfText, LAYOUT, LexerTables, SkipTables, Terminals, TreeTables,
};

/// Implemented by each `Rule` enum that `grammar!` generates, and by nothing else.
///
/// Use it as a bound to write code that takes any grammar.
///
/// ```
/// use grammar_runtime::{Grammar, Rules};
///
/// fn count_valid<R: Rules>(grammar: Grammar<R>, lines: &str) -> usize {
///     lines.lines().filter(|line| grammar.recognize(line)).count()
/// }
///
/// grammar_macro::grammar! { Bits -> ('0' | '1')+; }
/// assert_eq!(count_valid(GRAMMAR, "01\n2\n110"), 2);
/// ```
pub trait Rules: Numbered + Eq + Debug + Send + Sync + 'static {
    /// The grammar's `Start` enum.
    type Start: Copy + Debug + Into<Self>;

    #[doc(hidden)]
    type Lexer: Streamable<'static> + Shareable;
    #[doc(hidden)]
    type Machine: Recognizer + Into<AnyMachine<'static>> + Shareable;

    // Separate items, not one struct, so that the linker drops the tables that are not used.
    #[doc(hidden)]
    const ALPHABET: &'static Alphabet<'static>;
    #[doc(hidden)]
    const LEXER: Self::Lexer;
    /// The same, for a call that describes no rejection.
    #[doc(hidden)]
    const VERDICT_LEXER: Self::Lexer = Self::LEXER;
    #[doc(hidden)]
    const LEXER_TABLES: LexerTables<'static>;
    #[doc(hidden)]
    const TERMINALS: &'static Terminals<'static>;
    #[doc(hidden)]
    const CHART: &'static ChartTables<'static>;
    #[doc(hidden)]
    const FOREST: &'static TreeTables<'static>;
    #[doc(hidden)]
    const TREE: &'static TreeTables<'static>;
    #[doc(hidden)]
    const SKIPS: &'static SkipTables<'static>;
    #[doc(hidden)]
    const CNF: &'static CnfText<'static>;
    #[doc(hidden)]
    const STACK: StackScratch;

    #[doc(hidden)]
    fn start_number(start: Self::Start) -> usize;
    #[doc(hidden)]
    fn machine(start: usize) -> Self::Machine;
}

/// What can be copied to wherever a grammar can.
pub trait Shareable: Copy + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Copy + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Shareable for T {}

/// Picks the size of the stack scratch for the target, from two sizes in bytes.
pub const fn stack_words(hosted: usize, bare_metal: usize) -> usize {
    (if cfg!(target_os = "none") { bare_metal } else { hosted }) / 4
}

/// What a generated `from_str` calls.
pub fn rule_named<R: Copy>(
    all: &[R],
    name_of: fn(R) -> &'static str,
    name: &str,
) -> Result<R, UnknownRule> {
    all.iter().copied().find(|&rule| name_of(rule) == name).ok_or(UnknownRule)
}

/// Stops the build if the macro wrote tables that this crate cannot read.
pub const fn expect_layout(layout: u32) {
    assert!(
        layout == LAYOUT,
        "grammar-macro and grammar-runtime are from different releases: use the same version of both"
    );
}

/// An empty list for the values of a repetition.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __new_list {
    ($nodes:expr) => {
        $crate::__private::Vec::with_capacity($nodes)
    };
}

/// Says why there can be no list.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __new_list {
    ($nodes:expr) => {
        ::core::compile_error!(
            "the value of a repetition is a `Vec`, which needs grammar-runtime's `alloc` feature\n\
            help: move the repetition to a rule with no type, which gives its text, \
            or fold it with a left-recursive rule"
        )
    };
}

/// Keeps items that need an allocator.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => { $($items)* };
}

/// Drops them.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => {};
}

/// Keeps the items for a build with the `fast` feature.
#[cfg(feature = "fast")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_fast {
    ({ $($fast:tt)* } else { $($small:tt)* }) => { $($fast)* };
}

/// Keeps the others.
#[cfg(not(feature = "fast"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_fast {
    ({ $($fast:tt)* } else { $($small:tt)* }) => { $($small)* };
}

/// Stands beside what needs an allocator.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_alloc {
    ($what:literal) => {};
}

/// Says that there is none.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_alloc {
    ($what:literal) => {
        ::core::compile_error!(::core::concat!($what, " needs grammar-runtime's `alloc` feature"));
    };
}
