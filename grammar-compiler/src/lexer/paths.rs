//! The states of the subset construction.
//!
//! A state is a list of *paths*. A path is twice a node, plus one if it is *lazy*: it has come to a lazy
//! loop, and so gives way once a preferred path of its rule matches. A path *waits* if it goes round a
//! lazy loop on any character, as in `.*?`.

use super::nfa::{Nfa, Node};
use crate::charset::CharSet;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};

/// How many depths of a comment that nests are followed at once.
const MOST_WAITING: usize = 6;

pub struct Subsets<'a> {
    nfa: &'a Nfa,
    pub sets: Interner,
    /// The lists of paths that have been closed, and the state of each.
    closed: Interner,
    closed_states: Vec<u32>,
    /// By path: the last closure that reached it.
    marks: Vec<usize>,
    /// By `Lazy` node: the last closure with a path that waits in its loop.
    awaited: Vec<usize>,
    /// By node: whether a path there waits.
    is_waiting: Vec<bool>,
    /// By node: the first node of its rule if that is lazy, and otherwise itself.
    ranks: Vec<u32>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let count = nfa.nodes.len();
        let rank = |node: u32| nfa.lazy_rule(node).map_or(node, |it| it.nodes.start);
        Self {
            nfa,
            sets: Interner::new(),
            closed: Interner::new(),
            closed_states: Vec::new(),
            marks: vec![0; 2 * count],
            awaited: vec![0; count],
            is_waiting: waiting_nodes(nfa),
            ranks: (0..count as u32).map(rank).collect(),
        }
    }

    /// The state for all that `paths` reach without reading. They come the preferred one first.
    pub fn close(&mut self, paths: &[u32], budget: &mut Budget) -> Result<u32, Limit> {
        if let Some(&state) = self.closed_states.get(self.closed.intern(paths) as usize) {
            return Ok(state);
        }
        let (mark, mut reached, mut matched) = (self.closed.len(), Vec::new(), None);
        let (mut pending, mut waits): (Vec<u32>, _) =
            (paths.iter().rev().copied().collect(), false);
        while let Some(path) = pending.pop() {
            budget.spend(1)?;
            let (node, is_lazy) = (path as usize / 2, path % 2);
            let gives_way = is_lazy == 1
                && (matched == Some(self.ranks[node]) || self.is_outdone(node as u32, mark));
            if gives_way || std::mem::replace(&mut self.marks[path as usize], mark) == mark {
                continue;
            }
            match self.nfa.nodes[node] {
                Node::Fork(ref targets) => {
                    pending.extend(targets.iter().rev().map(|it| 2 * it + is_lazy))
                }
                Node::Lazy(next) => pending.push(2 * next + 1),
                Node::Step(_, next) => {
                    if self.waits(path) {
                        (self.awaited[next as usize], waits) = (mark, true);
                    }
                    reached.push(path);
                }
                Node::Test(..) => reached.push(path),
                Node::End(_) => {
                    matched = Some(self.ranks[node]);
                    reached.push(path);
                }
            }
        }
        let rank = |path: &u32| self.ranks[*path as usize / 2];
        reached.sort_by_key(rank);
        if waits {
            reached = reached
                .chunk_by(|a, b| rank(a) == rank(b))
                .flat_map(|it| self.thinned(it))
                .collect();
        }
        self.closed_states.push(self.sets.intern(&reached));
        Ok(self.closed_states[mark - 1])
    }

    /// If some path of `state` has come to a predicate: its call, and the states if that fails and if it holds.
    pub fn test(
        &mut self,
        state: u32,
        budget: &mut Budget,
    ) -> Result<Option<(u32, [u32; 2])>, Limit> {
        let test = |path: u32| match self.nfa.nodes[path as usize / 2] {
            Node::Test(call, next) => Some((call, 2 * next + path % 2)),
            _ => None,
        };
        let paths = self.sets.get(state);
        let Some((call, _)) = paths.iter().find_map(|&it| test(it)) else { return Ok(None) };
        let [failed, held] = [false, true].map(|holds| {
            let after = |&path: &u32| match test(path) {
                Some((its, next)) if its == call => holds.then_some(next),
                _ => Some(path),
            };
            paths.iter().filter_map(after).collect::<Vec<u32>>()
        });
        Ok(Some((call, [self.close(&failed, budget)?, self.close(&held, budget)?])))
    }

    fn waits(&self, path: u32) -> bool {
        self.is_waiting[path as usize / 2]
    }

    /// Whether a preferred path can do all that a lazy one at `node` could. It is at the same node, or
    /// waits in a loop that this one must come back to.
    fn is_outdone(&self, node: u32, mark: usize) -> bool {
        let mut loops =
            std::iter::successors(self.nfa.lazy_loop(node), |&it| self.nfa.lazy_loop(it));
        self.marks[2 * node as usize] == mark || loops.any(|it| self.awaited[it as usize] == mark)
    }

    /// The `paths` of one rule. A comment that nests has one waiting at each depth, and so a state for
    /// each set of depths. But the lazy paths after the first that waits count only if that never
    /// matches, so when there are too many, the path that matches anything stands for them all.
    fn thinned(&self, paths: &[u32]) -> Vec<u32> {
        let too_deep = self.nfa.lazy_rule(paths[0] / 2).and_then(|it| it.too_deep);
        let first = paths.iter().position(|&it| self.waits(it));
        let (Some(Node::Fork(nodes)), Some(first)) =
            (too_deep.map(|it| &self.nfa.nodes[it as usize]), first)
        else {
            return paths.to_vec();
        };
        let ((kept, rest), anything) =
            (paths.split_at(first + 1), nodes.iter().map(|it| 2 * it + 1));
        let is_thinned = anything.clone().any(|it| rest.contains(&it));
        if !is_thinned && rest.iter().filter(|&&it| self.waits(it)).count() < MOST_WAITING {
            return paths.to_vec();
        }
        kept.iter().chain(rest.iter().filter(|&it| it % 2 == 0)).copied().chain(anything).collect()
    }
}

/// By node: whether it is a whole round of a lazy loop, on any character.
fn waiting_nodes(nfa: &Nfa) -> Vec<bool> {
    let any = nfa.sets.iter().position(|set| *set == CharSet::any());
    let (mut is_waiting, mut reached_from) =
        (vec![false; nfa.nodes.len()], vec![None; nfa.nodes.len()]);
    for (head, node) in (0..).zip(&nfa.nodes) {
        let mut pending = if let Node::Lazy(fork) = *node { vec![fork] } else { continue };
        while let Some(at) = pending.pop() {
            match nfa.nodes[at as usize] {
                _ if reached_from[at as usize].replace(head) == Some(head) => {}
                Node::Fork(ref targets) => {
                    pending.extend(targets.iter().filter(|&&it| nfa.lazy_loop(it) == Some(head)))
                }
                Node::Step(set, next) => {
                    is_waiting[at as usize] |= Some(set as usize) == any && next == head
                }
                Node::Lazy(_) | Node::Test(..) | Node::End(_) => {}
            }
        }
    }
    is_waiting
}
