//! The pushdown automaton that the compiler finds for most grammars.

use super::NONE;
use super::loops::Loops;
use super::views::{Numbers, Sections};

/// One array of 16-bit cells, in three regions. A node is known by the number of its first block.
///
/// | Region | Cells |
/// | --- | --- |
/// | states | the next node for each class; the input is a sentence if `Class::END` fits; at `Class::ANY`, the code of its loop |
/// | pushes | what to push, then the next state |
/// | pops | the next node for each value that can be popped |
#[derive(Debug)]
pub struct AutomatonTables<'t> {
    pub(crate) first_push: usize,
    pub(crate) first_pop: usize,
    starts: Numbers<'t>,
    pub(crate) cells: &'t [[u8; 2]],
    pub(crate) loops: Loops<'t>,
}

impl<'t> AutomatonTables<'t> {
    /// The node that a misplaced symbol leads to.
    pub const DEAD: u16 = u16::MAX;

    /// The cells in a block. Scaling an index by this is free in an address.
    pub const BLOCK: usize = 4;

    pub(super) const fn new(bytes: &'t [u8]) -> Self {
        let mut sections = Sections(bytes);
        Self {
            first_push: sections.number() as usize,
            first_pop: sections.number() as usize,
            starts: sections.numbers(),
            cells: sections.bytes().as_chunks().0,
            loops: Loops::new(sections.bytes()),
        }
    }

    /// Whether it never pushes.
    #[inline]
    pub(crate) fn is_finite(&self) -> bool {
        self.first_push == self.first_pop
    }

    /// The first state of a start rule, if its automaton closed.
    #[inline]
    pub(crate) fn start(&self, index: usize) -> Option<usize> {
        self.starts.get(index).filter(|&state| state != NONE).map(|state| state as usize)
    }

    #[inline]
    pub(crate) fn cell(&self, node: usize, index: usize) -> usize {
        u16::from_le_bytes(self.cells[node * Self::BLOCK + index]).into()
    }
}
