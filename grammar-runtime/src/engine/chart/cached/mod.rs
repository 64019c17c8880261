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
mod items;
mod miss;
#[cfg(all(test, feature = "std", feature = "fast"))]
mod print;
mod shapes;
mod window;

use super::{Chart, worst_case_words};
use crate::engine::cache::{Cache, Cursor, Owner, Transition};
use crate::engine::{Expects, Full, Halt, Machine, Needs, Outlook, Recognizer, Space, Token, Work};
use grammar_tables::{Alphabet, ByteClasses, ChartTables, Class, Kind};
use shapes::Shapes;

/// How many plain steps follow a failure of the cache, at first and at most. Going there and back
/// costs a few steps, so the wait doubles for as long as the cache fails again at once.
const SHORTEST_WAIT: usize = 8;
const LONGEST_WAIT: usize = 1 << 12;
/// Dropping dead columns takes at most a word for each live entry, which has five or more.
const PART_FOR_GARBAGE: usize = 4;

#[derive(Clone, Copy)]
pub struct CachedChart<'t> {
    /// Out of date while the run is in the cache.
    chart: Chart<'t>,
    in_cache: Option<InCache>,
    owner: Owner,
    byte_classes: Option<ByteClasses<'t>>,
    /// The plain steps to take before the next try, and how many of them have been taken.
    wait: usize,
    waited: usize,
    has_used_cache: bool,
    /// Whether a copy of it may refer to the cache, which then must not be cleared.
    is_copied: bool,
}

/// A run's state while it is in the cache.
#[derive(Clone, Copy)]
struct InCache {
    cursor: Cursor,
    shapes: Shapes,
}

impl Machine for CachedChart<'_> {
    #[inline]
    fn step(&mut self, mut space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        if self.in_cache.is_none() && self.waited >= self.wait {
            self.enter(&mut space);
        }
        if let Some(in_cache) = &mut self.in_cache {
            let transition = in_cache.transition(&self.chart, &mut space, token.class, work);
            match transition.map(|it| in_cache.take(it, space.cache)) {
                None | Some(Err(Halt::Full)) => self.leave(&mut space)?,
                Some(outcome) => return outcome,
            }
        }
        self.waited += 1;
        self.chart.step(space, token, work)
    }

    fn try_step(
        &mut self,
        mut space: Space<'_>,
        _: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let is_admitted = match self.ask_cache(&mut space, class, work) {
            Some(answer) => answer,
            None => self.outlook(space)?.admits(class),
        };
        if is_admitted { Ok(()) } else { Err(Halt::Dead) }
    }

    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], at: usize, _: bool) -> usize {
        let (Some(InCache { cursor, shapes }), Some(classes)) =
            (&mut self.in_cache, self.byte_classes)
        else {
            return at;
        };
        let (cache, workspace) = cursor.cache(space.cache);
        // A byte that is no symbol is of the unknown class, which leads nowhere.
        let class_at = |at: usize| Some(classes.of(*bytes.get(at)?).index());
        cursor.skim(&cache, &mut shapes.in_workspace(workspace).0, class_at, at)
    }

    fn reclaim(&mut self, space: Space<'_>, work: &mut Work) -> Option<usize> {
        if self.in_cache.is_some() { None } else { self.chart.reclaim(space, work) }
    }

    fn write_out(&mut self, mut space: Space<'_>) -> Result<usize, Full> {
        self.leave(&mut space)?;
        Ok(self.chart.used())
    }
}

impl Expects for CachedChart<'_> {
    fn outlook<'a>(&'a mut self, mut space: Space<'a>) -> Result<Outlook<'a>, Full> {
        self.leave(&mut space)?;
        self.chart.outlook(space)
    }
}

impl Recognizer for CachedChart<'_> {
    #[inline]
    fn needs(&self) -> Needs {
        Needs::ChartAndCache
    }

    #[inline]
    fn size(&self) -> usize {
        self.chart.tables.size()
    }

    #[inline]
    fn is_sentence(&mut self, mut space: Space<'_>) -> Result<bool, Full> {
        if let Some(answer) = self.ask_cache(&mut space, Class::END, &mut Work::unmetered()) {
            return Ok(answer);
        }
        self.leave(&mut space)?;
        self.chart.is_sentence(space)
    }

    #[cfg(feature = "alloc")]
    fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32] {
        if !core::mem::replace(&mut self.is_copied, true) && !self.has_used_cache {
            // The last chance to clear a cache that is full.
            Cache::open(space.cache, self.owner);
        }
        match &self.in_cache {
            Some(InCache { cursor, shapes }) => shapes.live_words(cursor.cache(space.cache).1),
            None => self.chart.live_words(space),
        }
    }

    /// With no cache, more dead columns are kept until the memory is full, and dropping them then takes
    /// room. So if the cache has been used, this allows a part more. What the cache knows of other
    /// inputs can raise that estimate, but not past the worst case.
    fn peak(&mut self, length: usize) -> usize {
        let peak = self.live_peak();
        if !self.has_used_cache {
            return peak;
        }
        (peak + peak / PART_FOR_GARBAGE).min(worst_case_words(self.chart.tables, length))
    }
}

impl<'t> CachedChart<'t> {
    #[inline]
    pub fn new(alphabet: &Alphabet<'t>, tables: &'t ChartTables<'t>, start: usize) -> Self {
        let (fingerprint, symbols) = (tables.fingerprint, tables.class_count());
        Self {
            chart: Chart::new(tables, start),
            in_cache: None,
            owner: Owner { fingerprint, start, purpose: 0, symbols },
            byte_classes: alphabet.byte_classes,
            wait: 0,
            waited: 0,
            has_used_cache: false,
            is_copied: false,
        }
    }

    fn live_peak(&self) -> usize {
        let in_cache = self.in_cache.map_or(0, |it| it.shapes.plain_peak(self.chart.tables));
        self.chart.peak.max(in_cache)
    }

    /// Whether `class` can come next, if the run is in the cache and that can tell.
    #[inline]
    fn ask_cache(&mut self, space: &mut Space<'_>, class: Class, work: &mut Work) -> Option<bool> {
        let transition = self.in_cache.as_mut()?.transition(&self.chart, space, class, work)?;
        Some(transition != Transition::Dead)
    }

    /// Goes over to the cache, if it can.
    fn enter(&mut self, space: &mut Space<'_>) {
        let room = room_for_chart(space);
        let open = if self.is_copied { Cache::open_as_it_is } else { Cache::open };
        self.in_cache = open(space.cache, self.owner).and_then(|(mut cache, workspace)| {
            cache.note_plain_steps(self.waited);
            let mut new = convert::to_shapes(&mut self.chart, space.words, &mut cache, workspace)?;
            new.shapes.limit_size(self.chart.tables, &cache, room).ok()?;
            Some(new)
        });
        match self.in_cache {
            Some(_) => self.has_used_cache = true,
            None => self.wait_longer(),
        }
    }

    /// Goes over to the plain chart.
    fn leave(&mut self, space: &mut Space<'_>) -> Result<(), Full> {
        let Some(InCache { mut cursor, mut shapes }) = self.in_cache else { return Ok(()) };
        let (mut cache, workspace) = cursor.cache(space.cache);
        let (stack, _) = shapes.in_workspace(workspace);
        let written =
            convert::to_chart(&cache, cursor.state, stack.all(), &mut self.chart, space.words);
        debug_assert!(written.is_ok() || !space.grows_over_cache, "the size limit leaves room");
        written?;
        cache.note_hits(cursor.take_new_hits());
        cache.note_plain_steps(1);
        (self.chart.peak, self.in_cache) = (self.live_peak(), None);
        if cursor.hits > self.wait {
            self.wait = 0;
        }
        self.wait_longer();
        Ok(())
    }

    /// Converting a stack costs time for each column, so a deep one waits that much longer.
    fn wait_longer(&mut self) {
        let doubled = (2 * self.wait).clamp(SHORTEST_WAIT, LONGEST_WAIT);
        (self.wait, self.waited) = (doubled + 2 * self.chart.stack.count(), 0);
    }
}

/// The words in which the chart must be able to be written out while the cache is still there.
fn room_for_chart(space: &Space<'_>) -> usize {
    if space.grows_over_cache { space.words.len() } else { usize::MAX }
}

impl InCache {
    /// What the step on `class` does: from the cache, or else by working it out. `None` if the cache
    /// cannot hold it.
    #[inline]
    fn transition(
        &mut self,
        chart: &Chart<'_>,
        space: &mut Space<'_>,
        class: Class,
        work: &mut Work,
    ) -> Option<Transition> {
        let room = room_for_chart(space);
        let (mut cache, workspace) = self.cursor.cache(space.cache);
        let (mut stack, spare) = self.shapes.in_workspace(workspace);
        if let Some(known) = self.cursor.look_up(&cache, class.index(), &stack) {
            self.cursor.hits += 1;
            return Some(known);
        }
        cache.note_hits(self.cursor.take_new_hits());
        let (slots, spare) = stack.slots(chart.tables, spare)?;
        let (transition, done) = miss::work_out(
            chart,
            &mut cache,
            self.cursor.state,
            stack.all(),
            class,
            (slots, spare),
        )?;
        self.shapes.limit_size(chart.tables, &cache, room).ok()?;
        work.spend(done);
        Some(transition)
    }

    /// It is full if the stack of shapes cannot take the change.
    #[inline]
    fn take(&mut self, transition: Transition, cache: &mut [u32]) -> Result<(), Halt> {
        let (cache, workspace) = self.cursor.cache(cache);
        // The chart has no use for the offset.
        self.cursor.take(&cache, transition, &mut self.shapes.in_workspace(workspace).0, 0)
    }
}

#[cfg(all(test, feature = "std", feature = "fast"))]
mod tests;
