//! Writes the program that an ANTLR lexer runs where a rule has recurred too deeply for its automaton.

use super::facts::Facts;
use crate::charset::CharSet;
use crate::interner::Interner;
use crate::syntax::Pattern;
use grammar_tables::Operation;
use std::collections::HashMap;

/// The parts of a [`grammar_tables::Program`].
#[derive(Default)]
pub struct Program {
    pub operations: Vec<Operation>,
    pub sets: Vec<Vec<[u32; 2]>>,
    pub rules: Vec<Vec<[u32; 1]>>,
}

/// Each piece is written backwards, from the operation that comes after it.
struct Writer<'a> {
    facts: &'a Facts<'a>,
    operations: Vec<Operation>,
    sets: Interner,
    /// By rule that is called: its first operation.
    called: HashMap<usize, u32>,
    /// Those that are yet to be written.
    pending: Vec<usize>,
    /// ANTLR runs only the actions of a token's own rule, and only a trace looks for those.
    keeps_actions: bool,
}

/// `kind` gives that of a rule's alternative. The `traced` patterns are one more list, after the modes'.
pub fn write(
    facts: &Facts<'_>,
    kind: &mut dyn FnMut(usize, usize) -> u32,
    traced: &[&Pattern],
) -> Program {
    let (operations, called, pending) = Default::default();
    let mut writer =
        Writer { facts, operations, sets: Interner::new(), called, pending, keeps_actions: false };
    let mut token = |rule: usize| {
        let end = |writer: &mut Writer<'_>, index| writer.add(Operation::Match(kind(rule, index)));
        [writer.alternatives(rule, end)]
    };
    let mut rules: Vec<Vec<[u32; 1]>> = (0..facts.lexicon.modes.len())
        .map(|mode| contenders(facts, mode).into_iter().map(&mut token).collect())
        .collect();
    if !traced.is_empty() {
        let end = writer.add(Operation::Match(0));
        writer.keeps_actions = true;
        rules.push(traced.iter().map(|pattern| [writer.pattern(pattern, end)]).collect());
        writer.keeps_actions = false;
    }
    while let Some(rule) = writer.pending.pop() {
        let first = writer.alternatives(rule, |writer, _| writer.add(Operation::Return));
        writer.operations[writer.called[&rule] as usize] = writer.operations[first as usize];
    }
    let sets = writer.sets.iter().map(|it| it.as_chunks().0.to_vec()).collect();
    Program { operations: writer.operations, sets, rules }
}

/// The rules of `mode` that recur, or that can begin as one of those does.
fn contenders(facts: &Facts<'_>, mode: usize) -> Vec<usize> {
    let rules = &facts.lexicon.rules;
    let all = (0..rules.len()).filter(|&it| rules[it].mode == Some(mode));
    let first = |rule: usize| facts.first_characters(rule).unwrap_or_else(CharSet::any);
    let openers: Vec<(u32, u32)> = all
        .clone()
        .filter(|&it| facts.recurs[it])
        .flat_map(|it| first(it).ranges().to_vec())
        .collect();
    let meets = |&(low, high): &(u32, u32)| openers.iter().any(|it| low <= it.1 && it.0 <= high);
    all.filter(|&it| !openers.is_empty() && first(it).ranges().iter().any(meets)).collect()
}

impl Writer<'_> {
    fn add(&mut self, operation: Operation) -> u32 {
        self.operations.push(operation);
        self.operations.len() as u32 - 1
    }

    /// `end` writes what comes after the alternative at an index.
    fn alternatives(&mut self, rule: usize, mut end: impl FnMut(&mut Self, usize) -> u32) -> u32 {
        let mut ways = Vec::new();
        for (index, alternative) in self.facts.lexicon.rules[rule].alternatives.iter().enumerate() {
            let next = end(self, index);
            ways.push(self.pattern(&alternative.pattern, next));
        }
        self.fork(ways)
    }

    fn fork(&mut self, ways: Vec<u32>) -> u32 {
        let all = ways.into_iter().rev().reduce(|rest, way| self.add(Operation::Fork(way, rest)));
        all.expect("a rule and a block each have an alternative")
    }

    fn read(&mut self, ranges: &[(u32, u32)], next: u32) -> u32 {
        let bounds: Vec<u32> = ranges.iter().flat_map(|&(low, high)| [low, high]).collect();
        let set = self.sets.intern(&bounds);
        self.add(Operation::Read { set, next })
    }

    fn pattern(&mut self, pattern: &Pattern, next: u32) -> u32 {
        if let Some(set) = self.facts.set(pattern) {
            return self.read(set.ranges(), next);
        }
        match pattern {
            Pattern::Set(set) => self.read(set.ranges(), next),
            Pattern::End => self.read(&[[grammar_tables::Program::END_OF_INPUT; 2].into()], next),
            Pattern::Predicate(hook) => self.add(Operation::Test { call: hook.call, next }),
            Pattern::Action(hook) if self.keeps_actions => {
                self.add(Operation::Act { call: hook.call, next })
            }
            Pattern::Action(_) => next,
            Pattern::Rule(rule) => {
                let rule = self.entry(*rule);
                self.add(Operation::Call { rule, next })
            }
            Pattern::Sequence(parts) => parts.iter().rfold(next, |next, it| self.pattern(it, next)),
            Pattern::Choice(parts) => {
                let ways = parts.iter().map(|part| self.pattern(part, next)).collect();
                self.fork(ways)
            }
            Pattern::Repeat { inner, bounds } => {
                // This is written over once the body has a place.
                let fork = self.add(Operation::Return);
                let choice = if bounds.is_lazy { self.add(Operation::Lazy(fork)) } else { fork };
                let body = self.pattern(inner, if bounds.max.is_some() { next } else { choice });
                self.operations[fork as usize] = if bounds.is_lazy {
                    Operation::Fork(next, body)
                } else {
                    Operation::Fork(body, next)
                };
                if bounds.min == 0 { choice } else { body }
            }
        }
    }

    /// Where `rule` will begin, once it has been written.
    fn entry(&mut self, rule: usize) -> u32 {
        *self.called.entry(rule).or_insert_with(|| {
            self.pending.push(rule);
            self.operations.push(Operation::Return);
            self.operations.len() as u32 - 1
        })
    }
}
