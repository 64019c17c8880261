//! The stack of modes. The latest lie in the lexer itself, and the rest in its parser's store.
//!
//! Some grammars push without ever popping. So where there is no room, the bottom is forgotten, and the
//! lexer gives up only if it comes back there.

use crate::error::GaveUp;

const MOST_NEAR: usize = 64;
/// How many are moved to the store or back at a time. That is done when there are this few, or this few
/// free places, which leaves enough for the commands of a match.
const BATCH: usize = 16;
const MARGIN: usize = 16;

#[derive(Clone, Copy)]
pub struct Modes {
    pub current: u8,
    /// Those under it, the lowest first.
    near: [u8; MOST_NEAR],
    pub near_count: usize,
    /// How many batches lie under those, in the store.
    batches: usize,
    /// Why some under all of those have been forgotten, if any have.
    loss: Option<GaveUp>,
}

impl Modes {
    pub const FIRST: Self =
        Self { current: 0, near: [0; MOST_NEAR], near_count: 0, batches: 0, loss: None };
    /// How many can be loaded.
    #[cfg(feature = "alloc")]
    pub const MOST_LOADED: usize = MOST_NEAR - MARGIN;
    pub const BATCH_WORDS: usize = BATCH / 4;

    pub fn push(&mut self, mode: u8) {
        if self.near_count == MOST_NEAR {
            self.forget_batch(GaveUp::TooDeep);
        }
        self.near[self.near_count] = core::mem::replace(&mut self.current, mode);
        self.near_count += 1;
    }

    /// Returns whether there was a mode to go back to.
    pub fn pop(&mut self) -> Result<bool, GaveUp> {
        let Some(count) = self.near_count.checked_sub(1) else {
            let loss = if self.batches > 0 { Some(GaveUp::TooDeep) } else { self.loss };
            return loss.map_or(Ok(false), Err);
        };
        (self.current, self.near_count) = (self.near[count], count);
        Ok(true)
    }

    pub fn is_nearly_full(&self) -> bool {
        self.near_count > MOST_NEAR - MARGIN
    }

    pub fn is_nearly_empty(&self) -> bool {
        self.near_count < MARGIN && self.batches > 0
    }

    /// The words at the front of the store that are in use.
    pub fn stored_words(&self) -> usize {
        self.batches * Self::BATCH_WORDS
    }

    /// `store` must have room for one more batch.
    pub fn store_batch(&mut self, store: &mut [u32]) {
        self.batch_in(store).copy_from_slice(&self.near[..BATCH]);
        self.batches += 1;
        self.drop_lowest();
    }

    pub fn fetch_batch(&mut self, store: &mut [u32]) {
        self.near.copy_within(..self.near_count, BATCH);
        (self.near_count, self.batches) = (self.near_count + BATCH, self.batches - 1);
        let batch = self.batch_in(store);
        self.near[..BATCH].copy_from_slice(batch);
    }

    pub fn forget_batch(&mut self, reason: GaveUp) {
        self.drop_lowest();
        (self.batches, self.loss) = (0, Some(reason));
    }

    pub fn forget_store(&mut self, reason: GaveUp) {
        if self.batches > 0 {
            (self.batches, self.loss) = (0, Some(reason));
        }
    }

    /// Makes it just these, the lowest first. If it `has_more` under them, it gives up there.
    #[cfg(feature = "alloc")]
    pub fn load(&mut self, modes: &[u8], has_more: bool) {
        let Some((&current, under)) = modes.split_last() else { return };
        self.near[..under.len()].copy_from_slice(under);
        (self.current, self.near_count) = (current, under.len());
        self.loss = has_more.then_some(GaveUp::TooDeep);
    }

    /// All that it has, the lowest first.
    #[cfg(feature = "alloc")]
    pub fn list<'a>(&'a self, store: &'a [u32]) -> impl Iterator<Item = u8> + 'a {
        let stored: &[u8] = bytemuck::must_cast_slice(&store[..self.stored_words()]);
        stored.iter().chain(&self.near[..self.near_count]).copied().chain([self.current])
    }

    fn batch_in<'a>(&self, store: &'a mut [u32]) -> &'a mut [u8] {
        bytemuck::must_cast_slice_mut(&mut store[self.stored_words()..][..Self::BATCH_WORDS])
    }

    fn drop_lowest(&mut self) {
        self.near.copy_within(BATCH.., 0);
        self.near_count -= BATCH;
    }
}
