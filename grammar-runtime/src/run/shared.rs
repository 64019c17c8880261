//! The caches of calls that bring no scratch.

/// Calls `task` with a cache that no other call is using, if it `is_wanted` and one is free, and
/// otherwise with no words. It neither blocks nor allocates.
#[cfg(all(feature = "std", feature = "fast"))]
#[inline]
pub(super) fn with_cache<T>(is_wanted: bool, task: impl FnOnce(&mut [u32]) -> T) -> T {
    let mut cache = if is_wanted { statics::take() } else { None };
    task(cache.as_mut().map_or(&mut [], |bytes| statics::words(bytes)))
}

#[cfg(not(all(feature = "std", feature = "fast")))]
#[inline]
pub(super) fn with_cache<T>(_is_wanted: bool, task: impl FnOnce(&mut [u32]) -> T) -> T {
    task(&mut [])
}

#[cfg(all(feature = "std", feature = "fast"))]
mod statics {
    use crate::engine::cache::{self, MOST_WORDS};
    use core::cell::Cell;
    use std::sync::{RwLock, RwLockWriteGuard, TryLockError};

    /// How many calls can have a cache at once. They are zeroed statics, so each takes only address
    /// space until it is used. WebAssembly has one thread, and pays for all of its memory.
    const COUNT: usize = if cfg!(target_family = "wasm") { 1 } else { 16 };
    /// Where `std` runs on a microcontroller or a console, there is no memory to spare.
    const WORDS: usize = if cfg!(any(
        target_os = "espidf",
        target_os = "horizon",
        target_os = "vita",
        target_os = "nuttx",
        target_os = "rtems",
        target_os = "solid_asp3"
    )) {
        0
    } else {
        MOST_WORDS
    };

    /// Bytes, with room to align the words. Words would leave padding after the lock's flag, and rustc
    /// would then track every byte of the static, which slows each first build.
    type Bytes = [u8; 4 * WORDS + 3];

    /// Not `Mutex`, which allocates when it is first locked on some systems.
    static CACHES: [RwLock<Bytes>; COUNT] = [const { RwLock::new([0; 4 * WORDS + 3]) }; COUNT];

    #[inline]
    pub fn words(bytes: &mut Bytes) -> &mut [u32] {
        bytemuck::pod_align_to_mut(bytes).1
    }

    std::thread_local! {
        /// A thread goes back to the cache that it last had, which knows its grammars.
        static LAST: Cell<usize> = const { Cell::new(0) };
    }

    pub fn take() -> Option<RwLockWriteGuard<'static, Bytes>> {
        let last = LAST.get();
        (last..COUNT).chain(0..last).filter(|_| WORDS > 0).find_map(|index| {
            let bytes = match CACHES[index].try_write() {
                Ok(bytes) => bytes,
                Err(TryLockError::WouldBlock) => return None,
                // A reader that we called has panicked.
                Err(TryLockError::Poisoned(poisoned)) => {
                    let mut bytes = poisoned.into_inner();
                    cache::format(words(&mut bytes));
                    CACHES[index].clear_poison();
                    bytes
                }
            };
            LAST.set(index);
            Some(bytes)
        })
    }
}

/// A cache on the heap for one tree, if there is no `shared` one and the input is long enough to
/// repay it. Without a cache, a log takes ten times the memory. It may be empty.
#[cfg(feature = "alloc")]
pub(super) fn own_cache(_shared: &[u32], _length: usize, _limit: usize) -> alloc::vec::Vec<u32> {
    #[cfg(feature = "fast")]
    {
        use crate::engine::cache::{LEAST_WORDS, MOST_WORDS};
        /// About what a step takes that has not been seen before.
        const WORDS_PER_BYTE: usize = 32;
        /// The cache takes at most this part of the limit on memory.
        const PART_OF_LIMIT: usize = 8;

        let length =
            _length.saturating_mul(WORDS_PER_BYTE).min(MOST_WORDS).min(_limit / 4 / PART_OF_LIMIT);
        let mut words = alloc::vec::Vec::new();
        if _shared.is_empty() && length >= LEAST_WORDS && words.try_reserve_exact(length).is_ok() {
            words.resize(length, 0);
        }
        words
    }
    #[cfg(not(feature = "fast"))]
    alloc::vec::Vec::new()
}
