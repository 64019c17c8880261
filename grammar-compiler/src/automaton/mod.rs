//! Runs the chart's recurrence at build time, on every input at once.
//!
//! `frames` takes one step, with the chart's entries replaced by what comes after each. `explore`
//! collects the states, and `cut` moves all that lies under a nesting point to a stack, so that
//! nested grammars close as regular ones do. A start that does not close in time keeps the chart.

mod corners;
mod cut;
mod explore;
mod frames;
mod minimise;

use crate::tables::Engine;
use crate::tables::blob::Blob;
use crate::tables::chart::Chart;
use explore::Explorer;
use grammar_runtime::__private::{AutomatonTables, NONE};

/// The attempt is over: too much work, or a stack that never settles.
struct GaveUp;

/// What is left of the work that the attempt may do. Unoptimised, a unit takes about 0.2 µs.
struct Effort(usize);

impl Effort {
    fn spend(&mut self, amount: usize) -> Result<(), GaveUp> {
        self.0 = self.0.checked_sub(amount).ok_or(GaveUp)?;
        Ok(())
    }
}

const EFFORT_PER_START: usize = 420_000;
const EFFORT_IN_ALL: usize = 480_000;
/// A normal form with more rules than this would use up its effort before its first state.
const MOST_RULES: usize = 10_000;

/// A node of the automaton, with its edges as numbers of nodes, or `NONE` for a misplaced symbol.
#[derive(Clone)]
struct Node {
    role: Role,
    edges: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// An edge for each class.
    State,
    /// Pushes a value, and has one edge.
    Push(u32),
    /// An edge for each value that it can pop.
    Pop,
}

/// The table, and what each start runs on.
pub(crate) fn build(chart: &Chart, byte_classes: &[u32]) -> (Vec<u8>, Vec<Engine>) {
    let starts = &chart.binary.starts;
    let (mut nodes, mut entries, mut engines) = (Vec::new(), Vec::new(), Vec::new());
    if chart.binary.rules.len() <= MOST_RULES {
        let (mut explorer, mut left) = (Explorer::new(chart), EFFORT_IN_ALL);
        for &start in starts {
            let (allowed, before) = (left.min(EFFORT_PER_START), nodes.len());
            let mut effort = Effort(allowed);
            entries.push(explorer.explore(start, &mut nodes, &mut effort).ok());
            left -= allowed - effort.0;
            engines.push(match entries[entries.len() - 1] {
                Some(_) if nodes[before..].iter().any(|node| node.role == Role::Pop) => {
                    Engine::PushdownAutomaton
                }
                Some(_) => Engine::FiniteAutomaton,
                None => Engine::Chart,
            });
        }
    }
    let nodes = minimise::minimise(&nodes, &mut entries);
    match write(&nodes, &entries, byte_classes) {
        Some(table) => (table, engines),
        None => (Vec::new(), vec![Engine::Chart; starts.len()]),
    }
}

/// `None` if there is no automaton, or its blocks cannot all be numbered in 16 bits.
fn write(nodes: &[Node], entries: &[Option<u32>], byte_classes: &[u32]) -> Option<Vec<u8>> {
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    order.sort_by_key(|&node| nodes[node].role);
    let (mut offsets, mut size, mut ends) = (vec![0; nodes.len()], 0, [0; 2]);
    for &node in &order {
        let Node { role, edges } = &nodes[node];
        offsets[node] = size as u32;
        size += (edges.len() + usize::from(matches!(role, Role::Push(_))))
            .div_ceil(AutomatonTables::BLOCK);
        match role {
            Role::State => ends = [size; 2],
            Role::Push(_) => ends[1] = size,
            Role::Pop => {}
        }
    }
    if size == 0 || size >= AutomatonTables::DEAD.into() {
        return None;
    }
    let mut cells = Vec::new();
    for Node { role, edges } in order.iter().map(|&node| &nodes[node]) {
        if let Role::Push(value) = *role {
            cells.push(value);
        }
        cells.extend(
            edges.iter().map(|&edge| if edge == NONE { NONE } else { offsets[edge as usize] }),
        );
        cells.resize(cells.len().next_multiple_of(AutomatonTables::BLOCK), NONE);
    }
    // The engine reads whole blocks, starting at any cell.
    cells.extend([NONE; AutomatonTables::BLOCK]);
    let narrow =
        |cells: &[u32]| cells.iter().map(|&cell| (cell as u16).to_le_bytes()).collect::<Vec<_>>();
    let mut blob = Blob::default();
    ends.into_iter().for_each(|end| blob.number(end));
    blob.numbers(
        &entries
            .iter()
            .map(|entry| entry.map_or(NONE, |node| offsets[node as usize]))
            .collect::<Vec<_>>(),
    );
    blob.bytes(narrow(byte_classes).as_flattened());
    blob.bytes(narrow(&cells).as_flattened());
    Some(blob.wide)
}
