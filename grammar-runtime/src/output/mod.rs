//! What is made from the log of a run: the preferred tree, or a forest of all of them.

#[cfg(feature = "alloc")]
pub(crate) mod forest;
pub(crate) mod tree;

/// A rule that a tree can make from its number.
pub trait Numbered: Copy {
    /// The rule at this index of `Rule::ALL`.
    fn from_number(number: u32) -> Self;
}

/// The rules of a grammar that was loaded at run time.
impl Numbered for u32 {
    fn from_number(number: u32) -> Self {
        number
    }
}
