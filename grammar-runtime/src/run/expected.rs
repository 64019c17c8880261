//! Lists the terminals that can come next.

use crate::engine::Recognizer;
use crate::error::{SyntaxError, Terminal};
use crate::tables::{Alphabet, Described, Style};
use core::fmt;
use core::iter::FusedIterator;

/// The terminals that can come next, from [`Stream::expected`](crate::Stream::expected).
///
/// Strings and patterns come in the grammar's order, then characters or bytes as the fewest ranges.
#[derive(Clone)]
#[must_use]
pub struct Expected<'a> {
    alphabet: &'a Alphabet<'a>,
    machine: &'a Recognizer<'a>,
    memory: &'a [u32],
    index: usize,
    may_end: bool,
}

impl<'a> Expected<'a> {
    pub(crate) fn new(
        alphabet: &'a Alphabet<'a>,
        machine: &'a Recognizer<'a>,
        memory: &'a [u32],
        may_end: bool,
    ) -> Self {
        Self { alphabet, machine, memory, index: 0, may_end }
    }

    /// `error`, with these as what it expects.
    pub(super) fn add_to(mut self, error: SyntaxError) -> SyntaxError {
        let may_end = self.may_end;
        error.with_expected(core::iter::from_fn(move || self.next_described()), may_end)
    }

    fn next_described(&mut self) -> Option<Described> {
        let mut merged: Option<Described> = None;
        while let Some((class, terminal)) = self.alphabet.terminal(self.index) {
            let is_admitted = self.machine.admits(self.memory, class);
            match &mut merged {
                Some(Described { style: Style::Range, numbers: [_, last] }) => {
                    let [low, high] = terminal.numbers;
                    // No character lies between U+D7FF and U+E000.
                    if low > *last + 1 && (*last, low) != (0xD7FF, 0xE000) {
                        break;
                    } else if is_admitted {
                        *last = high.max(*last);
                    }
                }
                Some(_) => break,
                None => merged = is_admitted.then_some(terminal),
            }
            self.index += 1;
        }
        merged
    }
}

impl Iterator for Expected<'_> {
    type Item = Terminal;

    fn next(&mut self) -> Option<Terminal> {
        Some(Terminal::new(self.next_described()?, self.alphabet.mode, self.alphabet.text))
    }
}

impl FusedIterator for Expected<'_> {}

impl fmt::Debug for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
