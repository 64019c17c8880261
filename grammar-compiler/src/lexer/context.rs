//! What a contextual lexer knows of each state, so that it can ask the parser the right questions.
//! The tables' `Context` describes the fields.

use super::matches::{Matcher, Matches};
use super::nfa::Role;
use super::subsets::{Dfa, State};
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use grammar_tables::{Context, SKIP};

pub struct Contexts {
    /// By state: its flags, and the numbers of its three lists.
    records: Vec<(u32, [u32; 3])>,
    lists: Interner,
    /// By list: where it begins among them all.
    offsets: Vec<u32>,
}

impl Contexts {
    /// Also drops the rule for whole words from `matches`, where no character can bring it to bear.
    pub fn new(
        dfa: &Dfa,
        matcher: &Matcher<'_>,
        matches: &mut [[Matches; 2]],
        kinds: &mut Interner,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let patterns_of = |state: &State| -> Vec<u32> {
            let tokens = state.ends.iter().filter(|end| end.role == Role::Token);
            tokens.map(|end| end.terminal).filter(|&it| matcher.is_pattern(it)).collect()
        };
        let patterns: Vec<Vec<u32>> = dfa.states.iter().map(patterns_of).collect();
        let (ahead, has_fallback) = (ahead(dfa, matches, budget)?, has_fallback(dfa, matches));
        let (mut records, mut lists) = (Vec::new(), Interner::new());
        for (number, [alone, in_a_word]) in matches.iter_mut().enumerate() {
            let shares = |&(_, target): &(u32, u32)| {
                patterns[number].iter().any(|it| patterns[target as usize].contains(it))
            };
            if !dfa.states[number].edges.iter().any(shares) {
                *in_a_word = alone.clone();
            }
            let flags = [
                (alone.is_skipped, Context::IS_SKIPPED),
                (ahead[number].contains(&SKIP), Context::HAS_SKIP_AHEAD),
                (has_fallback[number], Context::HAS_FALLBACK),
            ];
            let flags = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum();
            // The parser is asked about a terminal through the kind that holds nothing else.
            let [excluded, ahead] = [&alone.excluded, &ahead[number]].map(|terminals| {
                let terminals = terminals.iter().filter(|&&it| it != SKIP);
                lists.intern(&terminals.map(|&it| kinds.intern(&[it])).collect::<Vec<_>>())
            });
            records.push((flags, [lists.intern(&patterns[number]), excluded, ahead]));
        }
        let mut end = 0;
        let place = |list: &[u32]| {
            let start = end;
            end += 1 + list.len() as u32;
            start
        };
        let offsets = lists.iter().map(place).collect();
        Ok(Self { records, lists, offsets })
    }

    /// What follows the edges of `state`, if the lists begin at `base`.
    pub fn record(&self, state: usize, base: u32) -> [u32; Context::WORDS] {
        let (flags, lists) = self.records[state];
        let [patterns, excluded, ahead] = lists.map(|list| base + self.offsets[list as usize]);
        [flags, patterns, excluded, ahead]
    }

    /// Every list, each after its length.
    pub fn lists(&self) -> impl Iterator<Item = u32> {
        self.lists.iter().flat_map(|list| [list.len() as u32].into_iter().chain(list.to_vec()))
    }
}

/// The terminals that compete for a text, with `SKIP` for the `skip` patterns.
fn competitors(matches: &Matches) -> impl Iterator<Item = u32> {
    let skip = matches.is_skipped.then_some(SKIP);
    matches.terminals.iter().chain(&matches.excluded).copied().chain(skip)
}

/// By state: what competes for some longer text.
fn ahead(dfa: &Dfa, matches: &[[Matches; 2]], budget: &mut Budget) -> Result<Vec<Vec<u32>>, Limit> {
    let mut ends = Vec::<(u32, u32)>::new();
    for (state, [alone, _]) in (0..).zip(matches) {
        competitors(alone).for_each(|terminal| ends.push((terminal, state)));
    }
    ends.sort_unstable();
    let (predecessors, mut ahead) = (dfa.predecessors(), vec![Vec::new(); matches.len()]);
    for ends in ends.chunk_by(|one, other| one.0 == other.0) {
        let (terminal, mut pending) = (ends[0].0, Vec::from_iter(ends.iter().map(|it| it.1)));
        while let Some(state) = pending.pop() {
            budget.spend(predecessors[state as usize].len())?;
            for &before in &predecessors[state as usize] {
                if ahead[before as usize].last() != Some(&terminal) {
                    ahead[before as usize].push(terminal);
                    pending.push(before);
                }
            }
        }
    }
    Ok(ahead)
}

/// By state: whether anything can have matched on the way there.
fn has_fallback(dfa: &Dfa, matches: &[[Matches; 2]]) -> Vec<bool> {
    let has_match = |state: &usize| competitors(&matches[*state][0]).next().is_some();
    let mut pending: Vec<usize> = (0..matches.len()).filter(has_match).collect();
    let mut reached = vec![false; matches.len()];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            pending.extend(dfa.states[state].edges.iter().map(|&(_, target)| target as usize));
        }
    }
    reached
}
