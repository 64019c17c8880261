//! Compares each column with those just under it, and keeps the findings in its header.
//!
//! | Relation | The lower column has |
//! | --- | --- |
//! | covered | no entry that this one lacks, and no start |
//! | twin | the same entries, each with one start, at the same distance |
//! | alike | the same predictions |

use crate::chart::columns::Columns;
use crate::chart::entry::{Column, Entries, Entry, Starts};
use crate::chart::stack::Stack;

pub(in crate::chart) const HEADER: usize = 4;
/// How far down to look. A relation is passed on, so this bounds only the period of a pattern.
const LOOKBACK: u32 = 4;

pub(super) struct Links {
    /// The lowest columns of the unbroken runs, ending here, that are covered and that are alike.
    pub covered_from: Column,
    pub alike_from: Column,
    /// Other columns under this one, in its own word of a set.
    pub covered: u32,
    pub twins: u32,
}

impl Links {
    /// `column` must have been linked.
    #[inline]
    pub fn of(columns: &Columns<'_>, column: Column) -> Self {
        let header = &columns.words[columns.offset(column)..][..HEADER];
        Self {
            covered_from: Column(header[0]),
            alike_from: Column(header[1]),
            covered: header[2],
            twins: header[3],
        }
    }
}

pub(super) fn link_all(stack: &mut Stack, memory: &mut [u32]) {
    for column in (stack.linked..stack.count).map(|column| Column(column as u32)) {
        let columns = stack.columns(memory);
        let (links, at) = (link(&columns, column), stack.base + columns.offset(column));
        let header = [links.covered_from.0, links.alike_from.0, links.covered, links.twins];
        memory[at..at + HEADER].copy_from_slice(&header);
    }
    stack.linked = stack.count;
}

fn link(columns: &Columns<'_>, column: Column) -> Links {
    let mut links = Links { covered_from: column, alike_from: column, covered: 0, twins: 0 };
    for distance in 1..=LOOKBACK.min(column.0) {
        let lower = Column(column.0 - distance);
        let (theirs, is_near) = (Links::of(columns, lower), lower.word() == column.word());
        let (upper_entries, lower_entries) = (columns.entries(column), columns.entries(lower));
        if distance == 1 && columns.groups(column).iter().eq(columns.groups(lower)) {
            links.alike_from = theirs.alike_from;
        }
        if (distance == 1 || is_near && links.covered & lower.bit() == 0)
            && covers(upper_entries.clone(), lower_entries.clone())
        {
            links.covered |= if is_near { theirs.covered | lower.bit() } else { 0 };
            if distance == 1 {
                links.covered_from = theirs.covered_from;
                break;
            }
        }
        if is_near && links.twins == 0 && is_twin(upper_entries, lower_entries, distance) {
            links.twins = theirs.twins | lower.bit();
            break;
        }
    }
    links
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

fn is_twin(upper: Entries<'_>, lower: Entries<'_>, distance: u32) -> bool {
    upper.0.len() == lower.0.len()
        && upper.zip(lower).all(|(upper, lower)| {
            let starts = upper.starts.only().zip(lower.starts.only());
            is_same_rule(upper, lower)
                && starts.is_some_and(|(upper, lower)| upper.0 == lower.0 + distance)
        })
}
