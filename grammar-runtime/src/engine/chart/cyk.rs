//! The CYK recurrence: `A` spans `i..j` if `A → B C`, `B` spans `i..k` and `C` spans `k..j`.
//!
//! One step handles every cell that ends at `j`, in two halves. [`extend`] turns each `B` into an
//! entry "these `A` still want `C`", kept in column `k` with its set of starts `i`. A later
//! [`complete`] finds `C` from `k` and adds that whole set to each `A`, a word at a time.

use super::draft::{Draft, Drafted};
use super::entry::{Column, Entry, Starts};
use super::rows::Rows;
use super::stack::Columns;
use super::visits::Visits;
use crate::engine::{Full, tail};
use grammar_tables::{BitRow, ChartTables, Class, Parents, Symbol};

/// The recurrence at one position: all that its step reads.
pub(super) struct Recurrence<'a> {
    pub tables: &'a ChartTables<'a>,
    pub columns: Columns<'a>,
    /// The symbol that ends at `j`, and the column where it starts, unless nothing was kept there.
    pub last: Class,
    pub here: Option<Column>,
    /// The symbol that starts at `j`.
    pub next: Class,
}

/// Takes a step in `spare`.
pub(super) fn draft(
    step: &Recurrence<'_>,
    visits: &mut impl Visits,
    slots: &mut [u32],
    spare: &mut [u32],
) -> Result<Drafted, Full> {
    let mut found = Rows::new(slots, spare, step.columns.count())?;
    let mut work = complete(step, visits, &mut found)?;
    // Leaves room to put a header before the entries without moving them up.
    let gap = step.columns.header_words();
    let mut draft = Draft::new(found.take_spare().get_mut(gap..).ok_or(Full)?);
    work += extend(step, visits, &found, &mut draft)?;
    Ok(draft.finish(work).moved(found.used() + gap))
}

/// Finds every symbol that ends at `j` and that `next` can follow. Returns the work done.
pub(super) fn complete(
    step: &Recurrence<'_>,
    visits: &mut impl Visits,
    found: &mut Rows<'_>,
) -> Result<usize, Full> {
    let (columns, follows) = (&step.columns, step.tables.filters.follows(step.next));
    let mut work = 0;
    if let Some(here) = step.here {
        let starts = Starts { first: here.word(), words: &[here.bit()] };
        work += add(step.tables, follows, step.tables.derivers(step.last), starts, found)?;
    }
    for entry in columns.due() {
        work += add(step.tables, follows, entry.parents, entry.starts, found)?;
    }
    // Entries start only at earlier columns, so going down meets each column when it is final.
    let mut below = columns.count();
    while let Some(column) = found.visit_below(below) {
        let (visited, mut are_all_met) = (visits.begin(columns, column, found), true);
        for Entry { want, parents, starts } in columns.entries(column) {
            let met = found.word(want, column.word()) & visited;
            are_all_met &= met & column.bit() != 0;
            work += 2;
            if met != 0 {
                let mut buffer = [0; 2];
                let starts = visits.starts(column, met, starts, &mut buffer);
                work += add(step.tables, follows, parents, starts, found)?;
            }
        }
        below = visits.end(columns, column, are_all_met, found);
    }
    Ok(work)
}

/// Adds `starts` to the row of each parent that is in `follows`. Returns the work done.
fn add(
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
fn extend(
    step: &Recurrence<'_>,
    visits: &impl Visits,
    found: &Rows<'_>,
    draft: &mut Draft<'_>,
) -> Result<usize, Full> {
    let Recurrence { tables, columns, .. } = step;
    let (begins, opens) = (tables.filters.begins(step.next), tables.opens(step.next));
    let mut work = found.cleared() / 8;
    for (left, starts) in found.iter() {
        for pair in tables.pairs(left) {
            work += 1;
            if !begins.contains(pair.want.0) {
                continue;
            }
            let staged = draft.stage(starts.words)?;
            work += visits.keep_predicting(columns, pair.prediction, starts.first, staged);
            let Some(entry) = draft.trim(pair, starts.first) else {
                continue;
            };
            if !opens.contains(pair.want.0) {
                // `next` is all of what it wants, so the next step completes it.
                draft.keep_as_due();
            } else if pair.is_tail
                && let Some(start) = entry.starts.only()
                && let Some(above) = shortcut(step, pair.parents, start, &mut work)
            {
                draft.keep_instead(Entry { want: pair.want, ..above })?;
            } else {
                draft.keep_in_column();
            }
        }
    }
    Ok(work)
}

/// The entry that can stand for one that makes `parents` from `start`.
fn shortcut<'a>(
    step: &Recurrence<'a>,
    parents: Parents,
    start: Column,
    work: &mut usize,
) -> Option<Entry<'a>> {
    let (tables, columns, entries) = (step.tables, &step.columns, step.columns.entries(start));
    let begins_a_rule = |parent: Symbol| {
        *work += tables.pairs(parent).len() + entries.most();
        tables.pairs(parent).any(|pair| columns.predicts(start, pair.prediction))
    };
    let waiting_for = |parent: Symbol| entries.clone().filter(move |entry| entry.want == parent);
    tail::sole_completion(tables.parents(parents).map(|it| it.0), begins_a_rule, waiting_for)
}
