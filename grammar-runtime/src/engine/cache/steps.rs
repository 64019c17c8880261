//! The remembered steps. A state's value has a link for each symbol. Where the step read columns
//! that the state does not hold, the link leads to a test of one of them, then to the next, and at
//! last to what the step did.

use super::{Cache, Handle, Record};

/// A test is the place of a column, and the shape and link of the edge that it last took. All its
/// edges are records, with the test and a shape as their key.
const PLACE: usize = 0;
const LATEST_SHAPE: usize = 1;
const LATEST_LINK: usize = 2;
const TEST_WORDS: usize = 3;

/// A stored link is a handle, with one of these in its top bits. For a state those are zero.
const TEST: u32 = 1 << 30;
const CHANGE: u32 = 2 << 30;
const DEAD: u32 = 3 << 30;
const HANDLE: u32 = TEST - 1;

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// It led to this state, and left the stack alone.
    State(Handle),
    /// The words from this offset of the store on say, in a way that is up to the engine.
    Change(u32),
    /// It found that no sentence has the symbol there.
    Dead,
}

impl Link {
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
    pub fn next_state(&self, state: Handle, symbol: usize) -> Option<Handle> {
        let link = self.words[state.index() + symbol];
        (link.wrapping_sub(1) < HANDLE).then_some(Handle(link))
    }

    /// What the step from `state` on `symbol` did, if it is known. `shape_at` reads the stack.
    #[inline(always)]
    pub fn follow(
        &mut self,
        state: Handle,
        symbol: usize,
        shape_at: impl Fn(usize) -> u32,
    ) -> Option<Link> {
        let mut link = self.words[state.index() + symbol];
        while link & !HANDLE == TEST {
            let at = (link & HANDLE) as usize;
            let test = &self.words[at..at + TEST_WORDS];
            let shape = shape_at(test[PLACE] as usize);
            link =
                if shape == test[LATEST_SHAPE] { test[LATEST_LINK] } else { self.edge(at, shape) };
        }
        Link::decode(link)
    }

    #[inline(never)]
    fn edge(&mut self, test: usize, shape: u32) -> u32 {
        let edge = self.find(Record::Edge, &[test as u32, shape]);
        let link = edge.map_or(0, |edge| self.words[edge.index()]);
        if link != 0 {
            (self.words[test + LATEST_SHAPE], self.words[test + LATEST_LINK]) = (shape, link);
        }
        link
    }

    /// Stores, if it can, what the step from `state` on `symbol` did when it read these shapes at
    /// these places. Which place it reads next must depend only on what it has read so far.
    pub fn remember(
        &mut self,
        state: Handle,
        symbol: usize,
        read: impl Iterator<Item = (usize, u32)>,
        outcome: Link,
    ) -> Option<()> {
        let mut slot = state.index() + symbol;
        for (place, shape) in read {
            if self.words[slot] == 0 {
                self.spend(TEST_WORDS)?;
                let test = self.take(TEST_WORDS)?;
                self.words[test..test + TEST_WORDS].copy_from_slice(&[place as u32, 0, 0]);
                self.words[slot] = TEST | test as u32;
            }
            let test = self.words[slot] & HANDLE;
            debug_assert_eq!(self.words[slot] & !HANDLE, TEST);
            debug_assert_eq!(self.words[test as usize + PLACE] as usize, place);
            slot = self.intern(Record::Edge, &[test, shape], 1)?.0.index();
        }
        debug_assert_eq!(self.words[slot], 0, "only a miss is stored");
        self.words[slot] = outcome.encode();
        Some(())
    }
}

#[cfg(feature = "alloc")]
mod list {
    use super::{Cache, HANDLE, Handle, Link, PLACE, Record, TEST};
    use crate::engine::cache::{HEADER, NEXT_IN_BUCKET, TAG, bucket_count};
    use alloc::{vec, vec::Vec};

    /// The places that a step reads, with the shape at each.
    type Read = Vec<(usize, Handle)>;

    impl Cache<'_> {
        /// The owner's records of one kind, oldest first.
        pub fn records(&self, kind: Record) -> Vec<Handle> {
            let next = |&at: &u32| Some(self.words[(at as usize).checked_sub(NEXT_IN_BUCKET)?]);
            let buckets = &self.words[HEADER..HEADER + bucket_count(self.words)];
            let all = buckets.iter().flat_map(|&first| core::iter::successors(Some(first), next));
            let is_wanted = |&at: &u32| at != 0 && self.words[at as usize - TAG] == self.tag(kind);
            let mut records: Vec<Handle> = all.filter(is_wanted).map(Handle).collect();
            records.sort_unstable();
            records
        }

        /// Every known step from `state` on `symbol`, given all the `edges`.
        pub fn steps(&self, state: Handle, symbol: usize, edges: &[Handle]) -> Vec<(Read, Link)> {
            let mut pending = vec![(Read::new(), self.words[state.index() + symbol])];
            let mut steps = Vec::new();
            while let Some((read, link)) = pending.pop() {
                if link & !HANDLE != TEST {
                    steps.extend(Link::decode(link).map(|link| (read, link)));
                    continue;
                }
                let place = self.words[(link & HANDLE) as usize + PLACE] as usize;
                for &edge in edges.iter().rev().filter(|&&edge| self.key(edge)[0] == link & HANDLE)
                {
                    let longer = [&read[..], &[(place, Handle(self.key(edge)[1]))]].concat();
                    pending.push((longer, self.words[edge.index()]));
                }
            }
            steps
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::LEAST_WORDS;
    use super::super::tests::OWNER;
    use super::*;

    #[test]
    fn a_step_is_found_only_where_all_that_it_read_is_the_same() {
        let mut store = [0; LEAST_WORDS];
        let mut cache = Cache::open(&mut store, OWNER).unwrap();
        let (state, change) = (cache.first_state(), Link::Change(9));
        cache.remember(state, 0, [].into_iter(), Link::State(state)).unwrap();
        cache.remember(state, 1, [(0, 10), (1, 11)].into_iter(), change).unwrap();
        cache.remember(state, 1, [(0, 12)].into_iter(), Link::Dead).unwrap();

        assert_eq!(
            [0, 1, 2].map(|symbol| cache.next_state(state, symbol)),
            [Some(state), None, None]
        );
        let stacks = [[10, 11], [12, 11], [10, 11], [10, 12], [11, 11]];
        assert_eq!(
            stacks.map(|stack| cache.follow(state, 1, |place| stack[place])),
            [Some(change), Some(Link::Dead), Some(change), None, None]
        );
    }
}
