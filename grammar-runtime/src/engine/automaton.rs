//! The fast path for most grammars: a deterministic pushdown automaton that the compiler derives
//! from the normal form. A regular grammar's never pushes, and so needs no memory.

use super::{Halt, Paths, Setup};
use crate::fast::Fast;
use crate::tables::{AutomatonTables, ByteClasses, Class, Loop};

/// In less input than this, loops are too short to repay the wrong guesses of a processor at their ends.
const LEAST_FOR_LOOPS: usize = 256;
/// A loop is tested a byte at a time for this long, which takes less than waiting for a vector's answer.
const SHORT_LOOP: usize = 16;
const DEAD: usize = AutomatonTables::DEAD as usize;

#[derive(Clone, Copy)]
pub(crate) struct Automaton<'t> {
    tables: &'t AutomatonTables<'t>,
    byte_classes: Option<ByteClasses<'t>>,
    /// Whether the input is known to be UTF-8.
    is_text: bool,
    state: usize,
    pub depth: usize,
    pub peak: usize,
}

impl<'t> Automaton<'t> {
    /// `None` if the start rule has none, or the run may not use it.
    #[inline]
    pub fn new(Setup { program, start, paths, is_text }: Setup<'t>) -> Option<Fast<Self>> {
        let tables = program.automaton.as_deref().filter(|_| paths == Paths::All)?;
        let (byte_classes, state) = (program.alphabet.byte_classes, tables.start(start)?);
        Fast::new(Self { tables, byte_classes, is_text, state, depth: 0, peak: 0 })
    }

    #[inline]
    pub fn admits(&self, stack: &[u32], class: Class) -> bool {
        self.pop(stack, self.tables.cell(self.state, class.index())).is_some()
    }

    #[inline(always)]
    pub fn step(&mut self, stack: &mut [u32], class: Class) -> Result<(), Halt> {
        self.enter(stack, self.tables.cell(self.state, class.index()))
    }

    /// The push or state that `node` leads to and the depth there, unless the symbol is misplaced.
    #[inline(always)]
    fn pop(&self, stack: &[u32], mut node: usize) -> Option<(usize, usize)> {
        let mut depth = self.depth;
        while node >= self.tables.first_pop {
            if node == DEAD {
                return None;
            }
            depth -= 1;
            node = self.tables.cell(node, stack[depth] as usize);
        }
        Some((node, depth))
    }

    #[inline(always)]
    fn enter(&mut self, stack: &mut [u32], node: usize) -> Result<(), Halt> {
        let (mut node, mut depth) = self.pop(stack, node).ok_or(Halt::Dead)?;
        if node >= self.tables.first_push {
            *stack.get_mut(depth).ok_or(Halt::Full)? = self.tables.cell(node, 0) as u32;
            depth += 1;
            self.peak = self.peak.max(depth);
            node = self.tables.cell(node, 1);
        }
        (self.state, self.depth) = (node, depth);
        Ok(())
    }

    /// Steps over bytes from `at` while each is a symbol that fits, and returns where it stopped.
    #[inline]
    pub fn skim(&mut self, stack: &mut [u32], bytes: &[u8], at: usize) -> usize {
        if bytes.len() - at < LEAST_FOR_LOOPS {
            self.skim_with::<false>(stack, bytes, at)
        } else {
            self.skim_long(stack, bytes, at)
        }
    }

    #[inline(never)]
    fn skim_long(&mut self, stack: &mut [u32], bytes: &[u8], at: usize) -> usize {
        self.skim_with::<true>(stack, bytes, at)
    }

    #[inline(always)]
    fn skim_with<const PASSES_LOOPS: bool>(
        &mut self,
        stack: &mut [u32],
        bytes: &[u8],
        mut at: usize,
    ) -> usize {
        let Some(classes) = self.byte_classes else {
            return at;
        };
        let (cells, first_push) = (self.tables.cells, self.tables.first_push);
        let mut runner = *self;
        while let Some(&byte) = bytes.get(at) {
            // Slicing by class first leaves one load between a state and the next.
            let class = classes.of(byte).index();
            let (blocks, _) = cells[class..].as_chunks::<{ AutomatonTables::BLOCK }>();
            let node = usize::from(u16::from_le_bytes(blocks[runner.state][0]));
            if PASSES_LOOPS && node == runner.state {
                at = runner.pass_loop(classes, bytes, at + 1);
            } else if node < first_push {
                (runner.state, at) = (node, at + 1);
            } else if runner.enter(stack, node).is_ok() {
                at += 1;
            } else {
                let wide = runner
                    .own_loop()
                    .filter(|it| PASSES_LOOPS && it.has_all_wide && !byte.is_ascii());
                match wide.map(|it| it.pass_wide(bytes, at, self.is_text)) {
                    Some(end) if end > at => at = end,
                    _ => break,
                }
            }
        }
        *self = runner;
        at
    }

    /// Passes the bytes that leave the state as it is. No look-up here waits for another.
    #[inline(always)]
    fn pass_loop(&self, classes: ByteClasses<'_>, bytes: &[u8], at: usize) -> usize {
        let Some(first) = bytes[at..].first_chunk::<SHORT_LOOP>() else { return at };
        let row = &self.tables.cells[self.state * AutomatonTables::BLOCK..];
        for (offset, &byte) in first.iter().enumerate() {
            if usize::from(u16::from_le_bytes(row[classes.of(byte).index()])) != self.state {
                return at + offset;
            }
        }
        self.own_loop().map_or(at + SHORT_LOOP, |it| it.pass(bytes, at + SHORT_LOOP))
    }

    #[inline(always)]
    fn own_loop(&self) -> Option<Loop<'t>> {
        self.tables.loops.get(self.tables.cell(self.state, Class::ANY.index()))
    }

    /// Whether it never needs a stack.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.tables.is_finite()
    }

    /// The verdict on a whole input, if that takes no stack, no lexer and no decoding.
    #[inline]
    pub fn decide(mut self, bytes: &[u8]) -> Option<bool> {
        if !self.is_finite() || self.byte_classes.is_none() {
            return None;
        }
        match bytes.get(self.skim(&mut [], bytes, 0)) {
            Some(byte) => byte.is_ascii().then_some(false),
            None => Some(self.admits(&[], Class::END)),
        }
    }
}

#[cfg(all(test, feature = "fast"))]
mod tests {
    use super::*;
    use crate::Rules;

    grammar_macro::grammar! { S -> '(' S* ')'; }

    fn automaton() -> Automaton<'static> {
        *Automaton::new(Setup {
            program: Rule::PROGRAM,
            start: 0,
            paths: Paths::All,
            is_text: false,
        })
        .unwrap()
    }

    #[test]
    fn each_level_past_the_second_takes_a_word_of_stack() {
        let (mut automaton, mut stack) = (automaton(), [0; 8]);
        assert_eq!(automaton.skim(&mut stack, b"(((((", 0), 5);
        assert_eq!((automaton.depth, automaton.admits(&stack, Class::END)), (4, false));
        assert_eq!(automaton.skim(&mut stack, b"))))))", 0), 5);
        assert_eq!(
            (automaton.depth, automaton.peak, automaton.admits(&stack, Class::END)),
            (0, 4, true)
        );
    }

    #[test]
    fn a_step_that_finds_the_stack_full_changes_nothing() {
        let (mut automaton, mut stack) = (automaton(), [0; 8]);
        let open = automaton.byte_classes.unwrap().of(b'(');
        assert_eq!(automaton.skim(&mut stack[..1], b"((((", 0), 2);
        assert!(matches!(automaton.step(&mut stack[..1], open), Err(Halt::Full)));
        assert_eq!(automaton.skim(&mut stack, b"()))", 0), 4);
        assert!(automaton.admits(&stack, Class::END));
    }
}
