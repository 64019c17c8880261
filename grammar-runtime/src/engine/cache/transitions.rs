//! The remembered steps. A state's value has a link for each symbol. Where the step read columns
//! that the state does not hold, the link leads to a test of one of them, then to the next, and at
//! last to what the step did.

use super::{Cache, Handle};
#[cfg(test)]
use std::{vec, vec::Vec};

/// A test is the depth of a column, and then a small hash table of *edges*: each shape that has been
/// met there, and the link that follows. Its size is a power of two, and an unused edge is zeros.
const DEPTH: usize = 0;
const SIZE: usize = 1;
const USED: usize = 2;
const TEST_HEADER: usize = 3;
const EDGE_WORDS: usize = 2;

/// A stored link is a handle, with one of these in its top bits. For a state those are zero.
const TEST: u32 = 1 << 30;
const CHANGE: u32 = 2 << 30;
const DEAD: u32 = 3 << 30;
const HANDLE: u32 = TEST - 1;

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transition {
    /// It led to this state, which says all that there is to say.
    State(Handle),
    /// It made the [`Change`](super::Change) that is stored at this offset.
    Change(u32),
    /// It found that no sentence has the symbol there.
    Dead,
}

impl Transition {
    fn encode(self) -> u32 {
        match self {
            Self::State(state) => state.0,
            Self::Change(change) => CHANGE | change,
            Self::Dead => DEAD,
        }
    }

    #[inline(always)]
    fn decode(link: u32) -> Option<Self> {
        match link & !HANDLE {
            CHANGE => Some(Self::Change(link & HANDLE)),
            DEAD => Some(Self::Dead),
            _ => (link != 0).then_some(Self::State(Handle(link))),
        }
    }
}

impl Cache<'_> {
    /// The next state, if the step is known, tests nothing and changes nothing. Most steps inside
    /// a token are such.
    #[inline(always)]
    pub(super) fn next_state(&self, state: Handle, symbol: usize) -> Option<Handle> {
        let link = self.words[state.index() + symbol];
        (link.wrapping_sub(1) < HANDLE).then_some(Handle(link))
    }

    /// What the step from `state` on `symbol` did, if it is known. `shape_at` reads the stack.
    #[inline(always)]
    pub fn follow(
        &self,
        state: Handle,
        symbol: usize,
        shape_at: impl Fn(usize) -> u32,
    ) -> Option<Transition> {
        let mut link = self.words[state.index() + symbol];
        while link & !HANDLE == TEST {
            let test = (link & HANDLE) as usize;
            let shape = shape_at(self.words[test + DEPTH] as usize);
            link = self.words[self.edge(test, shape)? + 1];
        }
        Transition::decode(link)
    }

    /// Where the edge of `test` for `shape` is, or would go. `None` if there is no room for it.
    #[inline(always)]
    fn edge(&self, test: usize, shape: u32) -> Option<usize> {
        /// 2³² over the golden ratio, which spreads a handle into the high bits.
        const SPREAD: u32 = 0x9E37_79B9;

        let size = self.words[test + SIZE] as usize;
        let first = (shape.wrapping_mul(SPREAD) >> 16) as usize;
        let mut edges =
            (first..first + size).map(|edge| test + TEST_HEADER + EDGE_WORDS * (edge & (size - 1)));
        edges.find(|&edge| self.words[edge] == shape || self.words[edge] == 0)
    }

    fn edges(&self, test: usize) -> impl Iterator<Item = usize> + use<> {
        let size = self.words[test + SIZE] as usize;
        (0..size).map(move |edge| test + TEST_HEADER + EDGE_WORDS * edge)
    }

    /// Stores, if it can, what the step from `state` on `symbol` did when it read these shapes at
    /// these depths. Which depth it reads next must depend only on what it has read so far.
    pub fn remember(
        &mut self,
        state: Handle,
        symbol: usize,
        read: impl Iterator<Item = (usize, u32)>,
        outcome: Transition,
    ) -> Option<()> {
        let mut slot = state.index() + symbol;
        for (depth, shape) in read {
            if self.words[slot] == 0 {
                self.words[slot] = TEST | self.new_test(depth as u32, 1)? as u32;
            }
            debug_assert_eq!(self.words[slot] & !HANDLE, TEST);
            let mut test = (self.words[slot] & HANDLE) as usize;
            debug_assert_eq!(self.words[test + DEPTH] as usize, depth);
            let known = self.edge(test, shape).filter(|&edge| self.words[edge] == shape);
            // A table of two is searched at once however full it is, and a larger one is not.
            let [size, used] = [SIZE, USED].map(|word| self.words[test + word]);
            if known.is_none() && used >= size - size / 4 {
                test = self.doubled(test)?;
                self.words[slot] = TEST | test as u32;
            }
            slot = known.or_else(|| self.add_edge(test, [shape, 0]))? + 1;
        }
        debug_assert_eq!(self.words[slot], 0, "only a miss is stored");
        self.words[slot] = outcome.encode();
        Some(())
    }

    fn new_test(&mut self, depth: u32, size: u32) -> Option<usize> {
        let length = TEST_HEADER + EDGE_WORDS * size as usize;
        self.spend(length)?;
        let test = self.take(length)?;
        self.words[test..test + length].fill(0);
        (self.words[test + DEPTH], self.words[test + SIZE]) = (depth, size);
        Some(test)
    }

    /// A copy of `test` with twice the room. Only one link leads to a test, so it is easy to move.
    fn doubled(&mut self, test: usize) -> Option<usize> {
        let new = self.new_test(self.words[test + DEPTH], 2 * self.words[test + SIZE])?;
        for edge in self.edges(test) {
            if self.words[edge] != 0 {
                self.add_edge(new, [self.words[edge], self.words[edge + 1]])?;
            }
        }
        Some(new)
    }

    fn add_edge(&mut self, test: usize, [shape, link]: [u32; EDGE_WORDS]) -> Option<usize> {
        let edge = self.edge(test, shape)?;
        (self.words[edge], self.words[edge + 1]) = (shape, link);
        self.words[test + USED] += 1;
        Some(edge)
    }
}

/// The depths that a step reads, with the shape at each.
#[cfg(test)]
type Read = Vec<(usize, Handle)>;

#[cfg(test)]
impl Cache<'_> {
    /// Every known step from `state` on `symbol`, with the older shapes first.
    pub fn steps(&self, state: Handle, symbol: usize) -> Vec<(Read, Transition)> {
        let mut pending = vec![(Read::new(), self.words[state.index() + symbol])];
        let mut steps = Vec::new();
        while let Some((read, link)) = pending.pop() {
            if link & !HANDLE != TEST {
                steps.extend(Transition::decode(link).map(|link| (read, link)));
                continue;
            }
            let test = (link & HANDLE) as usize;
            let mut edges: Vec<usize> = self.edges(test).collect();
            edges.sort_unstable_by_key(|&edge| core::cmp::Reverse(self.words[edge]));
            for edge in edges {
                let last = (self.words[test + DEPTH] as usize, Handle(self.words[edge]));
                pending.push(([&read[..], &[last]].concat(), self.words[edge + 1]));
            }
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::super::LEAST_WORDS;
    use super::super::store::tests::open;
    use super::*;

    #[test]
    fn a_step_is_found_only_where_all_that_it_read_is_the_same() {
        let mut store = [0; LEAST_WORDS];
        let mut cache = open(&mut store);
        let (state, change) = (cache.first_state(), Transition::Change(9));
        cache.remember(state, 0, [].into_iter(), Transition::State(state)).unwrap();
        cache.remember(state, 1, [(0, 10), (1, 11)].into_iter(), change).unwrap();
        cache.remember(state, 1, [(0, 12)].into_iter(), Transition::Dead).unwrap();

        assert_eq!(
            [0, 1, 2].map(|symbol| cache.next_state(state, symbol)),
            [Some(state), None, None]
        );
        let stacks = [[10, 11], [12, 11], [10, 11], [10, 12], [11, 11]];
        assert_eq!(
            stacks.map(|stack| cache.follow(state, 1, |depth| stack[depth])),
            [Some(change), Some(Transition::Dead), Some(change), None, None]
        );
    }

    #[test]
    fn a_test_keeps_its_edges_as_it_grows() {
        let mut store = [0; LEAST_WORDS];
        let mut cache = open(&mut store);
        let state = cache.first_state();
        for newest in 1..60 {
            cache
                .remember(state, 0, [(0, newest)].into_iter(), Transition::Change(newest))
                .unwrap();
            for shape in 1..=newest + 1 {
                let expected = (shape <= newest).then_some(Transition::Change(shape));
                assert_eq!(cache.follow(state, 0, |_| shape), expected);
            }
        }
    }
}
