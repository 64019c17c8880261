//! Writes the `AutomatonTables`.

use super::Blob;
use super::loops::Loops;
use crate::automaton::{Automaton, Node, Role};
use crate::lexer::Alphabet;
use crate::syntax::Mode;
use grammar_tables::{AutomatonTables, Class, NONE};

/// Empty if no start has an automaton.
pub fn write(automaton: &Automaton, alphabet: &Alphabet, chart_size: usize) -> Blob {
    let mut blob = Blob::default();
    if !automaton.nodes.is_empty() {
        blob.number(chart_size);
        blob.append_each(&in_blocks(automaton, alphabet), &in_runs(automaton));
    }
    blob
}

/// Where the nodes lie in one encoding.
struct Layout {
    order: Vec<usize>,
    offsets: Vec<u32>,
}

impl Layout {
    /// Also writes the regions and the starts. Each node takes so much `room`.
    fn new(
        Automaton { nodes, entries }: &Automaton,
        room: fn(&Node) -> usize,
        blob: &mut Blob,
    ) -> Self {
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        order.sort_by_key(|&node| nodes[node].role);
        let (mut offsets, mut size, mut ends) = (vec![0; nodes.len()], 0, [0; 2]);
        for &node in &order {
            offsets[node] = size as u32;
            size += room(&nodes[node]);
            match nodes[node].role {
                Role::State => ends = [size; 2],
                Role::Push(_) => ends[1] = size,
                Role::Pop => {}
            }
        }
        let layout = Self { order, offsets };
        ends.into_iter().for_each(|end| blob.number(end));
        blob.numbers(
            &entries.iter().map(|it| layout.offset(it.unwrap_or(NONE))).collect::<Vec<_>>(),
        );
        layout
    }

    fn offset(&self, node: u32) -> u32 {
        if node == NONE { NONE } else { self.offsets[node as usize] }
    }
}

fn pushed(node: &Node) -> Option<u32> {
    if let Role::Push(value) = node.role { Some(value) } else { None }
}

fn in_blocks(automaton: &Automaton, alphabet: &Alphabet) -> Blob {
    let (mut blob, mut cells, mut loops) = (Blob::default(), Vec::new(), Loops::default());
    let layout = Layout::new(automaton, Node::blocks, &mut blob);
    let last_byte = if alphabet.mode == Mode::Bytes { 0xFF } else { 0x7F };
    for &number in &layout.order {
        let (node @ Node { role, edges }, start) = (&automaton.nodes[number], cells.len());
        cells.extend(pushed(node));
        cells.extend(edges.iter().map(|&edge| layout.offset(edge)));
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
    // It has no runs.
    blob.numbers(&[]);
    blob.numbers(&[]);
    blob.bytes(&Blob::halves(&cells));
    blob.bytes(&loops.bytes);
    blob
}

fn in_runs(automaton: &Automaton) -> Blob {
    let (mut blob, mut ends, mut cells) = (Blob::default(), Vec::new(), Vec::new());
    let room = |node: &Node| pushed(node).iter().count() + node.edges.chunk_by(u32::eq).count();
    let layout = Layout::new(automaton, room, &mut blob);
    for node in layout.order.iter().map(|&number| &automaton.nodes[number]) {
        let edges = node.edges.chunk_by(u32::eq).map(|run| (run.len(), layout.offset(run[0])));
        let mut end = 0;
        for (length, cell) in pushed(node).map(|value| (1, value)).into_iter().chain(edges) {
            end += length as u32;
            ends.push(end);
            cells.push(cell);
        }
    }
    blob.numbers(&ends);
    blob.numbers(&cells);
    blob
}
