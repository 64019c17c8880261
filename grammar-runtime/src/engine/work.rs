//! The meter that enforces the limit on work.

use crate::error::GaveUp;

/// A unit is about one pass of an inner loop.
///
/// The allowance grows as symbols are read, not up front, so a long input earns no time to waste
/// on its beginning, and a stream gets the same answer as the whole input.
#[derive(Clone, Copy)]
pub struct Work {
    /// Negative once too much has been spent.
    left: i64,
    per_symbol: u32,
}

impl Work {
    #[inline]
    pub fn new(allowed: u64, per_symbol: u32) -> Self {
        Self { left: allowed.try_into().unwrap_or(i64::MAX), per_symbol }
    }

    /// For work that is not the caller's to pay for.
    pub fn unmetered() -> Self {
        Self::new(u64::MAX, 0)
    }

    #[inline]
    pub fn spend(&mut self, units: usize) {
        self.left = self.left.saturating_sub_unsigned(units as u64);
    }

    /// Raises the allowance for `symbols` that have been read.
    #[inline]
    pub fn earn(&mut self, symbols: usize) {
        let earned = (symbols as u64).saturating_mul(self.per_symbol.into());
        self.left = self.left.saturating_add_unsigned(earned);
    }

    /// Raises it for one more, and fails if too much has been spent.
    #[inline]
    pub fn end_symbol(&mut self) -> Result<(), GaveUp> {
        self.left = self.left.saturating_add(self.per_symbol.into());
        if self.left < 0 { Err(GaveUp::WorkLimit) } else { Ok(()) }
    }
}
