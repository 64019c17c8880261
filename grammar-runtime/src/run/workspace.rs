//! The memory of a call that brings no scratch. `docs/memory-and-limits.md` states the policy.

use super::Memory;
#[cfg(feature = "std")]
use super::pool::{self, Slot};
#[cfg(feature = "alloc")]
use super::{Limits, block::Block};
use crate::error::GaveUp;

/// A static workspace is 1 MiB, of which a run starts in as much as the largest scratch on the stack.
#[cfg(feature = "std")]
pub(super) const FIXED_WORDS: usize = 1 << 18;
#[cfg(feature = "std")]
const FIXED_RUN_WORDS: usize = 1 << 14;

/// Calls its argument with a scratch on the stack.
pub type StackScratch = fn(&mut dyn FnMut(&mut [u32]));

/// Not inlined, so that the scratch is on the stack only while it is in use.
#[inline(never)]
pub fn stack_scratch<const WORDS: usize>(task: &mut dyn FnMut(&mut [u32])) {
    task(&mut [0; WORDS]);
}

/// What `task` makes in a scratch on the stack.
#[inline]
pub(crate) fn on_stack<T, E: From<GaveUp>>(
    scratch: StackScratch,
    mut task: impl FnMut(&mut [u32]) -> Result<T, E>,
) -> Result<T, E> {
    let mut result = Err(GaveUp::OutOfScratch.into());
    scratch(&mut |words| result = task(words));
    result
}

/// A cache, and words for a run to start in. Either may be empty.
pub struct Workspace {
    home: Home,
    /// The heap that has been taken for its cache, which counts against the call's limit.
    pub(super) new_bytes: usize,
}

enum Home {
    Nowhere,
    #[cfg(feature = "std")]
    Fixed(Slot<[u32; FIXED_WORDS]>),
    #[cfg(feature = "std")]
    Pooled {
        block: Slot<Block>,
        lends_words: bool,
    },
    /// A cache for one call.
    #[cfg(feature = "alloc")]
    Own(Block),
}

impl Workspace {
    /// No cache, and a run that starts on the stack.
    pub const EMPTY: Self = Self { home: Home::Nowhere, new_bytes: 0 };

    /// It never allocates.
    #[inline]
    pub(super) fn for_verdict() -> Self {
        #[cfg(feature = "std")]
        if let Some(slot) = pool::fixed() {
            return Self { home: Home::Fixed(slot), new_bytes: 0 };
        }
        Self::EMPTY
    }

    /// For a tree, a forest or the repair of `length` bytes.
    #[cfg(feature = "alloc")]
    pub fn for_tree(length: usize, limits: Limits) -> Self {
        use crate::engine::cache::MOST_WORDS;
        /// About what a byte takes in a cache when its step is new, and in a log with its nodes.
        const WORDS_PER_BYTE: usize = 32;
        /// A cache takes at most this part of the limit on memory.
        const PART_OF_LIMIT: usize = 8;

        let wanted = length.saturating_mul(WORDS_PER_BYTE);
        let most_cache = MOST_WORDS.min(limits.tree_heap() / size_of::<u32>() / PART_OF_LIMIT);
        #[cfg(feature = "std")]
        if wanted > FIXED_RUN_WORDS
            && most_cache == MOST_WORDS
            && let Some(mut block) = pool::block()
        {
            // A limit that is set covers all of the words that a run works in.
            let lends_words = !limits.has_fixed_memory();
            let words = if lends_words { wanted.min(pool::MOST_BLOCK_WORDS) } else { 0 };
            let new_bytes = block.provide(words, MOST_WORDS);
            return Self { home: Home::Pooled { block, lends_words }, new_bytes };
        }
        let mut workspace = Self::for_verdict();
        if let Home::Nowhere = workspace.home {
            let mut block = Block::EMPTY;
            workspace.new_bytes = block.provide(0, wanted.min(most_cache));
            workspace.home = Home::Own(block);
        }
        workspace
    }

    /// Its words, and its cache.
    #[inline]
    pub(super) fn parts(&mut self) -> (&mut [u32], &mut [u32]) {
        match &mut self.home {
            Home::Nowhere => (&mut [], &mut []),
            #[cfg(feature = "std")]
            Home::Fixed(slot) => slot.split_at_mut(FIXED_RUN_WORDS),
            #[cfg(feature = "std")]
            Home::Pooled { block, lends_words } => {
                let Block { words, cache } = &mut **block;
                (if *lends_words { words } else { &mut [] }, cache)
            }
            #[cfg(feature = "alloc")]
            Home::Own(Block { words, cache }) => (words, cache),
        }
    }

    /// Runs `task` in its words, or else on the `stack`, and then on the heap. `limit` is in bytes.
    #[inline]
    pub(crate) fn lend<T, E: From<GaveUp>>(
        mut self,
        stack: StackScratch,
        limit: usize,
        task: impl Fn(Memory<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let limit = limit.saturating_sub(self.new_bytes);
        let (words, cache) = self.parts();
        let run: &mut dyn FnMut(&mut [u32]) -> Result<T, E> =
            &mut |words| task(Memory::growing(words, limit).with_cache(cache));
        if words.is_empty() { on_stack(stack, run) } else { run(words) }
    }
}
