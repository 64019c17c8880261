//! The lexer: one deterministic automaton for all the tokens, by the subset construction.

use super::nfa::{Nfa, Node};
use super::partition::Partition;
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use crate::lower::pattern;
use crate::plain::{Grammar, Terminal};
use crate::syntax::Mode;
use grammar_runtime::__private::{Alphabet, NONE};

#[derive(Default)]
pub struct Lexer {
    pub states: Vec<u32>,
    /// Where to begin if the character before does not join its neighbours, and if it does.
    pub starts: [u32; 2],
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: Interner,
    /// By node: the last closure that reached it.
    marks: Vec<usize>,
    closures: usize,
    budget: Budget,
}

/// The lexer for the terminals in `used`, its letters, and its kinds: the sets of terminals that
/// match one same text.
pub fn build(grammar: &Grammar, used: &[u32]) -> Result<(Lexer, Partition, Interner), Limit> {
    let mut budget = Limit::Lexer.budget();
    let (nfa, entries) = tokens(grammar, used, &mut budget)?;
    let partition = Partition::new(&(0..).zip(&nfa.sets).collect::<Vec<_>>(), &mut budget)?;
    let mut letters_of = vec![Vec::new(); nfa.sets.len()];
    for (letter, sets) in (0_u32..).zip(partition.letters.iter()) {
        sets.iter().for_each(|&set| letters_of[set as usize].push(letter));
    }

    let mut subsets = Subsets {
        nfa: &nfa,
        sets: Interner::new(),
        marks: vec![0; nfa.nodes.len()],
        closures: 0,
        budget,
    };
    let [free, joined] = entries;
    let starts = [subsets.close(free)?, subsets.close(joined)?];
    let (mut kinds, mut states, mut offsets) = (Interner::new(), Vec::new(), Vec::new());
    kinds.intern(&[]);
    while offsets.len() < subsets.sets.len() {
        let (mut moves, mut matches) = (Vec::new(), [Vec::new(), Vec::new()]);
        for &node in subsets.sets.get(offsets.len() as u32) {
            match nfa.nodes[node as usize] {
                Node::Step(set, next) => {
                    moves.extend(letters_of[set as usize].iter().map(|&letter| (letter, next)))
                }
                Node::Match { terminal, is_whole } => {
                    matches[..2 - usize::from(is_whole)]
                        .iter_mut()
                        .for_each(|list| list.push(terminal));
                }
                Node::Fork(_) => {}
            }
        }
        moves.sort_unstable();
        let first = moves.first().map_or(0, |&(letter, _)| letter);
        let count = moves.last().map_or(0, |&(letter, _)| letter + 1 - first);
        subsets.budget.spend(moves.len() + 2 + count as usize / 4)?;
        offsets.push(states.len());
        states.extend(matches.map(|terminals| kind(terminals, &mut kinds)));
        states.extend([first, count]);
        let edges = states.len();
        states.resize(edges + count as usize, NONE);
        for same in moves.chunk_by(|a, b| a.0 == b.0) {
            states[edges + (same[0].0 - first) as usize] =
                subsets.close(same.iter().map(|&(_, next)| next).collect())?;
        }
    }
    for &offset in &offsets {
        let (header, rest) = states[offset..].split_at_mut(Alphabet::STATE_HEADER);
        let edges = rest[..header[3] as usize].iter_mut().filter(|edge| **edge != NONE);
        edges.for_each(|edge| *edge = offsets[*edge as usize] as u32);
    }
    Ok((
        Lexer { states, starts: starts.map(|start| offsets[start as usize] as u32) },
        partition,
        kinds,
    ))
}

/// A terminal beats a `skip` pattern of the same length.
fn kind(mut terminals: Vec<u32>, kinds: &mut Interner) -> u32 {
    let otherwise = if terminals.is_empty() { NONE } else { Alphabet::SKIP };
    terminals.retain(|&terminal| terminal != Alphabet::SKIP);
    if terminals.is_empty() { otherwise } else { kinds.intern_set(&mut terminals) }
}

/// The automaton, and the nodes that each of the lexer's two starts holds.
fn tokens(
    grammar: &Grammar,
    used: &[u32],
    budget: &mut Budget,
) -> Result<(Nfa, [Vec<u32>; 2]), Limit> {
    let (mut nfa, mut entries, mode) = (Nfa::default(), [Vec::new(), Vec::new()], grammar.mode);
    let skips: Vec<Terminal> = grammar.skips.iter().cloned().map(Terminal::Regex).collect();
    let terminals = used.iter().map(|&number| (number, &grammar.terminals[number as usize]));
    for (number, terminal) in terminals.chain(skips.iter().map(|skip| (Alphabet::SKIP, skip))) {
        // A string of two or more characters is a whole word, at each end that could join another.
        let [begins_whole, is_whole] = match terminal {
            _ if mode == Mode::Words => [true; 2],
            Terminal::Text { text, .. } if text.chars().nth(1).is_some() => {
                [text.starts_with(|c| mode.joins(c)), text.ends_with(|c| mode.joins(c))]
            }
            _ => [false; 2],
        };
        let end = nfa.add(Node::Match { terminal: number, is_whole });
        let entry = match terminal {
            Terminal::Set(set) => nfa.set(set.clone(), end),
            Terminal::Text { text, ignores_case } => {
                budget.spend(text.len())?;
                nfa.text(text, *ignores_case, end)
            }
            Terminal::Regex(text) => nfa.pattern(
                &pattern::parse(text).expect("lowering keeps only valid patterns"),
                end,
                budget,
            )?,
        };
        entries[..2 - usize::from(begins_whole)].iter_mut().for_each(|nodes| nodes.push(entry));
    }
    Ok((nfa, entries))
}

impl Subsets<'_> {
    /// The state for all that `pending` reaches without reading.
    fn close(&mut self, mut pending: Vec<u32>) -> Result<u32, Limit> {
        self.closures += 1;
        let mut reached = Vec::new();
        while let Some(node) = pending.pop() {
            self.budget.spend(1)?;
            if std::mem::replace(&mut self.marks[node as usize], self.closures) != self.closures {
                match &self.nfa.nodes[node as usize] {
                    Node::Fork(targets) => pending.extend_from_slice(targets),
                    _ => reached.push(node),
                }
            }
        }
        Ok(self.sets.intern_set(&mut reached))
    }
}
