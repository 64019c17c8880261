//! A fast path for dense charts.
//!
//! A column covers another if it has the same entries, each with at least the same starts. Once
//! all its entries are met, the covered column can add nothing, and a step skips it. Lists and
//! operators that associate both ways make long runs of such columns.

use super::entry::{Entries, Entry, Starts};

pub(super) fn covers(mut upper: Entries<'_>, mut lower: Entries<'_>) -> bool {
    let is_over = |upper: Entry<'_>, lower: Entry<'_>| {
        (upper.want, upper.parents) == (lower.want, lower.parents)
            && includes(upper.starts, lower.starts)
    };
    lower.all(|lower| upper.any(|upper| is_over(upper, lower)))
}

fn includes(outer: Starts<'_>, inner: Starts<'_>) -> bool {
    outer.first <= inner.first && inner.end() <= outer.end() && {
        let pairs = outer.words[inner.first - outer.first..].iter().zip(inner.words);
        pairs.fold(0, |missing, (outer, inner)| missing | inner & !outer) == 0
    }
}
