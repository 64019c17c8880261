//! Finds the patterns for free text that a `skip` can outrun, as a comment does the inside of a string.
//!
//! A `/` beside `//` comments loses too, but that is meant. So it counts only if the pattern also goes
//! on through the words of the comment, or matches all of what is skipped.

use super::nfa::{End, Nfa, Node, Role};
use super::subsets::Dfa;
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Terminal, TerminalId};
use grammar_tables::SKIP;
use std::collections::{BTreeSet, HashSet, VecDeque};

/// Each such pattern that is not `safe`, and a text at which it can lose.
pub fn find(
    grammar: &Grammar,
    safe: &BTreeSet<u32>,
    budget: &mut Budget,
) -> Result<Vec<(TerminalId, String)>, Limit> {
    let is_pattern =
        |terminal: &Terminal| matches!(terminal, Terminal::Regex(_) | Terminal::Rule { .. });
    let patterns =
        (0..).zip(&grammar.terminals).filter(|it| is_pattern(it.1) && !safe.contains(&it.0));
    let (mut nfa, mut entries) = (Nfa::default(), Vec::new());
    for (terminal, pattern) in patterns.chain(grammar.skips.iter().map(|it| (SKIP, it))) {
        let end = nfa.add(Node::End(End { terminal, role: Role::Token }));
        entries.push(nfa.terminal(pattern, end, budget)?);
    }
    let dfa = Dfa::new(&nfa, vec![entries], budget)?;
    let (ranges, mut found) = (dfa.partition.ranges(), Vec::<(TerminalId, String)>::new());
    let member = |letter: u32, is_wanted: fn(&u8) -> bool| {
        let holds = |byte: &u8| {
            ranges[letter as usize].iter().any(|it| (it.0..=it.1).contains(&u32::from(*byte)))
        };
        (b'a'..=b'z')
            .chain(b' '..=b'~')
            .chain([b'\n', b'\t', b'\r'])
            .filter(is_wanted)
            .find(holds)
            .map(char::from)
    };
    let (mut pending, mut seen) =
        (VecDeque::from([(dfa.starts[0], String::new())]), HashSet::new());
    while let Some((state, text)) = pending.pop_front() {
        let is_free = text.ends_with(char::is_alphabetic) || text == " ";
        for end in
            dfa.states[state as usize].ends.iter().filter(|it| is_free && it.terminal != SKIP)
        {
            if found.iter().all(|it| it.0.0 != end.terminal)
                && is_outrun(&dfa, state, end.terminal, budget)?
            {
                found.push((TerminalId(end.terminal), text.clone()));
            }
        }
        for &(letter, target) in &dfa.states[state as usize].edges {
            let next = member(
                letter,
                if text.is_empty() { |it| !it.is_ascii_alphanumeric() } else { |_| true },
            );
            if let Some(c) = next.filter(|c| seen.insert((target, c.is_alphabetic()))) {
                pending.push_back((target, format!("{text}{c}")));
            }
        }
    }
    Ok(found)
}

/// Whether some longer text is skipped, and is not `terminal`.
fn is_outrun(dfa: &Dfa, from: u32, terminal: u32, budget: &mut Budget) -> Result<bool, Limit> {
    let (mut pending, mut seen) = (vec![from], HashSet::new());
    while let Some(state) = pending.pop() {
        let state = &dfa.states[state as usize];
        let has = |terminal: u32| state.ends.iter().any(|it| it.terminal == terminal);
        if has(SKIP) && !has(terminal) {
            return Ok(true);
        }
        budget.spend(state.edges.len())?;
        pending.extend(state.edges.iter().map(|it| it.1).filter(|&it| seen.insert(it)));
    }
    Ok(false)
}
