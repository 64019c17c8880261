//! The chart, with its steps remembered.
//!
//! While the cache pays, the stack of columns is a stack of shapes, and a step is looked up. `miss`
//! takes and stores one that is not known. Where that cannot be done, `convert` writes the chart
//! out, the plain chart goes on, and after a while the cache is tried again.
//!
//! # Example
//!
//! After `aaaabbbb` against `S -> 'a' S? 'b'`, `print` shows this. State 2 pushes a shape for each
//! `a`. State 3 pops one for each `b`, and tests what is under it to tell when the last is near. So
//! longer input adds nothing.
//!
//! ```text
#![doc = include_str!("example.txt")]
//! ```

mod convert;
mod miss;
#[cfg(feature = "alloc")]
pub(crate) mod print;
mod records;
mod window;

use super::Chart;
use super::stack::Stack;
use crate::engine::cache::{self, Cache, Handle, Link, Owner};
use crate::engine::{Choice, Full, Halt, Space, Work};
use crate::tables::{ByteClasses, Class};
use records::Change;

/// How many plain steps follow a failure of the cache, at first and at most. Going there and back
/// costs a few steps, so the wait doubles for as long as the cache fails again at once.
const SHORTEST_WAIT: usize = 8;
const LONGEST_WAIT: usize = 1 << 12;
/// Dropping dead columns takes at most a word for each live entry, which has five or more.
const PART_FOR_GARBAGE: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct CachedChart<'t> {
    /// Out of date while there is a cursor.
    pub chart: Chart<'t>,
    cursor: Option<Cursor>,
    owner: Owner,
    byte_classes: Option<ByteClasses<'t>>,
    /// The plain steps to take before the next try, and how many of them have been taken.
    wait: usize,
    waited: usize,
    pub has_entered: bool,
}

/// Where a run is in the cache. Its stack of shapes lies at the front of the desk.
#[derive(Clone, Copy)]
struct Cursor {
    owner: Handle,
    state: Handle,
    depth: usize,
    /// The words that the columns would take if they were written out, and the most that they may.
    size: usize,
    size_limit: usize,
    largest_size: usize,
    largest_depth: usize,
    /// The most working space, and the most symbols found, of any step that it may have taken.
    figures: [usize; 2],
    hits: usize,
    credited_hits: usize,
    are_slots_clear: bool,
}

/// The cache cannot take this step, and has changed nothing.
struct Declined;

/// The words of a desk that hold the stack of shapes, and the rest.
#[inline]
fn split_desk(desk: &mut [u32]) -> (&mut [u32], &mut [u32]) {
    desk.split_at_mut(desk.len() / 4)
}

impl<'t> CachedChart<'t> {
    #[inline]
    pub fn new(choice: Choice<'t>) -> Self {
        let (chart, byte_classes) = (Chart::new(choice), choice.program.alphabet.byte_classes);
        Self {
            chart,
            cursor: None,
            owner: owner(choice),
            byte_classes,
            wait: 0,
            waited: 0,
            has_entered: false,
        }
    }

    #[inline]
    pub fn step(
        &mut self,
        mut space: Space<'_>,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        if self.cursor.is_none() && self.waited >= self.wait {
            self.enter(&mut space);
        }
        if let Some(cursor) = &mut self.cursor {
            let outcome = cursor.find(&self.chart, &mut space, class, work);
            match outcome.and_then(|link| cursor.take(link, space.cache)) {
                Ok(fits) => return if fits { Ok(()) } else { Err(Halt::Dead) },
                Err(Declined) => self.leave(&mut space)?,
            }
        }
        self.waited += 1;
        self.chart.step(space.words, class, work)
    }

    #[inline]
    pub fn skim(&mut self, space: Space<'_>, bytes: &[u8], mut at: usize) -> usize {
        let (Some(cursor), Some(classes)) = (&mut self.cursor, self.byte_classes) else {
            return at;
        };
        let (store, desk) = cache::split(space.cache);
        let (cache, (shapes, _)) = (Cache::resume(store, cursor.owner), split_desk(desk));
        let (from, mut state) = (at, cursor.state);
        while let Some(&byte) = bytes.get(at) {
            // A byte that is no symbol is of the unknown class, which leads nowhere.
            let class = classes.of(byte).index();
            let next = cache.next_state(state, class).or_else(|| {
                match cache.follow(state, class, |place| shapes[cursor.depth - 1 - place])? {
                    Link::State(next) => Some(next),
                    Link::Change(change) => {
                        cursor.change(Change::read(cache.words(), change), shapes).ok()
                    }
                    Link::Dead => None,
                }
            });
            let Some(next) = next else { break };
            (state, at) = (next, at + 1);
        }
        cursor.state = state;
        cursor.hits += at - from;
        at
    }

    #[inline]
    pub fn probe(&mut self, mut space: Space<'_>, list: bool) -> Result<bool, Full> {
        if let Some(cursor) = self.cursor.as_mut().filter(|_| !list) {
            let unmetered = &mut Work::new(u64::MAX, 0);
            if let Ok(link) = cursor.find(&self.chart, &mut space, Class::END, unmetered) {
                return Ok(link != Link::Dead);
            }
        }
        self.leave(&mut space)?;
        self.chart.probe(space.words, list)
    }

    pub fn try_step(
        &mut self,
        mut space: Space<'_>,
        class: Class,
        work: &mut Work,
    ) -> Result<bool, Full> {
        if let Some(cursor) = &mut self.cursor
            && let Ok(link) = cursor.find(&self.chart, &mut space, class, work)
        {
            return Ok(link != Link::Dead);
        }
        self.leave(&mut space)?;
        self.chart.try_step(space.words, class)
    }

    pub fn gather(&mut self, mut space: Space<'_>) -> Result<usize, Full> {
        self.leave(&mut space)?;
        Ok(self.chart.used())
    }

    pub fn reclaim(&mut self, words: &mut [u32], work: &mut Work) -> Option<usize> {
        if self.cursor.is_some() { None } else { self.chart.reclaim(words, work) }
    }

    /// With no cache, more dead columns are kept until the memory is full, and dropping them then
    /// takes room. So if the cache has been used, this allows a part more.
    pub fn peak(&self) -> usize {
        let peak = self.live_peak();
        if self.has_entered { peak + peak / PART_FOR_GARBAGE } else { peak }
    }

    fn live_peak(&self) -> usize {
        self.chart.peak.max(self.cursor.map_or(0, |cursor| cursor.plain_peak(&self.chart)))
    }

    /// Goes over to the cache, if it can.
    fn enter(&mut self, space: &mut Space<'_>) {
        let (store, desk) = cache::split(space.cache);
        if let Some(mut cache) = Cache::open(store, self.owner) {
            cache.note_plain_steps(self.waited);
            let room = if space.grows_over_cache { space.words.len() } else { usize::MAX };
            self.cursor = convert::to_shapes(&mut self.chart, space.words, &mut cache, desk)
                .and_then(|mut cursor| {
                    cursor.limit_size(&self.chart, &cache, room).ok().map(|()| cursor)
                });
        }
        self.has_entered |= self.cursor.is_some();
        if self.cursor.is_none() {
            self.wait_longer();
        }
    }

    /// Goes over to the plain chart.
    fn leave(&mut self, space: &mut Space<'_>) -> Result<(), Full> {
        let Some(cursor) = self.cursor else { return Ok(()) };
        let (store, desk) = cache::split(space.cache);
        let mut cache = Cache::resume(store, cursor.owner);
        let written = convert::to_chart(&cursor, &cache, desk, &mut self.chart, space.words);
        debug_assert!(written.is_ok() || !space.grows_over_cache, "the size limit leaves room");
        written?;
        cache.note_hits(cursor.hits - cursor.credited_hits);
        cache.note_plain_steps(1);
        (self.chart.peak, self.cursor) = (self.live_peak(), None);
        if cursor.hits > self.wait {
            self.wait = 0;
        }
        self.wait_longer();
        Ok(())
    }

    /// Converting a stack costs time for each column, so a deep one waits that much longer.
    fn wait_longer(&mut self) {
        self.wait = (2 * self.wait).clamp(SHORTEST_WAIT, LONGEST_WAIT) + 2 * self.chart.stack.count;
        self.waited = 0;
    }
}

fn owner(choice: Choice<'_>) -> Owner {
    let (fingerprint, symbols) = (choice.program.fingerprint, choice.program.chart.class_count());
    Owner { fingerprint, start: choice.start, purpose: 0, symbols }
}

impl Cursor {
    fn new(cache: &Cache<'_>, state: Handle, depth: usize, size: usize) -> Self {
        Self {
            owner: cache.owner(),
            state,
            depth,
            size,
            size_limit: 0,
            largest_size: size,
            largest_depth: depth,
            figures: [0; 2],
            hits: 0,
            credited_hits: 0,
            are_slots_clear: false,
        }
    }

    /// What the step on `class` does: from the cache, or else by taking it.
    #[inline]
    fn find(
        &mut self,
        chart: &Chart<'_>,
        space: &mut Space<'_>,
        class: Class,
        work: &mut Work,
    ) -> Result<Link, Declined> {
        let (store, desk) = cache::split(space.cache);
        let mut cache = Cache::resume(store, self.owner);
        if let Some(link) = cache.follow(self.state, class.index(), |it| desk[self.depth - 1 - it])
        {
            self.hits += 1;
            return Ok(link);
        }
        cache.note_hits(self.hits - self.credited_hits);
        self.credited_hits = self.hits;
        let (link, done) = miss::take_step(self, chart, &mut cache, desk, class).ok_or(Declined)?;
        let room = if space.grows_over_cache { space.words.len() } else { usize::MAX };
        self.limit_size(chart, &cache, room)?;
        work.spend(done);
        Ok(link)
    }

    /// Moves on by `link`, and returns whether the symbol fits.
    #[inline]
    fn take(&mut self, link: Link, cache: &mut [u32]) -> Result<bool, Declined> {
        let (store, desk) = cache::split(cache);
        self.state = match link {
            Link::State(state) => state,
            Link::Change(change) => self.change(Change::read(store, change), split_desk(desk).0)?,
            Link::Dead => return Ok(false),
        };
        Ok(true)
    }

    /// Changes the stack of shapes, and returns the next state.
    #[inline(always)]
    fn change(&mut self, change: Change<'_>, shapes: &mut [u32]) -> Result<Handle, Declined> {
        let Change { state, popped, growth, pushed } = change;
        let (kept, size) = (self.depth - popped, self.size.wrapping_add_signed(growth));
        if size > self.size_limit || kept + pushed.len() > shapes.len() {
            return Err(Declined);
        }
        match *pushed {
            [] => {}
            [only] => shapes[kept] = only,
            _ => shapes[kept..kept + pushed.len()].copy_from_slice(pushed),
        }
        (self.depth, self.size) = (kept + pushed.len(), size);
        self.largest_size = self.largest_size.max(size);
        self.largest_depth = self.largest_depth.max(self.depth);
        Ok(state)
    }

    /// Sets the limit that lets the chart be written out in `room` words, after any known step.
    fn limit_size(
        &mut self,
        chart: &Chart<'_>,
        cache: &Cache<'_>,
        room: usize,
    ) -> Result<(), Declined> {
        self.figures = cache.figures();
        let others = chart.tables.symbols + Stack::directory_words(1) + self.figures[0];
        self.size_limit = room.checked_sub(others).filter(|&it| it >= self.size).ok_or(Declined)?;
        Ok(())
    }

    /// Enough words for the plain chart to take the steps that this has taken.
    fn plain_peak(&self, chart: &Chart<'_>) -> usize {
        let [working, found] = self.figures;
        let rows = (found + super::Rows::RESERVED) * (2 + self.largest_depth / 32);
        let live = chart.tables.symbols + Stack::directory_words(1) + self.largest_size;
        live + working + rows
    }
}

#[cfg(all(test, feature = "std"))]
mod tests;
