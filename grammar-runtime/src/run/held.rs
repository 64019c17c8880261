//! The bytes of an unfinished symbol, kept from one chunk to the next.

use super::{Memory, Run, Source};
use crate::engine::{AnyMachine, shift};
use crate::error::GaveUp;

/// A character fits in `short`, so only a longer token takes room at the front of the memory. From
/// then on the front holds every symbol.
#[derive(Clone, Copy, Default)]
pub(super) struct Held {
    short: [u8; 4],
    length: usize,
}

impl Held {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    pub fn source(&self, memory: &Memory<'_>) -> Source<'_> {
        match memory.front_words() {
            0 => Source::Given(&self.short[..self.length]),
            _ => Source::Held(self.length),
        }
    }

    fn room<'a>(&'a mut self, front: &'a mut [u8]) -> &'a mut [u8] {
        if front.is_empty() { &mut self.short } else { front }
    }

    pub fn push(&mut self, run: &mut Run<'_, AnyMachine<'_>>, byte: u8) -> Result<(), GaveUp> {
        let length = self.length;
        if length == self.room(run.memory.split().0).len() {
            while !run.write_out().map(|used| run.memory.widen_front(used))? {
                run.make_room()?;
            }
            if length == self.short.len() {
                run.memory.split().0[..length].copy_from_slice(&self.short);
            }
        }
        self.room(run.memory.split().0)[length] = byte;
        self.length += 1;
        Ok(())
    }

    pub fn drop_first(&mut self, front: &mut [u8], count: usize) {
        if count > 0 {
            let length = self.length;
            shift(self.room(front), count..length, 0);
            self.length -= count;
        }
    }
}
