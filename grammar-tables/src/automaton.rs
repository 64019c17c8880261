//! The pushdown automaton that the compiler finds for most grammars.

use super::loops::Loops;
use super::views::{Encoded, Numbers};
use super::{IS_FAST, NONE};

/// Each node is a row of cells, and the nodes lie in three regions.
///
/// | Region | Cells |
/// | --- | --- |
/// | states | the next node for each class; the input is a sentence if `Class::END` fits; at `Class::ANY`, the code of its loop |
/// | pushes | what to push, then the next state |
/// | pops | the next node for each value that can be popped |
#[derive(Debug)]
pub struct AutomatonTables<'t> {
    /// That of the chart's tables, by which a run earns its allowance of work.
    pub size: usize,
    pub first_push: usize,
    pub first_pop: usize,
    starts: Numbers<'t>,
    /// In the compact encoding: for each run of equal cells, the index after it and its value. A node is
    /// known by the number of its first run.
    run_ends: Numbers<'t>,
    run_cells: Numbers<'t>,
    /// In the wide one: cells of 16 bits. A node is known by the number of its first block.
    pub cells: &'t [[u8; 2]],
    pub loops: Loops<'t>,
}

impl<'t> AutomatonTables<'t> {
    /// The node that a misplaced symbol leads to.
    pub const DEAD: usize = if IS_FAST { Self::MOST_BLOCKS } else { NONE as usize };

    /// The cells in a block. Scaling an index by this is free in an address.
    pub const BLOCK: usize = 4;
    pub const MOST_BLOCKS: usize = u16::MAX as usize;

    pub const fn new(bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            size: sections.number() as usize,
            first_push: sections.number() as usize,
            first_pop: sections.number() as usize,
            starts: sections.numbers(),
            run_ends: sections.numbers(),
            run_cells: sections.numbers(),
            cells: sections.bytes().as_chunks().0,
            loops: Loops::new(sections.bytes()),
        }
    }

    /// The first state of a start rule, if its automaton closed.
    #[inline]
    pub fn start(&self, index: usize) -> Option<usize> {
        self.starts.get(index).filter(|&state| state != NONE).map(|state| state as usize)
    }

    #[inline]
    pub fn cell(&self, node: usize, index: usize) -> usize {
        if IS_FAST {
            return u16::from_le_bytes(self.cells[node * Self::BLOCK + index]).into();
        }
        let mut run = node;
        while self.run_ends.at(run) as usize <= index {
            run += 1;
        }
        self.run_cells.at(run) as usize
    }
}
