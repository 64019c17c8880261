//! Writes the `ViewTables`.

use super::Blob;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use crate::plain::{Child, RuleShapes, Shape};
use crate::syntax::Bounds;
use grammar_tables::{NONE, ViewTables};
use std::collections::{HashMap, HashSet};

/// Each piece is written backwards, from the node that comes after it.
enum Node {
    /// A position, and the node after it.
    Leaf(u32, usize),
    /// Its ways on, the preferred one first.
    Fork(Vec<usize>),
    End,
}

struct Writer<'a> {
    letters: &'a dyn Fn(Child) -> Vec<u32>,
    label_numbers: HashMap<&'a str, u32>,
    lists: Interner,
    positions: Vec<[u32; 3]>,
    /// Those of the alternative that is being written, and the labels that are open in that.
    nodes: Vec<Node>,
    labels: Vec<u32>,
    budget: Budget,
}

/// `form_counts` are by rule. `letters` gives those that a child can have.
pub fn write(
    shapes: &[RuleShapes],
    form_counts: &[u32],
    letters: &dyn Fn(Child) -> Vec<u32>,
) -> Result<Blob, Limit> {
    let (positions, nodes, labels) = Default::default();
    let (label_numbers, budget) = (crate::views::labels(shapes), Limit::Views.budget());
    let mut writer =
        Writer { letters, label_numbers, lists: Interner::new(), positions, nodes, labels, budget };
    let (nothing, mut starts) = (writer.lists.intern(&[]), Vec::new());
    for (rule, &count) in shapes.iter().zip(form_counts) {
        for index in 0..count as usize {
            let shape = rule.alternatives.get(index).filter(|it| it.has_labels());
            starts.push(shape.map_or(Ok([nothing, 0]), |it| writer.alternative(it))?);
        }
    }
    let mut blob = Blob::default();
    blob.records(&starts);
    blob.records(&writer.positions);
    blob.lists(&writer.lists.iter().map(|it| it.as_chunks::<1>().0.to_vec()).collect::<Vec<_>>());
    Ok(blob)
}

impl Writer<'_> {
    /// The list of its first positions, and how many of its positions can have one letter.
    fn alternative(&mut self, shape: &Shape) -> Result<[u32; 2], Limit> {
        self.nodes = vec![Node::End];
        let (first, mut counts) = (self.shape(shape, 0)?, HashMap::<u32, u32>::new());
        for index in 0..self.nodes.len() {
            if let Node::Leaf(position, next) = self.nodes[index] {
                self.positions[position as usize][2] = self.reached_from(next)?;
                let letters = self.lists.get(self.positions[position as usize][0]);
                letters.iter().for_each(|&letter| *counts.entry(letter).or_default() += 1);
            }
        }
        let width = counts.into_values().max().unwrap_or(0);
        if width as usize > ViewTables::WIDEST {
            Err(Limit::Views)
        } else {
            Ok([self.reached_from(first)?, width])
        }
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn shape(&mut self, shape: &Shape, next: usize) -> Result<usize, Limit> {
        self.budget.spend(1)?;
        Ok(match shape {
            Shape::One(children) => {
                self.budget.spend(children.len())?;
                let letters = self
                    .lists
                    .intern_set(&mut children.iter().flat_map(|&it| (self.letters)(it)).collect());
                self.positions.push([letters, self.lists.intern(&self.labels), 0]);
                self.add(Node::Leaf(self.positions.len() as u32 - 1, next))
            }
            Shape::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, it| self.shape(it, next))?
            }
            Shape::Choice(parts) => {
                let ways = parts.iter().map(|it| self.shape(it, next)).collect::<Result<_, _>>()?;
                self.add(Node::Fork(ways))
            }
            Shape::Repeat(inner, bounds) => self.repeat(inner, *bounds, next)?,
            Shape::Labelled(label, inner) => {
                self.labels.push(self.label_numbers[&**label]);
                let first = self.shape(inner, next)?;
                self.labels.pop();
                first
            }
        })
    }

    fn repeat(
        &mut self,
        inner: &Shape,
        Bounds { min, max, is_lazy }: Bounds,
        next: usize,
    ) -> Result<usize, Limit> {
        let fork =
            |more: usize| Node::Fork(if is_lazy { vec![next, more] } else { vec![more, next] });
        let mut first = next;
        if max.is_none() {
            first = self.add(Node::End);
            self.nodes[first] = fork(self.shape(inner, first)?);
        }
        for _ in min..max.unwrap_or(min) {
            let more = self.shape(inner, first)?;
            first = self.add(fork(more));
        }
        (0..min).try_fold(first, |first, _| self.shape(inner, first))
    }

    /// The list of the positions that `node` leads to.
    fn reached_from(&mut self, node: usize) -> Result<u32, Limit> {
        let (mut reached, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![node]);
        while let Some(node) = pending.pop() {
            self.budget.spend(1)?;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Leaf(position, _) => reached.push(*position),
                Node::Fork(ways) => pending.extend(ways.iter().rev()),
                Node::End => reached.push(NONE),
            }
        }
        Ok(self.lists.intern(&reached))
    }
}
