//! Writes the runtime's `AutomatonTables`.

use super::Blob;
use super::loops::Loops;
use crate::automaton::{Automaton, Node, Role};
use crate::lexer::Alphabet;
use crate::syntax::Mode;
use grammar_runtime::__private::{AutomatonTables, Class, NONE};

/// Empty if no start has an automaton.
pub fn write(Automaton { nodes, entries }: &Automaton, alphabet: &Alphabet) -> Vec<u8> {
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
    let (mut cells, mut loops) = (Vec::new(), Loops::default());
    let last_byte = if alphabet.mode == Mode::Bytes { 0xFF } else { 0x7F };
    for &number in &order {
        let (Node { role, edges }, start) = (&nodes[number], cells.len());
        if let Role::Push(value) = *role {
            cells.push(value);
        }
        cells.extend(edges.iter().copied().map(offset));
        if *role == Role::State && !alphabet.mode.is_lexed() && edges.contains(&(number as u32)) {
            let stays =
                |kind: u32| edges[alphabet.kind_classes[kind as usize] as usize] == number as u32;
            let code = loops.of_state(&alphabet.partition.runs, last_byte, stays);
            cells[start + Class::ANY.index()] = code.unwrap_or(NONE);
        }
        cells.resize(cells.len().next_multiple_of(AutomatonTables::BLOCK), NONE);
    }
    // The engine reads whole blocks, starting at any cell.
    cells.extend([NONE; AutomatonTables::BLOCK]);
    let mut blob = Blob::default();
    ends.into_iter().for_each(|end| blob.number(end));
    blob.numbers(&entries.iter().map(|entry| offset(entry.unwrap_or(NONE))).collect::<Vec<_>>());
    blob.wide_only_halves(&cells);
    blob.bytes(&loops.bytes);
    blob.wide
}
