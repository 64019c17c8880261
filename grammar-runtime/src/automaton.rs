//! The fast path for most grammars: a deterministic pushdown automaton that the compiler derives
//! from the normal form. A regular grammar's never pushes, and so needs no memory.

use crate::machine::Halt;
use crate::tables::{AutomatonTables, Class};

const DEAD: usize = AutomatonTables::DEAD as usize;

#[derive(Clone, Copy)]
pub(crate) struct Automaton<'t> {
    tables: &'t AutomatonTables<'t>,
    state: usize,
    pub depth: usize,
    pub peak: usize,
}

impl<'t> Automaton<'t> {
    #[inline]
    pub fn new(tables: &'t AutomatonTables<'t>, start: usize) -> Option<Self> {
        Some(Self { tables, state: tables.start(start)?, depth: 0, peak: 0 })
    }

    #[inline]
    pub fn admits(&self, class: Class) -> bool {
        self.tables.cell(self.state + class.index()) != DEAD
    }

    /// A step that fails changes nothing: one that pops cannot then lack room to push.
    #[inline]
    pub fn step(&mut self, stack: &mut [u32], class: Class) -> Result<(), Halt> {
        self.enter(stack, self.tables.cell(self.state + class.index()))
    }

    #[inline(always)]
    fn enter(&mut self, stack: &mut [u32], mut node: usize) -> Result<(), Halt> {
        let tables = self.tables;
        if node == DEAD {
            return Err(Halt::Dead);
        }
        while node >= tables.first_pop {
            self.depth -= 1;
            node = tables.cell(node + stack[self.depth] as usize);
        }
        if node >= tables.first_push {
            *stack.get_mut(self.depth).ok_or(Halt::Full)? = tables.cell(node) as u32;
            self.depth += 1;
            self.peak = self.peak.max(self.depth);
            node = tables.cell(node + 1);
        }
        self.state = node;
        Ok(())
    }

    /// Steps over bytes from `at` while each is a symbol that fits, and returns where it stopped.
    #[inline]
    pub fn race(&mut self, stack: &mut [u32], bytes: &[u8], mut at: usize) -> usize {
        let Some(classes) = self.tables.byte_classes.first_chunk::<256>() else {
            return at;
        };
        let (cells, first_push) = (self.tables.cells, self.tables.first_push);
        let mut runner = *self;
        while let Some(&byte) = bytes.get(at) {
            let class = usize::from(u16::from_le_bytes(classes[usize::from(byte)]));
            let node = usize::from(u16::from_le_bytes(cells[runner.state + class]));
            if node < first_push {
                runner.state = node;
            } else if runner.enter(stack, node).is_err() {
                break;
            }
            at += 1;
        }
        *self = runner;
        at
    }
}
