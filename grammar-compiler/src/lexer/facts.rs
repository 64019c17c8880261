//! What is known of the rules of an ANTLR lexer, before any is written out.

use crate::charset::CharSet;
use crate::components::components;
use crate::syntax::{Lexicon, Pattern};

/// Through how many rules to look for the first character of one.
const FIRST_CALLS: usize = 4;

/// By rule: its characters if it matches just one, the group of rules that use each other that it is
/// in, and whether it or a rule under it recurs.
pub struct Facts<'a> {
    pub lexicon: &'a Lexicon,
    sets: Vec<Option<CharSet>>,
    pub groups: Vec<u32>,
    pub recurs: Vec<bool>,
}

fn add_uses(pattern: &Pattern, uses: &mut Vec<u32>) {
    match pattern {
        Pattern::Rule(rule) => uses.push(*rule as u32),
        other => other.parts().iter().for_each(|part| add_uses(part, uses)),
    }
}

pub fn has_action(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Action(_)) || pattern.parts().iter().any(has_action)
}

impl<'a> Facts<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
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
    pub fn set(&self, pattern: &Pattern) -> Option<CharSet> {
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

    /// What a match of `rule` begins with. `None` if it may be empty, or that is not plain.
    pub fn first_characters(&self, rule: usize) -> Option<CharSet> {
        self.first_within(&Pattern::Rule(rule), FIRST_CALLS)
    }

    fn first_within(&self, pattern: &Pattern, calls: usize) -> Option<CharSet> {
        let (parts, calls): (Vec<&Pattern>, _) = match pattern {
            Pattern::Set(set) => return Some(set.clone()),
            Pattern::Rule(rule) => (
                self.lexicon.rules[*rule].alternatives.iter().map(|it| &it.pattern).collect(),
                calls.checked_sub(1)?,
            ),
            Pattern::Choice(parts) => (parts.iter().collect(), calls),
            Pattern::Sequence(parts) => (vec![parts.iter().find(|it| !it.is_code())?], calls),
            Pattern::Repeat { inner, bounds, .. } if bounds.min > 0 => (vec![inner], calls),
            _ => return None,
        };
        let sets: Vec<CharSet> =
            parts.into_iter().map(|it| self.first_within(it, calls)).collect::<Option<_>>()?;
        Some(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()))
    }
}
