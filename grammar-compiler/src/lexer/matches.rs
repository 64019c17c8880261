//! Decides which terminals a text is. The automaton says which strings and patterns match it, and
//! differences and reserved words follow from that.

use super::nfa::{End, Nfa, Node, Role};
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Terminal, TerminalId};
use crate::syntax::Mode;
use grammar_tables::SKIP;
use std::collections::BTreeSet;

/// What one text is. The lists ascend.
#[derive(Clone, Default)]
pub struct Matches {
    pub terminals: Vec<u32>,
    /// The terminals that it would be, but for a difference or a reserved word. It still counts as
    /// their longest match, so that `if` is not read as the names `i` and `f`.
    pub excluded: Vec<u32>,
    pub is_skipped: bool,
}

pub struct Matcher<'a> {
    grammar: &'a Grammar,
    /// The terminals of the productions, ascending.
    used: &'a [u32],
    /// The strings and patterns that compete for the longest match.
    competing: BTreeSet<u32>,
    /// Those that can exclude a text.
    excluding: BTreeSet<u32>,
    /// Each difference in use, and the competing terminals in it.
    differences: Vec<(u32, Vec<u32>)>,
    /// The steps that it takes to decide them all.
    cost: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(grammar: &'a Grammar, used: &'a [u32]) -> Self {
        let (mut competing, mut excluding) = (BTreeSet::new(), BTreeSet::new());
        let (mut differences, mut cost) = (Vec::new(), 0);
        for &terminal in used {
            let mut own = Vec::new();
            grammar.leaves(TerminalId(terminal), false, &mut |leaf, excludes| {
                if excludes {
                    _ = excluding.insert(leaf.0)
                } else {
                    own.push(leaf.0)
                }
                cost += usize::from(leaf.0 != terminal);
            });
            competing.extend(&own);
            if own != [terminal] {
                differences.push((terminal, own));
            }
        }
        let mut matcher = Self { grammar, used, competing, excluding, differences, cost };
        let keywords: Vec<u32> =
            matcher.competing.iter().copied().filter(|&it| matcher.is_keyword(it)).collect();
        matcher.excluding.extend(keywords);
        matcher
    }

    fn terminal(&self, number: u32) -> &Terminal {
        &self.grammar.terminals[number as usize]
    }

    fn is_keyword(&self, terminal: u32) -> bool {
        self.grammar.reserves_keywords
            && matches!(self.terminal(terminal), Terminal::Text { .. })
            && self.competing.contains(&terminal)
    }

    /// Whether it is a regex or a `token` rule.
    pub fn is_pattern(&self, terminal: u32) -> bool {
        terminal != SKIP
            && matches!(self.terminal(terminal), Terminal::Regex(_) | Terminal::Rule { .. })
    }

    /// The automaton, and the nodes that each of the lexer's two starts holds.
    pub fn automaton(&self, budget: &mut Budget) -> Result<(Nfa, [Vec<u32>; 2]), Limit> {
        let (mut nfa, mut entries) = (Nfa::default(), [Vec::new(), Vec::new()]);
        let mut add = |number: u32, terminal: &Terminal, role: Role, starts: usize| {
            let end = nfa.add(Node::End(End { terminal: number, role }));
            let entry = match terminal {
                // The searches read the user's tokens by name, with white space between them.
                Terminal::Text { text, .. } if !self.grammar.mode.knows_spellings() => {
                    let text = text.escape_debug().to_string().replace(' ', "␣");
                    nfa.terminal(&Terminal::Text { text, ignores_case: false }, end, budget)?
                }
                _ => nfa.terminal(terminal, end, budget)?,
            };
            entries[..starts].iter_mut().for_each(|nodes| nodes.push(entry));
            Ok(())
        };
        for &number in &self.competing {
            let [begins_whole, ends_whole] = whole_ends(self.terminal(number), self.grammar.mode);
            let role = if ends_whole { Role::WholeWord } else { Role::Token };
            add(number, self.terminal(number), role, 2 - usize::from(begins_whole))?;
        }
        for skip in &self.grammar.skips {
            add(SKIP, skip, Role::Token, 2)?;
        }
        for &number in &self.excluding {
            add(number, self.terminal(number), Role::Exclusion, 2)?;
        }
        Ok((nfa, entries))
    }

    /// What a text with these `ends` is, if no word goes on after it, and if one does.
    pub fn matches(&self, ends: &[End], budget: &mut Budget) -> Result<[Matches; 2], Limit> {
        budget.spend(if ends.is_empty() { 0 } else { self.cost })?;
        let with = |roles: &[Role]| -> Vec<u32> {
            ends.iter().filter(|end| roles.contains(&end.role)).map(|end| end.terminal).collect()
        };
        let excluding = with(&[Role::Exclusion]);
        let roles: [&[Role]; 2] = [&[Role::Token, Role::WholeWord], &[Role::Token]];
        Ok(roles.map(|roles| self.decide(with(roles), &excluding)))
    }

    fn decide(&self, mut found: Vec<u32>, excluding: &[u32]) -> Matches {
        if found.is_empty() {
            return Matches::default();
        }
        let is_skipped = found.contains(&SKIP);
        found.retain(|&terminal| terminal != SKIP);
        let mut candidates: Vec<u32> =
            found.iter().copied().filter(|it| self.used.binary_search(it).is_ok()).collect();
        let differences = self.differences.iter();
        let differences = differences.filter(|(_, own)| own.iter().any(|it| found.contains(it)));
        candidates.extend(differences.map(|&(difference, _)| difference));
        candidates.sort_unstable();
        if excluding.iter().any(|&it| self.is_keyword(it)) {
            let is_unreserved = |it| self.grammar.unreserved.binary_search(&TerminalId(it)).is_ok();
            found.retain(|&terminal| !self.is_pattern(terminal) || is_unreserved(terminal));
        }
        let (terminals, excluded) =
            candidates.into_iter().partition(|&it| self.holds(it, &found, excluding));
        Matches { terminals, excluded, is_skipped }
    }

    fn holds(&self, terminal: u32, found: &[u32], excluding: &[u32]) -> bool {
        match self.terminal(terminal) {
            Terminal::Difference { left, right } => {
                left.iter().any(|it| self.holds(it.0, found, excluding))
                    && !right.iter().any(|it| self.holds(it.0, excluding, excluding))
            }
            _ => found.contains(&terminal),
        }
    }
}

/// Whether a word may not go on before the terminal, and after it.
fn whole_ends(terminal: &Terminal, mode: Mode) -> [bool; 2] {
    let joins = |c: char| mode.joins(c);
    match (terminal, mode) {
        (_, Mode::Words) => [true; 2],
        // `context` decides what counts as going on.
        (Terminal::Text { text, .. }, Mode::Contextual) => [false, text.ends_with(joins)],
        (Terminal::Text { text, .. }, _) if text.chars().nth(1).is_some() => {
            [text.starts_with(joins), text.ends_with(joins)]
        }
        _ => [false; 2],
    }
}
