//! The words of a cache: a hash table of items, and after it a workspace.
//!
//! An item is its key, three words of its own, and then the value to which its handle points. The
//! table begins with two counts, and then its buckets.

use super::MOST_WORDS;

const USED: usize = 0;
/// How many steps have been taken without the cache since it became full.
pub(super) const MISSED_WHILE_FULL: usize = 1;
const HEADER: usize = 2;
/// Most items are about this long, and each that a look-up passes is likely a miss in the
/// processor's own cache.
const WORDS_PER_BUCKET: usize = 16;
/// The workspace is this part of a cache. Its contents do not outlast a call.
const WORKSPACE_PART: usize = 8;

/// How far before its value each of an item's own words is.
const KEY_LENGTH: usize = 3;
const TAG: usize = 2;
const NEXT_IN_BUCKET: usize = 1;

/// An owner's value is its credit, the two fields of a [`StepSize`], and then its first state.
const LARGEST_STEP: usize = 1;
const FIRST_STATE: usize = 3;

grammar_tables::indexes! {
    /// Where an item's value is. It is never zero.
    Handle;
}

/// What an item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Owner,
    Shape,
    State,
    Change,
    /// For the chart: what a class stands for at a shape, and the first class with each meaning.
    Class,
    Meaning,
    /// For trees: a record that the log shares.
    Record,
    /// For trees: a state, together with the latest steps of the log.
    Dispute,
}

/// Whose steps these are. Owners share a cache, and never see each other's items.
#[derive(Clone, Copy)]
pub(crate) struct Owner {
    pub fingerprint: [u32; 2],
    pub start: usize,
    /// Tells apart the machines that run on the same tables.
    pub purpose: u32,
    /// How many symbols a state has transitions for.
    pub symbols: usize,
}

/// What a step needs when it is worked out. A run that only looks steps up must still report that.
#[derive(Clone, Copy, Default)]
pub(crate) struct StepSize {
    /// Its working space.
    pub words: usize,
    /// For the chart: the symbols that it finds, each of which takes a row.
    pub found: usize,
}

/// One owner's view of a cache.
pub(crate) struct Cache<'a> {
    pub(super) words: &'a mut [u32],
    pub(super) owner: Handle,
}

/// The items of a cache, for reading.
#[derive(Clone, Copy, Default)]
pub(crate) struct Contents<'a>(&'a [u32]);

impl<'a> Contents<'a> {
    /// `words` are those of a cache, or copies of what [`Cache::intern_words`] has stored.
    #[inline]
    pub fn of(words: &'a [u32]) -> Self {
        Self(words)
    }

    #[inline]
    pub fn key(self, handle: Handle) -> &'a [u32] {
        let end = handle.index() - KEY_LENGTH;
        &self.0[end - self.0[end] as usize..end]
    }

    /// An item's value, and the words after it.
    #[inline]
    pub fn value(self, handle: Handle) -> &'a [u32] {
        &self.0[handle.index()..]
    }

    /// What [`Cache::intern_words`] has stored at `offset`, and the words after it.
    #[inline]
    pub fn words_at(self, offset: u32) -> &'a [u32] {
        &self.0[offset as usize..]
    }
}

/// Makes an empty cache of any words.
pub(crate) fn empty(words: &mut [u32]) {
    let (table, _) = split(words);
    let end = HEADER + bucket_count(table);
    table[..end].fill(0);
}

/// Writes a key at the front of `spare`, if it fits.
#[inline]
pub(crate) fn write_key(spare: &mut [u32], mut key: impl Iterator<Item = u32>) -> Option<&[u32]> {
    let length = key.try_fold(0, |at, word| {
        *spare.get_mut(at)? = word;
        Some(at + 1)
    })?;
    Some(&spare[..length])
}

/// Cuts the words of a cache into its table and its workspace.
#[inline]
fn split(words: &mut [u32]) -> (&mut [u32], &mut [u32]) {
    debug_assert!(words.len() <= MOST_WORDS);
    words.split_at_mut(words.len() - words.len() / WORKSPACE_PART)
}

#[inline]
fn bucket_count(table: &[u32]) -> usize {
    1 << (table.len() / WORDS_PER_BUCKET).max(1).ilog2()
}

impl<'a> Cache<'a> {
    /// Finds or adds `owner`, and returns its view and the workspace. This may clear the cache, so
    /// no earlier handle may be used after it.
    #[inline]
    pub fn open(words: &'a mut [u32], owner: Owner) -> Option<(Self, &'a mut [u32])> {
        if !words.is_empty() && Cache::resume(words, Handle(0)).0.is_worth_clearing() {
            empty(words);
        }
        Self::open_as_it_is(words, owner)
    }

    /// The same, but earlier handles stay good.
    #[inline]
    pub fn open_as_it_is(words: &'a mut [u32], owner: Owner) -> Option<(Self, &'a mut [u32])> {
        if words.is_empty() {
            return None;
        }
        let Owner { fingerprint, start, purpose, symbols } = owner;
        let key = [fingerprint[0], fingerprint[1], start as u32, purpose];
        let (mut cache, workspace) = Self::resume(words, Handle(0));
        let bucket = cache.bucket(Topic::Owner, &key);
        if let Some(known) = cache.find(bucket, Topic::Owner, &key) {
            cache.owner = known;
        } else {
            cache.owner = cache.add(bucket, Topic::Owner, &key, FIRST_STATE + symbols)?;
            cache.give_first_credit();
        }
        Some((cache, workspace))
    }

    /// What [`Self::open`] gave, again.
    #[inline]
    pub(super) fn resume(words: &'a mut [u32], owner: Handle) -> (Self, &'a mut [u32]) {
        let (words, workspace) = split(words);
        (Self { words, owner }, workspace)
    }

    /// The state before any input. It has no key.
    #[inline]
    pub fn first_state(&self) -> Handle {
        Handle(self.owner.0 + FIRST_STATE as u32)
    }

    /// Enough for every step that has been [noted](Self::note_step).
    #[inline]
    pub fn largest_step(&self) -> StepSize {
        let sizes = &self.words[self.owner.index() + LARGEST_STEP..];
        StepSize { words: sizes[0] as usize, found: sizes[1] as usize }
    }

    pub fn note_step(&mut self, StepSize { words, found }: StepSize) {
        let sizes = &mut self.words[self.owner.index() + LARGEST_STEP..];
        sizes[0] = sizes[0].max(words as u32);
        sizes[1] = sizes[1].max(found as u32);
    }

    #[inline]
    pub fn contents(&self) -> Contents<'_> {
        Contents(self.words)
    }

    /// An item's value, and the words after it.
    #[inline]
    pub fn value_mut(&mut self, handle: Handle) -> &mut [u32] {
        &mut self.words[handle.index()..]
    }

    /// The item with this key, and whether it is new. A new one has a value of `length` zeros.
    /// `None` if it is not there, and there is no room or no credit to add it.
    #[inline]
    pub fn intern(&mut self, topic: Topic, key: &[u32], length: usize) -> Option<(Handle, bool)> {
        let bucket = self.bucket(topic, key);
        if let Some(handle) = self.find(bucket, topic, key) {
            return Some((handle, false));
        }
        self.spend(key.len() + length)?;
        Some((self.add(bucket, topic, key, length)?, true))
    }

    /// The item with this key, if it has been stored.
    pub fn existing(&self, topic: Topic, key: &[u32]) -> Option<Handle> {
        self.find(self.bucket(topic, key), topic, key)
    }

    /// Stores `words` once, and returns the offset for [`Contents::words_at`].
    pub fn intern_words(&mut self, topic: Topic, words: &[u32]) -> Option<u32> {
        let (handle, _) = self.intern(topic, words, 0)?;
        Some((handle.index() - KEY_LENGTH - words.len()) as u32)
    }

    /// The owner's items on one topic, oldest first.
    #[cfg(test)]
    pub fn items(&self, topic: Topic) -> std::vec::Vec<Handle> {
        let buckets = HEADER..HEADER + bucket_count(self.words);
        let all = buckets.flat_map(|bucket| self.in_bucket(bucket));
        let mut items: std::vec::Vec<Handle> = all.filter(|&it| self.is_on(it, topic)).collect();
        items.sort_unstable();
        items
    }

    #[inline(always)]
    fn in_bucket(&self, bucket: usize) -> impl Iterator<Item = Handle> {
        let handle = |word: u32| (word != 0).then_some(Handle(word));
        let next = move |item: &Handle| handle(self.words[item.index() - NEXT_IN_BUCKET]);
        core::iter::successors(handle(self.words[bucket]), next)
    }

    #[inline(always)]
    fn is_on(&self, item: Handle, topic: Topic) -> bool {
        self.words[item.index() - TAG] == self.tag(topic)
    }

    #[inline(always)]
    fn find(&self, bucket: usize, topic: Topic, key: &[u32]) -> Option<Handle> {
        // Keys are short, and comparing slices would call `memcmp`.
        let has_key = |item: Handle| self.contents().key(item).iter().eq(key);
        self.in_bucket(bucket).find(|&item| self.is_on(item, topic) && has_key(item))
    }

    fn add(&mut self, bucket: usize, topic: Topic, key: &[u32], length: usize) -> Option<Handle> {
        let at = self.take(key.len() + KEY_LENGTH + length)?;
        let value = at + key.len() + KEY_LENGTH;
        self.words[at..at + key.len()].copy_from_slice(key);
        self.words[value - KEY_LENGTH] = key.len() as u32;
        self.words[value - TAG] = self.tag(topic);
        self.words[value - NEXT_IN_BUCKET] = self.words[bucket];
        self.words[value..value + length].fill(0);
        self.words[bucket] = value as u32;
        Some(Handle(value as u32))
    }

    /// Takes `length` words from the free ones, and returns where they are.
    pub(super) fn take(&mut self, length: usize) -> Option<usize> {
        let at = HEADER + bucket_count(self.words) + self.words[USED] as usize;
        if at + length > self.words.len() {
            self.words[MISSED_WHILE_FULL] = self.words[MISSED_WHILE_FULL].saturating_add(1);
            return None;
        }
        self.words[USED] += length as u32;
        Some(at)
    }

    #[inline]
    fn tag(&self, topic: Topic) -> u32 {
        self.owner.0 << 3 | topic as u32
    }

    #[inline]
    fn bucket(&self, topic: Topic, key: &[u32]) -> usize {
        /// 2⁶⁴ over the golden ratio, which spreads each word into the high bits.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mix =
            |hash: u64, &word: &u32| (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(SPREAD);
        let hash = key.iter().fold(mix(0, &self.tag(topic)), mix);
        HEADER + ((hash >> 40) as usize & (bucket_count(self.words) - 1))
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::super::LEAST_WORDS;
    use super::*;

    const OWNER: Owner = Owner { fingerprint: [7, 0], start: 0, purpose: 0, symbols: 4 };

    pub fn open(words: &mut [u32]) -> Cache<'_> {
        Cache::open(words, OWNER).unwrap().0
    }

    fn is_new(mut cache: Cache<'_>, key: &[u32]) -> bool {
        cache.intern(Topic::Shape, key, 1).unwrap().1
    }

    #[test]
    fn a_key_is_stored_once_for_each_topic_and_owner() {
        let mut words = [0; LEAST_WORDS];
        let mut cache = open(&mut words);
        let (shape, was_new) = cache.intern(Topic::Shape, &[1, 2, 3], 1).unwrap();
        assert!(was_new && cache.contents().key(shape) == [1, 2, 3]);
        assert_eq!(cache.intern(Topic::Shape, &[1, 2, 3], 1), Some((shape, false)));
        assert!(cache.intern(Topic::State, &[1, 2, 3], 1).unwrap().1);
        assert!(is_new(cache, &[1, 2]));

        let others = [
            Owner { fingerprint: [7, 1 << 8], ..OWNER },
            Owner { start: 1, ..OWNER },
            Owner { purpose: 1, ..OWNER },
        ];
        for other in others {
            assert!(is_new(Cache::open(&mut words, other).unwrap().0, &[1, 2, 3]));
        }
        assert!(!is_new(open(&mut words), &[1, 2, 3]));
    }

    #[test]
    fn a_full_cache_keeps_what_it_has_until_it_has_been_missed_enough() {
        let mut words = [0; LEAST_WORDS];
        let mut cache = open(&mut words);
        let stored = (0..).take_while(|&key| cache.intern(Topic::Shape, &[key], 10).is_some());
        assert!((50..LEAST_WORDS / 14).contains(&stored.count()));

        assert!(!is_new(open(&mut words), &[0]));
        open(&mut words).note_plain_steps(LEAST_WORDS);
        assert!(is_new(open(&mut words), &[0]));
    }
}
