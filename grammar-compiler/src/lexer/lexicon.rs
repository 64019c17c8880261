//! The automaton of an ANTLR lexer.
//!
//! A rule that another uses is written out in its place. One that recurs is written out as deeply as
//! is cheap, and past that stands a path that matches anything and gives up. So the lexer gives up
//! just where such a path could have changed its token.

use super::nfa::{End, LazyRule, Nfa, Node, Role};
use super::subsets::{Dfa, State};
use crate::charset::CharSet;
use crate::components::components;
use crate::limits::{Budget, Limit};
use crate::syntax::{Bounds, Lexicon, Pattern};
use std::collections::HashMap;

/// Stands for the end of the input, and is no character.
const END_OF_INPUT: u32 = CharSet::LAST_CHAR + 1;
/// The depths that are tried for a rule that recurs, and the steps that its own automaton may take.
const DEPTHS: [usize; 10] = [2, 4, 6, 8, 12, 16, 24, 32, 64, 128];
const STEPS_FOR_A_RULE: usize = 150_000;
/// Through how many rules to look for the first character of one.
const FIRST_CALLS: usize = 4;

/// What a text is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    GivesUp,
    /// The indexes of a rule and of its alternative.
    Matches(usize, usize),
}

/// What a state's text is if the input goes on, and if it ends.
type Outcomes = [Option<Outcome>; 2];

/// The automaton, with a start for each mode, and the outcomes of its states.
pub fn automaton(lexicon: &Lexicon, budget: &mut Budget) -> Result<(Dfa, Vec<Outcomes>), Limit> {
    let facts = Facts::new(lexicon);
    let (mut builder, mut entries) = (Builder::new(&facts), vec![Vec::new(); lexicon.mode_count]);
    for (index, rule) in lexicon.rules.iter().enumerate() {
        let Some(mode) = rule.mode else { continue };
        let depth = if facts.recurs[index] { facts.affordable_depth(index, budget)? } else { 0 };
        entries[mode].push(builder.token(index, depth, budget)?);
    }
    let mut dfa = Dfa::new(&builder.nfa, entries, budget)?;
    let first =
        |state: &State| state.ends.iter().map(|end| builder.outcomes[end.terminal as usize]).min();
    let end_letter =
        dfa.partition.runs.iter().find(|run| run[0] == END_OF_INPUT).map_or(0, |run| run[1]);
    let outcomes = |(number, state): (u32, &State)| {
        let at_end = state
            .edges
            .iter()
            .find(|it| it.0 == end_letter)
            .and_then(|it| first(&dfa.states[it.1 as usize]));
        // A match of no text would never move on, unless it changes the mode.
        let moves_on = |outcome: &Outcome| match *outcome {
            Outcome::Matches(rule, it) if dfa.starts.contains(&number) => {
                lexicon.rules[rule].alternatives[it].commands.iter().any(|it| it.changes_mode())
            }
            _ => true,
        };
        let own = first(state).filter(moves_on);
        [own, at_end.or(own)]
    };
    let outcomes = (0..).zip(&dfa.states).map(outcomes).collect();
    dfa.states.iter_mut().for_each(|state| state.edges.retain(|it| it.0 != end_letter));
    Ok((dfa, outcomes))
}

/// By rule: its characters if it matches just one, the group of rules that use each other that it is
/// in, and whether it or a rule under it recurs.
struct Facts<'a> {
    lexicon: &'a Lexicon,
    sets: Vec<Option<CharSet>>,
    groups: Vec<u32>,
    recurs: Vec<bool>,
}

fn add_uses(pattern: &Pattern, uses: &mut Vec<u32>) {
    match pattern {
        Pattern::Rule(rule) => uses.push(*rule as u32),
        other => other.parts().iter().for_each(|part| add_uses(part, uses)),
    }
}

impl<'a> Facts<'a> {
    fn new(lexicon: &'a Lexicon) -> Self {
        let count = lexicon.rules.len();
        let mut uses = vec![Vec::new(); count];
        for (rule, uses) in lexicon.rules.iter().zip(&mut uses) {
            rule.alternatives.iter().for_each(|it| add_uses(&it.pattern, uses));
        }
        let mut facts = Self {
            lexicon,
            sets: vec![None; count],
            groups: vec![0; count],
            recurs: vec![false; count],
        };
        components(
            count,
            |rule| uses[rule as usize].iter().copied(),
            |members| {
                let mut used = members.iter().flat_map(|&it| &uses[it as usize]);
                let recurs = used.any(|it| members.contains(it) || facts.recurs[*it as usize]);
                for rule in members.iter().map(|&it| it as usize) {
                    (facts.groups[rule], facts.recurs[rule]) = (members[0], recurs);
                    facts.sets[rule] =
                        facts.union(lexicon.rules[rule].alternatives.iter().map(|it| &it.pattern));
                }
            },
        );
        facts
    }

    /// A choice of hundreds of ranges costs no more than one set.
    fn set(&self, pattern: &Pattern) -> Option<CharSet> {
        match pattern {
            Pattern::Set(set) => Some(set.clone()),
            Pattern::Rule(rule) => self.sets[*rule].clone(),
            Pattern::Choice(parts) => self.union(parts.iter()),
            Pattern::Sequence(parts) if parts.len() == 1 => self.set(&parts[0]),
            _ => None,
        }
    }

    fn union<'p>(&self, patterns: impl Iterator<Item = &'p Pattern>) -> Option<CharSet> {
        let sets: Vec<CharSet> = patterns.map(|it| self.set(it)).collect::<Option<_>>()?;
        Some(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()))
    }

    /// What a match begins with. `None` if it may be empty, or that is not plain within so many `calls`.
    fn first_characters(&self, pattern: &Pattern, calls: usize) -> Option<CharSet> {
        let (parts, calls): (Vec<&Pattern>, _) = match pattern {
            Pattern::Set(set) => return Some(set.clone()),
            Pattern::Rule(rule) => (
                self.lexicon.rules[*rule].alternatives.iter().map(|it| &it.pattern).collect(),
                calls.checked_sub(1)?,
            ),
            Pattern::Choice(parts) => (parts.iter().collect(), calls),
            Pattern::Sequence(parts) => (vec![parts.first()?], calls),
            Pattern::Repeat { inner, bounds, .. } if bounds.min > 0 => (vec![inner], calls),
            Pattern::Repeat { .. } | Pattern::End => return None,
        };
        let sets: Vec<CharSet> =
            parts.into_iter().map(|it| self.first_characters(it, calls)).collect::<Option<_>>()?;
        Some(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()))
    }

    fn affordable_depth(&self, rule: usize, budget: &mut Budget) -> Result<usize, Limit> {
        let is_affordable = |&depth: &usize| {
            let (mut builder, budget) =
                (Builder::new(self), &mut Limit::Lexer.part(STEPS_FOR_A_RULE));
            builder
                .token(rule, depth, budget)
                .and_then(|entry| Dfa::new(&builder.nfa, vec![vec![entry]], budget))
                .is_ok()
        };
        budget.spend(STEPS_FOR_A_RULE)?;
        Ok(DEPTHS.into_iter().take_while(is_affordable).last().unwrap_or(1))
    }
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
    /// For the token that is being built: its path that gives up, and whether it has a lazy loop.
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
            // Without a first step it would give up at any text as deep as the limit, and not only deeper.
            let first = self.facts.first_characters(&Pattern::Rule(rule), FIRST_CALLS);
            return first.map_or(self.too_deep, |first| self.nfa.set(first, self.too_deep));
        };
        let entry = self.nfa.add(Node::Fork(Vec::new()));
        self.entries.insert((rule, next), entry);
        self.pending.push((Site { rule, depth_left }, entry, next));
        entry
    }

    /// The path that stands for all that a deeper recursion might match.
    fn anything(&mut self) -> u32 {
        let (fork, end) = (self.nfa.add(Node::Fork(Vec::new())), self.end(Outcome::GivesUp));
        let any = self.nfa.set(CharSet::any(), fork);
        self.nfa.nodes[fork as usize] = Node::Fork(vec![any, end]);
        fork
    }
}
