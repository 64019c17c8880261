//! The lexer: one deterministic automaton for all the tokens, laid out as the runtime reads it.

use super::context::Contexts;
use super::matches::{Matcher, Matches};
use super::partition::Partition;
use super::subsets::Dfa;
use crate::interner::Interner;
use crate::limits::Limit;
use crate::plain::Grammar;
use crate::syntax::Mode;
use grammar_runtime::__private::{Alphabet, NONE};

#[derive(Default)]
pub struct Lexer {
    pub states: Vec<u32>,
    /// Where to begin if the character before does not join its neighbours, and if it does.
    pub starts: [u32; 2],
}

/// The lexer for the terminals in `used`, its letters, and its kinds: the sets of terminals that
/// match one same text.
pub fn build(grammar: &Grammar, used: &[u32]) -> Result<(Lexer, Partition, Interner), Limit> {
    let (budget, matcher) = (&mut Limit::Lexer.budget(), Matcher::new(grammar, used));
    let (nfa, entries) = matcher.automaton(budget)?;
    let dfa = Dfa::new(&nfa, entries.into(), budget)?;
    let matches = dfa.states.iter().map(|state| matcher.matches(&state.ends, budget));
    let mut matches: Vec<[Matches; 2]> = matches.collect::<Result<_, _>>()?;

    let mut kinds = Interner::new();
    kinds.intern(&[]);
    let is_contextual = grammar.mode == Mode::Contextual;
    let contexts = is_contextual
        .then(|| Contexts::new(&dfa, &matcher, &mut matches, &mut kinds, budget))
        .transpose()?;
    let fixed = Alphabet::STATE_HEADER + if is_contextual { Alphabet::STATE_CONTEXT } else { 0 };
    let (mut offsets, mut end) = (Vec::new(), 0);
    for state in &dfa.states {
        offsets.push(end);
        end += fixed as u32 + state.window().1;
    }

    let mut states = Vec::new();
    for (number, (state, matches)) in dfa.states.iter().zip(&matches).enumerate() {
        states.extend(matches.iter().map(|it| kind(it, is_contextual, &mut kinds)));
        let (first, count) = state.window();
        states.extend([first, count]);
        let edges = states.len();
        states.resize(edges + count as usize, NONE);
        for &(letter, target) in &state.edges {
            states[edges + (letter - first) as usize] = offsets[target as usize];
        }
        states.extend(contexts.iter().flat_map(|it| it.record(number, end)));
    }
    states.extend(contexts.iter().flat_map(Contexts::lists));
    let starts = [0, 1].map(|start| offsets[dfa.starts[start] as usize]);
    Ok((Lexer { states, starts }, dfa.partition, kinds))
}

/// A terminal beats a `skip` pattern of the same length. Excluded text is a token that no sentence
/// has. A contextual lexer settles both of these as it runs.
fn kind(matches: &Matches, is_contextual: bool, kinds: &mut Interner) -> u32 {
    match matches {
        Matches { terminals, .. } if !terminals.is_empty() => kinds.intern(terminals),
        _ if is_contextual => NONE,
        Matches { is_skipped: true, .. } => Alphabet::SKIP,
        Matches { excluded, .. } if !excluded.is_empty() => kinds.intern(&[]),
        _ => NONE,
    }
}
