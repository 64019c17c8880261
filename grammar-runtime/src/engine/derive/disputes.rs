//! Remembers the steps whose referee has read the log, as `a.b.c` makes it do in many grammars.
//!
//! Such a step depends on the steps since its rivals began, too. So it is stored under a state of its
//! own, whose key holds those. Long rivals are unlikely to come again, and are not stored.

use super::log::{Log, Place};
use super::stack::Columns;
use crate::engine::cache::{Cache, Handle, Topic, Transition};

/// How many columns down rivals may begin, and how long a key may be.
const MOST_COLUMNS: usize = 6;
const MOST_WORDS: usize = 64;
/// A key begins with the state, the symbol, and the number of columns.
const HEAD: usize = 3;

/// Where a step is taken.
#[derive(Clone, Copy)]
pub(super) struct Dispute<'a> {
    pub state: Handle,
    /// The index of the transition.
    pub symbol: usize,
    pub columns: Columns<'a>,
    pub log: Log<'a>,
}

/// A state's key, as it is put together.
pub(super) struct Key {
    words: [u32; MOST_WORDS],
    len: usize,
}

impl Key {
    fn push(&mut self, word: u32) -> Option<()> {
        *self.words.get_mut(self.len)? = word;
        self.len += 1;
        Some(())
    }

    /// Its state, which has one transition.
    pub fn intern(&self, cache: &mut Cache<'_>) -> Option<Handle> {
        // The head alone tells a later search that the rest is worth putting together.
        cache.intern(Topic::Dispute, &self.words[..HEAD], 0)?;
        Some(cache.intern(Topic::Dispute, &self.words[..self.len], 1)?.0)
    }
}

impl Dispute<'_> {
    /// What the step does, if that is known.
    pub fn look_up(self, cache: &Cache<'_>) -> Option<Transition> {
        (1..=MOST_COLUMNS).find_map(|count| {
            cache.existing(Topic::Dispute, &self.head(count))?;
            let key = self.key(count)?;
            let state = cache.existing(Topic::Dispute, &key.words[..key.len])?;
            cache.follow(state, 0, |depth| self.columns.tag_at(depth))
        })
    }

    fn head(self, count: usize) -> [u32; HEAD] {
        [self.state.0, self.symbol as u32, count as u32]
    }

    /// The key for rivals that begin in the top `count` columns. It holds no position in the log.
    pub fn key(self, count: usize) -> Option<Key> {
        let places = || self.columns.places().take(count);
        let start = places().nth(count - 1).filter(|_| count <= MOST_COLUMNS)?;
        let reach = self.log.distance(start);
        let since_start = |place: Place| match self.log.distance(place) {
            _ if place == start => 0,
            distance if distance < reach => distance,
            _ => u32::MAX,
        };
        let mut key = Key { words: [0; MOST_WORDS], len: 0 };
        self.head(count)
            .into_iter()
            .chain(places().map(since_start))
            .try_for_each(|word| key.push(word))?;
        for step in self.log.steps_after(start) {
            key.push(step.shared_record?)?;
            step.slots.iter().try_for_each(|&slot| key.push(since_start(Place(slot))))?;
        }
        Some(key)
    }
}
