//! Moves words within a run's memory.

use core::ops::Range;
use grammar_tables::IS_FAST;

/// `copy_within`. Without the `fast` feature it is a loop, since `memmove` takes 700 bytes of flash.
#[inline]
pub(crate) fn shift<T: Copy>(items: &mut [T], from: Range<usize>, to: usize) {
    if IS_FAST {
        return items.copy_within(from, to);
    }
    for turn in 0..from.len() {
        let offset = if to <= from.start { turn } else { from.len() - 1 - turn };
        items[to + offset] = items[from.start + offset];
    }
}
