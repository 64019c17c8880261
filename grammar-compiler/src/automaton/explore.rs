//! Finds every node that a start can reach.
//!
//! What is pushed is popped only by a symbol that can follow the frame that was cut. So a state does
//! not depend on what it is nested in, even where that frame could already be complete.

use super::frames::{Continuation, End, Frame, Frames, Outcome};
use super::{Effort, Node, Obstacle, Role};
use crate::analysis::chart::Chart;
use crate::interner::Interner;
use grammar_tables::{Class, NONE};
use std::collections::HashMap;

pub struct Explorer<'a> {
    chart: &'a Chart,
    frames: Frames<'a>,
    /// For each set of wanted symbols: the groups of classes that they do not tell apart.
    want_sets: Interner,
    class_groups: Vec<Vec<Vec<usize>>>,
}

/// The automaton, as it grows.
#[derive(Default)]
struct Search {
    nodes: Vec<(Node, Meaning)>,
    /// By outcome: its node, or `NONE`.
    numbers: Vec<u32>,
    pops: HashMap<Pop, u32>,
    /// By wanted symbol: the lists of continuations that are pushed for it. A list's index is its value.
    pushed: HashMap<u32, Interner>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Outcome(Outcome),
    Pop(Pop),
}

/// A step on `class` that is not finished. The frames above the stack have led to `so_far`, and the
/// step goes on with what was pushed from under the frame that wanted `want`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pop {
    so_far: Outcome,
    want: u32,
    class: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(chart: &'a Chart, lefts: &'a [Vec<u32>], nests: &'a [bool]) -> Self {
        Self {
            chart,
            frames: Frames::new(chart, lefts, nests),
            want_sets: Interner::new(),
            class_groups: Vec::new(),
        }
    }

    /// The nodes of `starts`, if there is an end to them, and the first state of each.
    pub fn explore(
        mut self,
        starts: &[u32],
        effort: &mut Effort,
    ) -> Result<(Vec<Node>, Vec<u32>), Obstacle> {
        self.search(starts, effort).map_err(|obstacle| match obstacle {
            Obstacle::TooManyStates(_) => {
                Obstacle::TooManyStates(self.frames.busiest_symbol(&self.chart.origins))
            }
            other => other,
        })
    }

    fn search(
        &mut self,
        starts: &[u32],
        effort: &mut Effort,
    ) -> Result<(Vec<Node>, Vec<u32>), Obstacle> {
        let (mut search, mut firsts) = (Search::default(), Vec::new());
        let accept = self.frames.number(Continuation::End(End::Accept));
        for &start in starts {
            let frame = self.frames.frame(start, vec![accept], effort)?;
            let end = self.chart.binary.nullable[start as usize].then_some(End::Accept);
            let first = self.frames.outcome(end, vec![frame.0]);
            firsts.push(self.node(first, &mut search, effort)?);
        }
        // A new value on the stack gives old pops a new edge, so go round until nothing grows.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut index = 0;
            while index < search.nodes.len() {
                has_grown |= self.add_edges(index, &mut search, effort)?;
                index += 1;
            }
        }
        Ok((search.nodes.into_iter().map(|(node, _)| node).collect(), firsts))
    }

    /// Returns whether there were any to add.
    fn add_edges(
        &mut self,
        index: usize,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<bool, Obstacle> {
        let known = search.nodes[index].0.edges.len();
        match search.nodes[index].1 {
            Meaning::Outcome(state) if known == 0 => {
                search.nodes[index].0.edges = self.row(state, search, effort)?
            }
            Meaning::Outcome(_) => {}
            Meaning::Pop(Pop { so_far, want, class }) => {
                for value in known..search.pushed[&want].len() {
                    let continuations = search.pushed[&want].get(value as u32).to_vec();
                    let under = self.frames.after_all(&continuations, effort)?;
                    let so_far = self.frames.restore(so_far, &continuations, effort)?;
                    let so_far = self.frames.step_all(under, class, Some(so_far), effort)?;
                    let edge = self.edge(under, class, so_far, search, effort)?;
                    search.nodes[index].0.edges.push(edge);
                }
            }
        }
        Ok(search.nodes[index].0.edges.len() > known)
    }

    fn row(
        &mut self,
        state: Outcome,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<Vec<u32>, Obstacle> {
        let (end, frames) = self.frames.parts(state);
        let groups = self.group_classes(&Vec::from(frames), effort)?;
        let mut row = vec![NONE; self.chart.binary.class_count];
        effort.spend(row.len() / 2)?;
        for group in 0..self.class_groups[groups].len() {
            let mut shared = None;
            let so_far =
                self.frames.step_all(state, self.class_groups[groups][group][0], None, effort)?;
            for member in 0..self.class_groups[groups][group].len() {
                let class = self.class_groups[groups][group][member];
                row[class] = match shared {
                    _ if end.is_some_and(|end| self.goes_under(end, class)) => {
                        self.edge(state, class, so_far, search, effort)?
                    }
                    Some(edge) => edge,
                    None => *shared.insert(self.edge(state, class, so_far, search, effort)?),
                };
            }
        }
        Ok(row)
    }

    /// Whether `class` can come after the bottom frame, which has completed.
    fn goes_under(&self, end: End, class: usize) -> bool {
        match end {
            End::Accept => class == Class::END.index(),
            End::Return(want) => self.chart.filters.can_follow(want, class as u32),
        }
    }

    /// Where the step on `class` leads, given that the frames of `from` have led to `so_far`.
    fn edge(
        &mut self,
        from: Outcome,
        class: usize,
        so_far: Outcome,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<u32, Obstacle> {
        match self.frames.parts(from).0.filter(|&end| self.goes_under(end, class)) {
            Some(End::Return(want)) => {
                effort.spend(Effort::FRAME)?;
                let pop = Pop { so_far, want, class };
                let number = search
                    .pops
                    .get(&pop)
                    .copied()
                    .unwrap_or_else(|| search.add(Role::Pop, Vec::new(), Meaning::Pop(pop)));
                search.pops.insert(pop, number);
                Ok(number)
            }
            Some(End::Accept) => {
                let done = self.frames.outcome(Some(End::Accept), Vec::new());
                self.node(done, search, effort)
            }
            None if matches!(self.frames.parts(so_far), (None, [])) => Ok(NONE),
            None => self.node(so_far, search, effort),
        }
    }

    /// The index in `class_groups` for these frames.
    fn group_classes(&mut self, frames: &[u32], effort: &mut Effort) -> Result<usize, Obstacle> {
        let mut wants: Vec<u32> =
            frames.iter().map(|&frame| self.frames.want(Frame(frame))).collect();
        let index = self.want_sets.intern_set(&mut wants) as usize;
        if index == self.class_groups.len() {
            let tables: Vec<&[u32]> = wants
                .iter()
                .map(|&want| &self.frames.corners.known_goal(want).opening_of[..])
                .collect();
            let (mut keys, mut key, mut groups) =
                (Interner::new(), vec![NONE; wants.len()], Vec::new());
            for class in 0..self.chart.binary.class_count {
                key.iter_mut().zip(&tables).for_each(|(slot, table)| *slot = table[class]);
                let group = keys.intern(&key) as usize;
                groups.resize(keys.len(), Vec::new());
                groups[group].push(class);
            }
            self.class_groups.push(groups);
            effort.spend(self.chart.binary.class_count * (2 + wants.len()) / 8)?;
        }
        Ok(index)
    }

    /// The node that `outcome` leads to.
    fn node(
        &mut self,
        outcome: Outcome,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<u32, Obstacle> {
        if let Some(&number) = search.numbers.get(outcome.index()).filter(|&&number| number != NONE)
        {
            return Ok(number);
        }
        effort.spend(Effort::NODE)?;
        let merged = self.frames.merge(outcome, effort)?;
        let number = if merged != outcome {
            self.node(merged, search, effort)?
        } else if let Some(cut) = self.frames.cut_point(outcome) {
            let pushed = search.pushed.entry(self.frames.want(cut)).or_insert_with(Interner::new);
            let value = pushed.intern(self.frames.continuations(cut));
            let rest = self.frames.cut(outcome, cut, effort)?;
            let edge = self.node(rest, search, effort)?;
            search.add(Role::Push(value), vec![edge], Meaning::Outcome(outcome))
        } else {
            search.add(Role::State, Vec::new(), Meaning::Outcome(outcome))
        };
        search.numbers.resize(search.numbers.len().max(outcome.index() + 1), NONE);
        search.numbers[outcome.index()] = number;
        Ok(number)
    }
}

impl Search {
    fn add(&mut self, role: Role, edges: Vec<u32>, meaning: Meaning) -> u32 {
        self.nodes.push((Node { role, edges }, meaning));
        self.nodes.len() as u32 - 1
    }
}
