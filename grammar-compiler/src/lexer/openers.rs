//! Finds the tokens that open and close, as strings and comments do, so that an error can say that
//! one is not closed.

use crate::pattern;
use crate::plain::{Regular, RegularState, Terminal};
use crate::syntax::Pattern;
use regex_syntax::hir::{Hir, HirKind};

/// An error keeps too little of the input to tell a longer one.
const LONGEST: usize = 8;

fn is_mark(c: char) -> bool {
    !c.is_alphanumeric() && c != '_' && !c.is_whitespace() && !c.is_control()
}

/// The texts that a token of `terminal` opens with, if it must then be closed by a mark.
pub fn of(terminal: &Terminal) -> Vec<String> {
    let mut openers = match terminal {
        Terminal::Regex(text) => {
            pattern::parse(text).map(|hir| of_pattern(&hir)).unwrap_or_default()
        }
        Terminal::Rule { language, .. } => of_automaton(language),
        Terminal::Nested { opener, .. } => return vec![opener.replace('\0', "")],
        _ => Vec::new(),
    };
    openers
        .retain(|it| it.len() <= LONGEST && it.contains(is_mark) && !it.contains(char::is_control));
    openers
}

/// The same for an ANTLR rule that is marks, a loop and marks.
pub fn of_antlr(pattern: &Pattern) -> Option<String> {
    let mark = |part: &Pattern| match part {
        Pattern::Set(set) => match set.ranges() {
            &[(low, high)] if low == high => char::from_u32(low).filter(|&c| is_mark(c)),
            _ => None,
        },
        _ => None,
    };
    let Pattern::Sequence(parts) = pattern else { return None };
    let parts: Vec<&Pattern> = parts.iter().filter(|it| !it.is_code()).collect();
    let opener: String = parts.iter().copied().map_while(mark).collect();
    let has_loop = matches!(parts.get(opener.chars().count()), Some(Pattern::Repeat { .. }));
    (has_loop
        && (1..=LONGEST).contains(&opener.len())
        && parts.last().copied().and_then(mark).is_some())
    .then_some(opener)
}

fn of_pattern(hir: &Hir) -> Vec<String> {
    match hir.kind() {
        HirKind::Concat(parts) => match (parts[0].kind(), parts.last()) {
            (HirKind::Literal(first), Some(last)) if ends_in_mark(last) => {
                vec![String::from_utf8_lossy(&first.0).into()]
            }
            // A prefix that may be left out, as in `b?"…"`.
            (HirKind::Repetition(first), _) if first.min == 0 => {
                of_pattern(&Hir::concat(parts[1..].to_vec()))
            }
            _ => Vec::new(),
        },
        HirKind::Repetition(repetition) if repetition.min == 0 => Vec::new(),
        other => other.subs().iter().flat_map(of_pattern).collect(),
    }
}

fn ends_in_mark(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(last) => String::from_utf8_lossy(&last.0).ends_with(is_mark),
        HirKind::Concat(parts) => parts.last().is_some_and(ends_in_mark),
        HirKind::Capture(capture) => ends_in_mark(&capture.sub),
        HirKind::Alternation(choices) => choices.iter().all(ends_in_mark),
        _ => false,
    }
}

/// The edges of `state` that read one character.
fn single_edges(state: &RegularState) -> impl Iterator<Item = (char, usize)> {
    state.edges.iter().filter_map(|(set, target)| match set.ranges() {
        &[(low, high)] if low == high => Some((char::from_u32(low)?, *target)),
        _ => None,
    })
}

fn of_automaton(language: &Regular) -> Vec<String> {
    let (mut openers, states) = (Vec::new(), &language.states);
    let mut pending = vec![(String::new(), 0)];
    while let Some((text, at)) = pending.pop() {
        let state = &states[at];
        let is_still_opening = single_edges(state).count() == state.edges.len()
            && state.edges.len() <= 2
            && text.len() < LONGEST;
        if state.accepts {
            continue;
        } else if is_still_opening || text.is_empty() {
            pending.extend(single_edges(state).map(|(c, target)| (format!("{text}{c}"), target)));
        } else if is_closed_by_marks(language, at) {
            openers.push(text);
        }
    }
    openers
}

/// Whether every way on from state `from` ends in a mark.
fn is_closed_by_marks(language: &Regular, from: usize) -> bool {
    let (mut is_seen, mut pending) = (vec![false; language.states.len()], vec![from]);
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut is_seen[at], true) {
            let state = &language.states[at];
            let is_end = |target: usize| language.states[target].accepts;
            let marks = single_edges(state).filter(|&(c, target)| is_mark(c) && is_end(target));
            if marks.count() < state.edges.iter().filter(|it| is_end(it.1)).count() {
                return false;
            }
            pending.extend(state.edges.iter().map(|it| it.1));
        }
    }
    true
}
