//! Finds the terminals that come in pairs, such as `(` and `)` or `begin` and `end`.
//!
//! An opener nearly always has its closer later in the same alternative, and a closer mostly has an opener.
//! Marks pair with marks, and keywords with keywords.

use super::literals::{Literal, Literals};
use crate::plain::{Grammar, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

/// How many items apart the two can be.
const FURTHEST: usize = 32;

/// An alternative: its literals, with `None` for any other item.
type Row = Vec<Option<(TerminalId, Literal)>>;
type Pair = [TerminalId; 2];

/// Each opener, and its closer.
pub fn find(grammar: &Grammar) -> Vec<Pair> {
    let rows = rows(grammar);
    let mut uses = vec![0; grammar.terminals.len()];
    rows.iter().flatten().flatten().for_each(|it| uses[it.0.index()] += 1);
    let mut together = together(&rows);
    together.retain(|[opener, _], count| 4 * *count >= 3 * uses[opener.index()]);

    // By pair: how often it is its closer's best, and how far apart the two can be.
    let mut best = BTreeMap::<Pair, (usize, usize)>::new();
    for row in &rows {
        for (pair, distance) in (0..row.len()).filter_map(|at| best_pair(row, at, &together)) {
            let (count, furthest) = best.entry(pair).or_default();
            (*count, *furthest) = (*count + 1, distance.max(*furthest));
        }
    }
    let mut opened = vec![0; uses.len()];
    best.iter().for_each(|([_, closer], (count, _))| opened[closer.index()] += count);
    best.retain(|[_, closer], _| 2 * opened[closer.index()] >= uses[closer.index()]);

    let openers: BTreeSet<TerminalId> = best.keys().map(|it| it[0]).collect();
    let mut pairs: Vec<Pair> =
        best.keys().copied().filter(|it| !openers.contains(&it[1])).collect();
    pairs.sort_by_key(|pair| (pair[0], std::cmp::Reverse(best[pair])));
    pairs.dedup_by_key(|pair| pair[0]);
    pairs
}

/// A last rule of one alternative is written out, since it may hold the closer: `"function" Body`.
fn rows(grammar: &Grammar) -> Vec<Row> {
    let literals = Literals::new(grammar);
    let written = grammar
        .productions
        .iter()
        .filter(|it| literals.of(Symbol::Nonterminal(it.parent)).is_none());
    let row = |children: &[Symbol]| {
        let (&last, front) = children.split_last()?;
        let rest = literals.only_side(last).filter(|it| !front.is_empty() && it.len() <= FURTHEST);
        let items = front.iter().chain(rest.unwrap_or(std::slice::from_ref(&last)));
        Some(items.map(|&it| literals.of(it)).collect())
    };
    written.filter_map(|it| row(&it.children)).collect()
}

/// By pair that can hold something: how often its first is followed by its second.
fn together(rows: &[Row]) -> BTreeMap<Pair, usize> {
    let (mut counts, mut enclosing) = (BTreeMap::<Pair, usize>::new(), BTreeSet::<Pair>::new());
    for row in rows {
        let last_other = row.iter().rposition(Option::is_none);
        for (at, &item) in row.iter().enumerate() {
            let Some((opener, sort)) = item.filter(|it| it.1 != Literal::Separator) else {
                continue;
            };
            let (mut holds_something, mut seen) = (false, vec![opener]);
            for (later, &item) in row.iter().enumerate().skip(at + 1).take(FURTHEST) {
                holds_something |= item.is_none();
                let Some((closer, _)) = item.filter(|it| it.1 == sort && !seen.contains(&it.0))
                else {
                    continue;
                };
                seen.push(closer);
                *counts.entry([opener, closer]).or_default() += 1;
                // A keyword in the middle, such as `then`, closes nothing.
                if holds_something && (sort == Literal::Mark || Some(later) > last_other) {
                    enclosing.insert([opener, closer]);
                }
            }
        }
    }
    counts.retain(|pair, _| enclosing.contains(pair));
    counts
}

/// The commonest pair that the item `at` can close, and how far back that opens. Of equals it is the
/// nearest mark, or the furthest keyword.
fn best_pair(row: &Row, at: usize, together: &BTreeMap<Pair, usize>) -> Option<(Pair, usize)> {
    let (closer, sort) = row[at]?;
    let earlier =
        (1..=at.min(FURTHEST)).filter_map(|back| Some(([row[at - back]?.0, closer], back)));
    earlier.filter(|it| together.contains_key(&it.0)).max_by_key(|&(pair, back)| {
        (together[&pair], if sort == Literal::Keyword { back } else { FURTHEST - back })
    })
}
