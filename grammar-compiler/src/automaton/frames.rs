//! The chart with its positions taken out.
//!
//! A frame is a wanted symbol and its sequels. A sequel is what its completion leads to: some
//! progress in an older frame, acceptance, or a return to what was moved to the stack. Equal frames
//! are one, so the past matters only where it changes the future.

use super::corners::{Corners, Progress};
use super::{Effort, GaveUp};
use crate::interner::Interner;
use crate::tables::chart::Chart;
use grammar_runtime::__private::NONE;

/// This bounds the recursion below.
const TALLEST: u32 = 100;
/// A symbol that is wanted inside itself this often, with no cut between, will not stop there.
const MOST_REPEATS: usize = 3;

grammar_runtime::__indexes! {
    /// A frame is numbered after every frame under it.
    Frame;
    /// A set of frames, and how the bottom of the stack has been reached, if it has.
    Outcome;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    Within(Progress, Frame),
    End(End),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Accept,
    /// Goes on with the sequels that were cut from a frame that wanted this symbol.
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
    pub nests: Vec<bool>,
    /// A frame is its symbol, then its sequels. An outcome is its end's code, then its frames.
    frames: Interner,
    facts: Vec<Facts>,
    sequels: Interner,
    afters: Vec<Option<Outcome>>,
    outcomes: Interner,
}

impl<'a> Frames<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        let cycles = chart.binary.cycles(|rule| [rule.left, rule.right]);
        let mut sides = vec![[false; 2]; cycles.len()];
        for rule in &chart.binary.rules {
            let cycle = cycles[rule.parent as usize];
            for (side, child) in sides[cycle as usize].iter_mut().zip([rule.left, rule.right]) {
                *side |= child.is_some_and(|child| cycles[child as usize] == cycle);
            }
        }
        Self {
            corners: Corners::new(chart),
            nests: cycles.iter().map(|&cycle| sides[cycle as usize] == [true; 2]).collect(),
            frames: Interner::new(),
            facts: Vec::new(),
            sequels: Interner::new(),
            afters: Vec::new(),
            outcomes: Interner::new(),
        }
    }

    pub fn want(&self, frame: Frame) -> u32 {
        self.frames.get(frame.0)[0]
    }

    pub fn sequels(&self, frame: Frame) -> &[u32] {
        &self.frames.get(frame.0)[1..]
    }

    pub fn sequel(&self, number: u32) -> Sequel {
        match *self.sequels.get(number) {
            [progress, frame] => Sequel::Within(Progress(progress), Frame(frame)),
            ref end => Sequel::End(End::of(end[0]).unwrap_or(End::Accept)),
        }
    }

    pub fn number(&mut self, sequel: Sequel) -> u32 {
        let number = match sequel {
            Sequel::Within(progress, frame) => self.sequels.intern(&[progress.0, frame.0]),
            Sequel::End(end) => self.sequels.intern(&[End::code(Some(end))]),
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

    pub fn union(&mut self, outcomes: &[Outcome], effort: &mut Effort) -> Result<Outcome, GaveUp> {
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
        mut sequels: Vec<u32>,
        effort: &mut Effort,
    ) -> Result<Frame, GaveUp> {
        effort.spend(1 + sequels.len())?;
        let steps = self.corners.goal(want, effort)?.openings.len();
        sequels.sort_unstable();
        sequels.dedup();
        sequels.insert(0, want);
        let frame = Frame(self.frames.intern(&sequels));
        if frame.index() == self.facts.len() {
            let under = sequels[1..].iter().map(|&sequel| match self.sequel(sequel) {
                Sequel::Within(_, frame) => Some(frame),
                Sequel::End(_) => None,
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
        if is_runaway || self.facts[frame.index()].height > TALLEST {
            Err(GaveUp)
        } else {
            Ok(frame)
        }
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

    /// What reading a symbol of `class` makes of the frames of `from`, together with `made`.
    pub fn step_all(
        &mut self,
        from: Outcome,
        class: usize,
        made: Option<Outcome>,
        effort: &mut Effort,
    ) -> Result<Outcome, GaveUp> {
        let (frames, mut outcomes) = (self.parts(from).1.to_vec(), Vec::from_iter(made));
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
    ) -> Result<Option<Outcome>, GaveUp> {
        let goal = self.corners.known_goal(self.want(frame));
        let opening = goal.opening_of[class];
        if opening == NONE {
            return Ok(None);
        }
        if self.facts[frame.index()].steps[opening as usize].is_none() {
            let sequel = self.number(Sequel::Within(goal.openings[opening as usize], frame));
            self.facts[frame.index()].steps[opening as usize] = Some(self.after(sequel, effort)?);
        }
        Ok(self.facts[frame.index()].steps[opening as usize])
    }

    /// All that these sequels lead to before the next symbol is read.
    pub fn after_all(&mut self, sequels: &[u32], effort: &mut Effort) -> Result<Outcome, GaveUp> {
        let outcomes: Result<Vec<Outcome>, GaveUp> =
            sequels.iter().map(|&sequel| self.after(sequel, effort)).collect();
        self.union(&outcomes?, effort)
    }

    fn after(&mut self, sequel: u32, effort: &mut Effort) -> Result<Outcome, GaveUp> {
        if let Some(outcome) = self.afters[sequel as usize] {
            return Ok(outcome);
        }
        let outcome = match self.sequel(sequel) {
            Sequel::End(end) => self.outcome(Some(end), Vec::new()),
            Sequel::Within(progress, frame) => self.advance(progress, frame, effort)?,
        };
        self.afters[sequel as usize] = Some(outcome);
        Ok(outcome)
    }

    fn advance(
        &mut self,
        progress: Progress,
        frame: Frame,
        effort: &mut Effort,
    ) -> Result<Outcome, GaveUp> {
        let (is_complete, wanted) = self.corners.parts(progress);
        let (wanted, own, mut frames) = (wanted.to_vec(), self.sequels(frame).to_vec(), Vec::new());
        for [want, parents] in wanted {
            let next = self.corners.progress(parents, self.want(frame), effort)?;
            // If that only completes `frame`, skip it, so that right recursion does not pile up.
            let is_tail = self.corners.parts(next).1.is_empty();
            let sequels =
                if is_tail { own.clone() } else { vec![self.number(Sequel::Within(next, frame))] };
            frames.push(self.frame(want, sequels, effort)?.0);
        }
        let mut outcomes = vec![self.outcome(None, frames)];
        for &sequel in own.iter().filter(|_| is_complete) {
            outcomes.push(self.after(sequel, effort)?);
        }
        self.union(&outcomes, effort)
    }
}
