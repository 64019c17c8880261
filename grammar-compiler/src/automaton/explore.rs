//! Finds every state that a start can reach, and cuts the frames where a stack can take over.
//!
//! If every way down from a state passes one frame of a nesting symbol, nothing under that frame
//! matters until it completes. Its sequels are pushed, and a return takes their place.

use super::frames::{End, Frame, Frames, Outcome, Sequel};
use super::{Effort, GaveUp, Node, Role};
use crate::interner::Interner;
use crate::tables::chart::Chart;
use grammar_runtime::__private::NONE;
use std::collections::HashMap;

pub struct Explorer<'a> {
    chart: &'a Chart,
    frames: Frames<'a>,
    /// For each set of wanted symbols: the groups of classes that they do not tell apart.
    want_sets: Interner,
    class_groups: Vec<Vec<Vec<usize>>>,
}

/// One start's automaton, as it grows.
struct Search {
    /// The number of its first node.
    base: u32,
    nodes: Vec<(Node, Outcome)>,
    /// By outcome: its node, or `NONE`.
    numbers: Vec<u32>,
    /// By wanted symbol: the lists of sequels that are pushed for it. A list's index is its value.
    pushed: HashMap<u32, Interner>,
}

impl<'a> Explorer<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        Self {
            chart,
            frames: Frames::new(chart),
            want_sets: Interner::new(),
            class_groups: Vec::new(),
        }
    }

    /// Adds the nodes of `start` if they close, and returns the first state.
    pub fn explore(
        &mut self,
        start: u32,
        nodes: &mut Vec<Node>,
        effort: &mut Effort,
    ) -> Result<u32, GaveUp> {
        let mut search = Search {
            base: nodes.len() as u32,
            nodes: Vec::new(),
            numbers: Vec::new(),
            pushed: HashMap::new(),
        };
        let accept = self.frames.number(Sequel::End(End::Accept));
        let frame = self.frames.frame(start, vec![accept], effort)?;
        let end = self.chart.binary.nullable[start as usize].then_some(End::Accept);
        let first = self.frames.outcome(end, vec![frame.0]);
        let first = self.node(first, &mut search, effort)?;
        // A new value on the stack gives old pops a new edge, so go round until nothing grows.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut index = 0;
            while index < search.nodes.len() {
                has_grown |= self.add_edges(index, &mut search, effort)?;
                index += 1;
            }
        }
        nodes.extend(search.nodes.into_iter().map(|(node, _)| node));
        Ok(first)
    }

    /// Returns whether there were any to add.
    fn add_edges(
        &mut self,
        index: usize,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<bool, GaveUp> {
        let (Node { role, edges }, outcome) = &search.nodes[index];
        let (known, outcome) = (edges.len(), *outcome);
        match (*role, self.frames.parts(outcome).0) {
            (Role::State { .. }, _) if known == 0 => {
                search.nodes[index].0.edges = self.row(outcome, search, effort)?
            }
            (Role::Pop, Some(End::Return(want))) => {
                for value in known..search.pushed[&want].len() {
                    let sequels = search.pushed[&want].get(value as u32).to_vec();
                    let outcome = self.restore(outcome, &sequels, effort)?;
                    let edge = self.node(outcome, search, effort)?;
                    search.nodes[index].0.edges.push(edge);
                }
            }
            _ => {}
        }
        Ok(search.nodes[index].0.edges.len() > known)
    }

    fn row(
        &mut self,
        state: Outcome,
        search: &mut Search,
        effort: &mut Effort,
    ) -> Result<Vec<u32>, GaveUp> {
        let frames = self.frames.parts(state).1.to_vec();
        let groups = self.group_classes(&frames, effort)?;
        let (mut row, mut outcomes) = (vec![NONE; self.chart.binary.class_count], Vec::new());
        effort.spend(row.len() / 2 + self.class_groups[groups].len() * frames.len() / 4)?;
        for group in 0..self.class_groups[groups].len() {
            outcomes.clear();
            for &frame in &frames {
                outcomes.extend(self.frames.step(
                    Frame(frame),
                    self.class_groups[groups][group][0],
                    effort,
                )?);
            }
            let outcome = self.frames.union(&outcomes, effort)?;
            let edge = self.node(outcome, search, effort)?;
            self.class_groups[groups][group].iter().for_each(|&class| row[class] = edge);
        }
        Ok(row)
    }

    /// The index in `class_groups` for these frames. A class that fits none of them is in no group.
    fn group_classes(&mut self, frames: &[u32], effort: &mut Effort) -> Result<usize, GaveUp> {
        let mut wants: Vec<u32> =
            frames.iter().map(|&frame| self.frames.want(Frame(frame))).collect();
        let index = self.want_sets.intern_set(&mut wants) as usize;
        if index == self.class_groups.len() {
            let tables: Vec<&[u32]> = wants
                .iter()
                .map(|&want| &self.frames.corners.known_goal(want).opening_of[..])
                .collect();
            let (mut keys, mut key, mut groups) =
                (Interner::new(), vec![NONE; wants.len()], vec![Vec::new()]);
            keys.intern(&key);
            for class in 0..self.chart.binary.class_count {
                key.iter_mut().zip(&tables).for_each(|(slot, table)| *slot = table[class]);
                let group = keys.intern(&key) as usize;
                groups.resize(keys.len(), Vec::new());
                groups[group].push(class);
            }
            self.class_groups.push(groups.split_off(1));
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
    ) -> Result<u32, GaveUp> {
        if let Some(&number) = search.numbers.get(outcome.index()).filter(|&&number| number != NONE)
        {
            return Ok(number);
        }
        effort.spend(10)?;
        let merged = self.merge(outcome, effort)?;
        let end = self.frames.parts(outcome).0;
        let number = if merged != outcome {
            self.node(merged, search, effort)?
        } else if let Some(End::Return(_)) = end {
            search.add(Role::Pop, Vec::new(), outcome)
        } else if let Some(cut) = self.cut(outcome) {
            let want = self.frames.want(cut);
            let value = search
                .pushed
                .entry(want)
                .or_insert_with(Interner::new)
                .intern(self.frames.sequels(cut));
            let back = self.frames.number(Sequel::End(End::Return(want)));
            let stub = self.frames.frame(want, vec![back], effort)?;
            let frames = self.rebuild_all(
                outcome,
                &mut Rewrite { done: HashMap::from([(cut, stub)]), restored: &[] },
                effort,
            )?;
            let rest = self.frames.outcome(end, frames);
            let edge = self.node(rest, search, effort)?;
            search.add(Role::Push(value), vec![edge], outcome)
        } else {
            search.add(Role::State { accepts: end.is_some() }, Vec::new(), outcome)
        };
        search.numbers.resize(search.numbers.len().max(outcome.index() + 1), NONE);
        search.numbers[outcome.index()] = number;
        Ok(number)
    }

    /// Joins the frames that want the same nesting symbol, so that one frame can dominate.
    fn merge(&mut self, outcome: Outcome, effort: &mut Effort) -> Result<Outcome, GaveUp> {
        let (end, all) = self.frames.parts(outcome);
        let (mut nesting, mut frames) = (Vec::new(), Vec::new());
        for &frame in all {
            let want = self.frames.want(Frame(frame));
            if self.frames.nests[want as usize] {
                nesting.push((want, frame))
            } else {
                frames.push(frame)
            }
        }
        if nesting.len() < 2 {
            return Ok(outcome);
        }
        nesting.sort_unstable();
        for same in nesting.chunk_by(|a, b| a.0 == b.0) {
            let sequels = same
                .iter()
                .flat_map(|&(_, frame)| self.frames.sequels(Frame(frame)))
                .copied()
                .collect();
            frames.push(self.frames.frame(same[0].0, sequels, effort)?.0);
        }
        Ok(self.frames.outcome(end, frames))
    }

    /// The highest nesting frame that every way down passes, unless it has been cut already.
    fn cut(&self, outcome: Outcome) -> Option<Frame> {
        let frames = &self.frames;
        let mut all = frames.parts(outcome).1.iter().map(|&frame| Frame(frame));
        let first = all.next()?;
        let mut cut = all.try_fold(first, |a, b| frames.common_dominator(a, b))?;
        while !frames.nests[frames.want(cut) as usize] {
            cut = frames.dominator(cut)?;
        }
        let is_stub = matches!(*frames.sequels(cut), [only] if matches!(frames.sequel(only), Sequel::End(End::Return(_))));
        (!is_stub).then_some(cut)
    }

    /// What an outcome that has returned becomes, once `sequels` are popped.
    fn restore(
        &mut self,
        outcome: Outcome,
        sequels: &[u32],
        effort: &mut Effort,
    ) -> Result<Outcome, GaveUp> {
        let frames = self.rebuild_all(
            outcome,
            &mut Rewrite { done: HashMap::new(), restored: sequels },
            effort,
        )?;
        let mut outcomes = vec![self.frames.outcome(None, frames)];
        for &sequel in sequels {
            outcomes.push(self.frames.after(sequel, effort)?);
        }
        self.frames.union(&outcomes, effort)
    }

    fn rebuild_all(
        &mut self,
        outcome: Outcome,
        rewrite: &mut Rewrite<'_>,
        effort: &mut Effort,
    ) -> Result<Vec<u32>, GaveUp> {
        let frames = self.frames.parts(outcome).1.to_vec();
        frames.into_iter().map(|frame| Ok(self.rebuild(Frame(frame), rewrite, effort)?.0)).collect()
    }

    fn rebuild(
        &mut self,
        frame: Frame,
        rewrite: &mut Rewrite<'_>,
        effort: &mut Effort,
    ) -> Result<Frame, GaveUp> {
        if let Some(&done) = rewrite.done.get(&frame) {
            return Ok(done);
        }
        let mut sequels = Vec::new();
        for sequel in Vec::from(self.frames.sequels(frame)) {
            match self.frames.sequel(sequel) {
                Sequel::Within(progress, under) => {
                    let under = self.rebuild(under, rewrite, effort)?;
                    sequels.push(self.frames.number(Sequel::Within(progress, under)));
                }
                Sequel::End(_) => sequels.extend_from_slice(rewrite.restored),
            }
        }
        effort.spend(3)?;
        let rebuilt = self.frames.frame(self.frames.want(frame), sequels, effort)?;
        rewrite.done.insert(frame, rebuilt);
        Ok(rebuilt)
    }
}

/// A change to the bottom of a graph of frames.
struct Rewrite<'a> {
    /// Frames, and what takes their place.
    done: HashMap<Frame, Frame>,
    /// What takes the place of a return.
    restored: &'a [u32],
}

impl Search {
    fn add(&mut self, role: Role, edges: Vec<u32>, outcome: Outcome) -> u32 {
        self.nodes.push((Node { role, edges }, outcome));
        self.base + self.nodes.len() as u32 - 1
    }
}
