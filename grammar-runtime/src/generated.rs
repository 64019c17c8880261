//! The contract between this crate and the code that the macro emits.

use crate::tables::{CnfText, ForestTables, LAYOUT, Program};
use core::fmt::Debug;

/// Calls its argument with a scratch on the stack.
pub type Lend = fn(&mut dyn FnMut(&mut [u32]));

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

    // Separate items, not one struct, so that the linker drops the tables that are not used.
    #[doc(hidden)]
    const PROGRAM: &'static Program<'static>;
    #[doc(hidden)]
    const FOREST: &'static ForestTables<'static>;
    #[doc(hidden)]
    const CNF: &'static CnfText<'static>;
    #[doc(hidden)]
    const LEND: Lend;
    #[doc(hidden)]
    fn start_number(start: Self::Start) -> usize;
}

/// A rule that a tree can make from its number.
pub trait Numbered: Copy {
    fn from_number(number: u32) -> Self;
}

/// The rules of a grammar that was loaded at run time.
impl Numbered for u32 {
    fn from_number(number: u32) -> Self {
        number
    }
}

/// Not inlined, so that the scratch is on the stack only while it is in use.
#[inline(never)]
pub fn lend<const WORDS: usize>(task: &mut dyn FnMut(&mut [u32])) {
    task(&mut [0; WORDS]);
}

/// Picks the size of the stack scratch for the target, from two sizes in bytes.
pub const fn stack_words(hosted: usize, bare_metal: usize) -> usize {
    (if cfg!(target_os = "none") { bare_metal } else { hosted }) / 4
}

/// Stops the build if the macro wrote tables that this crate cannot read.
pub const fn expect_layout(layout: u32) {
    assert!(
        layout == LAYOUT,
        "grammar-macro and grammar-runtime are from different releases: use the same version of both"
    );
}
