//! Makes right recursion linear, as Leo did for Earley's algorithm.
//!
//! If all that `A` can do from column `k` is complete one entry there, then "`A`, from `k`, wants
//! `C`" may as well be that entry wanting `C`. The chain of `A`s is never walked, and since
//! nothing names `k` any more, it is not kept either.

use super::cyk::Step;
use super::entry::{Entry, Starts};
use crate::tables::Pair;

/// The entry that can stand for `pair` from `starts`, if there is one.
#[inline]
pub(super) fn shortcut<'a>(step: &Step<'a>, pair: Pair, starts: Starts<'_>) -> Option<Entry<'a>> {
    if !pair.is_tail {
        return None;
    }
    let Step { tables, columns, .. } = step;
    let column = starts.only()?;
    let mut completed = None;
    for (parent, _) in tables.parents(pair.parents) {
        if tables.pairs(parent).any(|begun| columns.predicts(column, begun.group)) {
            return None;
        }
        for entry in columns.entries(column).filter(|entry| entry.want == parent) {
            // Copying several could multiply them at each step.
            if completed.replace(entry).is_some() {
                return None;
            }
        }
    }
    completed.map(|entry| Entry { want: pair.want, ..entry })
}
