//! The CYK recurrence: `A` spans `i..j` if `A → B C`, `B` spans `i..k` and `C` spans `k..j`.
//!
//! One step handles every cell that ends at `j`, in two halves. [`extend`] turns each `B` into an
//! entry "these `A` still want `C`", kept in column `k` with its set of starts `i`. A later
//! [`complete`] finds `C` from `k` and adds that whole set to each `A`, a word at a time.

use super::columns::Columns;
use super::draft::Draft;
use super::entry::{Column, Entry, Starts};
use super::rows::Rows;
use super::tail;
use crate::machine::Full;
use crate::tables::{BitRow, ChartTables, Class, Parents};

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

/// Finds every symbol that ends at `j` and that `next` can follow. Returns the work done.
pub(super) fn complete(step: &Step<'_>, found: &mut Rows<'_>) -> Result<usize, Full> {
    let Step { tables, columns, .. } = step;
    let follows = tables.follows(step.next);
    let mut work = 0;
    if let Some(here) = step.here {
        let starts = Starts { first: here.word(), words: &[here.bit()] };
        work += add(tables, follows, tables.derivers(step.last), starts, found)?;
    }
    for entry in columns.tip() {
        work += add(tables, follows, entry.parents, entry.starts, found)?;
    }
    // Entries name only earlier columns, so going down meets each column when it is final.
    let mut below = columns.count();
    while let Some(column) = found.start_below(below) {
        let mut all_met = true;
        for Entry { want, parents, starts } in columns.entries(column) {
            work += 1;
            if found.has(want, column) {
                work += add(tables, follows, parents, starts, found)?;
            } else {
                all_met = false;
            }
        }
        below = if all_met { columns.lowest_covered(column) } else { column };
    }
    Ok(work)
}

#[inline(always)]
fn add(
    tables: &ChartTables<'_>,
    follows: BitRow<'_>,
    parents: Parents,
    starts: Starts<'_>,
    found: &mut Rows<'_>,
) -> Result<usize, Full> {
    let (mut work, mut can_be_wanted) = (0, false);
    for (parent, follow) in tables.parents(parents) {
        work += 1;
        if follows.contains(follow) {
            found.add(parent, starts)?;
            can_be_wanted |= parent.index() < tables.wanted;
            work += 2 + starts.words.len() / 8;
        }
    }
    if can_be_wanted {
        found.visit(starts);
    }
    Ok(work)
}

/// Drafts an entry for each rule that begins with a found symbol, is predicted where that starts,
/// and wants something that `next` can begin. Returns the work done.
pub(super) fn extend(
    step: &Step<'_>,
    found: &Rows<'_>,
    draft: &mut Draft<'_>,
) -> Result<usize, Full> {
    let Step { tables, columns, .. } = step;
    let (begins, opens) = (tables.begins(step.next), tables.opens(step.next));
    let mut work = 0;
    for (left, starts) in found.iter() {
        for pair in tables.pairs(left) {
            work += 1;
            if !begins.contains(pair.want.0) {
                continue;
            }
            let words = draft.stage(starts.words)?;
            work += columns.keep_predicting(pair.group, starts.first, words);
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
