//! Writes the runtime's `AutomatonTables`.

use super::Blob;
use crate::automaton::{Automaton, Node, Role};
use grammar_runtime::__private::{AutomatonTables, NONE};

/// Empty if no start has an automaton.
pub fn write(Automaton { nodes, entries }: &Automaton) -> Vec<u8> {
    if nodes.is_empty() {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    order.sort_by_key(|&node| nodes[node].role);
    let (mut offsets, mut size, mut ends) = (vec![0; nodes.len()], 0, [0; 2]);
    for &node in &order {
        offsets[node] = size as u32;
        size += nodes[node].blocks();
        match nodes[node].role {
            Role::State => ends = [size; 2],
            Role::Push(_) => ends[1] = size,
            Role::Pop => {}
        }
    }
    let offset = |node: u32| if node == NONE { NONE } else { offsets[node as usize] };
    let mut cells = Vec::new();
    for Node { role, edges } in order.iter().map(|&node| &nodes[node]) {
        if let Role::Push(value) = *role {
            cells.push(value);
        }
        cells.extend(edges.iter().copied().map(offset));
        cells.resize(cells.len().next_multiple_of(AutomatonTables::BLOCK), NONE);
    }
    // The engine reads whole blocks, starting at any cell.
    cells.extend([NONE; AutomatonTables::BLOCK]);
    let mut blob = Blob::default();
    ends.into_iter().for_each(|end| blob.number(end));
    blob.numbers(&entries.iter().map(|entry| offset(entry.unwrap_or(NONE))).collect::<Vec<_>>());
    blob.wide_only_halves(&cells);
    blob.wide
}
