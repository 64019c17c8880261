//! What can come next, as each machine says it.

use core::panic::RefUnwindSafe;
use grammar_tables::Class;

/// Its bounds let an `Expected` go wherever a reference can.
pub(super) trait Foresight: Sync + RefUnwindSafe {
    /// Whether `class` can come next, given the `words` of its outlook.
    fn admits(&self, words: &[u32], class: Class) -> bool;
}

#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    /// Whether the input so far is a sentence.
    pub may_end: bool,
    pub(super) machine: &'a dyn Foresight,
    pub(crate) words: &'a [u32],
}

impl Outlook<'_> {
    pub fn admits(&self, class: Class) -> bool {
        self.machine.admits(self.words, class)
    }
}
