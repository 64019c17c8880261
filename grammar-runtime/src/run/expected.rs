//! Lists the terminals that can come next.

use crate::engine::Recognizer;
use crate::error::{SyntaxError, Terminal};
use crate::tables::{Alphabet, Described, Kind, Rank, Style};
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
        Self { alphabet, machine, memory, index: alphabet.label_count, may_end }
    }

    /// `error`, with these as what it expects.
    pub(super) fn add_to(self, mut error: SyntaxError) -> SyntaxError {
        list(&mut error, self.alphabet, &mut |kind| self.admits(kind), self.may_end);
        error
    }

    fn admits(&self, kind: Kind) -> bool {
        self.machine.admits(self.memory, self.alphabet.class(kind))
    }
}

/// Has `error` expect what a machine `admits`, with labels in place of the terminals that they cover.
pub(super) fn list(
    error: &mut SyntaxError,
    alphabet: &Alphabet<'_>,
    admits: &mut impl FnMut(Kind) -> bool,
    may_end: bool,
) {
    error.may_end = may_end;
    for rank in Rank::ALL {
        let mut is_shown = |kind| admits(kind) && !alphabet.labels_over(kind).any(&mut *admits);
        let mut index = 0;
        while let Some(terminal) = next_described(alphabet, &mut index, &mut is_shown) {
            if terminal.rank() == rank {
                error.expect(terminal, rank);
            }
        }
    }
}

/// The first terminal from `index` on that a machine `admits`, with any ranges that it runs into.
fn next_described(
    alphabet: &Alphabet<'_>,
    index: &mut usize,
    mut admits: impl FnMut(Kind) -> bool,
) -> Option<Described> {
    let mut merged: Option<Described> = None;
    while let Some((kind, terminal)) = alphabet.terminal(*index) {
        let is_admitted = admits(kind);
        match &mut merged {
            Some(Described { style: Style::Range, numbers: [_, last], .. }) => {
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
        *index += 1;
    }
    merged
}

impl Iterator for Expected<'_> {
    type Item = Terminal;

    fn next(&mut self) -> Option<Terminal> {
        let mut index = self.index;
        let described = next_described(self.alphabet, &mut index, |kind| self.admits(kind));
        self.index = index;
        Some(Terminal::new(described?, self.alphabet.mode, self.alphabet.text))
    }
}

impl FusedIterator for Expected<'_> {}

impl fmt::Debug for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
