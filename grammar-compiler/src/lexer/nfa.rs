//! Thompson's construction over characters, for every token at once.

use crate::charset::CharSet;
use crate::limits::{Budget, Limit};
use crate::pattern::{self, class_set};
use crate::plain::{Regular, Terminal};
use regex_syntax::hir::{Hir, HirKind};
use std::collections::HashMap;
use std::ops::Range;

pub enum Node {
    /// Reads a character of a set, and goes to a node.
    Step(u32, u32),
    /// Its ways on, the preferred one first.
    Fork(Vec<u32>),
    /// Goes on to a lazy loop. What has passed this gives way once a preferred path of its rule matches.
    Lazy(u32),
    /// Goes on to a node if a predicate holds, by the number of its call.
    Test(u32, u32),
    End(End),
}

/// A terminal has matched.
#[derive(Clone, Copy)]
pub struct End {
    pub terminal: u32,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Token,
    /// A token, unless the word goes on.
    WholeWord,
    /// No token: it only keeps the text from being some others.
    Exclusion,
}

/// A rule that has a lazy loop.
pub struct LazyRule {
    pub nodes: Range<u32>,
    /// If it recurs: the fork of its path that matches anything.
    pub too_deep: Option<u32>,
}

/// Each piece is built backwards, from the node that comes after it.
#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    pub sets: Vec<CharSet>,
    /// Ascending. Only among the paths of one of these does order matter.
    pub lazy_rules: Vec<LazyRule>,
    /// By node: the `Lazy` node of the innermost loop whose body it is in. Missing at the end.
    pub lazy_loops: Vec<Option<u32>>,
    numbers: HashMap<CharSet, u32>,
    /// Spares most characters of a large lexicon the making of a set.
    singles: HashMap<(char, bool), u32>,
}

impl Nfa {
    pub fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub fn lazy_rule(&self, node: u32) -> Option<&LazyRule> {
        let rule =
            self.lazy_rules.get(self.lazy_rules.partition_point(|it| it.nodes.end <= node))?;
        rule.nodes.contains(&node).then_some(rule)
    }

    pub fn lazy_loop(&self, node: u32) -> Option<u32> {
        *self.lazy_loops.get(node as usize)?
    }

    /// Puts the nodes from `first` on in a lazy loop, unless they are in an inner one.
    pub fn enclose(&mut self, first: usize, lazy: Option<u32>) {
        self.lazy_loops.resize(self.nodes.len(), None);
        self.lazy_loops[first..].iter_mut().for_each(|it| *it = it.or(lazy));
    }

    fn number(&mut self, set: CharSet) -> u32 {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }

    /// Adds a way on from a fork.
    pub fn link(&mut self, fork: u32, next: u32) {
        match &mut self.nodes[fork as usize] {
            Node::Fork(targets) => targets.push(next),
            _ => unreachable!("only a fork has several ways on"),
        }
    }

    pub fn terminal(
        &mut self,
        terminal: &Terminal,
        next: u32,
        budget: &mut Budget,
    ) -> Result<u32, Limit> {
        match terminal {
            Terminal::Set(set) => Ok(self.set(set.clone(), next)),
            Terminal::Text { text, ignores_case } => {
                budget.spend(text.len())?;
                Ok(self.text(text, *ignores_case, next))
            }
            Terminal::Regex(text) => {
                let hir = pattern::parse(text).expect("lowering keeps only valid patterns");
                self.pattern(&hir, next, budget)
            }
            Terminal::Rule { language, .. } => Ok(self.regular(language, next)),
            Terminal::Nested { opener, .. } => Ok(self.text(opener, false, next)),
            Terminal::Token(name) => Ok(self.text(&format!("<{name}>"), false, next)),
            Terminal::Label(_) | Terminal::Commands(..) | Terminal::Guard(_) => {
                unreachable!("no text matches it")
            }
            Terminal::Difference { .. } => unreachable!("its parts are matched one by one"),
        }
    }

    fn regular(&mut self, language: &Regular, next: u32) -> u32 {
        let first = self.nodes.len() as u32;
        for state in &language.states {
            self.add(Node::Fork(state.accepts.then_some(next).into_iter().collect()));
        }
        for (fork, state) in (first..).zip(&language.states) {
            for (set, target) in &state.edges {
                let step = self.set(set.clone(), first + *target as u32);
                self.link(fork, step);
            }
        }
        first
    }

    pub fn set(&mut self, set: CharSet, next: u32) -> u32 {
        let set = self.number(set);
        self.add(Node::Step(set, next))
    }

    fn text(&mut self, text: &str, ignores_case: bool, next: u32) -> u32 {
        text.chars().rfold(next, |next, c| {
            let set = self.singles.get(&(c, ignores_case)).copied().unwrap_or_else(|| {
                let set = self.number(CharSet::of_char(c, ignores_case));
                self.singles.insert((c, ignores_case), set);
                set
            });
            self.add(Node::Step(set, next))
        })
    }

    /// The parser limits how deep `hir` is.
    fn pattern(&mut self, hir: &Hir, mut next: u32, budget: &mut Budget) -> Result<u32, Limit> {
        budget.spend(4)?;
        match hir.kind() {
            HirKind::Literal(literal) => {
                budget.spend(literal.0.len())?;
                next = self.text(&String::from_utf8_lossy(&literal.0), false, next);
            }
            HirKind::Class(class) => {
                let set = class_set(class);
                budget.spend(set.ranges().len())?;
                next = self.set(set, next);
            }
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.pattern(choice, next, budget));
                let fork = Node::Fork(starts.collect::<Result<_, _>>()?);
                next = self.add(fork);
            }
            HirKind::Repetition(repetition) => {
                let after = next;
                if let Some(max) = repetition.max {
                    for _ in repetition.min..max {
                        let once_more = self.pattern(&repetition.sub, next, budget)?;
                        next = self.add(Node::Fork(vec![once_more, after]));
                    }
                } else {
                    next = self.add(Node::Fork(Vec::new()));
                    let once_more = self.pattern(&repetition.sub, next, budget)?;
                    self.nodes[next as usize] = Node::Fork(vec![once_more, after]);
                }
                for _ in 0..repetition.min {
                    next = self.pattern(&repetition.sub, next, budget)?;
                }
            }
            in_a_row => {
                for part in in_a_row.subs().iter().rev() {
                    next = self.pattern(part, next, budget)?;
                }
            }
        }
        Ok(next)
    }
}
