//! The step for charts in which cells start at most columns. It visits few of them.
//!
//! Once all of a column's entries are met, those that it covers can add nothing. Lists and operators
//! that associate both ways make such columns. Twins are all done at once, by shifting the word that
//! holds them. Nesting whose middle is not marked makes those.

use super::links::Links;
use crate::chart::columns::Columns;
use crate::chart::cyk::{self, Effort, Step};
use crate::chart::entry::{Entry, Starts, highest_below};
use crate::chart::rows::Rows;
use crate::machine::Full;
use crate::tables::Group;

pub(super) fn complete(step: &Step<'_>, found: &mut Rows<'_>) -> Result<Effort, Full> {
    let (columns, follows) = (&step.columns, step.tables.filters.follows(step.next));
    let mut effort = cyk::complete_tip(step, found)?;
    let mut below = columns.count();
    while let Some(column) = found.visit_below(below) {
        let links = Links::of(columns, column);
        let twins = found.unvisit(column.word(), links.twins) | column.bit();
        let mut all_met = true;
        for Entry { want, parents, starts } in columns.entries(column) {
            let met = found.word(want, column.word()) & twins;
            all_met &= met & column.bit() != 0;
            effort.work += 2;
            if met == column.bit() {
                effort.work += cyk::add(step.tables, follows, parents, starts, found)?;
            } else if met != 0 {
                let (first, words) = shifted(met, column.word(), column.0 - starts.highest().0);
                effort.work +=
                    cyk::add(step.tables, follows, parents, Starts::trimmed(first, &words), found)?;
            }
        }
        effort.reached += twins.count_ones() as usize;
        below = column;
        if all_met {
            below = links.covered_from;
            effort.reached += column.index() - below.index()
                + found.unvisit(column.word(), links.covered).count_ones() as usize;
        }
    }
    Ok(effort)
}

/// The columns `distance` under those in word number `word`, as two words and the first's number.
#[inline]
fn shifted(bits: u32, word: usize, distance: u32) -> (usize, [u32; 2]) {
    let both = u64::from(bits) << 32 >> (distance % 32);
    match (word - distance as usize / 32).checked_sub(1) {
        Some(first) => (first, [both as u32, (both >> 32) as u32]),
        None => (0, [(both >> 32) as u32, 0]),
    }
}

/// As [`Columns::keep_predicting`], a run of like columns at a time.
#[inline]
pub(super) fn keep_predicting(
    columns: &Columns<'_>,
    group: Group,
    first: usize,
    words: &mut [u32],
) -> usize {
    let mut work = 1 + words.len() / 8;
    let mut below = columns.count();
    while let Some(column) = highest_below(first, words, below) {
        work += 2;
        below = Links::of(columns, column).alike_from;
        if !columns.predicts(column, group) {
            for word in below.word().max(first)..=column.word() {
                let under = if word == below.word() { below.bit() - 1 } else { 0 };
                let over = if word == column.word() { !(column.bit() - 1) << 1 } else { 0 };
                words[word - first] &= under | over;
            }
        }
    }
    work
}
