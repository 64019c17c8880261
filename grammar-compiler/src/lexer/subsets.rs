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

/// A state is a list of *paths*. A path is twice a node, plus one if it has passed a lazy loop.
struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: Interner,
    /// The lists of paths that have been closed, and the state of each.
    closed: Interner,
    closed_states: Vec<u32>,
    /// By path: the last closure that reached it.
    marks: Vec<usize>,
    /// By node: the first node of its rule if that is lazy, and otherwise itself.
    ranks: Vec<u32>,
}

impl Dfa {
    /// It has a start for each list of nodes in `entries`.
    pub fn new(nfa: &Nfa, entries: Vec<Vec<u32>>, budget: &mut Budget) -> Result<Self, Limit> {
        let partition = Partition::new(&(0..).zip(&nfa.sets).collect::<Vec<_>>(), budget)?;
        let mut letters_of = vec![Vec::new(); nfa.sets.len()];
        for (letter, sets) in (0_u32..).zip(partition.letters.iter()) {
            sets.iter().for_each(|&set| letters_of[set as usize].push(letter));
        }
        let mut subsets = Subsets::new(nfa);
        let paths = |nodes: &Vec<u32>| nodes.iter().map(|node| 2 * node).collect::<Vec<_>>();
        let starts = entries.iter().map(|nodes| subsets.close(&paths(nodes), budget));
        let (starts, mut states) = (starts.collect::<Result<_, _>>()?, Vec::new());
        // By letter: the paths after it, in order.
        let (mut moves, mut letters) = (vec![Vec::new(); partition.letters.len()], Vec::new());
        while states.len() < subsets.sets.len() {
            let mut state = State { ends: vec![], edges: vec![] };
            for &path in subsets.sets.get(states.len() as u32) {
                match nfa.nodes[path as usize / 2] {
                    Node::Step(set, next) => {
                        budget.spend(letters_of[set as usize].len())?;
                        for &letter in &letters_of[set as usize] {
                            let after: &mut Vec<u32> = &mut moves[letter as usize];
                            if after.is_empty() {
                                letters.push(letter);
                            }
                            after.push(2 * next + path % 2);
                        }
                    }
                    Node::End(end) => state.ends.push(end),
                    Node::Fork(_) | Node::Lazy(_) => {}
                }
            }
            letters.sort_unstable();
            for letter in letters.drain(..) {
                state.edges.push((letter, subsets.close(&moves[letter as usize], budget)?));
                moves[letter as usize].clear();
            }
            budget.spend(2 + state.window().1 as usize / 4)?;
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

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let mut ranks: Vec<u32> = (0..nfa.nodes.len() as u32).collect();
        nfa.lazy_rules
            .iter()
            .for_each(|it| ranks[it.start as usize..it.end as usize].fill(it.start));
        let marks = vec![0; 2 * nfa.nodes.len()];
        Self {
            nfa,
            sets: Interner::new(),
            closed: Interner::new(),
            closed_states: Vec::new(),
            marks,
            ranks,
        }
    }

    /// The state for all that `paths` reach without reading. They come the preferred one first.
    fn close(&mut self, paths: &[u32], budget: &mut Budget) -> Result<u32, Limit> {
        if let Some(&state) = self.closed_states.get(self.closed.intern(paths) as usize) {
            return Ok(state);
        }
        let (mark, mut reached, mut matched) = (self.closed.len(), Vec::new(), None);
        let mut pending: Vec<u32> = paths.iter().rev().copied().collect();
        while let Some(path) = pending.pop() {
            budget.spend(1)?;
            let (node, is_lazy) = (path as usize / 2, path % 2);
            // A preferred path at the same node that is not lazy does all that this one could.
            let gives_way =
                is_lazy == 1 && (matched == Some(self.ranks[node]) || self.marks[2 * node] == mark);
            if gives_way || std::mem::replace(&mut self.marks[path as usize], mark) == mark {
                continue;
            }
            match &self.nfa.nodes[node] {
                Node::Fork(targets) => {
                    pending.extend(targets.iter().rev().map(|it| 2 * it + is_lazy))
                }
                Node::Lazy(next) => pending.push(2 * next + 1),
                Node::Step(..) => reached.push(path),
                Node::End(_) => {
                    matched = Some(self.ranks[node]);
                    reached.push(path);
                }
            }
        }
        reached.sort_by_key(|&path| self.ranks[path as usize / 2]);
        self.closed_states.push(self.sets.intern(&reached));
        Ok(self.closed_states[mark - 1])
    }
}
