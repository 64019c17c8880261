//! Lists every row of symbols, a length at a time, and each only once however many trees it has.
//!
//! It is Earley's parser run forwards, except that each goal knows where it must end. A goal is only
//! set if its symbol has that length, so every symbol that is offered leads to a sentence.

use super::lengths::Lengths;
use super::productions::Productions;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use grammar_spelling::{Sample, Speller};
use grammar_tables::Symbol;

/// A symbol, and where it must start and end.
type Goal = (Symbol, usize, usize);

/// What follows when a goal is met: the right child is wanted, if one is left, and `parent` is met.
#[derive(Clone, Copy)]
struct Then {
    right: Option<Symbol>,
    parent: Goal,
}

/// One place in the row.
#[derive(Default)]
struct Column {
    /// The goals that start here.
    goals: BTreeMap<Goal, Vec<Then>>,
    /// The symbols that can stand here and are still to be tried. The last is in the row now.
    untried: Vec<Sample>,
}

pub(super) struct InOrder {
    lengths: Lengths,
    /// That of the rows now, and whether one has been given.
    length: usize,
    has_begun: bool,
    columns: Vec<Column>,
    /// The few that stand for each terminal.
    samples: BTreeMap<Symbol, Vec<Sample>>,
}

impl InOrder {
    pub fn new(rules: &Productions) -> Self {
        Self {
            lengths: Lengths::new(rules),
            length: 0,
            has_begun: false,
            columns: Vec::new(),
            samples: BTreeMap::new(),
        }
    }

    /// The text of each symbol of the next row.
    pub fn next(&mut self, rules: &Productions, speller: &mut Speller<'_>) -> Option<Vec<Vec<u8>>> {
        while let Some(column) = self.columns.last_mut() {
            column.untried.pop();
            if !column.untried.is_empty() {
                break;
            }
            self.columns.pop();
        }
        if self.columns.is_empty() {
            self.length = self.lengths.next(rules, self.length + usize::from(self.has_begun))?;
            self.has_begun = true;
        }
        while self.columns.len() < self.length {
            let column = self.next_column(rules, speller);
            self.columns.push(column);
        }
        Some(
            self.columns
                .iter()
                .filter_map(|it| it.untried.last())
                .map(|it| it.text.clone())
                .collect(),
        )
    }

    fn next_column(&mut self, rules: &Productions, speller: &mut Speller<'_>) -> Column {
        let (at, mut column) = (self.columns.len(), Column::default());
        let mut wanted = self.wanted_after_last(rules);
        while let Some((goal @ (symbol, _, end), then)) = wanted.pop() {
            let is_new = !column.goals.contains_key(&goal);
            column.goals.entry(goal).or_default().extend(then);
            if !is_new {
                continue;
            } else if rules.is_terminal(symbol) {
                let few = || speller.few(&rules.kinds[symbol.index()]);
                column.untried.extend_from_slice(self.samples.entry(symbol).or_insert_with(few));
            }
            for &side @ [left, right] in &rules.sides[symbol.index()] {
                for middle in self.lengths.splits(side, end - at).map(|it| at + it) {
                    let (child, end, right) = if middle == at {
                        (right, end, None)
                    } else {
                        (left, middle, right.filter(|_| middle < end))
                    };
                    wanted.extend(
                        child.map(|child| ((child, at, end), Some(Then { right, parent: goal }))),
                    );
                }
            }
        }
        column.untried.sort_by(|one, other| other.text.cmp(&one.text));
        column.untried.dedup_by(|one, other| one.text == other.text);
        column
    }

    /// The goals that the last symbol of the row so far leads to.
    fn wanted_after_last(&self, rules: &Productions) -> Vec<(Goal, Option<Then>)> {
        let at = self.columns.len();
        let Some((last, sample)) =
            self.columns.last().and_then(|it| Some((it, it.untried.last()?)))
        else {
            return Vec::from([((rules.start, 0, self.length), None)]);
        };
        let mut met: Vec<Goal> = last
            .goals
            .keys()
            .filter(|it| {
                sample.kinds[0].is_some_and(|kind| rules.kinds[it.0.index()].contains(&kind))
            })
            .copied()
            .collect();
        let (mut seen, mut wanted) = (BTreeSet::new(), Vec::new());
        while let Some(goal) = met.pop() {
            for &Then { right, parent } in &self.columns[goal.1].goals[&goal] {
                match right {
                    Some(right) => {
                        wanted.push(((right, at, parent.2), Some(Then { right: None, parent })))
                    }
                    None => met.extend(seen.insert(parent).then_some(parent)),
                }
            }
        }
        wanted
    }
}
