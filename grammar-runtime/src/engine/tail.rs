//! Leo's shortcut, which makes right recursion linear.
//!
//! If all that `A` can do from column `k` is complete one entry there, then "`A`, from `k`, wants
//! `C`" may as well be that entry wanting `C`. The chain of `A`s is never walked, and since
//! nothing starts at `k` any more, that column is not kept either.

use grammar_tables::Symbol;

/// The entry that the `found` symbols complete in some column, if that is all that they do there.
///
/// `has_other_use` says whether a symbol can do anything else from that column, and `waiting_for`
/// lists the column's entries that want it.
pub(super) fn sole_completion<Entry, Waiting: Iterator<Item = Entry>>(
    found: impl Iterator<Item = Symbol>,
    mut has_other_use: impl FnMut(Symbol) -> bool,
    waiting_for: impl Fn(Symbol) -> Waiting,
) -> Option<Entry> {
    let mut completed = None;
    for symbol in found {
        if has_other_use(symbol) {
            return None;
        }
        for entry in waiting_for(symbol) {
            // Standing for several could multiply them at each step.
            if completed.replace(entry).is_some() {
                return None;
            }
        }
    }
    completed
}
