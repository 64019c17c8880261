//! What a lexer with code does after each of its matches.

use super::facts::has_action;
use crate::syntax::{Effect, LexerAlternative, Lexicon, Pattern};

/// The parts of a [`grammar_tables::CodedTables`] that no other lexer has.
#[derive(Default)]
pub struct Effects {
    /// By test of the automaton: the number of its call.
    pub tests: Vec<u32>,
    /// That of a match that is too deep, and then one for each alternative of each rule.
    pub lists: Vec<Vec<Effect>>,
    /// By rule: where its lists begin.
    firsts: Vec<usize>,
}

impl Effects {
    /// Also returns the patterns that are traced.
    pub fn new(lexicon: &Lexicon, tests: Vec<u32>) -> (Self, Vec<&Pattern>) {
        let (mut lists, mut firsts, mut traced) =
            (vec![vec![Effect::Recur]], Vec::new(), Vec::new());
        for rule in &lexicon.rules {
            firsts.push(lists.len());
            lists.extend(rule.alternatives.iter().map(|it| list(it, &mut traced)));
        }
        (Self { tests, lists, firsts }, traced)
    }

    /// The outcome for an alternative of a rule, or else for a match that is too deep.
    pub fn outcome(&self, matched: Option<(usize, usize)>) -> u32 {
        let list = matched.map_or(0, |(rule, alternative)| self.firsts[rule] + alternative);
        (self.tests.len() + list) as u32
    }
}

/// Its actions come after its rule's own type, and before its commands.
fn list<'a>(alternative: &'a LexerAlternative, traced: &mut Vec<&'a Pattern>) -> Vec<Effect> {
    let (parts, mut list) = (alternative.pattern.parts(), alternative.effects.clone());
    let (body, ending) =
        parts.split_at(parts.iter().rposition(|it| !it.is_code()).map_or(0, |it| it + 1));
    if body.iter().any(has_action) {
        list.insert(1, Effect::Trace(traced.len() as u32));
        traced.push(&alternative.pattern);
    } else {
        let act = |part: &Pattern| match part {
            Pattern::Action(hook) => Some(Effect::Act(hook.call)),
            _ => None,
        };
        list.splice(1..1, ending.iter().filter_map(act));
    }
    list
}
