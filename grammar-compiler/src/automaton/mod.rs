//! Runs the chart's recurrence at build time, on every input at once.
//!
//! `frames` takes one step, with the chart's entries replaced by what comes after each. `explore`
//! collects the states, and `cut` moves all that lies under a nesting point to a stack, so that
//! nested grammars have finitely many states too. A start whose states do not run out in time has
//! an [`Obstacle`], and stays on the chart.
//!
//! # Example
//!
//! Take `S -> '(' S* ')'`. After `((`, there are frames for "what follows the inner `(`" over "what
//! follows the outer `(`" over "accept". Each `(` would add one, without end. But nothing under the
//! inner frame matters until that is complete, so `cut` pushes what is under it and leaves a return
//! in its place. Then every depth from the third on has the same states, 7 and 0, and what is
//! popped tells node 10 whether the outermost `)` is near. `print` shows the result:
//!
//! ```text
#![doc = include_str!("example.txt")]
//! ```

mod corners;
mod cut;
mod explore;
mod frames;
mod minimise;
mod obstacle;
pub mod print;

use crate::analysis::chart::Chart;
use explore::Explorer;
use grammar_tables::{AutomatonTables, NONE};
pub use obstacle::Obstacle;

/// What one start may spend: about a tenth of a second, unoptimised. RFC 5322's `mailbox` needs
/// most of it, and few grammars that need more would ever finish.
const EFFORT_PER_START: usize = 480_000;
/// More starts than this share that many starts' effort equally, so that a build still ends soon.
const MOST_STARTS_IN_FULL: usize = 32;
/// A normal form with more rules than this would use up its effort before its first state.
const MOST_RULES: usize = 10_000;

/// What is left of the work that the attempt may do. A unit is about one look-up in an `Interner`.
struct Effort(usize);

impl Effort {
    /// What it costs to make a node, and to make a frame or a pop, with their maps and vectors.
    const NODE: usize = 10;
    const FRAME: usize = 5;

    fn spend(&mut self, amount: usize) -> Result<(), Obstacle> {
        self.0 = self.0.checked_sub(amount).ok_or(Obstacle::TooManyStates(None))?;
        Ok(())
    }
}

/// A node of the automaton, with its edges as numbers of nodes, or `NONE` for a misplaced symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub role: Role,
    pub edges: Vec<u32>,
}

impl Node {
    /// How much of the table it takes.
    pub fn blocks(&self) -> usize {
        let cells = self.edges.len() + usize::from(matches!(self.role, Role::Push(_)));
        cells.div_ceil(AutomatonTables::BLOCK)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// An edge for each class.
    State,
    /// Pushes a value, and has one edge.
    Push(u32),
    /// An edge for each value that it can pop.
    Pop,
}

pub struct Automaton {
    pub nodes: Vec<Node>,
    /// By start: its first state, or why it has none.
    pub entries: Vec<Result<u32, Obstacle>>,
}

/// One start's nodes, and its first state.
type Part = (Vec<Node>, u32);

impl Automaton {
    /// Starts share most of their states, so they are first tried together, in the order of their
    /// rules. If that fails, each is explored by itself. Neither depends on the order of `start`.
    pub fn new(chart: &Chart) -> Self {
        let starts = &chart.binary.starts;
        if chart.binary.rules.len() > MOST_RULES {
            return Self {
                nodes: Vec::new(),
                entries: vec![Err(Obstacle::TooManyRules); starts.len()],
            };
        }
        let effort = EFFORT_PER_START * MOST_STARTS_IN_FULL / starts.len().max(MOST_STARTS_IN_FULL);
        let (lefts, nests) = (chart.binary.left_children(), chart.binary.nesting_symbols());
        let explorer = || Explorer::new(chart, &lefts, &nests);
        if let Some(whole) = (starts.len() > 1).then(|| Self::together(chart, explorer())).flatten()
        {
            return whole;
        }
        let explore = |&start: &u32| {
            explorer()
                .explore(&[start], &mut Effort(effort))
                .map(|(nodes, firsts)| (nodes, firsts[0]))
        };
        let mut parts: Vec<Result<Part, Obstacle>> = starts.iter().map(explore).collect();
        let mut whole = Self::join(&parts);
        if whole.blocks() >= AutomatonTables::MOST_BLOCKS {
            drop_largest(&mut parts, starts);
            whole = Self::join(&parts);
        }
        whole
    }

    fn together(chart: &Chart, explorer: Explorer<'_>) -> Option<Self> {
        let key = |&start: &u32| (chart.origins[start as usize], start);
        let mut sorted = chart.binary.starts.clone();
        sorted.sort_by_key(key);
        let (nodes, firsts) = explorer.explore(&sorted, &mut Effort(EFFORT_PER_START)).ok()?;
        let first = |start: &u32| Ok(firsts[sorted.partition_point(|it| key(it) < key(start))]);
        let mut entries: Vec<Result<u32, Obstacle>> =
            chart.binary.starts.iter().map(first).collect();
        let whole = Self { nodes: minimise::minimise(&nodes, &mut entries), entries };
        (whole.blocks() < AutomatonTables::MOST_BLOCKS).then_some(whole)
    }

    /// The parts as one, with the nodes that behave alike merged.
    fn join(parts: &[Result<Part, Obstacle>]) -> Self {
        let (mut nodes, mut entries) = (Vec::<Node>::new(), Vec::new());
        for part in parts {
            let base = nodes.len() as u32;
            entries
                .push(part.as_ref().map(|&(_, first)| base + first).map_err(|&obstacle| obstacle));
            nodes.extend(part.iter().flat_map(|(nodes, _)| nodes).cloned());
            let edges = nodes[base as usize..].iter_mut().flat_map(|node| &mut node.edges);
            edges.filter(|edge| **edge != NONE).for_each(|edge| *edge += base);
        }
        Self { nodes: minimise::minimise(&nodes, &mut entries), entries }
    }

    fn blocks(&self) -> usize {
        self.nodes.iter().map(Node::blocks).sum()
    }

    /// Whether the start with this first state can come to pop.
    pub fn uses_stack(&self, first: u32) -> bool {
        let (mut is_seen, mut pending) = (vec![false; self.nodes.len()], vec![first]);
        while let Some(node) = pending.pop() {
            if node != NONE && !std::mem::replace(&mut is_seen[node as usize], true) {
                if self.nodes[node as usize].role == Role::Pop {
                    return true;
                }
                pending.extend_from_slice(&self.nodes[node as usize].edges);
            }
        }
        false
    }
}

/// Keeps the smallest parts that are sure to fit in one table, whose blocks have numbers of 16 bits.
fn drop_largest(parts: &mut [Result<Part, Obstacle>], starts: &[u32]) {
    let size =
        |index: usize| (Automaton::join(&parts[index..=index]).blocks(), starts[index], index);
    let mut sizes: Vec<(usize, u32, usize)> =
        (0..parts.len()).filter(|&it| parts[it].is_ok()).map(size).collect();
    sizes.sort_unstable();
    let mut total = 0;
    for (blocks, _, index) in sizes {
        total += blocks;
        if total >= AutomatonTables::MOST_BLOCKS {
            parts[index] = Err(Obstacle::TableTooLarge);
        }
    }
}

#[cfg(test)]
mod tests;
