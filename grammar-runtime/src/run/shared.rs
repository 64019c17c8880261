//! The caches of calls that bring no scratch.
//!
//! A verdict may not allocate, so they are statics. Every program that links them pays their size in
//! address space, and a page stays resident once it is used. So there are few, and only one is large.

pub(super) use pool::SharedCache;

/// Where `std` runs on a microcontroller or a console, there is no memory to spare.
#[cfg(feature = "std")]
pub(super) const IS_SMALL_SYSTEM: bool = cfg!(any(
    target_os = "espidf",
    target_os = "horizon",
    target_os = "vita",
    target_os = "nuttx",
    target_os = "rtems",
    target_os = "solid_asp3"
));

#[cfg(all(feature = "std", feature = "fast"))]
mod pool {
    use super::IS_SMALL_SYSTEM;
    use crate::engine::cache::{self, MOST_WORDS};
    use core::cell::Cell;
    use std::sync::{RwLock, RwLockWriteGuard, TryLockError};

    /// WebAssembly has one thread, and pays for all of its memory.
    const HAS_THREADS: bool = !cfg!(target_family = "wasm") && !IS_SMALL_SYSTEM;

    const LARGE_WORDS: usize = if IS_SMALL_SYSTEM { 0 } else { MOST_WORDS };
    const MEDIUM_WORDS: usize = MOST_WORDS / 4;
    const SMALL_WORDS: usize = MOST_WORDS / 16;
    const MEDIUM_COUNT: usize = if HAS_THREADS { 2 } else { 0 };
    const SMALL_COUNT: usize = if HAS_THREADS { 8 } else { 0 };
    const COUNT: usize = 1 + MEDIUM_COUNT + SMALL_COUNT;
    /// After this many calls, a thread looks whether a larger cache has become free.
    const CALLS_BETWEEN_LOOKS: u32 = 256;

    // Not `Mutex`, which allocates when it is first locked on some systems.
    static LARGE: RwLock<[u32; LARGE_WORDS]> = RwLock::new([0; LARGE_WORDS]);
    static MEDIUM: [RwLock<[u32; MEDIUM_WORDS]>; MEDIUM_COUNT] =
        [const { RwLock::new([0; MEDIUM_WORDS]) }; MEDIUM_COUNT];
    static SMALL: [RwLock<[u32; SMALL_WORDS]>; SMALL_COUNT] =
        [const { RwLock::new([0; SMALL_WORDS]) }; SMALL_COUNT];

    std::thread_local! {
        /// The cache that a thread last had, which knows its grammars, and how many calls it has made.
        static LAST: Cell<(usize, u32)> = const { Cell::new((0, 0)) };
    }

    /// A cache that no other call is using.
    pub struct SharedCache(RwLockWriteGuard<'static, [u32]>);

    impl SharedCache {
        /// `None` if none is free. It neither blocks nor allocates.
        pub fn take() -> Option<Self> {
            let (last, calls) = LAST.get();
            let first = if calls % CALLS_BETWEEN_LOOKS == 0 { 0 } else { last };
            let (number, cache) = (core::iter::once(first).chain(0..COUNT))
                .find_map(|number| Some((number, Self::try_take(number)?)))?;
            LAST.set((number, calls.wrapping_add(1)));
            Some(cache)
        }

        /// They are numbered from the largest down.
        fn try_take(number: usize) -> Option<Self> {
            let lock: &'static RwLock<[u32]> = match number.checked_sub(1) {
                None => &LARGE,
                Some(index) => match MEDIUM.get(index) {
                    Some(medium) => medium,
                    None => SMALL.get(index - MEDIUM_COUNT)?,
                },
            };
            match lock.try_write() {
                Ok(words) => Some(Self(words)),
                Err(TryLockError::WouldBlock) => None,
                Err(TryLockError::Poisoned(poisoned)) => {
                    let mut words = poisoned.into_inner();
                    cache::empty(&mut words);
                    lock.clear_poison();
                    Some(Self(words))
                }
            }
        }

        #[inline]
        pub fn words(&mut self) -> &mut [u32] {
            &mut self.0
        }
    }
}

#[cfg(not(all(feature = "std", feature = "fast")))]
mod pool {
    pub enum SharedCache {}

    impl SharedCache {
        pub fn take() -> Option<Self> {
            None
        }

        pub fn words(&mut self) -> &mut [u32] {
            match *self {}
        }
    }
}

/// A cache on the heap for one tree, if the input is long enough to repay one that is several times
/// the `shared` words. Without a cache, a log takes ten times the memory. It may be empty.
#[cfg(feature = "alloc")]
pub(super) fn own_cache(shared: usize, input_length: usize, limit: usize) -> alloc::vec::Vec<u32> {
    use crate::engine::cache::{LEAST_WORDS, MOST_WORDS};
    /// About what a step takes that has not been seen before.
    const WORDS_PER_BYTE: usize = 32;
    /// The cache takes at most this part of the limit on memory.
    const PART_OF_LIMIT: usize = 8;
    /// A shared cache is warm, which is worth this much size.
    const WARMTH: usize = 4;

    let wanted = input_length.saturating_mul(WORDS_PER_BYTE);
    let length = wanted.min(MOST_WORDS).min(limit / 4 / PART_OF_LIMIT);
    let is_worth_it = crate::fast::IS_FAST && length >= LEAST_WORDS.max(WARMTH * shared);
    let mut words = alloc::vec::Vec::new();
    if is_worth_it && words.try_reserve_exact(length).is_ok() {
        words.resize(length, 0);
    }
    words
}
