//! Makes an automaton deterministic, by the subset construction.

use super::nfa::{End, Nfa, Node};
use super::partition::Partition;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};

pub struct Dfa {
    pub partition: Partition,
    pub starts: Vec<u32>,
    pub states: Vec<State>,
}

pub struct State {
    /// What matches the text that leads here.
    pub ends: Vec<End>,
    /// Letters, ascending, and the states that they lead to.
    pub edges: Vec<(u32, u32)>,
}

impl State {
    /// The first letter that has an edge, and how many there are from it to the last.
    pub fn window(&self) -> (u32, u32) {
        let first = self.edges.first().map_or(0, |&(letter, _)| letter);
        (first, self.edges.last().map_or(0, |&(letter, _)| letter + 1 - first))
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: Interner,
    /// By node: the last closure that reached it.
    marks: Vec<usize>,
    closures: usize,
}

impl Dfa {
    /// It has a start for each list of nodes in `entries`.
    pub fn new(nfa: &Nfa, entries: Vec<Vec<u32>>, budget: &mut Budget) -> Result<Self, Limit> {
        let partition = Partition::new(&(0..).zip(&nfa.sets).collect::<Vec<_>>(), budget)?;
        let mut letters_of = vec![Vec::new(); nfa.sets.len()];
        for (letter, sets) in (0_u32..).zip(partition.letters.iter()) {
            sets.iter().for_each(|&set| letters_of[set as usize].push(letter));
        }
        let marks = vec![0; nfa.nodes.len()];
        let mut subsets = Subsets { nfa, sets: Interner::new(), marks, closures: 0 };
        let starts = entries.into_iter().map(|nodes| subsets.close(nodes, budget));
        let (starts, mut states) = (starts.collect::<Result<_, _>>()?, Vec::new());
        while states.len() < subsets.sets.len() {
            let (mut moves, mut state) = (Vec::new(), State { ends: vec![], edges: vec![] });
            for &node in subsets.sets.get(states.len() as u32) {
                match nfa.nodes[node as usize] {
                    Node::Step(set, next) => {
                        moves.extend(letters_of[set as usize].iter().map(|&letter| (letter, next)))
                    }
                    Node::End(end) => state.ends.push(end),
                    Node::Fork(_) => {}
                }
            }
            moves.sort_unstable();
            for same in moves.chunk_by(|a, b| a.0 == b.0) {
                let targets = same.iter().map(|&(_, next)| next).collect();
                state.edges.push((same[0].0, subsets.close(targets, budget)?));
            }
            budget.spend(moves.len() + 2 + state.window().1 as usize / 4)?;
            states.push(state);
        }
        Ok(Self { partition, starts, states })
    }

    /// By state: those with an edge to it.
    pub fn predecessors(&self) -> Vec<Vec<u32>> {
        let mut lists: Vec<Vec<u32>> = vec![Vec::new(); self.states.len()];
        for (number, state) in (0..).zip(&self.states) {
            for &(_, target) in &state.edges {
                if lists[target as usize].last() != Some(&number) {
                    lists[target as usize].push(number);
                }
            }
        }
        lists
    }
}

impl Subsets<'_> {
    /// The state for all that `pending` reaches without reading.
    fn close(&mut self, mut pending: Vec<u32>, budget: &mut Budget) -> Result<u32, Limit> {
        self.closures += 1;
        let mut reached = Vec::new();
        while let Some(node) = pending.pop() {
            budget.spend(1)?;
            if std::mem::replace(&mut self.marks[node as usize], self.closures) != self.closures {
                match &self.nfa.nodes[node as usize] {
                    Node::Fork(targets) => pending.extend_from_slice(targets),
                    _ => reached.push(node),
                }
            }
        }
        Ok(self.sets.intern_set(&mut reached))
    }
}
