//! One block of heap that calls for trees pass on to each other, so that they need not grow, clear and
//! fault in one of their own. It is only as large as the longest input so far has wanted.

use super::Limits;

#[cfg(feature = "std")]
pub(super) fn with_spare<T>(
    limits: Limits,
    input_length: usize,
    task: impl FnOnce(Option<&mut [u32]>) -> T,
) -> T {
    use std::{sync::Mutex, vec::Vec};
    /// Shorter input mostly fits on the stack.
    const LEAST_INPUT: usize = 1024;
    /// Enough for most grammars. Pages that are never touched cost nothing.
    const WORDS_PER_BYTE: usize = 32;
    /// 16 MiB.
    const MOST_WORDS: usize = 4 << 20;
    static SPARE: Mutex<Vec<u32>> = Mutex::new(Vec::new());

    // A limit that is set covers all of the heap that a call uses.
    let is_wanted = !super::shared::IS_SMALL_SYSTEM
        && input_length >= LEAST_INPUT
        && !limits.has_fixed_memory();
    let Some(mut spare) = is_wanted.then(|| SPARE.try_lock().ok()).flatten() else {
        return task(None);
    };
    let wanted = input_length.saturating_mul(WORDS_PER_BYTE).min(MOST_WORDS).next_power_of_two();
    if spare.len() < wanted {
        *spare = bytemuck::try_zeroed_vec(wanted).unwrap_or_default();
    }
    task(Some(&mut spare[..]).filter(|words| !words.is_empty()))
}

#[cfg(not(feature = "std"))]
pub(super) fn with_spare<T>(_: Limits, _: usize, task: impl FnOnce(Option<&mut [u32]>) -> T) -> T {
    task(None)
}
