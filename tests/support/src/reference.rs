//! Brute force on the grammar as written, with no normal form. Inputs have under 60 characters.

use super::random::{Expr, Grammar};
use grammar_runtime::Count;
use std::collections::HashMap;

/// A set of positions.
type Ends = u64;

pub struct Reference<'a> {
    grammar: &'a Grammar,
    input: &'a [u8],
    /// Whether the position after the last matches any text, and leads to itself.
    is_open: bool,
    /// By rule and start.
    ends: Vec<Vec<Ends>>,
    /// `None` while it is being counted.
    counts: HashMap<(usize, usize, usize), Option<Count>>,
}

fn positions(set: Ends) -> impl DoubleEndedIterator<Item = usize> {
    (0..64 - set.leading_zeros() as usize).filter(move |at| set >> at & 1 != 0)
}

fn combine(a: Count, b: Count, exact: fn(u128, u128) -> Option<u128>) -> Count {
    match (a, b) {
        (Count::Exact(a), Count::Exact(b)) => exact(a, b).map_or(Count::Overflow, Count::Exact),
        _ => a.max(b),
    }
}

/// The rest of a repetition, after one item.
fn shorter(inner: &Expr, min: usize, max: Option<usize>) -> Expr {
    Expr::Repeat(Box::new(inner.clone()), min.saturating_sub(1), max.map(|max| max - 1))
}

impl<'a> Reference<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a str) -> Self {
        Self::solve(grammar, input, false)
    }

    /// Whether some sentence begins with `input`.
    pub fn is_prefix(grammar: &Grammar, input: &str) -> bool {
        Reference::solve(grammar, input, true).accepts()
    }

    fn solve(grammar: &'a Grammar, input: &'a str, is_open: bool) -> Self {
        let ends = vec![vec![0; input.len() + 1]; grammar.0.len()];
        let mut this =
            Self { grammar, input: input.as_bytes(), is_open, ends, counts: HashMap::new() };
        loop {
            let of_rule = |rule: &Vec<Vec<Expr>>| {
                (0..=input.len()).map(|at| this.choice(rule, 1 << at)).collect()
            };
            let ends: Vec<Vec<Ends>> = grammar.0.iter().map(of_rule).collect();
            if ends == this.ends {
                return this;
            }
            this.ends = ends;
        }
    }

    pub fn accepts(&self) -> bool {
        self.derives(&[Expr::Rule(0)], 0, self.input.len())
    }

    fn derives(&self, items: &[Expr], start: usize, end: usize) -> bool {
        self.sequence(items, 1 << start) >> end & 1 != 0
    }

    fn choice(&self, alternatives: &[Vec<Expr>], from: Ends) -> Ends {
        alternatives.iter().fold(0, |ends, items| ends | self.sequence(items, from))
    }

    fn sequence(&self, items: &[Expr], from: Ends) -> Ends {
        items.iter().fold(from, |from, item| self.after(item, from))
    }

    fn after(&self, item: &Expr, from: Ends) -> Ends {
        match item {
            Expr::Chars(low, high) => {
                positions(from).fold(0, |ends, at| match self.input.get(at) {
                    Some(byte) => ends | Ends::from((low..=high).contains(&byte)) << (at + 1),
                    None => ends | Ends::from(self.is_open) << at,
                })
            }
            Expr::Rule(rule) => positions(from).fold(0, |ends, at| ends | self.ends[*rule][at]),
            Expr::Group(alternatives) => self.choice(alternatives, from),
            Expr::Repeat(inner, min, max) => {
                let mut ends = (0..*min).fold(from, |from, _| self.after(inner, from));
                for _ in *min..max.unwrap_or(usize::MAX) {
                    let more = ends | self.after(inner, ends);
                    if std::mem::replace(&mut ends, more) == more {
                        break;
                    }
                }
                ends
            }
        }
    }

    /// Where `first` can end if `rest` is to reach `end`.
    fn cuts(&self, first: &Expr, rest: &[Expr], start: usize, end: usize) -> Vec<usize> {
        positions(self.after(first, 1 << start))
            .filter(|&cut| self.derives(rest, cut, end))
            .collect()
    }

    pub fn count(&mut self) -> Count {
        self.count_sequence(&[Expr::Rule(0)], 0, self.input.len())
    }

    fn count_sequence(&mut self, items: &[Expr], start: usize, end: usize) -> Count {
        let Some((first, rest)) = items.split_first() else {
            return Count::Exact((start == end).into());
        };
        self.cuts(first, rest, start, end).into_iter().fold(Count::Exact(0), |total, cut| {
            let ways = combine(
                self.count_item(first, start, cut),
                self.count_sequence(rest, cut, end),
                u128::checked_mul,
            );
            combine(total, ways, u128::checked_add)
        })
    }

    fn count_choice(&mut self, alternatives: &[Vec<Expr>], start: usize, end: usize) -> Count {
        let counts = alternatives.iter().map(|items| self.count_sequence(items, start, end));
        counts.fold(Count::Exact(0), |total, ways| combine(total, ways, u128::checked_add))
    }

    /// `item` is known to derive the span.
    fn count_item(&mut self, item: &Expr, start: usize, end: usize) -> Count {
        match item {
            Expr::Chars(..) => Count::Exact(1),
            Expr::Group(alternatives) => self.count_choice(alternatives, start, end),
            &Expr::Rule(rule) => {
                if let Some(known) = self.counts.get(&(rule, start, end)) {
                    return known.unwrap_or(Count::Infinite);
                }
                self.counts.insert((rule, start, end), None);
                let count = self.count_choice(&self.grammar.0[rule], start, end);
                self.counts.insert((rule, start, end), Some(count));
                count
            }
            Expr::Repeat(_, _, Some(0)) => Count::Exact(1),
            Expr::Repeat(inner, _, None) if self.derives(&[*inner.clone()], start, start) => {
                Count::Infinite
            }
            Expr::Repeat(inner, min, max) => {
                let more =
                    self.count_sequence(&[*inner.clone(), shorter(inner, *min, *max)], start, end);
                combine(more, Count::Exact((*min == 0 && start == end).into()), u128::checked_add)
            }
        }
    }

    /// The preferred tree as an S-expression. The count must be finite.
    pub fn tree(&self) -> String {
        let mut text = String::new();
        self.write_sequence(&[Expr::Rule(0)], 0, self.input.len(), &mut text);
        text.trim_start().to_owned()
    }

    fn write_sequence(&self, items: &[Expr], start: usize, end: usize, text: &mut String) {
        let Some((first, rest)) = items.split_first() else { return };
        let cut = self.cuts(first, rest, start, end).pop().unwrap();
        let write_choice = |alternatives: &[Vec<Expr>], text: &mut String| {
            let earliest =
                alternatives.iter().find(|items| self.derives(items, start, cut)).unwrap();
            self.write_sequence(earliest, start, cut, text);
        };
        match first {
            Expr::Chars(..) => *text += &format!(" \"{}\"", char::from(self.input[start])),
            Expr::Group(alternatives) => write_choice(alternatives, text),
            Expr::Rule(rule) => {
                *text += &format!(" (R{rule}");
                write_choice(&self.grammar.0[*rule], text);
                *text += ")";
            }
            Expr::Repeat(_, 0, _) if start == cut => {}
            Expr::Repeat(inner, min, max) => {
                self.write_sequence(
                    &[*inner.clone(), shorter(inner, *min, *max)],
                    start,
                    cut,
                    text,
                );
            }
        }
        self.write_sequence(rest, cut, end, text);
    }
}
