//! Cuts frames where a stack can take over, and puts them back.
//!
//! If every way down from a state passes one frame of a nesting symbol, nothing under that frame
//! matters until it completes. Its continuations are pushed, and a return takes their place.

use super::frames::{Continuation, End, Frame, Frames, Outcome};
use super::{Effort, Obstacle};
use std::collections::HashMap;

/// A change to the bottom of a graph of frames.
struct Rewrite<'a> {
    /// Frames, and what takes their place.
    done: HashMap<Frame, Frame>,
    /// What takes the place of a return.
    restored: &'a [u32],
}

impl Frames<'_> {
    /// Joins the frames that want the same nesting symbol, so that one frame can dominate.
    pub fn merge(&mut self, outcome: Outcome, effort: &mut Effort) -> Result<Outcome, Obstacle> {
        let (end, all) = self.parts(outcome);
        let (mut nesting, mut frames) = (Vec::new(), Vec::new());
        for &frame in all {
            let want = self.want(Frame(frame));
            if self.nests[want as usize] { nesting.push((want, frame)) } else { frames.push(frame) }
        }
        if nesting.len() < 2 {
            return Ok(outcome);
        }
        nesting.sort_unstable();
        for same in nesting.chunk_by(|a, b| a.0 == b.0) {
            let continuations = same
                .iter()
                .flat_map(|&(_, frame)| self.continuations(Frame(frame)))
                .copied()
                .collect();
            frames.push(self.frame(same[0].0, continuations, effort)?.0);
        }
        Ok(self.outcome(end, frames))
    }

    /// The highest nesting frame that every way down passes, unless it has been cut already.
    pub fn cut_point(&self, outcome: Outcome) -> Option<Frame> {
        let (None | Some(End::Accept), [first, rest @ ..]) = self.parts(outcome) else {
            return None;
        };
        let mut cut =
            rest.iter().try_fold(Frame(*first), |a, &b| self.common_dominator(a, Frame(b)))?;
        while !self.nests[self.want(cut) as usize] {
            cut = self.dominator(cut)?;
        }
        let is_return = |continuation| {
            matches!(self.continuation(continuation), Continuation::End(End::Return(_)))
        };
        (!matches!(*self.continuations(cut), [only] if is_return(only))).then_some(cut)
    }

    /// `outcome` with a return in place of the continuations of `frame`.
    pub fn cut(
        &mut self,
        outcome: Outcome,
        frame: Frame,
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        let want = self.want(frame);
        let back = self.number(Continuation::End(End::Return(want)));
        let done = HashMap::from([(frame, self.frame(want, vec![back], effort)?)]);
        let frames = self.rebuild_all(outcome, Rewrite { done, restored: &[] }, effort)?;
        Ok(self.outcome(self.parts(outcome).0, frames))
    }

    /// `outcome` with `continuations` in place of its return.
    pub fn restore(
        &mut self,
        outcome: Outcome,
        continuations: &[u32],
        effort: &mut Effort,
    ) -> Result<Outcome, Obstacle> {
        let frames = self.rebuild_all(
            outcome,
            Rewrite { done: HashMap::new(), restored: continuations },
            effort,
        )?;
        let rebuilt = self.outcome(None, frames);
        if self.parts(outcome).0.is_none() {
            return Ok(rebuilt);
        }
        let under = self.after_all(continuations, effort)?;
        self.union(&[rebuilt, under], effort)
    }

    fn rebuild_all(
        &mut self,
        outcome: Outcome,
        mut rewrite: Rewrite<'_>,
        effort: &mut Effort,
    ) -> Result<Vec<u32>, Obstacle> {
        let frames = self.parts(outcome).1.to_vec();
        frames
            .into_iter()
            .map(|frame| Ok(self.rebuild(Frame(frame), &mut rewrite, effort)?.0))
            .collect()
    }

    fn rebuild(
        &mut self,
        frame: Frame,
        rewrite: &mut Rewrite<'_>,
        effort: &mut Effort,
    ) -> Result<Frame, Obstacle> {
        if let Some(&done) = rewrite.done.get(&frame) {
            return Ok(done);
        }
        let mut continuations = Vec::new();
        for continuation in Vec::from(self.continuations(frame)) {
            match self.continuation(continuation) {
                Continuation::Within(progress, under) => {
                    let under = self.rebuild(under, rewrite, effort)?;
                    continuations.push(self.number(Continuation::Within(progress, under)));
                }
                Continuation::End(_) => continuations.extend_from_slice(rewrite.restored),
            }
        }
        effort.spend(Effort::FRAME)?;
        let rebuilt = self.frame(self.want(frame), continuations, effort)?;
        rewrite.done.insert(frame, rebuilt);
        Ok(rebuilt)
    }
}
