//! The table for a user's `lexer`.

use crate::Encoded;
use crate::views::Numbers;

/// By arm: its kind, or `SKIP`.
#[derive(Clone, Copy, Debug)]
pub struct Arms<'t>(Numbers<'t>);

impl<'t> Arms<'t> {
    pub const fn new(bytes: Encoded<'t>) -> Self {
        Self(bytes.sections().numbers())
    }

    #[inline]
    pub fn kind(&self, arm: usize) -> Option<u32> {
        self.0.get(arm)
    }
}
