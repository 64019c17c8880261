//! Lists the terminals that can come next.

use crate::engine::Outlook;
use crate::error::{SyntaxError, Terminal};
use core::fmt;
use core::iter::FusedIterator;
use grammar_tables::{Described, Kind, Rank, Style, Terminals};

/// The terminals that can come next, from [`Stream::expected`](crate::Stream::expected).
///
/// Strings and patterns come in the grammar's order, then characters or bytes as the fewest ranges.
#[derive(Clone)]
#[must_use]
pub struct Expected<'a> {
    pub(super) terminals: &'a Terminals<'a>,
    outlook: Outlook<'a>,
    index: usize,
}

impl<'a> Expected<'a> {
    pub(super) fn new(terminals: &'a Terminals<'a>, outlook: Outlook<'a>) -> Self {
        Self { terminals, outlook, index: terminals.label_count }
    }

    /// Gives `error` these as what it expects, with labels in place of those that they cover.
    pub(super) fn add_to(&self, error: &mut SyntaxError) {
        error.may_end = self.outlook.may_end;
        self.list(&|kind| self.is_shown(kind), &mut |it| error.expect(it, it.rank()));
    }

    /// Gives `take` the terminals whose kinds are `wanted`, in the order in which an error lists them.
    pub(super) fn list(&self, wanted: &dyn Fn(Kind) -> bool, take: &mut dyn FnMut(Described)) {
        for rank in Rank::ALL {
            let mut index = 0;
            while let Some(terminal) = next_described(self.terminals, &mut index, wanted) {
                if terminal.rank() == rank {
                    take(terminal);
                }
            }
        }
    }

    /// Whether it can come, and no label says so in its place.
    pub(super) fn is_shown(&self, kind: Kind) -> bool {
        self.admits(kind) && !self.terminals.labels_over(kind).any(|it| self.admits(it))
    }

    /// The symbols of the machine that can come next, a bit each. It is empty before any input.
    #[cfg(feature = "alloc")]
    pub(crate) fn symbols(&self) -> &[u32] {
        self.outlook.words
    }

    pub(crate) fn admits(&self, kind: Kind) -> bool {
        self.outlook.admits(self.terminals.alphabet.class(kind))
    }
}

/// The first terminal from `index` on that a machine `admits`, with any ranges that it runs into.
fn next_described(
    terminals: &Terminals<'_>,
    index: &mut usize,
    admits: &dyn Fn(Kind) -> bool,
) -> Option<Described> {
    let mut merged: Option<Described> = None;
    while let Some((kind, terminal)) = terminals.get(*index) {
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
        let described = next_described(self.terminals, &mut index, &|kind| self.admits(kind));
        self.index = index;
        Some(Terminal::new(described?, self.terminals.alphabet.mode, self.terminals.text))
    }
}

impl FusedIterator for Expected<'_> {}

impl fmt::Debug for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
