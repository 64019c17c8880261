//! Slots that the calls of all threads share. A call takes one that is free, and never waits.

use super::block::Block;
use super::workspace::FIXED_WORDS;
use core::cell::Cell;
use grammar_tables::IS_FAST;
use std::sync::{RwLock, RwLockWriteGuard, TryLockError};
use std::thread::LocalKey;

/// Where `std` runs on a microcontroller or a console, there is no memory to spare.
const IS_SMALL_SYSTEM: bool = cfg!(any(
    target_os = "espidf",
    target_os = "horizon",
    target_os = "vita",
    target_os = "nuttx",
    target_os = "rtems",
    target_os = "solid_asp3"
));

/// How many slots a pool has, if so many threads may want one. WebAssembly has one thread, and pays for
/// all of its memory.
const fn slots(threads: usize) -> usize {
    match threads {
        _ if IS_SMALL_SYSTEM => 0,
        _ if cfg!(target_family = "wasm") => 1,
        _ => threads,
    }
}

/// A program that links these pays their size in address space, and a page stays resident once it is used.
const FIXED_SLOTS: usize = if IS_FAST { slots(8) } else { 0 };
/// These cost nothing until they are used.
const BLOCK_SLOTS: usize = slots(64);
/// The most words that a block keeps for a run: 16 MiB.
pub(super) const MOST_BLOCK_WORDS: usize = 4 << 20;

// Not `Mutex`, which allocates when it is first locked on some systems.
static FIXED: [RwLock<[u32; FIXED_WORDS]>; FIXED_SLOTS] =
    [const { RwLock::new([0; FIXED_WORDS]) }; FIXED_SLOTS];
static BLOCKS: [RwLock<Block>; BLOCK_SLOTS] = [const { RwLock::new(Block::EMPTY) }; BLOCK_SLOTS];

std::thread_local! {
    /// The slots that a thread last had, whose caches know its grammars.
    static LAST_FIXED: Cell<usize> = const { Cell::new(0) };
    static LAST_BLOCK: Cell<usize> = const { Cell::new(0) };
}

pub(super) type Slot<T> = RwLockWriteGuard<'static, T>;

pub(super) fn fixed() -> Option<Slot<[u32; FIXED_WORDS]>> {
    take(&FIXED, &LAST_FIXED, |words| words.fill(0))
}

pub(super) fn block() -> Option<Slot<Block>> {
    take(&BLOCKS, &LAST_BLOCK, |block| *block = Block::EMPTY)
}

/// A call that has panicked may have left its cache half written, so its slot is cleared.
fn take<T>(
    slots: &'static [RwLock<T>],
    last: &'static LocalKey<Cell<usize>>,
    clear: fn(&mut T),
) -> Option<Slot<T>> {
    core::iter::once(last.get()).chain(0..slots.len()).find_map(|number| {
        let slot = match slots.get(number)?.try_write() {
            Ok(slot) => slot,
            Err(TryLockError::WouldBlock) => return None,
            Err(TryLockError::Poisoned(poisoned)) => {
                let mut slot = poisoned.into_inner();
                clear(&mut slot);
                slots[number].clear_poison();
                slot
            }
        };
        last.set(number);
        Some(slot)
    })
}
