//! The machine for most grammars: a deterministic automaton that the compiler derives from the normal form.

use super::outlook::Foresight;
use super::{Expects, Full, Halt, Machine, Needs, Outlook, Recognizer, Space, Token, Work};
use grammar_tables::{Alphabet, AutomatonTables, ByteClasses, Class, IS_FAST, Kind, Loop};

/// In less input than this, loops are too short to repay the wrong guesses of a processor at their ends.
const LEAST_FOR_LOOPS: usize = 256;
/// A loop is tested a byte at a time for this long, which takes less than waiting for a vector's answer.
const SHORT_LOOP: usize = 16;

/// That of a regular grammar. It never pushes, and so needs no memory.
pub type Finite<'t> = Automaton<'t, false>;
pub type Pushdown<'t> = Automaton<'t, true>;

#[derive(Clone, Copy)]
pub struct Automaton<'t, const HAS_STACK: bool> {
    tables: &'t AutomatonTables<'t>,
    byte_classes: Option<ByteClasses<'t>>,
    state: usize,
    depth: usize,
    peak: usize,
}

impl<const HAS_STACK: bool> Machine for Automaton<'_, HAS_STACK> {
    #[inline(always)]
    fn step(&mut self, space: Space<'_>, token: Token, _: &mut Work) -> Result<(), Halt> {
        self.enter(space.words, self.tables.cell(self.state, token.class.index()))
    }

    fn try_step(
        &mut self,
        space: Space<'_>,
        _: Kind,
        class: Class,
        _: &mut Work,
    ) -> Result<(), Halt> {
        if self.admits(space.words, class) { Ok(()) } else { Err(Halt::Dead) }
    }

    #[inline]
    fn skim(&mut self, space: Space<'_>, bytes: &[u8], at: usize, is_text: bool) -> usize {
        match bytes.len() - at {
            _ if !IS_FAST => at,
            ..LEAST_FOR_LOOPS => self.skim_with::<false>(space.words, bytes, at, is_text),
            _ => self.skim_long(space.words, bytes, at, is_text),
        }
    }

    fn write_out(&mut self, _: Space<'_>) -> Result<usize, Full> {
        Ok(self.depth)
    }
}

impl<const HAS_STACK: bool> Expects for Automaton<'_, HAS_STACK> {
    fn outlook<'a>(&'a mut self, space: Space<'a>) -> Result<Outlook<'a>, Full> {
        Ok(Outlook {
            may_end: self.admits(space.words, Class::END),
            machine: self,
            words: space.words,
        })
    }
}

impl<const HAS_STACK: bool> Foresight for Automaton<'_, HAS_STACK> {
    #[inline]
    fn admits(&self, stack: &[u32], class: Class) -> bool {
        self.pop(stack, self.tables.cell(self.state, class.index())).is_some()
    }
}

impl<const HAS_STACK: bool> Recognizer for Automaton<'_, HAS_STACK> {
    #[inline(always)]
    fn needs(&self) -> Needs {
        if HAS_STACK { Needs::Stack } else { Needs::Nothing }
    }

    fn size(&self) -> usize {
        self.tables.size
    }

    #[inline]
    fn is_sentence(&mut self, space: Space<'_>) -> Result<bool, Full> {
        Ok(self.admits(space.words, Class::END))
    }

    #[cfg(feature = "alloc")]
    fn live_words<'a>(&mut self, space: Space<'a>) -> &'a mut [u32] {
        &mut space.words[..self.depth]
    }

    fn peak(&mut self, _: usize) -> usize {
        self.peak
    }
}

impl<'t, const HAS_STACK: bool> Automaton<'t, HAS_STACK> {
    /// The compiler must have found one for `start`.
    #[inline]
    pub fn new(alphabet: &Alphabet<'t>, tables: &'t AutomatonTables<'t>, start: usize) -> Self {
        let state = tables.start(start).expect("the start has an automaton");
        Self { tables, byte_classes: alphabet.byte_classes, state, depth: 0, peak: 0 }
    }

    /// The push or state that `node` leads to and the depth there, unless the symbol is misplaced.
    #[inline(always)]
    fn pop(&self, stack: &[u32], mut node: usize) -> Option<(usize, usize)> {
        let mut depth = self.depth;
        while node >= self.tables.first_pop {
            if !HAS_STACK || node == AutomatonTables::DEAD {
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
        if HAS_STACK && node >= self.tables.first_push {
            *stack.get_mut(depth).ok_or(Halt::Full)? = self.tables.cell(node, 0) as u32;
            depth += 1;
            self.peak = self.peak.max(depth);
            node = self.tables.cell(node, 1);
        }
        (self.state, self.depth) = (node, depth);
        Ok(())
    }

    #[inline(never)]
    fn skim_long(&mut self, stack: &mut [u32], bytes: &[u8], at: usize, is_text: bool) -> usize {
        self.skim_with::<true>(stack, bytes, at, is_text)
    }

    #[inline(always)]
    fn skim_with<const PASSES_LOOPS: bool>(
        &mut self,
        stack: &mut [u32],
        bytes: &[u8],
        mut at: usize,
        is_text: bool,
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
                match wide.map(|it| it.pass_wide(bytes, at, is_text)) {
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
}

#[cfg(all(test, feature = "fast"))]
mod tests {
    use super::*;
    use crate::Rules;

    grammar_macro::grammar! { S -> '(' S* ')'; }

    fn space(words: &mut [u32]) -> Space<'_> {
        Space { words, cache: &mut [], grows_over_cache: false }
    }

    fn skim(automaton: &mut Pushdown<'_>, stack: &mut [u32], bytes: &[u8]) -> usize {
        automaton.skim(space(stack), bytes, 0, false)
    }

    #[test]
    fn each_level_past_the_second_takes_a_word_of_stack() {
        let (mut automaton, mut stack) = (Rule::machine(0), [0; 8]);
        assert_eq!(skim(&mut automaton, &mut stack, b"((((("), 5);
        assert_eq!((automaton.depth, automaton.admits(&stack, Class::END)), (4, false));
        assert_eq!(skim(&mut automaton, &mut stack, b"))))))"), 5);
        assert_eq!(
            (automaton.depth, automaton.peak, automaton.admits(&stack, Class::END)),
            (0, 4, true)
        );
    }

    #[test]
    fn a_step_that_finds_the_stack_full_changes_nothing() {
        let (mut automaton, mut stack) = (Rule::machine(0), [0; 8]);
        let open =
            Token { kind: Kind(0), class: automaton.byte_classes.unwrap().of(b'('), span: 2..3 };
        assert_eq!(skim(&mut automaton, &mut stack[..1], b"(((("), 2);
        assert!(matches!(
            automaton.step(space(&mut stack[..1]), open, &mut Work::unmetered()),
            Err(Halt::Full)
        ));
        assert_eq!(skim(&mut automaton, &mut stack, b"()))"), 4);
        assert!(automaton.admits(&stack, Class::END));
    }
}
