//! The chart with its positions taken out.
//!
//! A frame is a wanted symbol and its continuations. A continuation is what its completion leads to: some
//! progress in an older frame, acceptance, or a return to what was moved to the stack. Equal frames
//! are one, so the past matters only where it changes the future.

use super::corners::{Corners, Progress};
use super::{Effort, Obstacle};
use crate::analysis::chart::Chart;
use crate::interner::Interner;
use crate::plain::Nonterminal;
use grammar_tables::NONE;

/// The most frames that may lie under one. This bounds the recursion below, in a macro's small stack.
const TALLEST: u32 = 100;
/// A symbol that is wanted inside itself this often, with no cut between, will not stop there.
const MOST_REPEATS: usize = 3;

grammar_tables::indexes! {
    /// A frame is numbered after every frame under it.
    Frame;
    /// A set of frames, and how the bottom of the stack has been reached, if it has.
    Outcome;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Continuation {
    Within(Progress, Frame),
    End(End),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Accept,
    /// Goes on with the continuations that were cut from a frame that wanted this symbol.
    Return(u32),
}

impl End {
    fn code(end: Option<Self>) -> u32 {
        match end {
            None => 0,
            Some(Self::Accept) => 1,
            Some(Self::Return(want)) => 2 + want,
        }
    }

    fn of(code: u32) -> Option<Self> {
        code.checked_sub(1).map(|code| code.checked_sub(1).map_or(Self::Accept, Self::Return))
    }
}

struct Facts {
    height: u32,
    /// The tallest frame under it, and the nearest one that every way down passes.
    tallest: Option<Frame>,
    dominator: Option<Frame>,
    /// By opening of its goal, once needed.
    steps: Vec<Option<Outcome>>,
}

pub struct Frames<'a> {
    pub corners: Corners<'a>,
    /// By symbol: whether it can have text on both sides of itself inside itself.
    pub nests: &'a [bool],
    /// A frame is its symbol, then its continuations. An outcome is its end's code, then its frames.
    frames: Interner,
    facts: Vec<Facts>,
    continuations: Interner,
    afters: Vec<Option<Outcome>>,
    outcomes: Interner,
}

impl<'a> Frames<'a> {
    pub fn new(chart: &'a Chart, lefts: &'a [Vec<u32>], nests: &'a [bool]) -> Self {
        Self {
            corners: Corners::new(chart, lefts),
            nests,
            frames: Interner::new(),
            facts: Vec::new(),
            continuations: Interner::new(),
            afters: Vec::new(),
            outcomes: Interner::new(),
        }
    }

    pub fn want(&self, frame: Frame) -> u32 {
        self.frames.get(frame.0)[0]
    }

    pub fn continuations(&self, frame: Frame) -> &[u32] {
        &self.frames.get(frame.0)[1..]
    }

    pub fn continuation(&self, number: u32) -> Continuation {
        match *self.continuations.get(number) {
            [progress, frame] => Continuation::Within(Progress(progress), Frame(frame)),
            ref end => Continuation::End(End::of(end[0]).unwrap_or(End::Accept)),
        }
    }

    pub fn number(&mut self, continuation: Continuation) -> u32 {
        let number = match continuation {
            Continuation::Within(progress, frame) => {
                self.continuations.intern(&[progress.0, frame.0])
            }
            Continuation::End(end) => self.continuations.intern(&[End::code(Some(end))]),
        };
        if number as usize == self.afters.len() {
            self.afters.push(None);
        }
        number
    }

    pub fn parts(&self, outcome: Outcome) -> (Option<End>, &[u32]) {
        let parts = self.outcomes.get(outcome.0);
        (End::of(parts[0]), &parts[1..])
    }

    pub fn outcome(&mut self, end: Option<End>, mut frames: Vec<u32>) -> Outcome {
        frames.sort_unstable();
        frames.dedup();
        frames.insert(0, End::code(end));
        Outcome(self.outcomes.intern(&frames))
    }

    pub fn union(
        &mut self,
        outcomes: &[Outcome],
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        if let [only] = outcomes {
            return Ok(*only);
        }
        let (mut end, mut frames) = (None, Vec::new());
        for &outcome in outcomes {
            let parts = self.parts(outcome);
            end = end.or(parts.0);
            frames.extend_from_slice(parts.1);
        }
        effort.spend(2 + frames.len() / 2)?;
        Ok(self.outcome(end, frames))
    }

    pub fn frame(
        &mut self,
        want: u32,
        mut continuations: Vec<u32>,
        effort: &mut Effort,
    ) -> Result<Frame, Obstacle> {
        effort.spend(1 + continuations.len())?;
        let steps = self.corners.goal(want, effort)?.openings.len();
        continuations.sort_unstable();
        continuations.dedup();
        continuations.insert(0, want);
        let frame = Frame(self.frames.intern(&continuations));
        if frame.index() == self.facts.len() {
            let under = continuations[1..].iter().map(|&continuation| {
                match self.continuation(continuation) {
                    Continuation::Within(_, frame) => Some(frame),
                    Continuation::End(_) => None,
                }
            });
            let tallest =
                under.clone().flatten().max_by_key(|frame| self.facts[frame.index()].height);
            let height = tallest.map_or(0, |frame| self.facts[frame.index()].height + 1);
            let dominator = under.reduce(|a, b| self.common_dominator(a?, b?)).flatten();
            self.facts.push(Facts { height, tallest, dominator, steps: vec![None; steps] });
        }
        let chain = std::iter::successors(Some(frame), |frame| self.facts[frame.index()].tallest);
        let is_runaway = self.nests[want as usize]
            && chain.filter(|&it| self.want(it) == want).count() > MOST_REPEATS;
        if is_runaway {
            Err(Obstacle::UnclearNesting(want))
        } else if self.facts[frame.index()].height > TALLEST {
            Err(Obstacle::TooDeep(want))
        } else {
            Ok(frame)
        }
    }

    /// A symbol of the rule that the most frames go on to make. `origins` has each symbol's rule.
    pub fn busiest_symbol(&self, origins: &[Nonterminal]) -> Option<u32> {
        let mut counts = vec![(0_usize, 0); origins.iter().map(|it| it.index() + 1).max()?];
        for &continuation in self.frames.iter().flat_map(|frame| &frame[1..]) {
            if let Continuation::Within(progress, _) = self.continuation(continuation) {
                let symbol = self.corners.made_by(progress);
                let (count, first) = &mut counts[origins[symbol as usize].index()];
                (*count, *first) = (*count + 1, if *count == 0 { symbol } else { *first });
            }
        }
        counts.into_iter().max().filter(|it| it.0 > 0).map(|(_, symbol)| symbol)
    }

    pub fn dominator(&self, frame: Frame) -> Option<Frame> {
        self.facts[frame.index()].dominator
    }

    /// The nearest frame that every way down from both passes, counting themselves.
    pub fn common_dominator(&self, mut a: Frame, mut b: Frame) -> Option<Frame> {
        while a.0 != b.0 {
            if a.0 > b.0 { a = self.dominator(a)? } else { b = self.dominator(b)? }
        }
        Some(a)
    }

    /// What reading a symbol of `class` makes of the frames of `from`, together with `so_far`.
    pub fn step_all(
        &mut self,
        from: Outcome,
        class: usize,
        so_far: Option<Outcome>,
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        let (frames, mut outcomes) = (self.parts(from).1.to_vec(), Vec::from_iter(so_far));
        effort.spend(1 + frames.len() / 4)?;
        for frame in frames {
            outcomes.extend(self.step(Frame(frame), class, effort)?);
        }
        self.union(&outcomes, effort)
    }

    fn step(
        &mut self,
        frame: Frame,
        class: usize,
        effort: &mut Effort,
    ) -> Result<Option<Outcome>, Obstacle> {
        let goal = self.corners.known_goal(self.want(frame));
        let opening = goal.opening_of[class];
        if opening == NONE {
            return Ok(None);
        }
        if self.facts[frame.index()].steps[opening as usize].is_none() {
            let continuation =
                self.number(Continuation::Within(goal.openings[opening as usize], frame));
            self.facts[frame.index()].steps[opening as usize] =
                Some(self.after(continuation, effort)?);
        }
        Ok(self.facts[frame.index()].steps[opening as usize])
    }

    /// All that these continuations lead to before the next symbol is read.
    pub fn after_all(
        &mut self,
        continuations: &[u32],
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        let outcomes: Result<Vec<Outcome>, Obstacle> =
            continuations.iter().map(|&continuation| self.after(continuation, effort)).collect();
        self.union(&outcomes?, effort)
    }

    fn after(&mut self, continuation: u32, effort: &mut Effort) -> Result<Outcome, Obstacle> {
        if let Some(outcome) = self.afters[continuation as usize] {
            return Ok(outcome);
        }
        let outcome = match self.continuation(continuation) {
            Continuation::End(end) => self.outcome(Some(end), Vec::new()),
            Continuation::Within(progress, frame) => self.advance(progress, frame, effort)?,
        };
        self.afters[continuation as usize] = Some(outcome);
        Ok(outcome)
    }

    fn advance(
        &mut self,
        progress: Progress,
        frame: Frame,
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        let (is_complete, wanted) = self.corners.parts(progress);
        let (wanted, own, mut frames) =
            (wanted.to_vec(), self.continuations(frame).to_vec(), Vec::new());
        for [want, parents] in wanted {
            let next = self.corners.progress(parents, self.want(frame), effort)?;
            // If that only completes `frame`, skip it, so that right recursion does not pile up.
            let is_tail = self.corners.parts(next).1.is_empty();
            let continuations = if is_tail {
                own.clone()
            } else {
                vec![self.number(Continuation::Within(next, frame))]
            };
            frames.push(self.frame(want, continuations, effort)?.0);
        }
        let mut outcomes = vec![self.outcome(None, frames)];
        if is_complete {
            for &continuation in own.iter() {
                outcomes.push(self.after(continuation, effort)?);
            }
        }
        self.union(&outcomes, effort)
    }
}
