//! What a remembered step of a [`Deriver`] does to the stack and the log.

use super::log::Place;
use super::{Deriver, LONGEST_INPUT, stack};
use crate::engine::cache::{Cache, Handle, Link, Record};
use crate::engine::{Full, Halt};

/// A step that reads or leaves more columns than this is in a dense chart, and will not come again.
pub(super) const MOST_COLUMNS: usize = 64;

/// What a step does, if it does more than replace the top column. It is stored as these fields in
/// order, with the lengths of the last two before them.
pub(super) struct Change<'a> {
    pub state: Handle,
    /// Where the record is, as the log says it, and its length, which is zero if there is none.
    pub record: u32,
    pub record_words: usize,
    pub popped_words: usize,
    /// Of the stack, if nothing were in the cache.
    pub growth: isize,
    /// Offsets of columns in the old stack.
    pub slots: &'a [u32],
    /// The shape of each column, lowest first, and the offset of its place. The last one is new.
    pub pushed: &'a [[u32; 2]],
}

impl<'a> Change<'a> {
    const HEADER: usize = 7;

    #[inline(always)]
    fn read(store: &'a [u32], offset: u32) -> Self {
        let (&[state, record, record_words, popped_words, growth, slots, pushed], rest) =
            store[offset as usize..].split_first_chunk().expect("a change is whole");
        let (slots, pushed) = rest[..slots as usize + 2 * pushed as usize].split_at(slots as usize);
        Self {
            state: Handle(state),
            record,
            record_words: record_words as usize,
            popped_words: popped_words as usize,
            growth: growth.cast_signed() as isize,
            slots,
            pushed: pushed.as_chunks().0,
        }
    }

    pub fn intern(&self, cache: &mut Cache<'_>) -> Option<Link> {
        let mut key = [0; Self::HEADER + 3 * MOST_COLUMNS];
        let sizes = [
            self.record_words,
            self.popped_words,
            self.growth as usize,
            self.slots.len(),
            self.pushed.len(),
        ];
        let header = [self.state.0, self.record].into_iter().chain(sizes.map(|size| size as u32));
        let words = header.chain(self.slots.iter().chain(self.pushed.as_flattened()).copied());
        let length = key.iter_mut().zip(words).map(|(slot, word)| *slot = word).count();
        cache.intern_words(Record::Change, &key[..length]).map(Link::Change)
    }
}

impl Deriver<'_> {
    /// Does what a remembered step did, and returns the next state.
    #[inline(always)]
    pub(super) fn replay(
        &mut self,
        link: Link,
        cache: &Cache<'_>,
        words: &mut [u32],
        at: usize,
    ) -> Result<Handle, Halt> {
        let top = self.memory_words - self.stack_words;
        let change = match link {
            Link::Dead => return Err(Halt::Dead),
            Link::State(state) => {
                words[top + stack::PLACE] = Place::unlogged(at).0;
                return Ok(state);
            }
            Link::Change(change) => Change::read(cache.words(), change),
        };
        let (base, header) = (self.log_words, self.header().words());
        let is_logged = self.is_lexed || change.record_words > 0;
        let log_end = base + if is_logged { header + change.slots.len() } else { 0 };
        let (floor, pushed_words) =
            (top + change.popped_words, stack::HEADER * change.pushed.len());
        if log_end + pushed_words > top || log_end > LONGEST_INPUT {
            return Err(Full.into());
        }
        let mut place = Place::unlogged(at).0;
        if is_logged {
            let (log, stack) = words.split_at_mut(top);
            let logged = &mut log[base..log_end];
            self.header().write(logged, change.record, self.last_end, at);
            for (slot, &offset) in logged[header..].iter_mut().zip(change.slots) {
                *slot = stack[offset as usize + stack::PLACE];
            }
            (self.log_words, place) = (log_end, base as u32);
            self.plain.log = self.plain.log.saturating_add(log_end - base + change.record_words);
        }
        // A column that is kept can only move down, so its place is read before it is written over.
        let mut end = floor;
        if let [kept @ .., [new, _]] = change.pushed {
            for &[shape, offset] in kept {
                end -= stack::HEADER;
                words[end + stack::PLACE] = words[top + offset as usize + stack::PLACE];
                words[end + stack::TAG] = shape;
            }
            end -= stack::HEADER;
            (words[end + stack::TAG], words[end + stack::PLACE]) = (*new, place);
        }
        self.stack_words = self.memory_words - end;
        self.plain.grow_stack(change.growth);
        Ok(change.state)
    }
}
