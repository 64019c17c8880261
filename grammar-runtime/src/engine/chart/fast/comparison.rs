//! Compares each column with those just under it, and keeps the findings in its notes.
//!
//! | Relation | The lower column has |
//! | --- | --- |
//! | covered | no entry that this one lacks, and no start |
//! | shifted copy | the same entries, each with one start, at the same distance |

use crate::engine::chart::entry::{Column, Entries, Entry, Starts};
use crate::engine::chart::stack::Columns;
use crate::engine::chart::stack::Stack;

/// How far down to look. A relation is passed on, so this bounds only the period of a pattern.
const LOOKBACK: u32 = 4;

pub(super) struct Comparison {
    /// The lowest columns of the unbroken runs, ending here, that are covered, and that have the
    /// same predictions.
    pub covered_from: Column,
    pub same_predictions_from: Column,
    /// Other columns under this one, in its own word of a set.
    pub covered: u32,
    pub shifted_copies: u32,
}

impl Comparison {
    /// `column` must have been compared.
    pub fn of(columns: &Columns<'_>, column: Column) -> Self {
        let notes = columns.notes(column);
        Self {
            covered_from: Column(notes[0]),
            same_predictions_from: Column(notes[1]),
            covered: notes[2],
            shifted_copies: notes[3],
        }
    }
}

/// Returns the work done.
pub(super) fn compare_new_columns(stack: &mut Stack, memory: &mut [u32]) -> usize {
    let notes = |columns: &Columns<'_>, column: Column| {
        let found = compare(columns, column);
        [found.covered_from.0, found.same_predictions_from.0, found.covered, found.shifted_copies]
    };
    stack.note_new_columns(memory, notes) / 4
}

fn compare(columns: &Columns<'_>, column: Column) -> Comparison {
    let mut comparison = Comparison {
        covered_from: column,
        same_predictions_from: column,
        covered: 0,
        shifted_copies: 0,
    };
    for distance in 1..=LOOKBACK.min(column.0) {
        let lower = Column(column.0 - distance);
        let (theirs, is_near) = (Comparison::of(columns, lower), lower.word() == column.word());
        let (upper_entries, lower_entries) = (columns.entries(column), columns.entries(lower));
        if distance == 1 && columns.predictions(column).iter().eq(columns.predictions(lower)) {
            comparison.same_predictions_from = theirs.same_predictions_from;
        }
        if (distance == 1 || is_near && comparison.covered & lower.bit() == 0)
            && covers(upper_entries.clone(), lower_entries.clone())
        {
            comparison.covered |= if is_near { theirs.covered | lower.bit() } else { 0 };
            if distance == 1 {
                comparison.covered_from = theirs.covered_from;
                break;
            }
        }
        if is_near
            && comparison.shifted_copies == 0
            && is_shifted_copy(upper_entries, lower_entries, distance)
        {
            comparison.shifted_copies = theirs.shifted_copies | lower.bit();
            break;
        }
    }
    comparison
}

fn is_same_rule(a: Entry<'_>, b: Entry<'_>) -> bool {
    (a.want, a.parents) == (b.want, b.parents)
}

/// Both list their entries in the order of finding, so one pass will mostly do.
fn covers(mut upper: Entries<'_>, mut lower: Entries<'_>) -> bool {
    lower.all(|lower| {
        upper.any(|upper| is_same_rule(upper, lower) && includes(upper.starts, lower.starts))
    })
}

fn includes(outer: Starts<'_>, inner: Starts<'_>) -> bool {
    outer.first <= inner.first && inner.end() <= outer.end() && {
        let pairs = outer.words[inner.first - outer.first..].iter().zip(inner.words);
        pairs.fold(0, |missing, (outer, inner)| missing | inner & !outer) == 0
    }
}

fn is_shifted_copy(upper: Entries<'_>, lower: Entries<'_>, distance: u32) -> bool {
    upper.0.len() == lower.0.len()
        && upper.zip(lower).all(|(upper, lower)| {
            let starts = upper.starts.only().zip(lower.starts.only());
            is_same_rule(upper, lower)
                && starts.is_some_and(|(upper, lower)| upper.0 == lower.0 + distance)
        })
}
