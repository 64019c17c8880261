//! Finds which of two rows of choices sorts first.
//!
//! In a dense chart, rivals part deep down, and the same cells meet again and again on the way there. So
//! a step keeps a table of the cells that have beaten each other.

use super::Step;
use super::choices::{Cell, Part, Row};
use crate::engine::Full;

/// With fewer columns than this, the way down is short, and the table is not worth its room.
const LEAST_COLUMNS: usize = 16;
const SLOTS_PER_COLUMN: usize = 16;
/// How many meetings of one comparison are put in the table. The next is likely to come to these first.
const MOST_MEETINGS: usize = 4;

/// Each slot holds the keys of a winner and of a loser.
#[derive(Clone, Copy, Default)]
pub(super) struct Wins<'a>(&'a [[core::cell::Cell<u32>; 4]]);

/// Two cells that were at the fronts of the rows, and how long the rows then were.
#[derive(Clone, Copy)]
struct Meeting {
    cells: [Cell; 2],
    lengths: [usize; 2],
}

impl<'a> Wins<'a> {
    /// The step's table, which grows with the columns that it has read.
    pub fn of(step: &Step<'a>) -> Result<Self, Full> {
        let wanted = step.column_count() * SLOTS_PER_COLUMN;
        if step.column_count() >= LEAST_COLUMNS && step.wins.get().0.len() < wanted {
            let words = step.arena.take(4 * wanted.next_power_of_two())?;
            step.wins.set(Self(words.as_chunks().0));
        }
        Ok(step.wins.get())
    }

    /// The slot for `winner` and `loser`, and what it holds if it is theirs.
    fn slot(self, winner: Cell, loser: Cell) -> Option<(&'a [core::cell::Cell<u32>; 4], [u32; 4])> {
        let ([a, b], [c, d]) = (winner.key(), loser.key());
        let mix = |hash: u32, word: u32| (hash.rotate_left(15) ^ word).wrapping_mul(0x9E37_79B1);
        let hash = [a, b, c, d].into_iter().fold(0, mix).rotate_left(16) as usize;
        Some((&self.0[hash & self.0.len().checked_sub(1)?], [a, b, c, d]))
    }

    fn has(self, winner: Cell, loser: Cell) -> bool {
        self.slot(winner, loser)
            .is_some_and(|(slot, words)| slot.each_ref().map(|it| it.get()) == words)
    }

    fn add(self, winner: Cell, loser: Cell) {
        if let Some((slot, words)) = self.slot(winner, loser) {
            slot.iter().zip(words).for_each(|(it, word)| it.set(word));
        }
    }

    /// Whether `one` is sure to sort before `other`.
    pub fn sorts_first(
        self,
        step: &Step<'a>,
        mut one: Row<'_, 'a>,
        mut other: Row<'_, 'a>,
    ) -> Result<bool, Full> {
        let (mut meetings, mut count) = ([None::<Meeting>; MOST_MEETINGS], 0);
        let is_first = loop {
            step.spend(2);
            let (Some(a), Some(b)) = (one.peek(), other.peek()) else { return Ok(false) };
            // Once a cell has been read to its end, what comes after it decides.
            let is_inside =
                |it: &&Meeting| it.lengths[0] <= one.len() && it.lengths[1] <= other.len();
            count = meetings[..count].iter().flatten().take_while(is_inside).count();
            match (a, b) {
                (Part::Unknown, _) | (_, Part::Unknown) => return Ok(false),
                // Both have come the same way, so rivals mostly share their cells.
                _ if a == b => {
                    one.pop();
                    other.pop();
                    continue;
                }
                (Part::Choice(a), Part::Choice(b)) => break a < b,
                (Part::Open(a), Part::Open(b)) if self.has(a, b) => break true,
                (Part::Open(a), Part::Open(b)) if self.has(b, a) => break false,
                (Part::Open(a), Part::Open(b)) if count < MOST_MEETINGS => {
                    meetings[count] =
                        Some(Meeting { cells: [a, b], lengths: [one.len(), other.len()] });
                    count += 1;
                }
                _ => {}
            }
            // The one that reaches further may begin with the other.
            if a.reach() >= b.reach() { one.unfold() } else { other.unfold() }?;
        };
        for &Meeting { cells: [a, b], .. } in meetings[..count].iter().flatten() {
            if is_first { self.add(a, b) } else { self.add(b, a) }
        }
        Ok(is_first)
    }
}
