//! Finds where derivations part.

use super::Forest;
use super::cells::{Cells, Child, Split};
use crate::output::Numbered;
use crate::output::tree::Source;
use crate::tables::TreeTables;
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;
use core::ops::Range;

/// A rule that derives one stretch of the input in several ways, from [`Forest::ambiguities`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity<'i, R> {
    rule: R,
    name: &'i str,
    span: Range<usize>,
    text: &'i str,
}

impl<'i, R: Copy> Ambiguity<'i, R> {
    /// The rule.
    #[must_use]
    pub fn rule(&self) -> R {
        self.rule
    }

    /// The bytes of the input that it derives.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text that it derives.
    #[must_use]
    pub fn text(&self) -> &'i str {
        self.text
    }
}

impl<R> fmt::Display for Ambiguity<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is ambiguous at {:?}: {:?}", self.name, self.span, self.text)
    }
}

/// Where derivations of a rule part.
#[derive(Clone, Copy)]
struct Fork {
    rule: u32,
    start: u32,
    end: u32,
    /// Where the next symbol starts. For an empty span, skipped text may lie before that.
    position: u32,
}

/// The heap that looking takes for each cell: whether it forks, a place on the path, and the fork.
pub(super) const BYTES_PER_CELL: usize =
    size_of::<Option<bool>>() + size_of::<Child>() + size_of::<Fork>();

pub(super) fn find<'i, R: Numbered>(
    forest: &Forest<'i, R>,
) -> impl ExactSizeIterator<Item = Ambiguity<'i, R>> + use<'i, R> {
    let (cells, source): (_, Source<'i>) = (&forest.cells, forest.source);
    let mut forks = if cells.more.is_empty() { Vec::new() } else { forks(cells, source.tables) };
    if forest.is_lexed && forks.iter().any(|fork| fork.start == fork.end) {
        place_between_tokens(cells, &mut forks);
    }
    forks.sort_unstable_by_key(|fork| (fork.position, Reverse(fork.end - fork.start), fork.rule));
    forks.dedup_by_key(|fork| (fork.rule, fork.start, fork.end));
    forks.into_iter().map(move |Fork { rule, start, end, .. }| {
        let (span, name) = (start as usize..end as usize, source.tables.name(rule));
        Ambiguity { rule: R::from_number(rule), name, text: source.text(span.clone()), span }
    })
}

fn rule(cells: &Cells, tables: &TreeTables<'_>, cell: Child) -> Option<u32> {
    let first = Some(cells.get(cell).first).filter(|first| !first.is_token())?;
    tables.parent(first.production).rule
}

fn forks(cells: &Cells, tables: &TreeTables<'_>) -> Vec<Fork> {
    let has_choice = choices(cells, tables);
    let fork = |cell: Child, span: Range<u32>| {
        let rule = rule(cells, tables, cell).filter(|_| has_choice[cell.index()] == Some(true))?;
        Some(Fork { rule, start: span.start, end: span.end, position: span.start })
    };
    let all =
        (0..).map(Child).zip(&cells.all).filter_map(|(cell, it)| fork(cell, it.start..it.end));
    let mut forks = Vec::with_capacity(all.clone().count());
    forks.extend(all.clone().filter(|fork| fork.end > 0));
    if all.clone().any(|fork| fork.end == 0) {
        forks.extend(empty_places(cells).into_iter().filter_map(|(cell, at)| fork(cell, at..at)));
    }
    forks
}

/// By cell: whether it has several splits, or a helper in it has. A helper's choice is that of the
/// rule in which it is written.
fn choices(cells: &Cells, tables: &TreeTables<'_>) -> Vec<Option<bool>> {
    let mut has_choice: Vec<Option<bool>> = vec![None; cells.all.len()];
    let mut path: Vec<Child> = Vec::with_capacity(cells.all.len());
    for cell in (0..cells.all.len() as u32).map(Child) {
        path.push(cell);
        while let Some(&cell) = path.last() {
            let first = cells.get(cell).first;
            let mut helpers = first.cells().filter(|&child| rule(cells, tables, child).is_none());
            match helpers.clone().find(|helper| has_choice[helper.index()].is_none()) {
                Some(helper) => path.push(helper),
                None => {
                    let below = helpers.any(|helper| has_choice[helper.index()] == Some(true));
                    has_choice[cell.index()] = Some(below || cells.after(first).is_some());
                    path.pop();
                }
            }
        }
    }
    has_choice
}

/// Each empty cell with each input offset at which it is used.
fn empty_places(cells: &Cells) -> BTreeSet<(Child, u32)> {
    let is_empty = |child: Child| child != Child::ABSENT && cells.get(child).is_empty();
    let (mut places, mut pending) = (BTreeSet::new(), vec![(Child::ROOT, 0)]);
    for (number, cell) in (0..).zip(&cells.all) {
        let ends = |split: Split| [(split.left, cell.start), (split.right, cell.end)];
        pending.extend(cells.splits(Child(number)).filter(|_| !cell.is_empty()).flat_map(ends));
        while let Some((cell, at)) = pending.pop() {
            if is_empty(cell) && places.insert((cell, at)) {
                pending.extend(cells.splits(cell).flat_map(Split::cells).map(|child| (child, at)));
            }
        }
    }
    places
}

/// Moves each empty fork to the end of the token before it.
fn place_between_tokens(cells: &Cells, forks: &mut [Fork]) {
    let tokens = cells.all.iter().filter(|cell| cell.first.is_token());
    let mut spans: Vec<(u32, u32)> = Vec::with_capacity(tokens.clone().count());
    spans.extend(tokens.map(|cell| (cell.start, cell.end)));
    spans.sort_unstable();
    for fork in forks.iter_mut().filter(|fork| fork.start == fork.end) {
        let (before, after) = spans.split_at(spans.partition_point(|&(_, end)| end <= fork.end));
        fork.start = before.last().map_or(0, |&(_, end)| end);
        (fork.end, fork.position) =
            (fork.start, after.first().map_or(u32::MAX, |&(start, _)| start));
    }
}
