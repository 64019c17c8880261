//! Makes an automaton deterministic, by the subset construction.

use super::nfa::{End, Nfa, Node};
use super::partition::Partition;
use super::paths::Subsets;
use crate::limits::{Budget, Limit};

pub struct Dfa {
    pub partition: Partition,
    /// Those that were asked for, and then for each test the states after a no and after a yes.
    pub starts: Vec<u32>,
    /// By test: the number of its predicate's call.
    pub tests: Vec<u32>,
    pub states: Vec<State>,
}

#[derive(Default)]
pub struct State {
    /// If it must ask a predicate first, and so has no ends and no edges: the number of that test.
    pub test: Option<u32>,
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
        let mut starts: Vec<u32> = starts.collect::<Result<_, _>>()?;
        let (mut states, mut tests) = (Vec::new(), Vec::new());
        // By letter: the paths after it, in order.
        let (mut moves, mut letters) = (vec![Vec::new(); partition.letters.len()], Vec::new());
        while states.len() < subsets.sets.len() {
            let mut state = State::default();
            if let Some((call, branches)) = subsets.test(states.len() as u32, budget)? {
                states.push(State { test: Some(tests.len() as u32), ..state });
                tests.push(call);
                starts.extend(branches);
                continue;
            }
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
                    Node::Fork(_) | Node::Lazy(_) | Node::Test(..) => {}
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
        Ok(Self { partition, starts, tests, states })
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
