//! Where a run is in a cache, and how it takes the steps that are known there.

use super::{Cache, Handle, Topic, Transition, write_key};
use crate::engine::{Full, Halt};

/// What a step does if it does more than lead to another state.
#[derive(Clone, Copy)]
pub(crate) struct Change<'a> {
    pub state: Handle,
    /// What happens to the stack, in a form that is up to the machine. Other words follow it.
    pub words: &'a [u32],
}

/// What a machine lets known steps work on.
pub(crate) trait ShapeStack {
    /// The shape that is `depth` columns under the top one. All above it are shapes.
    fn shape_at(&self, depth: usize) -> u32;

    /// Follows steps that only led to other states, the last of them at `offset` and to `state`.
    fn reach_state(&mut self, cache: &Cache<'_>, state: Handle, offset: usize);

    /// Makes the change of the step at `offset` of the input, or else does nothing.
    fn apply(&mut self, change: Change<'_>, offset: usize) -> Result<(), Full>;
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    owner: Handle,
    pub state: Handle,
    /// The steps that have been looked up, and how many of them have earned their credit.
    pub hits: usize,
    credited_hits: usize,
}

impl Cursor {
    pub fn new(cache: &Cache<'_>, state: Handle) -> Self {
        Self { owner: cache.owner, state, hits: 0, credited_hits: 0 }
    }

    /// Its cache, which lies in `words`, and that cache's workspace.
    #[inline]
    pub fn cache<'a>(&self, words: &'a mut [u32]) -> (Cache<'a>, &'a mut [u32]) {
        Cache::resume(words, self.owner)
    }

    /// The hits since this was last called.
    pub fn take_new_hits(&mut self) -> usize {
        self.hits - core::mem::replace(&mut self.credited_hits, self.hits)
    }

    /// What the step on `symbol` does, if that is known.
    #[inline(always)]
    pub fn look_up(
        &self,
        cache: &Cache<'_>,
        symbol: usize,
        stack: &impl ShapeStack,
    ) -> Option<Transition> {
        cache.follow(self.state, symbol, |depth| stack.shape_at(depth))
    }

    /// Moves on by the transition of the symbol at `offset` of the input.
    #[inline(always)]
    pub fn take(
        &mut self,
        cache: &Cache<'_>,
        transition: Transition,
        stack: &mut impl ShapeStack,
        offset: usize,
    ) -> Result<(), Halt> {
        self.state = match transition {
            Transition::Dead => return Err(Halt::Dead),
            Transition::State(state) => {
                stack.reach_state(cache, state, offset);
                state
            }
            Transition::Change(stored) => {
                let change = cache.change(stored);
                stack.apply(change, offset)?;
                change.state
            }
        };
        Ok(())
    }

    /// Takes known steps from the offset `from` on, for as long as `symbol_at` gives a symbol of one
    /// byte. Returns where it stopped.
    #[inline(always)]
    pub fn skim(
        &mut self,
        cache: &Cache<'_>,
        stack: &mut impl ShapeStack,
        symbol_at: impl Fn(usize) -> Option<usize>,
        from: usize,
    ) -> usize {
        // A copy can stay in registers.
        let (mut cursor, mut at) = (*self, from);
        loop {
            let quiet_from = at;
            while let Some(next) = symbol_at(at).and_then(|it| cache.next_state(cursor.state, it)) {
                (cursor.state, at) = (next, at + 1);
            }
            if at > quiet_from {
                stack.reach_state(cache, cursor.state, at - 1);
            }
            match symbol_at(at).and_then(|symbol| cursor.look_up(cache, symbol, stack)) {
                Some(known) if cursor.take(cache, known, stack, at).is_ok() => at += 1,
                _ => break,
            }
        }
        (self.state, self.hits) = (cursor.state, self.hits + at - from);
        at
    }
}

impl Cache<'_> {
    /// Stores a change once. It is put together in `spare`.
    pub fn intern_change(
        &mut self,
        state: Handle,
        words: impl Iterator<Item = u32>,
        spare: &mut [u32],
    ) -> Option<Transition> {
        let words = write_key(spare, [state.0].into_iter().chain(words))?;
        self.intern_words(Topic::Change, words).map(Transition::Change)
    }

    /// The change of a [`Transition::Change`].
    #[inline(always)]
    pub fn change(&self, stored: u32) -> Change<'_> {
        let (&state, words) =
            self.contents().words_at(stored).split_first().expect("a change is whole");
        Change { state: Handle(state), words }
    }
}
