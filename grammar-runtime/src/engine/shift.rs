//! Moves part of a slice. Without the `fast` feature it does without `memmove`,
//! which takes 1.3 KB of a Cortex-M0's flash.

use core::ops::Range;

pub(crate) trait Shift {
    /// As `copy_within`.
    fn shift(&mut self, from: Range<usize>, to: usize);
}

impl<T: Copy> Shift for [T] {
    #[inline]
    fn shift(&mut self, from: Range<usize>, to: usize) {
        if cfg!(feature = "fast") && !from.is_empty() {
            return self.copy_within(from, to);
        }
        let length = from.len();
        for step in 0..length {
            let at = if to < from.start { step } else { length - 1 - step };
            self[to + at] = self[from.start + at];
        }
    }
}
