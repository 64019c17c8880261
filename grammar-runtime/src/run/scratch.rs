//! Memory that the caller owns, and how a run and a cache share it.

use super::Memory;
use crate::engine::cache;
use crate::error::Error;
use core::fmt;
use grammar_tables::IS_FAST;

/// `BYTES` bytes of working memory for [`check_in`], [`stream_in`], [`tree_in`] and each generated
/// `parse_<name>_in`.
///
/// It can be used again for any input and any grammar, and needs no clearing between uses. It is
/// all zeros when new, so in a `static` it takes no flash. A run needs the same number of bytes on
/// every target, so a size measured on a desktop holds on a microcontroller with the same features.
///
/// With the `fast` feature, a scratch of 8 KiB or more also remembers steps from one call to the
/// next, in the part that the calls leave free. So keep one, and make it generous.
///
/// ```
/// use grammar_runtime::Scratch;
/// use std::sync::Mutex;
///
/// grammar_macro::grammar! { Nest -> '(' Nest* ')'; }
///
/// static SCRATCH: Mutex<Scratch<1024>> = Mutex::new(Scratch::new());
///
/// let mut scratch = SCRATCH.lock().unwrap();
/// assert_eq!(GRAMMAR.check_in("(()(()))", &mut scratch), Ok(()));
/// assert!(scratch.peak() < 1024);
/// ```
///
/// [`check_in`]: crate::Grammar::check_in
/// [`stream_in`]: crate::Grammar::stream_in
/// [`tree_in`]: crate::Grammar::tree_in
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(bytemuck::Zeroable))]
pub struct Scratch<const BYTES: usize> {
    bytes: Aligned<BYTES>,
    state: ScratchState,
}

#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(bytemuck::Zeroable))]
#[repr(align(4))]
struct Aligned<const BYTES: usize>([u8; BYTES]);

impl<const BYTES: usize> Scratch<BYTES> {
    /// A new scratch.
    #[must_use]
    pub const fn new() -> Self {
        Self { bytes: Aligned([0; BYTES]), state: ScratchState::NEW }
    }

    /// A new scratch on the heap, which is never on the stack. Needs the `alloc` feature.
    ///
    /// ```
    /// use grammar_runtime::Scratch;
    ///
    /// grammar_macro::grammar! { Nest -> '(' Nest* ')'; }
    ///
    /// let mut scratch = Scratch::<{ 64 << 20 }>::boxed();
    /// assert_eq!(GRAMMAR.check_in("(()())", &mut scratch), Ok(()));
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn boxed() -> alloc::boxed::Box<Self> {
        bytemuck::zeroed_box()
    }

    /// How many bytes are enough to repeat the latest run. Remembered steps are not counted.
    ///
    /// A smaller scratch may do too, since some garbage is collected only when it is full, and
    /// since remembered steps can save memory.
    #[must_use]
    pub const fn peak(&self) -> usize {
        self.state.peak
    }

    pub(crate) fn as_mut(&mut self) -> ScratchMut<'_> {
        let words = bytemuck::cast_slice_mut(&mut self.bytes.0[..BYTES / 4 * 4]);
        ScratchMut { words, state: &mut self.state }
    }
}

impl<const BYTES: usize> Default for Scratch<BYTES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const BYTES: usize> fmt::Debug for Scratch<BYTES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").field("bytes", &BYTES).field("peak", &self.peak()).finish()
    }
}

/// What a scratch knows about its words.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "alloc", derive(bytemuck::Zeroable))]
pub struct ScratchState {
    /// In bytes.
    pub peak: usize,
    /// How many of them, at the back, are a cache.
    cache_words: usize,
}

impl ScratchState {
    pub const NEW: Self = Self { peak: 0, cache_words: 0 };
}

/// A scratch of any size, for one call.
#[doc(hidden)]
pub struct ScratchMut<'s> {
    pub words: &'s mut [u32],
    pub state: &'s mut ScratchState,
}

impl<'s> ScratchMut<'s> {
    /// A cache takes all but this part of the scratch, and is cut to this part of itself if that is
    /// too much. Most runs need far less than the steps that they take do.
    const PART: usize = 4;
    /// But it leaves this many words, which a step that is not remembered is likely to need.
    const LEAST_LEFT: usize = 1 << 10;

    /// What `task` makes in it. A cache changes what just fits, so for as long as a task that `wants_cache`
    /// runs out of room, it starts again: with the empty cache of a new scratch, then with smaller ones, and
    /// at last with none.
    pub(crate) fn run<T>(
        &mut self,
        wants_cache: bool,
        mut task: impl FnMut(ScratchMut<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let wants_cache = IS_FAST && wants_cache;
        let is_new = wants_cache && self.provide_cache();
        let mut next = if is_new { self.full_cache() / Self::PART } else { self.full_cache() };
        loop {
            let is_last = !wants_cache || self.state.cache_words == 0;
            match task(ScratchMut { words: self.words, state: self.state }) {
                Err(Error::OutOfScratch) if !is_last => self.make_cache(next),
                result => return result,
            }
            next /= Self::PART;
        }
    }

    /// Makes sure that its cache is of the full size, whatever an earlier call has cut it to. Returns
    /// whether it is now as in a new scratch.
    #[inline]
    pub(super) fn provide_cache(&mut self) -> bool {
        let is_kept = self.state.cache_words > 0 && self.state.cache_words == self.full_cache();
        if !is_kept {
            self.make_cache(self.full_cache());
        }
        !is_kept
    }

    #[inline]
    fn full_cache(&self) -> usize {
        let left = (self.words.len() / Self::PART).max(Self::LEAST_LEFT);
        self.words.len().saturating_sub(left).min(cache::MOST_WORDS)
    }

    fn make_cache(&mut self, length: usize) {
        // A run's memory ends where offsets of 32 bits do, and the cache must be at its end.
        let is_in_reach = u32::try_from(self.words.len()).is_ok();
        self.state.cache_words = 0;
        if IS_FAST && is_in_reach && length >= cache::LEAST_WORDS {
            let start = self.words.len() - length;
            self.state.cache_words = length;
            cache::empty(&mut self.words[start..]);
        }
    }

    /// Memory that takes the cache's place if it must, and where to put its peak in bytes.
    #[inline]
    pub(super) fn before_cache(self) -> (Memory<'s>, &'s mut usize) {
        let ScratchState { peak, cache_words } = self.state;
        (Memory::fixed(self.words).with_cache_behind(cache_words), peak)
    }

    /// The same for memory that leaves the cache where it is, as a log that refers to it needs.
    #[inline]
    pub(crate) fn beside_cache(self) -> (Memory<'s>, &'s mut usize) {
        let (words, cache) = self.words.split_at_mut(self.words.len() - self.state.cache_words);
        (Memory::fixed(words).with_cache(cache), &mut self.state.peak)
    }
}
