//! Remembers the steps of a [`TreeChart`].
//!
//! A column's body becomes a shape, and a record is stored once however often it is logged. A step
//! that cannot be stored is committed in full, so the stack and the log may hold some of each. The
//! log refers to the cache, so that is never cleared during a run.
//!
//! A state's key is the shapes at the top of the stack, lowest first.

use super::chart::{TreeChart, WorkedOut};
use super::disputes::Dispute;
use super::log::{Place, SharedRecord};
use super::stack::{Columns, Offset, PushedShape, Stack};
use super::step::{Goal, Lookahead, Outcome};
use crate::engine::cache::{
    Cache, Change, Cursor, Handle, Owner, ShapeStack, StepSize, Topic, Transition, write_key,
};
use crate::engine::{Full, Halt, Space, Work};
use core::ops::Range;
use grammar_tables::{Alphabet, Kind};

/// One of these steps takes as long as several of the chart's, so a hit earns that much more.
const CHART_STEPS: usize = 4;
/// Making this many words of a record takes about as long as one of the chart's steps.
const WORDS_PER_CHART_STEP: usize = 16;
/// A step that reads more columns than this is in a dense chart, and will not come again.
const MOST_COLUMNS: usize = 64;

pub(super) struct Replayer<'t> {
    alphabet: &'t Alphabet<'t>,
    cursor: Cursor,
    /// After a step that could not be stored, the cursor's state means nothing until one can be.
    is_lost: bool,
    /// How many of the words that the cache has spared the log have earned their credit.
    credited_words: usize,
}

impl<'t> Replayer<'t> {
    /// `None` if `words` are no cache, or have no room for this grammar.
    pub fn new(
        alphabet: &'t Alphabet<'t>,
        goal: Goal<'_>,
        start: usize,
        words: &mut [u32],
    ) -> Option<Self> {
        let (fingerprint, symbols) =
            (goal.tables.fingerprint, transition_index(alphabet, None) + 1);
        let owner = Owner { fingerprint, start, purpose: goal.derivations as u32, symbols };
        let (cache, _) = Cache::open(words, owner)?;
        let cursor = Cursor::new(&cache, cache.first_state());
        Some(Self { alphabet, cursor, is_lost: false, credited_words: 0 })
    }

    /// The most room that any step in the cache has needed.
    pub fn largest_step(&self, cache: &mut [u32]) -> usize {
        self.cursor.cache(cache).0.largest_step().words
    }

    /// Takes the step before a symbol that starts at `offset` of the input.
    #[inline(always)]
    pub fn advance(
        &mut self,
        chart: &mut TreeChart<'_>,
        space: Space<'_>,
        next: Lookahead,
        offset: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let (cache, _) = self.cursor.cache(space.cache);
        let mut target = Target { chart, words: space.words };
        match self.look_up(&cache, next, &target) {
            Some(transition) => self.replay(&cache, transition, &mut target, offset),
            None => self.miss(cache, target, next, offset, work),
        }
    }

    /// Fails as a step would. Only a dead end is remembered from this: any other step is stored when
    /// it is really taken.
    pub fn try_step(
        &self,
        chart: &mut TreeChart<'_>,
        space: Space<'_>,
        next: Lookahead,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let (mut cache, _) = self.cursor.cache(space.cache);
        let target = Target { chart, words: space.words };
        match self.look_up(&cache, next, &target) {
            Some(Transition::Dead) => Err(Halt::Dead),
            Some(_) => Ok(()),
            None => {
                let step = target.chart.work_out(target.words, cache.contents(), next, work);
                if matches!(step.outcome, Err(Halt::Dead)) && step.disputed_columns == 0 {
                    self.remember(&mut cache, next, &target, &step, Transition::Dead);
                }
                step.outcome.map(drop)
            }
        }
    }

    pub fn skim(
        &mut self,
        chart: &mut TreeChart<'_>,
        space: Space<'_>,
        bytes: &[u8],
        from: usize,
    ) -> usize {
        if self.is_lost {
            return from;
        }
        let ((cache, _), kinds) = (self.cursor.cache(space.cache), self.alphabet.byte_kinds());
        let kind_at = |at: usize| Some(kinds(*bytes.get(at)?)?.index());
        self.cursor.skim(&cache, &mut Target { chart, words: space.words }, kind_at, from)
    }

    #[inline]
    pub fn skim_tokens(
        &mut self,
        chart: &mut TreeChart<'_>,
        space: Space<'_>,
        mut next: impl FnMut() -> Option<(Kind, Range<usize>)>,
    ) {
        let ((cache, _), mut target) =
            (self.cursor.cache(space.cache), Target { chart, words: space.words });
        while let Some((kind, span)) = next()
            && !self.is_lost
            && let Some(Transition::Change(stored)) =
                self.cursor.look_up(&cache, kind.index(), &target)
            && self.replay(&cache, Transition::Change(stored), &mut target, span.start).is_ok()
        {
            target.chart.log.last_end = span.end;
        }
    }

    #[inline(always)]
    fn look_up(
        &self,
        cache: &Cache<'_>,
        next: Lookahead,
        target: &Target<'_, '_>,
    ) -> Option<Transition> {
        if self.is_lost {
            return None;
        }
        self.cursor.look_up(cache, transition_index(self.alphabet, next.kind), target)
    }

    #[inline(always)]
    fn replay(
        &mut self,
        cache: &Cache<'_>,
        transition: Transition,
        target: &mut Target<'_, '_>,
        offset: usize,
    ) -> Result<(), Halt> {
        self.cursor.take(cache, transition, target, offset)?;
        self.cursor.hits += 1;
        self.is_lost = false;
        Ok(())
    }

    /// Works a step out. If that can be stored it is replayed, and otherwise committed in full.
    #[cold]
    fn miss(
        &mut self,
        mut cache: Cache<'_>,
        mut target: Target<'_, '_>,
        next: Lookahead,
        offset: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        if let Some(known) = self.dispute(&cache, next, &target).and_then(|it| it.look_up(&cache)) {
            return self.replay(&cache, known, &mut target, offset);
        }
        self.earn_credit(&mut cache, target.chart.log.words_spared());
        let step = target.chart.work_out(target.words, cache.contents(), next, work);
        let transition = match &step.outcome {
            Err(Halt::Full) => return Err(Halt::Full),
            Err(Halt::Dead) => Transition::Dead,
            Ok(outcome) => match self.store(&mut cache, &mut target, outcome) {
                Some(transition) => transition,
                None => {
                    target.chart.commit(target.words, outcome, offset)?;
                    cache.note_plain_steps(CHART_STEPS);
                    self.is_lost = true;
                    return Ok(());
                }
            },
        };
        self.remember(&mut cache, next, &target, &step, transition);
        self.replay(&cache, transition, &mut target, offset)
    }

    /// A large step is worth more than a small one, as the words that it has spared the log show.
    fn earn_credit(&mut self, cache: &mut Cache<'_>, words_spared: usize) {
        let for_size = (words_spared - self.credited_words) / WORDS_PER_CHART_STEP;
        let for_hits = CHART_STEPS.saturating_mul(self.cursor.take_new_hits());
        cache.note_hits(for_hits.saturating_add(for_size));
        self.credited_words = words_spared;
    }

    /// `None` if no step can be stored by the log before it.
    fn dispute<'a>(
        &self,
        cache: &'a Cache<'_>,
        next: Lookahead,
        target: &'a Target<'_, '_>,
    ) -> Option<Dispute<'a>> {
        (target.chart.goal.referee.is_some() && !self.is_lost).then(|| Dispute {
            state: self.cursor.state,
            symbol: transition_index(self.alphabet, next.kind),
            columns: target.columns(),
            log: target.chart.log.read(target.words, cache.contents()),
        })
    }

    /// Lets the cursor's state lead to `transition`, wherever all is as `step` has read it.
    fn remember(
        &self,
        cache: &mut Cache<'_>,
        next: Lookahead,
        target: &Target<'_, '_>,
        step: &WorkedOut,
        transition: Transition,
    ) -> Option<()> {
        let (columns, mut state) = (target.columns(), self.cursor.state);
        let read = columns.shapes_above(step.unread).filter(|_| !self.is_lost)?;
        // The state stands for the top columns, so those need no test.
        let known = if columns.is_empty() { 0 } else { cache.contents().key(state).len() };
        let mut symbol = transition_index(self.alphabet, next.kind);
        if step.disputed_columns > 0 {
            let key = self.dispute(cache, next, target)?.key(step.disputed_columns)?;
            (state, symbol) = (key.intern(cache)?, 0);
        }
        cache.note_step(StepSize { words: step.room, found: 0 });
        cache.remember(state, symbol, read.enumerate().skip(known), transition)
    }

    /// Puts an outcome in the cache, if there is credit and room.
    fn store(
        &self,
        cache: &mut Cache<'_>,
        target: &mut Target<'_, '_>,
        outcome: &Outcome,
    ) -> Option<Transition> {
        cache.pay_for_miss()?;
        if outcome.columns_read >= MOST_COLUMNS {
            return None;
        }
        let (front, columns) = target.chart.stack.split(target.words);
        let spare = &*target.chart.log.spare(front);
        let (mut pushed, mut count): ([PushedShape; MOST_COLUMNS], _) = ([[0; 2]; MOST_COLUMNS], 0);
        for column in outcome.columns(spare) {
            let (shape, _) = cache.intern(Topic::Shape, column.body.0, 0)?;
            pushed[count] = [shape.0, column.old.map_or(0, |(offset, _)| offset.0)];
            count += 1;
        }
        let state = self.state_after(cache, outcome, spare, &pushed[..count])?;
        let (kept, pushed) = without_unmoved(columns, outcome.unread, &pushed[..count]);
        let (record, slots) = (&spare[outcome.record.clone()], &spare[outcome.slots.clone()]);
        let only_replaces_top = kept == Offset::UNDER_ONE_SHAPE && pushed.len() == 1;
        if only_replaces_top && !target.chart.log.logs_step(!record.is_empty()) {
            return Some(Transition::State(state));
        }
        let record = SharedRecord::intern(cache, record)?;
        TreeChange { record, kept, growth: outcome.growth, slots, pushed }.intern(cache, state)
    }

    /// Among characters, a long name or string is a run of like steps. If the state holds the columns
    /// where the top one's entries start, those need no tests. With a lexer there are no such runs, and that would only multiply the states.
    fn state_after(
        &self,
        cache: &mut Cache<'_>,
        outcome: &Outcome,
        spare: &[u32],
        pushed: &[PushedShape],
    ) -> Option<Handle> {
        let top = if self.alphabet.mode.is_lexed() { None } else { outcome.columns(spare).last() };
        let reach = top.and_then(|top| top.body.entries().map(|it| it.distance).max());
        let known = &pushed[pushed.len().saturating_sub(1 + reach.unwrap_or(0))..];
        let room = &mut [0; MOST_COLUMNS];
        let key = write_key(room, known.iter().map(|&[shape, _]| shape))?;
        Some(cache.intern(Topic::State, key, transition_index(self.alphabet, None) + 1)?.0)
    }
}

/// A state has a transition for each kind, and then one for the end of the input.
#[inline]
fn transition_index(alphabet: &Alphabet<'_>, kind: Option<Kind>) -> usize {
    kind.map_or(alphabet.kind_count(), Kind::index)
}

/// Leaves out the lowest of the `pushed` columns while they are those just above `kept` already.
fn without_unmoved<'p>(
    old: Columns<'_>,
    mut kept: Offset,
    mut pushed: &'p [PushedShape],
) -> (Offset, &'p [PushedShape]) {
    // The old top column loses its terminals, so it never stays as it was.
    while let &[[shape, offset], ref rest @ ..] = pushed
        && Offset(offset) != Offset::TOP
        && old.shape(Offset(offset)) == Some(Handle(shape))
        && old.under(Offset(offset)) == kept
    {
        (kept, pushed) = (Offset(offset), rest);
    }
    (kept, pushed)
}

/// What a step does, if it does more than replace the top column. It is stored as these fields in
/// order, with the lengths of the last two before them.
struct TreeChange<'a> {
    record: SharedRecord,
    /// The highest column that stays.
    kept: Offset,
    /// These two are as in an [`Outcome`].
    growth: isize,
    slots: &'a [u32],
    /// Lowest first.
    pushed: &'a [PushedShape],
}

impl<'a> TreeChange<'a> {
    /// A state, six words, and for each column a slot and a shape.
    const MOST_WORDS: usize = 7 + 3 * MOST_COLUMNS;

    #[inline(always)]
    fn read(change: Change<'a>) -> Self {
        let (&[home, length, kept, growth, slots, pushed], rest) =
            change.words.split_first_chunk().expect("a change is whole");
        let (slots, pushed) = rest[..slots as usize + 2 * pushed as usize].split_at(slots as usize);
        let (record, growth) = (SharedRecord { home, length }, growth.cast_signed() as isize);
        Self { record, kept: Offset(kept), growth, slots, pushed: pushed.as_chunks().0 }
    }

    fn intern(&self, cache: &mut Cache<'_>, state: Handle) -> Option<Transition> {
        let Self { record, kept, growth, slots, pushed } = *self;
        let head = [
            record.home,
            record.length,
            kept.0,
            growth as u32,
            slots.len() as u32,
            pushed.len() as u32,
        ];
        let words = head.iter().chain(slots).chain(pushed.as_flattened()).copied();
        cache.intern_change(state, words, &mut [0; Self::MOST_WORDS])
    }
}

/// What a remembered step is replayed on.
struct Target<'a, 't> {
    chart: &'a mut TreeChart<'t>,
    words: &'a mut [u32],
}

impl Target<'_, '_> {
    #[inline(always)]
    fn columns(&self) -> Columns<'_> {
        self.chart.stack.columns(self.words)
    }
}

impl ShapeStack for Target<'_, '_> {
    #[inline(always)]
    fn shape_at(&self, depth: usize) -> u32 {
        self.columns().tag_at(depth)
    }

    /// Such a step logs nothing, and its state ends in the new top column.
    #[inline(always)]
    fn reach_state(&mut self, cache: &Cache<'_>, state: Handle, offset: usize) {
        let top = cache.contents().key(state).last().expect("the step has left a column");
        self.chart.stack.replace_top(self.words, *top, Place::unlogged(offset));
    }

    #[inline(always)]
    fn apply(&mut self, change: Change<'_>, offset: usize) -> Result<(), Full> {
        let TreeChange { record, kept, growth, slots, pushed } = TreeChange::read(change);
        let TreeChart { log, stack, .. } = self.chart;
        let (front, columns) = stack.split(self.words);
        let room = front.len().checked_sub(Stack::words_for_shapes(pushed.len())).ok_or(Full)?;
        let place = log.append_shared(&mut front[..room], record, slots, columns, offset)?;
        stack.replace_with_shapes(self.words, kept, pushed, place);
        stack.note_growth(growth);
        Ok(())
    }
}
