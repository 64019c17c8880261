//! Sets of rows that all have one length, as minimal acyclic automata that share their nodes.

use crate::interner::Interner;
use std::cmp::Ordering;

/// Equal sets are equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set(u32);

#[derive(Debug)]
pub struct OutOfSteps;

impl Set {
    pub const NOTHING: Self = Self(0);
    /// The set of the one row that is empty.
    pub const EMPTY_ROW: Self = Self(1);
}

pub struct Sets {
    /// Each node's edges: a sample and a node, by ascending sample.
    nodes: Interner,
    /// The operations that have been done, and each one's result and whether its operands met.
    questions: Interner,
    answers: Vec<(Set, bool)>,
    steps_left: usize,
}

impl Sets {
    const JOIN: u32 = 0;
    const UNION: u32 = 1;
    /// The steps that an operation counts for, apart from its edges.
    const OVERHEAD: usize = 4;

    pub fn new(steps: usize) -> Self {
        let mut nodes = Interner::new();
        nodes.intern(&[]);
        nodes.intern(&[u32::MAX]);
        Self { nodes, questions: Interner::new(), answers: Vec::new(), steps_left: steps }
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        let has_enough = steps <= self.steps_left;
        self.steps_left = self.steps_left.saturating_sub(steps);
        if has_enough { Ok(()) } else { Err(OutOfSteps) }
    }

    /// The rows of one of `samples`, which ascend.
    pub fn singles(&mut self, samples: &[u32]) -> Set {
        let edges: Vec<u32> = samples.iter().flat_map(|&it| [it, Set::EMPTY_ROW.0]).collect();
        Set(self.nodes.intern(&edges))
    }

    fn edges(&self, set: Set) -> &[[u32; 2]] {
        self.nodes.get(set.0).as_chunks().0
    }

    /// What is left of the rows that begin with `sample`.
    fn after(&self, set: Set, sample: u32) -> Set {
        let edges = self.edges(set);
        edges.binary_search_by_key(&sample, |it| it[0]).map_or(Set::NOTHING, |at| Set(edges[at][1]))
    }

    pub fn contains(&self, set: Set, row: &[u32]) -> bool {
        row.iter().fold(set, |set, &sample| self.after(set, sample)) == Set::EMPTY_ROW
    }

    /// The number of an operation, and its answer if it has been done before.
    fn ask(&mut self, question: [u32; 3]) -> (usize, Option<(Set, bool)>) {
        let number = self.questions.intern(&question) as usize;
        if number < self.answers.len() {
            return (number, Some(self.answers[number]));
        }
        self.answers.push((Set::NOTHING, false));
        (number, None)
    }

    /// Each row of `first`, followed by each row of `second`.
    pub fn join(&mut self, first: Set, second: Set) -> Result<Set, OutOfSteps> {
        match (first, second) {
            (Set::NOTHING, _) | (_, Set::NOTHING) => return Ok(Set::NOTHING),
            (Set::EMPTY_ROW, only) | (only, Set::EMPTY_ROW) => return Ok(only),
            _ => {}
        }
        let number = match self.ask([Self::JOIN, first.0, second.0]) {
            (_, Some((answer, _))) => return Ok(answer),
            (number, None) => number,
        };
        let mut edges = self.nodes.get(first.0).to_vec();
        self.spend(Self::OVERHEAD + edges.len() / 2)?;
        // Neighbouring edges often lead to one node.
        let (mut last, mut joined) = (u32::MAX, 0);
        for [_, target] in edges.as_chunks_mut().0 {
            if *target != last {
                (last, joined) = (*target, self.join(Set(*target), second)?.0);
            }
            *target = joined;
        }
        self.answers[number].0 = Set(self.nodes.intern(&edges));
        Ok(self.answers[number].0)
    }

    /// The rows of both, and whether some row is in each.
    pub fn union(&mut self, one: Set, other: Set) -> Result<(Set, bool), OutOfSteps> {
        match (one, other) {
            (Set::NOTHING, only) | (only, Set::NOTHING) => return Ok((only, false)),
            _ if one.0 == other.0 => return Ok((one, true)),
            _ => {}
        }
        let number = match self.ask([Self::UNION, one.0.min(other.0), one.0.max(other.0)]) {
            (_, Some(answer)) => return Ok(answer),
            (number, None) => number,
        };
        let (left, right) = (self.edges(one).to_vec(), self.edges(other).to_vec());
        self.spend(Self::OVERHEAD + left.len() + right.len())?;
        let (mut left, mut right) = (&left[..], &right[..]);
        let (mut edges, mut meet) = (Vec::with_capacity(2 * (left.len() + right.len())), false);
        while let ([first, rest @ ..], [second, others @ ..]) = (left, right) {
            match first[0].cmp(&second[0]) {
                Ordering::Less => {
                    edges.extend_from_slice(first);
                    left = rest;
                }
                Ordering::Greater => {
                    edges.extend_from_slice(second);
                    right = others;
                }
                Ordering::Equal => {
                    let (target, targets_meet) = self.union(Set(first[1]), Set(second[1]))?;
                    edges.extend_from_slice(&[first[0], target.0]);
                    (left, right, meet) = (rest, others, meet || targets_meet);
                }
            }
        }
        edges.extend_from_slice(left.as_flattened());
        edges.extend_from_slice(right.as_flattened());
        self.answers[number] = (Set(self.nodes.intern(&edges)), meet);
        Ok(self.answers[number])
    }

    /// Up to `most` rows that are in both sets.
    pub fn common_rows(&mut self, one: Set, other: Set, most: usize) -> Vec<Vec<u32>> {
        // Their union has been made, so the answers are at hand.
        self.rows(one, other, most, |sets, one, other| sets.union(one, other).is_ok_and(|it| it.1))
    }

    /// Up to `most` rows that are in only one of the sets.
    pub fn differing_rows(&mut self, one: Set, other: Set, most: usize) -> Vec<Vec<u32>> {
        self.rows(one, other, most, |_, one, other| one != other)
    }

    /// Walks both sets at once, wherever `has_more` says that a wanted row lies ahead.
    fn rows(
        &mut self,
        one: Set,
        other: Set,
        most: usize,
        has_more: fn(&mut Self, Set, Set) -> bool,
    ) -> Vec<Vec<u32>> {
        let (mut rows, mut pending) = (Vec::new(), vec![(Vec::new(), one, other)]);
        while rows.len() < most
            && let Some((row, one, other)) = pending.pop()
        {
            if !has_more(self, one, other) {
                continue;
            } else if one == Set::EMPTY_ROW || other == Set::EMPTY_ROW {
                rows.push(row);
                continue;
            }
            let mut samples: Vec<u32> =
                self.edges(one).iter().chain(self.edges(other)).map(|it| it[0]).collect();
            samples.sort_unstable();
            samples.dedup();
            let step = |&it: &u32| {
                ([&row[..], &[it]].concat(), self.after(one, it), self.after(other, it))
            };
            pending.extend(samples.iter().rev().map(step));
        }
        rows
    }
}
