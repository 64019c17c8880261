//! Remembers the steps of a [`Deriver`].
//!
//! A column's body becomes a shape, and a record is stored once however often it is logged. A step
//! that cannot be stored is committed in full, so the stack and the log may hold some of each. The
//! log refers to the cache, so that is never cleared during a run.

use super::log::{ELSEWHERE, Place};
use super::replay::{Change, MOST_COLUMNS};
use super::step::{Outcome, Question};
use super::{Derivations, Deriver, stack};
use crate::engine::cache::{self, Cache, Handle, Link, Owner, Record};
use crate::engine::{Choice, Halt, Paths, Space, Work};
use crate::tables::{Alphabet, Kind, NONE, TreeTables};

/// One of these steps takes as long as several of the chart's, so a hit earns that much more.
const CHART_STEPS: usize = 4;
/// Making this many words of a record takes about as long as one of the chart's steps.
const WORDS_PER_CHART_STEP: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    alphabet: &'t Alphabet<'t>,
    owner: Handle,
    /// `None` after a step that could not be stored. Its key is the shapes at the top of the stack,
    /// lowest first. The top column's own tag is only written when a miss needs it.
    state: Option<Handle>,
    hits: usize,
    credited_words: usize,
}

impl<'t> Cursor<'t> {
    pub fn open(
        choice: Choice<'t>,
        tables: &TreeTables<'_>,
        derivations: Derivations,
        words: &mut [u32],
    ) -> Option<Self> {
        let Choice { program, start, paths, .. } = choice;
        // The last link of a state is for the end of the input.
        let (purpose, symbols) =
            (1 + derivations as u32 + 2 * tables.purpose, program.alphabet.kind_count() + 1);
        let owner = Owner { fingerprint: program.fingerprint, start, purpose, symbols };
        let cache = Cache::open(cache::split(words).0, owner).filter(|_| paths >= Paths::Cached)?;
        Some(Self {
            alphabet: &program.alphabet,
            owner: cache.owner(),
            state: Some(cache.first_state()),
            hits: 0,
            credited_words: 0,
        })
    }

    /// Takes a step that is not in the cache.
    #[cold]
    pub fn advance(
        mut self,
        deriver: &mut Deriver<'t>,
        space: Space<'_>,
        question: Question<'_>,
        at: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let mut cache = Cache::resume(cache::split(space.cache).0, self.owner);
        let link = self.miss(deriver, &mut cache, space.words, question, at, work);
        deriver.cursor = Some(self);
        link?.map_or(Ok(()), |link| deriver.take_link(link, &cache, space.words, at))
    }

    /// The most room that any step in the cache has needed.
    pub fn largest_step(&self, space: Space<'_>) -> usize {
        Cache::resume(cache::split(space.cache).0, self.owner).figures()[0]
    }

    #[inline]
    fn symbol(&self, kind: Option<Kind>) -> usize {
        kind.map_or(self.alphabet.kind_count(), |kind| kind.index())
    }

    /// Only a dead end is remembered from this. Any other step is stored when it is really taken.
    pub fn try_step(
        &self,
        deriver: &mut Deriver<'_>,
        space: Space<'_>,
        question: Question<'_>,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let (mut cache, symbol) =
            (Cache::resume(cache::split(space.cache).0, self.owner), self.symbol(question.kind));
        let top = deriver.memory_words - deriver.stack_words;
        match self.state.and_then(|it| cache.follow(it, symbol, |offset| space.words[top + offset]))
        {
            Some(Link::Dead) => return Err(Halt::Dead),
            Some(_) => return Ok(()),
            None => {}
        }
        let known = self.tag_top(deriver, &cache, space.words);
        let (outcome, words_read, room) =
            deriver.take_step(space.words, cache.words(), question, work);
        if matches!(outcome, Err(Halt::Dead)) {
            self.remember(
                &mut cache,
                symbol,
                (&space.words[top..][..words_read], known),
                room,
                Link::Dead,
            );
        }
        outcome.map(drop)
    }

    /// Brings the top column's tag up to date, and returns how many columns the state stands for.
    fn tag_top(&self, deriver: &Deriver<'_>, cache: &Cache<'_>, words: &mut [u32]) -> usize {
        let known =
            self.state.filter(|_| deriver.stack_words > 0).map_or(&[][..], |it| cache.key(it));
        if let Some(&shape) = known.last() {
            words[deriver.memory_words - deriver.stack_words + stack::TAG] = shape;
        }
        known.len()
    }

    /// Stores the link for a step that has `read` some of the stack, of which `known` columns go
    /// without saying, and that has needed `room`.
    fn remember(
        &self,
        cache: &mut Cache<'_>,
        symbol: usize,
        (read, known): (&[u32], usize),
        room: usize,
        link: Link,
    ) {
        let tags = (0..read.len()).step_by(stack::HEADER).map(|offset| (offset, read[offset]));
        let are_all_shapes = tags.clone().all(|(_, tag)| tag & stack::INLINE == 0);
        if let Some(state) = self.state.filter(|_| are_all_shapes) {
            cache.note_figures([room, 0]);
            cache.remember(state, symbol, tags.skip(known), link);
        }
    }

    pub fn skim(
        &mut self,
        deriver: &mut Deriver<'_>,
        space: Space<'_>,
        bytes: &[u8],
        from: usize,
    ) -> usize {
        let Some(mut state) = self.state.filter(|_| !deriver.is_lexed) else { return from };
        let (cache, words) = (Cache::resume(cache::split(space.cache).0, self.owner), space.words);
        let kinds = self.alphabet.byte_kinds();
        let kind_at = |at: usize| Some(kinds(*bytes.get(at)?)?.index());
        let mut at = from;
        loop {
            let quiet_from = at;
            while let Some(next) = kind_at(at).and_then(|kind| cache.next_state(state, kind)) {
                (state, at) = (next, at + 1);
            }
            let stack = &mut words[deriver.memory_words - deriver.stack_words..];
            if at > quiet_from {
                stack[stack::PLACE] = Place::unlogged(at - 1).0;
            }
            let link =
                kind_at(at).and_then(|kind| cache.follow(state, kind, |offset| stack[offset]));
            let Some(Ok(next)) = link.map(|link| deriver.replay(link, &cache, words, at)) else {
                break;
            };
            (state, at) = (next, at + 1);
        }
        (self.state, self.hits) = (Some(state), self.hits + at - from);
        at
    }

    /// Takes a step. Returns what it did if that is now in the cache, and otherwise commits it.
    fn miss(
        &mut self,
        deriver: &mut Deriver<'_>,
        cache: &mut Cache<'_>,
        words: &mut [u32],
        question: Question<'_>,
        at: usize,
        work: &mut Work,
    ) -> Result<Option<Link>, Halt> {
        // A large step is worth more, as the words that it has spared the log show.
        let spared = deriver.plain.log - deriver.log_words;
        let large =
            (spared - core::mem::replace(&mut self.credited_words, spared)) / WORDS_PER_CHART_STEP;
        cache.note_hits(
            CHART_STEPS.saturating_mul(core::mem::take(&mut self.hits)).saturating_add(large),
        );
        let top = deriver.memory_words - deriver.stack_words;
        let known = self.tag_top(deriver, cache, words);
        let (outcome, words_read, room) = deriver.take_step(words, cache.words(), question, work);
        let (spare, read) = (&words[deriver.log_words..top], &words[top..top + words_read]);
        let link = match &outcome {
            Err(Halt::Full) => return Err(Halt::Full),
            Err(Halt::Dead) => Some(Link::Dead),
            Ok(outcome) => {
                cache.note_miss().and_then(|()| store(cache, outcome, spare, read, self.alphabet))
            }
        };
        if let Some(link) = link {
            self.remember(cache, self.symbol(question.kind), (read, known), room, link);
        } else {
            deriver.commit(words, &outcome?, at)?;
            cache.note_plain_steps(CHART_STEPS);
            self.state = None;
        }
        Ok(link)
    }
}

/// Puts an outcome in the cache. `read` is the part of the stack that its step read.
fn store(
    cache: &mut Cache<'_>,
    outcome: &Outcome,
    spare: &[u32],
    read: &[u32],
    alphabet: &Alphabet<'_>,
) -> Option<Link> {
    let is_lexed = alphabet.mode.is_lexed();
    let drafted = stack::drafted(&spare[outcome.columns.clone()]);
    if outcome.columns_read > MOST_COLUMNS - 1 {
        return None;
    }
    let (mut shapes, mut pushed, mut count) = ([0; MOST_COLUMNS], [[0; 2]; MOST_COLUMNS], 0);
    for column in drafted.clone() {
        shapes[count] = cache.intern(Record::Shape, column.body, 0)?.0.0;
        pushed[count] = [shapes[count], column.offset];
        count += 1;
    }
    // Inside a token, knowing the columns where the top one's entries start spares every test. With
    // a lexer there are no such runs of steps, and knowing them would only multiply the states.
    let reach = drafted
        .last()
        .filter(|_| !is_lexed)
        .and_then(|top| stack::entries_backwards(top.body).map(|it| it.distance).max());
    let known = &shapes[count.saturating_sub(1 + reach.unwrap_or(0))..count];
    let state = cache.intern(Record::State, known, alphabet.kind_count() + 1)?.0;

    // The lowest columns may be where they were. The old top one's tag is not to be relied on.
    let (mut popped_words, mut pushed) = (read.len(), &pushed[..count]);
    while let [[shape, offset], rest @ ..] = pushed
        && *offset != 0
        && (*offset as usize + stack::HEADER, *shape) == (popped_words, read[*offset as usize])
    {
        (popped_words, pushed) = (*offset as usize, rest);
    }
    let replaces_top =
        popped_words == stack::HEADER && read[stack::TAG] & stack::INLINE == 0 && pushed.len() == 1;
    if replaces_top && outcome.record.is_empty() && !is_lexed {
        return Some(Link::State(state));
    }
    let words = &spare[outcome.record.clone()];
    let record = match words.len() {
        0 => NONE,
        _ => ELSEWHERE | cache.intern_words(Record::Derivation, words)?,
    };
    let (slots, growth) = (&spare[outcome.slots.clone()], outcome.growth);
    let change =
        Change { state, record, record_words: words.len(), popped_words, growth, slots, pushed };
    change.intern(cache)
}

impl Deriver<'_> {
    /// Takes the step on `kind` if it is in the cache.
    #[inline(always)]
    pub(super) fn look_up(
        &mut self,
        space: &mut Space<'_>,
        kind: Option<Kind>,
        at: usize,
    ) -> Option<Result<(), Halt>> {
        let cursor = self.cursor.as_ref()?;
        let cache = Cache::resume(cache::split(space.cache).0, cursor.owner);
        let stack = &space.words[self.memory_words - self.stack_words..];
        let link = cache.follow(cursor.state?, cursor.symbol(kind), |offset| stack[offset])?;
        Some(self.take_link(link, &cache, space.words, at))
    }

    #[inline(always)]
    fn take_link(
        &mut self,
        link: Link,
        cache: &Cache<'_>,
        words: &mut [u32],
        at: usize,
    ) -> Result<(), Halt> {
        let state = self.replay(link, cache, words, at)?;
        if let Some(cursor) = &mut self.cursor {
            (cursor.state, cursor.hits) = (Some(state), cursor.hits + 1);
        }
        Ok(())
    }
}
