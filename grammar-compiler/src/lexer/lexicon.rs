//! The automaton of an ANTLR lexer.
//!
//! A rule that another uses is written out in its place. One that recurs is written out as deeply as
//! is cheap, and past that stands a path that matches anything. Just where that path could have changed
//! the token, the lexer runs its `program`, which is slower and needs memory.

use super::facts::{Facts, has_action};
use super::nfa::{End, LazyRule, Nfa, Node, Role};
use super::subsets::{Dfa, State};
use crate::charset::CharSet;
use crate::limits::{Budget, Limit};
use crate::syntax::{Bounds, LexerAlternative, Pattern};
use grammar_tables::Program;
use std::collections::HashMap;

const END_OF_INPUT: u32 = Program::END_OF_INPUT;
/// The depths that are tried for a rule that recurs, and the steps that its own automaton may take.
const DEPTHS: [usize; 10] = [2, 4, 6, 8, 12, 16, 24, 32, 64, 128];
const STEPS_FOR_A_RULE: usize = 150_000;

/// What a text is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Not known until this test has been made.
    Test(u32),
    TooDeep,
    /// The indexes of a rule and of its alternative.
    Matches(usize, usize),
}

/// What a state's text is if the input goes on, and if it ends.
type Outcomes = [Option<Outcome>; 2];

/// The automaton, with a start for each mode, and the outcomes of its states.
pub fn automaton(facts: &Facts<'_>) -> Result<(Dfa, Vec<Outcomes>), Limit> {
    let written_out = |deepest: usize| write_out(facts, deepest, &mut Limit::Lexicon.budget());
    // Rules that are cheap alone can be dear together, since each state holds a depth for each.
    let mut outcome = written_out(usize::MAX);
    for deepest in [1, 0].into_iter().filter(|_| facts.recurs.contains(&true)) {
        outcome = outcome.or_else(|_| written_out(deepest));
    }
    outcome
}

fn write_out(
    facts: &Facts<'_>,
    deepest: usize,
    budget: &mut Budget,
) -> Result<(Dfa, Vec<Outcomes>), Limit> {
    let (lexicon, mut builder) = (facts.lexicon, Builder::new(facts));
    // A step that reads nothing keeps each start apart from the states that have read something.
    let start = |_| vec![builder.nfa.set(CharSet::default(), 0)];
    let mut entries: Vec<Vec<u32>> = (0..lexicon.modes.len()).map(start).collect();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        let Some(mode) = rule.mode else { continue };
        let is_deep = facts.recurs[index] && deepest > 1;
        let depth = if is_deep { affordable_depth(facts, index, budget)? } else { deepest.min(1) };
        entries[mode].push(builder.token(index, depth, budget)?);
    }
    let mut dfa = Dfa::new(&builder.nfa, entries, budget)?;
    let first = |state: &State| {
        let ends = state.ends.iter().map(|end| builder.outcomes[end.terminal as usize]);
        state.test.map(Outcome::Test).or_else(|| ends.min())
    };
    let end_letter =
        dfa.partition.runs.iter().find(|run| run[0] == END_OF_INPUT).map_or(0, |run| run[1]);
    let outcomes = |(number, state): (u32, &State)| {
        let at_end = state
            .edges
            .iter()
            .find(|it| it.0 == end_letter)
            .and_then(|it| first(&dfa.states[it.1 as usize]));
        // A match of no text would never move on, unless it changes the mode or runs code.
        let moves_on = |outcome: &Outcome| match *outcome {
            Outcome::Matches(rule, it) if dfa.starts[..lexicon.modes.len()].contains(&number) => {
                let LexerAlternative { commands, pattern, .. } =
                    &lexicon.rules[rule].alternatives[it];
                commands.iter().any(|it| it.changes_mode()) || has_action(pattern)
            }
            _ => true,
        };
        [first(state).filter(moves_on), at_end.or(first(state))]
    };
    let outcomes: Vec<Outcomes> = (0..).zip(&dfa.states).map(outcomes).collect();
    dfa.states.iter_mut().for_each(|state| state.edges.retain(|it| it.0 != end_letter));
    stop_where_too_deep(&mut dfa, &outcomes);
    Ok((dfa, outcomes))
}

/// Takes the edges from each state that only leads to [`Outcome::TooDeep`], or the path that matches
/// anything would read all the rest of the input.
fn stop_where_too_deep(dfa: &mut Dfa, outcomes: &[Outcomes]) {
    let is_open = |state: &usize| outcomes[*state] != [Some(Outcome::TooDeep); 2];
    let mut pending: Vec<usize> = (0..outcomes.len()).filter(is_open).collect();
    if pending.len() == outcomes.len() {
        return;
    }
    let (mut predecessors, mut goes_on) = (dfa.predecessors(), vec![false; outcomes.len()]);
    while let Some(state) = pending.pop() {
        goes_on[state] = true;
        pending.extend(predecessors[state].drain(..).map(|it| it as usize));
    }
    dfa.states.iter_mut().zip(goes_on).filter(|it| !it.1).for_each(|it| it.0.edges.clear());
}

fn affordable_depth(facts: &Facts<'_>, rule: usize, budget: &mut Budget) -> Result<usize, Limit> {
    let is_affordable = |&depth: &usize| {
        let (mut builder, budget) = (Builder::new(facts), &mut Limit::Lexer.part(STEPS_FOR_A_RULE));
        builder
            .token(rule, depth, budget)
            .and_then(|entry| Dfa::new(&builder.nfa, vec![vec![entry]], budget))
            .is_ok()
    };
    budget.spend(STEPS_FOR_A_RULE)?;
    Ok(DEPTHS.into_iter().take_while(is_affordable).last().unwrap_or(1))
}

/// Where in a token's rules some pattern is.
#[derive(Clone, Copy)]
struct Site {
    rule: usize,
    /// How many more times rules may recur.
    depth_left: usize,
}

struct Builder<'a> {
    facts: &'a Facts<'a>,
    nfa: Nfa,
    /// By the `terminal` of an `End`.
    outcomes: Vec<Outcome>,
    /// Where a rule begins that leads to a node. Finding one again makes a loop of recursion at its end.
    entries: HashMap<(usize, u32), u32>,
    /// The same for a set's `*`. Lazy rules have a state for each order of their paths, so need few.
    loops: HashMap<(CharSet, u32), u32>,
    /// A rule that is yet to be written out, its first node, and the node after it.
    pending: Vec<(Site, u32, u32)>,
    /// For the token that is being built: its path that matches anything, and whether it has a lazy loop.
    too_deep: u32,
    is_lazy: bool,
}

impl<'a> Builder<'a> {
    fn new(facts: &'a Facts<'a>) -> Self {
        let (nfa, outcomes) = (Nfa::default(), Vec::new());
        Self {
            facts,
            nfa,
            outcomes,
            entries: HashMap::new(),
            loops: HashMap::new(),
            pending: Vec::new(),
            too_deep: 0,
            is_lazy: false,
        }
    }

    fn end(&mut self, outcome: Outcome) -> u32 {
        self.outcomes.push(outcome);
        self.nfa.add(Node::End(End { terminal: self.outcomes.len() as u32 - 1, role: Role::Token }))
    }

    /// Returns the first node.
    fn token(&mut self, rule: usize, depth_left: usize, budget: &mut Budget) -> Result<u32, Limit> {
        let (first, rules) = (self.nfa.add(Node::Fork(Vec::new())), &self.facts.lexicon.rules);
        if self.facts.recurs[rule] {
            self.too_deep = self.anything();
        }
        for (index, alternative) in rules[rule].alternatives.iter().enumerate() {
            let end = self.end(Outcome::Matches(rule, index));
            let entry =
                self.pattern(&alternative.pattern, end, Site { rule, depth_left }, budget)?;
            self.nfa.link(first, entry);
        }
        while let Some((site, fork, next)) = self.pending.pop() {
            let first = self.nfa.nodes.len();
            for alternative in &rules[site.rule].alternatives {
                let entry = self.pattern(&alternative.pattern, next, site, budget)?;
                self.nfa.link(fork, entry);
            }
            self.nfa.enclose(first, self.nfa.lazy_loop(fork));
        }
        if std::mem::take(&mut self.is_lazy) {
            let too_deep = self.facts.recurs[rule].then_some(self.too_deep);
            self.nfa
                .lazy_rules
                .push(LazyRule { nodes: first..self.nfa.nodes.len() as u32, too_deep });
        }
        Ok(first)
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        next: u32,
        site: Site,
        budget: &mut Budget,
    ) -> Result<u32, Limit> {
        budget.spend(2)?;
        if let Some(set) = self.facts.set(pattern) {
            budget.spend(set.ranges().len() / 8)?;
            return Ok(self.nfa.set(set, next));
        }
        Ok(match pattern {
            Pattern::Set(set) => self.nfa.set(set.clone(), next),
            Pattern::End => self.nfa.set(CharSet::range(END_OF_INPUT, END_OF_INPUT), next),
            Pattern::Predicate(hook) => self.nfa.add(Node::Test(hook.call, next)),
            Pattern::Action(_) => next,
            Pattern::Rule(rule) => self.call(*rule, next, site),
            Pattern::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, it| self.pattern(it, next, site, budget))?
            }
            Pattern::Choice(parts) => {
                let entries = parts.iter().map(|part| self.pattern(part, next, site, budget));
                let fork = Node::Fork(entries.collect::<Result<_, _>>()?);
                self.nfa.add(fork)
            }
            Pattern::Repeat { inner, bounds: bounds @ Bounds { is_lazy, .. } } => {
                let is_greedy_loop = !is_lazy && bounds.max.is_none();
                if is_greedy_loop && let Some(set) = self.facts.set(inner) {
                    let any_number = self.any_number_of(&set, next);
                    let at_least_one = (bounds.min > 0).then(|| self.nfa.set(set, any_number));
                    return Ok(at_least_one.unwrap_or(any_number));
                }
                let fork = self.nfa.add(Node::Fork(Vec::new()));
                let choice = if *is_lazy { self.nfa.add(Node::Lazy(fork)) } else { fork };
                let body = self.pattern(
                    inner,
                    if bounds.max.is_some() { next } else { choice },
                    site,
                    budget,
                )?;
                self.nfa.nodes[fork as usize] =
                    Node::Fork(if *is_lazy { vec![next, body] } else { vec![body, next] });
                if *is_lazy && bounds.max.is_none() {
                    self.nfa.enclose(choice as usize + 1, Some(choice));
                }
                self.is_lazy |= is_lazy;
                if bounds.min == 0 { choice } else { body }
            }
        })
    }

    fn any_number_of(&mut self, set: &CharSet, next: u32) -> u32 {
        *self.loops.entry((set.clone(), next)).or_insert_with(|| {
            let fork = self.nfa.add(Node::Fork(Vec::new()));
            let step = self.nfa.set(set.clone(), fork);
            self.nfa.nodes[fork as usize] = Node::Fork(vec![step, next]);
            fork
        })
    }

    fn call(&mut self, rule: usize, next: u32, site: Site) -> u32 {
        if let Some(&entry) = self.entries.get(&(rule, next)) {
            return entry;
        }
        let recurs = self.facts.groups[rule] == self.facts.groups[site.rule];
        let Some(depth_left) = site.depth_left.checked_sub(recurs.into()) else {
            // Without a first step it would be taken at any text as deep as the limit, and not only deeper.
            let first = self.facts.first_characters(rule);
            return first.map_or(self.too_deep, |first| self.nfa.set(first, self.too_deep));
        };
        let entry = self.nfa.add(Node::Fork(Vec::new()));
        self.entries.insert((rule, next), entry);
        self.pending.push((Site { rule, depth_left }, entry, next));
        entry
    }

    /// The path that stands for all that a deeper recursion might match.
    fn anything(&mut self) -> u32 {
        let (fork, end) = (self.nfa.add(Node::Fork(Vec::new())), self.end(Outcome::TooDeep));
        let any = self.nfa.set(CharSet::any(), fork);
        self.nfa.nodes[fork as usize] = Node::Fork(vec![any, end]);
        fork
    }
}
