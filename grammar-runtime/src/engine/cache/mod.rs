//! Remembers steps, so that one that has been taken before is a look-up.
//!
//! A step depends only on the next symbol and on the few columns that it reads at the top of the
//! stack. If each entry gives its start as a distance down the stack, a column no longer depends on
//! where it lies. Such a column is a *shape*, and is stored once. A *state* is the shapes that the
//! next step is sure to read. `steps` leads from a state and a symbol to what the step did.
//! `chart::cached` has a worked example.
//!
//! This file is the store: records that are found by their contents, in words that the caller
//! lends. Words that are all zero are an empty store. Nothing in it is ever freed but by clearing
//! it all, and nothing that it lacks can cost more than time.

mod credit;
mod steps;

pub(crate) use steps::Link;

/// A smaller cache would hold too few steps to repay making them.
pub(crate) const LEAST_WORDS: usize = 1 << 10;
/// 4 MiB. The largest grammars that we have seen gain from a cache, such as SIP's, fill about half.
pub(crate) const MOST_WORDS: usize = 1 << 20;

/// The store begins with these words, then the buckets of its hash table.
const USED: usize = 0;
const MISSED_WHILE_FULL: usize = 1;
const HEADER: usize = 2;
/// Most records are about this long, and each that a look-up passes is likely a miss in the
/// processor's own cache.
const WORDS_PER_BUCKET: usize = 16;
/// The desk is this part of a cache: working space whose contents do not outlast a call.
const DESK_PART: usize = 8;

/// A record is its key, these three words, and then the value to which its handle points.
const KEY_LENGTH: usize = 3;
const TAG: usize = 2;
const NEXT_IN_BUCKET: usize = 1;

crate::__indexes! {
    /// Where a record's value is. It is never zero.
    Handle;
}

/// The kinds of record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Record {
    Owner,
    Shape,
    State,
    Change,
    /// For the chart: what a class stands for at a shape, and the first class with each meaning.
    Class,
    Meaning,
    /// For trees: how the cells of a step arose.
    Derivation,
}

/// Whose steps these are. Owners share a store, and never see each other's records.
#[derive(Clone, Copy)]
pub(crate) struct Owner {
    pub fingerprint: u64,
    pub start: usize,
    /// Tells apart the engines that run one grammar.
    pub purpose: u32,
    /// How many symbols a state has links for.
    pub symbols: usize,
}

/// An owner's value is its credit, these figures for its engine's use, and then its first state.
const FIGURES: usize = 2;

/// One owner's view of a store.
pub(crate) struct Cache<'a> {
    words: &'a mut [u32],
    owner: Handle,
}

/// Cuts the words of a cache into its store and its desk.
#[inline]
pub(crate) fn split(words: &mut [u32]) -> (&mut [u32], &mut [u32]) {
    debug_assert!(words.len() <= MOST_WORDS);
    words.split_at_mut(words.len() - words.len() / DESK_PART)
}

/// Makes an empty cache of any words.
pub(crate) fn format(words: &mut [u32]) {
    clear(split(words).0);
}

fn clear(store: &mut [u32]) {
    let end = HEADER + bucket_count(store);
    store[..end].fill(0);
}

#[inline]
fn bucket_count(store: &[u32]) -> usize {
    1 << (store.len() / WORDS_PER_BUCKET).max(1).ilog2()
}

impl<'a> Cache<'a> {
    /// Finds or adds `owner`. This may clear the store, so no earlier handle may be used after it.
    #[inline]
    pub fn open(store: &'a mut [u32], owner: Owner) -> Option<Self> {
        if store.is_empty() {
            return None;
        }
        if credit::is_worth_clearing(store) {
            clear(store);
        }
        let Owner { fingerprint, start, purpose, symbols } = owner;
        let key = [fingerprint as u32, (fingerprint >> 32) as u32, start as u32, purpose];
        let mut cache = Self { words: store, owner: Handle(0) };
        cache.owner = match cache.find(Record::Owner, &key) {
            Some(known) => known,
            None => cache.add_owner(&key, 1 + FIGURES + symbols)?,
        };
        Some(cache)
    }

    /// The same view again, from what [`Self::owner`] gave.
    #[inline]
    pub fn resume(store: &'a mut [u32], owner: Handle) -> Self {
        Self { words: store, owner }
    }

    #[inline]
    pub fn owner(&self) -> Handle {
        self.owner
    }

    /// The state before any input. It has no key.
    #[inline]
    pub fn first_state(&self) -> Handle {
        Handle(self.owner.0 + 1 + FIGURES as u32)
    }

    /// The largest of each figure that has been [noted](Self::note_figures).
    #[inline]
    pub fn figures(&self) -> [usize; FIGURES] {
        core::array::from_fn(|figure| self.words[self.owner.index() + 1 + figure] as usize)
    }

    pub fn note_figures(&mut self, figures: [usize; FIGURES]) {
        for (largest, figure) in self.words[self.owner.index() + 1..].iter_mut().zip(figures) {
            *largest = (figure as u32).max(*largest);
        }
    }

    /// All of the store, which handles index.
    #[inline]
    pub fn words(&self) -> &[u32] {
        self.words
    }

    #[inline]
    pub fn key(&self, handle: Handle) -> &[u32] {
        key(self.words, handle)
    }

    /// A record's value, and the words after it.
    #[inline]
    pub fn value(&mut self, handle: Handle) -> &mut [u32] {
        &mut self.words[handle.index()..]
    }

    /// The record with this key, and whether it is new. A new one has a value of `length` zeros.
    /// `None` if it is not there, and there is no room or no credit to add it.
    #[inline]
    pub fn intern(&mut self, kind: Record, key: &[u32], length: usize) -> Option<(Handle, bool)> {
        let bucket = self.bucket(kind, key);
        if let Some(handle) = self.find_in(bucket, kind, key) {
            return Some((handle, false));
        }
        self.spend(key.len() + length)?;
        Some((self.add(bucket, kind, key, length)?, true))
    }

    /// Stores `words` once, and returns where in the store they begin.
    pub fn intern_words(&mut self, kind: Record, words: &[u32]) -> Option<u32> {
        let (handle, _) = self.intern(kind, words, 0)?;
        Some((handle.index() - KEY_LENGTH - words.len()) as u32)
    }

    #[inline]
    fn find(&self, kind: Record, key: &[u32]) -> Option<Handle> {
        self.find_in(self.bucket(kind, key), kind, key)
    }

    #[inline(always)]
    fn find_in(&self, bucket: usize, kind: Record, key: &[u32]) -> Option<Handle> {
        let mut handle = Handle(self.words[bucket]);
        while handle.0 != 0 {
            // Keys are short, and comparing slices would call `memcmp`.
            if self.words[handle.index() - TAG] == self.tag(kind) && self.key(handle).iter().eq(key)
            {
                return Some(handle);
            }
            handle = Handle(self.words[handle.index() - NEXT_IN_BUCKET]);
        }
        None
    }

    fn add(&mut self, bucket: usize, kind: Record, key: &[u32], length: usize) -> Option<Handle> {
        let at = self.take(key.len() + KEY_LENGTH + length)?;
        let value = at + key.len() + KEY_LENGTH;
        self.words[at..at + key.len()].copy_from_slice(key);
        self.words[value - KEY_LENGTH] = key.len() as u32;
        self.words[value - TAG] = self.tag(kind);
        self.words[value - NEXT_IN_BUCKET] = self.words[bucket];
        self.words[value..value + length].fill(0);
        self.words[bucket] = value as u32;
        Some(Handle(value as u32))
    }

    /// Takes `length` words from the free ones, and returns where they are.
    fn take(&mut self, length: usize) -> Option<usize> {
        let at = HEADER + bucket_count(self.words) + self.words[USED] as usize;
        if at + length > self.words.len() {
            self.words[MISSED_WHILE_FULL] = self.words[MISSED_WHILE_FULL].saturating_add(1);
            return None;
        }
        self.words[USED] += length as u32;
        Some(at)
    }

    #[inline]
    fn tag(&self, kind: Record) -> u32 {
        self.owner.0 << 3 | kind as u32
    }

    #[inline]
    fn bucket(&self, kind: Record, key: &[u32]) -> usize {
        /// 2⁶⁴ over the golden ratio, which spreads each word into the high bits.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mix =
            |hash: u64, &word: &u32| (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(SPREAD);
        let hash = key.iter().fold(mix(0, &self.tag(kind)), mix);
        HEADER + ((hash >> 40) as usize & (bucket_count(self.words) - 1))
    }
}

/// The key of a record in `store`.
#[inline]
pub(crate) fn key(store: &[u32], handle: Handle) -> &[u32] {
    let end = handle.index() - KEY_LENGTH;
    &store[end - store[end] as usize..end]
}

#[cfg(test)]
mod tests {
    use super::*;

    pub const OWNER: Owner = Owner { fingerprint: 7, start: 0, purpose: 0, symbols: 4 };

    #[test]
    fn a_key_is_stored_once_for_each_kind_and_owner() {
        let mut store = [0; LEAST_WORDS];
        let mut cache = Cache::open(&mut store, OWNER).unwrap();
        let (shape, is_new) = cache.intern(Record::Shape, &[1, 2, 3], 1).unwrap();
        assert!(is_new && cache.key(shape) == [1, 2, 3]);
        assert_eq!(cache.intern(Record::Shape, &[1, 2, 3], 1), Some((shape, false)));
        assert!(cache.intern(Record::State, &[1, 2, 3], 1).unwrap().1);
        assert!(cache.intern(Record::Shape, &[1, 2], 1).unwrap().1);

        let others = [
            Owner { fingerprint: 7 | 1 << 40, ..OWNER },
            Owner { start: 1, ..OWNER },
            Owner { purpose: 1, ..OWNER },
        ];
        for other in others {
            let mut cache = Cache::open(&mut store, other).unwrap();
            assert!(cache.intern(Record::Shape, &[1, 2, 3], 1).unwrap().1);
        }
        assert_eq!(
            Cache::open(&mut store, OWNER).unwrap().find(Record::Shape, &[1, 2, 3]),
            Some(shape)
        );
    }

    #[test]
    fn a_full_store_keeps_what_it_has_until_it_has_been_missed_enough() {
        let mut store = [0; LEAST_WORDS];
        let mut cache = Cache::open(&mut store, OWNER).unwrap();
        let stored = (0..).take_while(|&key| cache.intern(Record::Shape, &[key], 10).is_some());
        assert!((50..LEAST_WORDS / 14).contains(&stored.count()));

        let mut cache = Cache::open(&mut store, OWNER).unwrap();
        assert!(cache.find(Record::Shape, &[0]).is_some());
        cache.note_plain_steps(LEAST_WORDS);
        assert!(Cache::open(&mut store, OWNER).unwrap().find(Record::Shape, &[0]).is_none());
    }
}
