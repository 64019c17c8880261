//! The machine for trees and forests. It is the chart's recurrence, left to right and filtered, on
//! the grammar that still has its empty and unit productions, and it logs how each cell arose.
//!
//! | Module | Job |
//! | --- | --- |
//! | `stack` | Holds the live columns, at the back of the memory. |
//! | `log` | Holds how cells arose, at the front. A tree is read from it afterwards. |
//! | `step` | Works one step out, in the words between those two. It changes neither. |
//! | `chart` | Owns the stack and the log, and commits what a step has worked out. |
//! | `cached` | Stores what a step has worked out, and does it again from memory. |
//! | `disputes` | The same for a step of `prefer first` that has read the log. |

mod cached;
mod chart;
mod disputes;
mod log;
mod stack;
mod step;

use super::cache::Contents;
use super::{Expects, Full, Halt, Machine, Outlook, Space, Token, Work};
use cached::Replayer;
use chart::TreeChart;
use core::ops::Range;
use grammar_tables::{Alphabet, Class, Fast, Kind, Symbol, TreeTables};
use step::{Goal, Lookahead};

#[cfg(feature = "alloc")]
pub(crate) use log::OwnedLog;
pub(crate) use log::{LONGEST_INPUT, Log, Logged, Method, Place, Way};
pub(crate) use step::Referee;

/// Which derivations a log holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Derivations {
    Preferred,
    /// The same in a shorter log, with no history for `prefer first`. Rivals that need one end the run.
    Undisputed,
    All,
}

/// Where a walk of the log begins.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// The input has no symbols.
    Empty(Symbol),
    /// The cell is that of this step's only entry.
    At(Place),
}

/// What a `Deriver` is made from, once its cache is known.
#[derive(Clone, Copy)]
pub struct TreePlan<'t> {
    pub tables: &'t TreeTables<'t>,
    pub start: usize,
    pub referee: Option<Referee>,
}

impl<'t> TreePlan<'t> {
    /// For tables that are not known until the program runs.
    pub fn new(tables: &'t TreeTables<'t>, start: usize) -> Self {
        Self { tables, start, referee: Referee::of(tables) }
    }
}

pub(crate) struct Deriver<'t> {
    chart: TreeChart<'t>,
    /// `None` if the run has no cache.
    replayer: Option<Fast<Replayer<'t>>>,
}

impl<'t> Deriver<'t> {
    pub fn new(
        alphabet: &'t Alphabet<'t>,
        TreePlan { tables, start, referee }: TreePlan<'t>,
        derivations: Derivations,
        cache: &mut [u32],
    ) -> Self {
        let is_lexed = alphabet.mode.is_lexed();
        let goal = Goal { tables, start: tables.start(start), derivations, is_lexed, referee };
        Self {
            chart: TreeChart::new(goal),
            replayer: Fast::make(|| Replayer::new(alphabet, goal, start, cache)),
        }
    }

    /// Takes the step at the end of the input.
    pub fn finish(&mut self, space: Space<'_>, work: &mut Work) -> Result<Root, Halt> {
        let TreeChart { goal, stack, log, .. } = &self.chart;
        if stack.is_empty() {
            return if goal.is_nullable() { Ok(Root::Empty(goal.start)) } else { Err(Halt::Dead) };
        }
        let (place, end) = (log.next_place(), log.last_end);
        self.advance(space, Lookahead::END, end, work)?;
        Ok(Root::At(place))
    }

    /// The log, and the words after it.
    pub fn log<'a>(&self, space: Space<'a>) -> (Log<'a>, &'a mut [u32]) {
        self.chart.log.split(space.words, Contents::of(space.cache))
    }

    /// How many words are enough to take its steps again with no cache, and then use `more`.
    pub fn peak(&self, space: Space<'_>, more: usize) -> usize {
        let looked_up = self.replayer.as_ref().map_or(0, |it| it.largest_step(space.cache));
        self.chart.peak(looked_up, more)
    }

    /// Takes the step before a symbol that starts at `offset` of the input.
    #[inline(always)]
    fn advance(
        &mut self,
        space: Space<'_>,
        next: Lookahead,
        offset: usize,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.chart.stack.move_to_back(space.words);
        match &mut self.replayer {
            Some(replayer) => replayer.advance(&mut self.chart, space, next, offset, work),
            None => self.chart.advance(space.words, next, offset, work),
        }
    }
}

impl Machine for Deriver<'_> {
    #[inline(always)]
    fn step(&mut self, space: Space<'_>, token: Token, work: &mut Work) -> Result<(), Halt> {
        let next = Lookahead { kind: Some(token.kind), class: token.class };
        self.advance(space, next, token.span.start, work)?;
        self.chart.log.last_end = token.span.end;
        Ok(())
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        kind: Kind,
        class: Class,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let next = Lookahead { kind: Some(kind), class };
        self.chart.stack.move_to_back(space.words);
        match &self.replayer {
            Some(replayer) => replayer.try_step(&mut self.chart, space, next, work),
            None => {
                self.chart.work_out(space.words, Contents::default(), next, work).outcome.map(drop)
            }
        }
    }

    fn write_out(&mut self, space: Space<'_>) -> Result<usize, Full> {
        Ok(self.chart.stack.move_to(space.words, self.chart.log.len()))
    }

    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], from: usize, _: bool) -> usize {
        let Some(replayer) = &mut self.replayer else { return from };
        self.chart.stack.move_to_back(space.words);
        let end = replayer.skim(&mut self.chart, space, bytes, from);
        self.chart.log.last_end = end;
        end
    }

    #[inline]
    fn skim_tokens(
        &mut self,
        space: Space<'_>,
        mut next: impl FnMut() -> Option<(Kind, Range<usize>)>,
    ) {
        self.chart.stack.move_to_back(space.words);
        match &mut self.replayer {
            Some(replayer) => replayer.skim_tokens(&mut self.chart, space, next),
            None => _ = next(),
        }
    }
}

impl Expects for Deriver<'_> {
    /// This ends the run: it is only asked about a rejection, so it takes the log's room.
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full> {
        self.chart.stack.move_to_back(space.words);
        self.chart.outlook_over_log(space.words, Contents::of(space.cache))
    }
}
