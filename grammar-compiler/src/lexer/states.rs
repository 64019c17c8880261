//! The lexer: one deterministic automaton for all the tokens, laid out as the runtime reads it.

use super::context::Contexts;
use super::effects::Effects;
use super::facts::Facts;
use super::lexicon::{self, Outcome};
use super::matches::{Matcher, Matches};
use super::nfa::{End, Nfa, Node, Role};
use super::partition::Partition;
use super::program::{self, Program};
use super::subsets::{Dfa, State};
use crate::interner::Interner;
use crate::limits::Limit;
use crate::plain::{Grammar, Terminal};
use crate::syntax::{Command, Lexicon, Mode};
use grammar_tables::{Context, LexerState, NONE, SKIP};

#[derive(Default)]
pub struct Lexer {
    pub states: Vec<u32>,
    /// Where to begin if the character before does not join its neighbours, and if it does. For
    /// ANTLR, the start of each mode.
    pub starts: Vec<u32>,
    /// The same in the layout that is faster to read, unless that would be too large.
    pub direct: Option<Box<Self>>,
    /// The states that have an edge to themselves.
    pub looping: Vec<u32>,
    /// For ANTLR, if some rule recurs.
    pub program: Program,
    /// For ANTLR with code.
    pub effects: Effects,
}

/// The most edges in the direct layout: 256 KiB, which a language's lexer fits in and a lexicon does not.
const MOST_DIRECT_EDGES: usize = 1 << 16;

/// The lexer for the terminals in `used`, its letters, and its kinds: the sets of terminals that
/// match one same text.
pub fn build(grammar: &Grammar, used: &[u32]) -> Result<(Lexer, Partition, Interner), Limit> {
    let (budget, mut kinds) = (&mut Limit::Lexer.budget(), Interner::new());
    kinds.intern(&[]);
    if let Some((lexicon, terminals)) = &grammar.lexicon {
        if grammar.mode == Mode::Coded {
            return with_code(lexicon).map(|(lexer, partition)| (lexer, partition, kinds));
        }
        let facts = Facts::new(lexicon);
        let (dfa, outcomes) = lexicon::automaton(&facts)?;
        let recur = Terminal::Commands(vec![Command::Recur], None);
        let recurs = grammar.terminals.iter().position(|it| *it == recur);
        let mut kind = |outcome: Option<Outcome>| match outcome {
            None | Some(Outcome::Test(_)) => NONE,
            Some(Outcome::TooDeep) => recurs.map_or(NONE, |it| kinds.intern(&[it as u32])),
            Some(Outcome::Matches(rule, alternative)) => {
                kinds.intern_set(&mut terminals[rule][alternative].iter().map(|it| it.0).collect())
            }
        };
        let ends: Vec<[u32; 2]> = outcomes.into_iter().map(|it| it.map(&mut kind)).collect();
        let program =
            program::write(&facts, &mut |rule, it| kind(Some(Outcome::Matches(rule, it))), &[]);
        return Ok((Lexer { program, ..lay_out_both(&dfa, &ends, None) }, dfa.partition, kinds));
    }
    let matcher = Matcher::new(grammar, used);
    let (nfa, entries) = matcher.automaton(budget)?;
    let dfa = Dfa::new(&nfa, entries.into(), budget)?;
    let matches = dfa.states.iter().map(|state| matcher.matches(&state.ends, budget));
    let mut matches: Vec<[Matches; 2]> = matches.collect::<Result<_, _>>()?;

    let is_contextual = grammar.mode == Mode::Contextual;
    let contexts = is_contextual
        .then(|| Contexts::new(&dfa, &matcher, &mut matches, &mut kinds, budget))
        .transpose()?;
    let ends: Vec<[u32; 2]> = matches
        .iter()
        .map(|it| it.each_ref().map(|it| kind(it, is_contextual, &mut kinds)))
        .collect();
    Ok((lay_out_both(&dfa, &ends, contexts.as_ref()), dfa.partition, kinds))
}

/// The automaton of what `grammar` skips, whose kinds are the numbers of those skips.
pub fn of_skips(grammar: &Grammar) -> Result<(Lexer, Partition), Limit> {
    let (mut nfa, mut entries, budget) = (Nfa::default(), Vec::new(), &mut Limit::Lexer.budget());
    for (terminal, skip) in (0..).zip(&grammar.skips) {
        let end = nfa.add(Node::End(End { terminal, role: Role::Token }));
        entries.push(nfa.terminal(skip, end, budget)?);
    }
    let dfa = Dfa::new(&nfa, Vec::from_iter((!entries.is_empty()).then_some(entries)), budget)?;
    // Where a rule and a bare pattern match alike, the rule gives its name.
    let has_no_name =
        |skip: u32| grammar.skip_names.get(skip as usize).is_none_or(String::is_empty);
    let first = |state: &State| {
        state.ends.iter().map(|it| it.terminal).min_by_key(|&it| (has_no_name(it), it))
    };
    let ends: Vec<[u32; 2]> = dfa.states.iter().map(|it| [first(it).unwrap_or(NONE); 2]).collect();
    Ok((lay_out(&dfa, &ends, None, false), dfa.partition))
}

/// Its states hold outcomes in place of kinds, since only its code can say what a match is.
fn with_code(lexicon: &Lexicon) -> Result<(Lexer, Partition), Limit> {
    let facts = Facts::new(lexicon);
    let (dfa, outcomes) = lexicon::automaton(&facts)?;
    let (effects, traced) = Effects::new(lexicon, dfa.tests.clone());
    let number = |outcome: Option<Outcome>| match outcome {
        None => NONE,
        Some(Outcome::Test(test)) => test,
        Some(Outcome::TooDeep) => effects.outcome(None),
        Some(Outcome::Matches(rule, alternative)) => effects.outcome(Some((rule, alternative))),
    };
    let ends: Vec<[u32; 2]> = outcomes.into_iter().map(|it| it.map(number)).collect();
    let program =
        program::write(&facts, &mut |rule, it| effects.outcome(Some((rule, it))), &traced);
    Ok((Lexer { program, effects, ..lay_out_both(&dfa, &ends, None) }, dfa.partition))
}

fn lay_out_both(dfa: &Dfa, ends: &[[u32; 2]], contexts: Option<&Contexts>) -> Lexer {
    let letters = dfa.partition.letters.len();
    let is_small = letters <= u8::MAX.into() && letters * dfa.states.len() <= MOST_DIRECT_EDGES;
    let direct = is_small.then(|| Box::new(lay_out(dfa, ends, contexts, true)));
    Lexer { direct, ..lay_out(dfa, ends, contexts, false) }
}

/// A state has edges from its first letter to its last. If the layout `is_direct`, it has one for
/// every letter, and a word before it that is left for the code of its loop.
fn lay_out(dfa: &Dfa, ends: &[[u32; 2]], contexts: Option<&Contexts>, is_direct: bool) -> Lexer {
    let window = |state: &State| {
        if is_direct { (0, dfa.partition.letters.len() as u32) } else { state.window() }
    };
    let fixed = LexerState::HEADER + if contexts.is_some() { Context::WORDS } else { 0 };
    let (mut offsets, mut end) = (Vec::new(), 0);
    for state in &dfa.states {
        offsets.push(end + u32::from(is_direct));
        end += u32::from(is_direct) + fixed as u32 + window(state).1;
    }
    let (mut states, mut looping) = (Vec::new(), Vec::new());
    for (number, state) in dfa.states.iter().enumerate() {
        let (first, count) = window(state);
        states.extend(is_direct.then_some(NONE));
        // A state with no edges says so by where they begin.
        states.extend([
            ends[number][0],
            ends[number][1],
            if state.edges.is_empty() { NONE } else { first },
            count,
        ]);
        let edges = states.len();
        states.resize(edges + count as usize, NONE);
        for &(letter, target) in &state.edges {
            states[edges + (letter - first) as usize] = offsets[target as usize];
        }
        looping.extend(
            state.edges.iter().any(|it| it.1 as usize == number).then_some(offsets[number]),
        );
        states.extend(contexts.iter().flat_map(|it| it.record(number, end)));
    }
    states.extend(contexts.into_iter().flat_map(Contexts::lists));
    let starts = dfa.starts.iter().map(|&start| offsets[start as usize]).collect();
    Lexer { states, starts, looping, ..Lexer::default() }
}

/// A terminal beats a `skip` pattern of the same length. Excluded text is a token that no sentence
/// has. A contextual lexer settles both of these as it runs.
fn kind(matches: &Matches, is_contextual: bool, kinds: &mut Interner) -> u32 {
    match matches {
        Matches { terminals, .. } if !terminals.is_empty() => kinds.intern(terminals),
        _ if is_contextual => NONE,
        Matches { is_skipped: true, .. } => SKIP,
        Matches { excluded, .. } if !excluded.is_empty() => kinds.intern(&[]),
        _ => NONE,
    }
}
