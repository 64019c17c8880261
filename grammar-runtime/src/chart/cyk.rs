//! The CYK recurrence: `A` spans `i..j` if `A → B C`, `B` spans `i..k` and `C` spans `k..j`.
//!
//! One step handles every cell that ends at `j`, in two halves. [`extend`] turns each `B` into an
//! entry "these `A` still want `C`", kept in column `k` with its set of starts `i`. A later
//! [`complete`] finds `C` from `k` and adds that whole set to each `A`, a word at a time.

use super::columns::Columns;
use super::draft::{Draft, Drafted};
use super::entry::{Column, Entry, Starts};
use super::rows::Rows;
use super::tail;
use crate::machine::Full;
use crate::tables::{BitRow, ChartTables, Class, Group, Parents};

/// What a step reads.
pub(super) struct Step<'a> {
    pub tables: &'a ChartTables<'a>,
    pub columns: Columns<'a>,
    /// The symbol that ends at `j`, and the column where it starts, unless nothing was kept there.
    pub last: Class,
    pub here: Option<Column>,
    /// The symbol that starts at `j`.
    pub next: Class,
}

pub(super) struct Effort {
    pub work: usize,
    /// How many columns had a wanted symbol found from them.
    pub reached: usize,
}

/// Takes a step in `spare`, with [`complete`] and [`Columns::keep_predicting`] or their equals.
#[inline]
pub(super) fn draft<'a>(
    step: &Step<'a>,
    slots: &mut [u32],
    spare: &mut [u32],
    complete: impl Fn(&Step<'_>, &mut Rows<'_>) -> Result<Effort, Full>,
    keep_predicting: impl Fn(&Columns<'a>, Group, usize, &mut [u32]) -> usize,
) -> Result<Drafted, Full> {
    let mut found = Rows::new(slots, spare, step.columns.count())?;
    let mut effort = complete(step, &mut found)?;
    // Leaves room to put a header before the entries without moving them up.
    let gap = step.columns.header();
    let mut draft = Draft::new(found.take_spare().get_mut(gap..).ok_or(Full)?);
    effort.work += extend(step, &found, &mut draft, keep_predicting)?;
    Ok(draft.finish(found.used() + gap, effort))
}

/// Finds every symbol that ends at `j` and that `next` can follow.
pub(super) fn complete(step: &Step<'_>, found: &mut Rows<'_>) -> Result<Effort, Full> {
    let follows = step.tables.filters.follows(step.next);
    let mut effort = complete_tip(step, found)?;
    // Entries name only earlier columns, so going down meets each column when it is final.
    let mut below = step.columns.count();
    while let Some(column) = found.visit_below(below) {
        for Entry { want, parents, starts } in step.columns.entries(column) {
            effort.work += 2;
            if found.word(want, column.word()) & column.bit() != 0 {
                effort.work += add(step.tables, follows, parents, starts, found)?;
            }
        }
        effort.reached += 1;
        below = column;
    }
    Ok(effort)
}

/// Finds what `last` is by itself, and what it completes by itself.
pub(super) fn complete_tip(step: &Step<'_>, found: &mut Rows<'_>) -> Result<Effort, Full> {
    let (tables, follows, mut work) = (step.tables, step.tables.filters.follows(step.next), 0);
    if let Some(here) = step.here {
        let starts = Starts { first: here.word(), words: &[here.bit()] };
        work += add(tables, follows, tables.derivers(step.last), starts, found)?;
    }
    for entry in step.columns.tip() {
        work += add(tables, follows, entry.parents, entry.starts, found)?;
    }
    Ok(Effort { work, reached: 0 })
}

/// Adds `starts` to the row of each parent that is in `follows`. Returns the work done.
#[inline]
pub(super) fn add(
    tables: &ChartTables<'_>,
    follows: BitRow<'_>,
    parents: Parents,
    starts: Starts<'_>,
    found: &mut Rows<'_>,
) -> Result<usize, Full> {
    let (mut work, mut can_be_wanted) = (0, false);
    found.reach(starts);
    for (parent, follow) in tables.parents(parents) {
        work += 1;
        if follows.contains(follow) {
            let row = found.row(parent)?;
            found.add(row, starts);
            can_be_wanted |= parent.index() < tables.wanted;
            work += 2 + starts.words.len() / 8;
        }
    }
    if can_be_wanted {
        found.add(found.to_visit(), starts);
    }
    Ok(work)
}

/// Drafts an entry for each rule that begins with a found symbol, is predicted where that starts,
/// and wants something that `next` can begin. Returns the work done.
fn extend<'a>(
    step: &Step<'a>,
    found: &Rows<'_>,
    draft: &mut Draft<'_>,
    keep_predicting: impl Fn(&Columns<'a>, Group, usize, &mut [u32]) -> usize,
) -> Result<usize, Full> {
    let Step { tables, columns, .. } = step;
    let (begins, opens) = (tables.filters.begins(step.next), tables.opens(step.next));
    let mut work = found.cleared() / 8;
    for (left, starts) in found.iter() {
        for pair in tables.pairs(left) {
            work += 1;
            if !begins.contains(pair.want.0) {
                continue;
            }
            work += keep_predicting(columns, pair.group, starts.first, draft.stage(starts.words)?);
            let Some(entry) = draft.trim(pair, starts.first) else {
                continue;
            };
            if !opens.contains(pair.want.0) {
                // `next` is all of what it wants, so the next step settles it.
                draft.keep_in_tip();
            } else if let Some(shortcut) = tail::shortcut(step, pair, entry.starts) {
                draft.keep_instead(shortcut)?;
            } else {
                draft.keep_in_column();
            }
        }
    }
    Ok(work)
}
