//! `prefer first` by the letter of its definition: a parser that backtracks, and stops at its first parse.

use crate::preferred::Flat;
use crate::random::{Expr, Grammar};
use std::cell::Cell;

/// It takes exponential time, and may go round rules that derive nothing.
const MOST_STEPS: usize = 200_000;
const MOST_DEPTH: usize = 150;

/// What to do after a match, given its end and the nodes so far. It returns the whole parse.
type Then<'a> = &'a dyn Fn(usize, Vec<Flat>) -> Option<Vec<Flat>>;

struct Parser<'a> {
    grammar: &'a Grammar,
    input: &'a [u8],
    steps: Cell<usize>,
    depth: Cell<usize>,
}

/// The nodes of the first parse, parents first. `None` if there is none, or it takes too long to find.
pub fn first_parse(grammar: &Grammar, input: &str) -> Option<Vec<Flat>> {
    let parser =
        Parser { grammar, input: input.as_bytes(), steps: Cell::new(0), depth: Cell::new(0) };
    let nodes = parser.rule(0, 0, &|end, nodes| (end == input.len()).then_some(nodes));
    nodes.filter(|_| parser.steps.get() < MOST_STEPS)
}

fn node(
    rule: usize,
    alternative: usize,
    span: std::ops::Range<usize>,
    under: Vec<Flat>,
) -> Vec<Flat> {
    [vec![(Some(rule as u32), alternative, span, under.len() + 1)], under].concat()
}

impl Parser<'_> {
    fn rule(&self, rule: usize, start: usize, then: Then) -> Option<Vec<Flat>> {
        let alternatives = self.grammar.0[rule].iter().enumerate();
        alternatives.filter(|(_, items)| items.first() != Some(&Expr::Rule(rule))).find_map(
            |(number, items)| {
                self.sequence(items, start, Vec::new(), &|end, children| {
                    self.turns(rule, start..end, node(rule, number, start..end, children), then)
                })
            },
        )
    }

    /// The loop of left-recursive alternatives, after the rule has matched `span` with these `nodes`.
    fn turns(
        &self,
        rule: usize,
        span: std::ops::Range<usize>,
        nodes: Vec<Flat>,
        then: Then,
    ) -> Option<Vec<Flat>> {
        let itself = Expr::Rule(rule);
        let alternatives = self.grammar.0[rule].iter().enumerate();
        let mut turns: Vec<_> = alternatives.filter(|it| it.1.first() == Some(&itself)).collect();
        turns.sort_by_key(|(_, items)| items.last() != Some(&itself));
        let turn = |(number, items): (usize, &Vec<Expr>)| {
            self.sequence(&items[1..], span.end, nodes.clone(), &|end, children| {
                let span = span.start..end;
                self.turns(rule, span.clone(), node(rule, number, span, children), then)
            })
        };
        turns.into_iter().find_map(turn).or_else(|| then(span.end, nodes))
    }

    fn sequence(
        &self,
        items: &[Expr],
        at: usize,
        nodes: Vec<Flat>,
        then: Then,
    ) -> Option<Vec<Flat>> {
        let Some((first, rest)) = items.split_first() else { return then(at, nodes) };
        self.item(first, at, nodes, &|at, nodes| self.sequence(rest, at, nodes, then))
    }

    fn item(&self, item: &Expr, at: usize, nodes: Vec<Flat>, then: Then) -> Option<Vec<Flat>> {
        self.steps.set(if self.depth.get() < MOST_DEPTH {
            self.steps.get() + 1
        } else {
            MOST_STEPS
        });
        if self.steps.get() >= MOST_STEPS {
            return None;
        }
        self.depth.update(|depth| depth + 1);
        let parse = match item {
            &Expr::Chars(low, high) => self
                .input
                .get(at)
                .filter(|it| (low..=high).contains(it))
                .and_then(|_| then(at + 1, [nodes, vec![(None, 0, at..at + 1, 1)]].concat())),
            &Expr::Rule(rule) => {
                self.rule(rule, at, &|end, own| then(end, [nodes.clone(), own].concat()))
            }
            Expr::Group(alternatives) => {
                alternatives.iter().find_map(|it| self.sequence(it, at, nodes.clone(), then))
            }
            Expr::Repeat(inner, min, max) => {
                let rest =
                    Expr::Repeat(inner.clone(), min.saturating_sub(1), max.map(|it| it.max(1) - 1));
                let more = || {
                    self.item(inner, at, nodes.clone(), &|at, nodes| {
                        self.item(&rest, at, nodes, then)
                    })
                };
                (*max != Some(0))
                    .then(more)
                    .flatten()
                    .or_else(|| if *min == 0 { then(at, nodes) } else { None })
            }
        };
        self.depth.update(|depth| depth - 1);
        parse
    }
}
