//! What finding some symbols means while another is wanted. This does not depend on the context,
//! so it is worked out once.

use super::{Effort, Obstacle};
use crate::analysis::chart::Chart;
use crate::interner::Interner;
use grammar_tables::NONE;

grammar_tables::indexes! {
    /// Whether the wanted symbol is complete, and each symbol that is wanted next, with the parents
    /// that it would complete.
    Progress;
}

/// What is known of one wanted symbol.
#[derive(Default)]
pub struct Goal {
    /// By symbol: whether it is a left corner of this one.
    is_corner: Vec<bool>,
    /// The distinct things that a first input symbol can mean, and by class, which one or `NONE`.
    pub openings: Vec<Progress>,
    pub opening_of: Vec<u32>,
}

pub struct Corners<'a> {
    chart: &'a Chart,
    /// By symbol: the left children of its rules.
    lefts: &'a [Vec<u32>],
    goals: Vec<Option<Goal>>,
    lists: Interner,
    /// Each is 0 or 1 for "complete", then pairs of a symbol and a number in `lists`.
    progresses: Interner,
    /// The progress of each list and wanted symbol that `asked` has numbered.
    asked: Interner,
    answers: Vec<Progress>,
    /// By progress: a symbol whose finding led to it.
    made: Vec<u32>,
}

impl<'a> Corners<'a> {
    pub fn new(chart: &'a Chart, lefts: &'a [Vec<u32>]) -> Self {
        let goals = (0..chart.binary.wanted).map(|_| None).collect();
        let (lists, progresses, asked) = (Interner::new(), Interner::new(), Interner::new());
        Self {
            chart,
            lefts,
            goals,
            lists,
            progresses,
            asked,
            answers: Vec::new(),
            made: Vec::new(),
        }
    }

    /// Whether it completes the wanted symbol, and what it wants next.
    pub fn parts(&self, progress: Progress) -> (bool, &[[u32; 2]]) {
        let parts = self.progresses.get(progress.0);
        (parts[0] != 0, parts[1..].as_chunks().0)
    }

    pub fn made_by(&self, progress: Progress) -> u32 {
        self.made[progress.index()]
    }

    pub fn goal(&mut self, want: u32, effort: &mut Effort) -> Result<&Goal, Obstacle> {
        if self.goals[want as usize].is_none() {
            let (mut is_corner, mut pending) = (vec![false; self.lefts.len()], vec![want]);
            let mut steps = self.chart.binary.class_count + is_corner.len() / 64;
            while let Some(symbol) = pending.pop() {
                if !std::mem::replace(&mut is_corner[symbol as usize], true) {
                    pending.extend_from_slice(&self.lefts[symbol as usize]);
                }
                steps += 1;
            }
            effort.spend(steps / 4)?;
            let mut goal = Goal { is_corner, ..Goal::default() };
            for derivers in &self.chart.parents[..self.chart.binary.class_count] {
                let list = self.corners_among(derivers, &goal.is_corner);
                let progress = list
                    .map(|list| self.work_out(list, want, &goal.is_corner, effort))
                    .transpose()?;
                goal.opening_of.push(progress.map_or(NONE, |progress| {
                    goal.openings.iter().position(|&it| it == progress).unwrap_or_else(|| {
                        goal.openings.push(progress);
                        goal.openings.len() - 1
                    }) as u32
                }));
            }
            self.goals[want as usize] = Some(goal);
        }
        Ok(self.known_goal(want))
    }

    pub fn known_goal(&self, want: u32) -> &Goal {
        self.goals[want as usize]
            .as_ref()
            .expect("a goal is made with the first frame that wants it")
    }

    /// What it means that every symbol in `list` has been found where `want` began.
    pub fn progress(
        &mut self,
        list: u32,
        want: u32,
        effort: &mut Effort,
    ) -> Result<Progress, Obstacle> {
        let goal = self.goals[want as usize].take().unwrap_or_default();
        let progress = self.work_out(list, want, &goal.is_corner, effort);
        self.goals[want as usize] = Some(goal);
        progress
    }

    fn corners_among(&mut self, symbols: &[u32], is_corner: &[bool]) -> Option<u32> {
        let (mut corners, mut rest) = (Vec::new(), symbols);
        while let &[symbol, ref tail @ ..] = rest {
            if is_corner[symbol as usize] {
                corners.push(symbol);
            }
            rest = tail;
        }
        (!corners.is_empty()).then(|| self.lists.intern_set(&mut corners))
    }

    fn work_out(
        &mut self,
        list: u32,
        want: u32,
        is_corner: &[bool],
        effort: &mut Effort,
    ) -> Result<Progress, Obstacle> {
        let question = self.asked.intern(&[list, want]) as usize;
        if let Some(&answer) = self.answers.get(question) {
            return Ok(answer);
        }
        let (chart, found) = (self.chart, self.lists.get(list));
        let mut parts = vec![u32::from(found.contains(&want))];
        let mut pairs: Vec<(u32, u32)> =
            found.iter().flat_map(|&it| &chart.pairs[it as usize]).copied().collect();
        pairs.sort_unstable();
        for same in pairs.chunk_by(|a, b| a.0 == b.0) {
            let parents: Vec<u32> =
                same.iter().flat_map(|&(_, list)| &chart.parents[list as usize]).copied().collect();
            parts.extend(
                self.corners_among(&parents, is_corner)
                    .into_iter()
                    .flat_map(|list| [same[0].0, list]),
            );
        }
        self.answers.push(Progress(self.progresses.intern(&parts)));
        self.made.resize(self.progresses.len(), self.lists.get(list)[0]);
        effort.spend(2 + 2 * pairs.len())?;
        Ok(self.answers[question])
    }
}
