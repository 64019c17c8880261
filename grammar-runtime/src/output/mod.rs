//! What is made from the log of a run: the preferred tree, a forest of all of them, or the
//! values of typed rules. And, from the same tables, sentences.

#[cfg(feature = "alloc")]
pub(crate) mod forest;
#[cfg(feature = "alloc")]
pub(crate) mod sentences;
pub(crate) mod tree;
#[allow(missing_docs)]
pub(crate) mod values;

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

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    core::ptr::from_ref(&local).addr()
}
