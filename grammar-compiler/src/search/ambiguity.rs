//! Looks for a sentence with two derivations. No search can settle that for every grammar.

use super::slices::Overlap;
use super::trees::Witness;
use super::{Effort, Rules, Sets, Slices, Speller, reading};
use crate::Built;
use crate::check::Outline;
use crate::diagnostic::Diagnostics;
use crate::plain::Nonterminal;
use crate::syntax::Place;

/// What `deny ambiguous` spends: a few seconds, in a macro that is built without optimisation.
const DENY: Effort = Effort { symbols: None, steps: 6_000_000 };
/// The share of the steps that is kept for the second search.
const SECOND_SHARE: usize = 4;
/// How many rows of an overlap are tried. One fails only if its tokens run into each other.
const ROWS_TRIED: usize = 8;
/// How many rows in all may fail so, since reading one takes far longer than a step.
const MOST_FAILURES: usize = 200;

pub struct Ambiguous {
    pub sentence: Vec<u8>,
    /// The number of its start, and that of the rule in which its derivations part.
    pub start: usize,
    pub rule: usize,
    /// Its two trees, on indented lines.
    pub trees: String,
    pub is_shortest: bool,
}

pub enum Finding {
    Ambiguous(Ambiguous),
    /// No sentence of fewer symbols than this has two derivations.
    NoneBelow(usize),
    /// The language is finite, and all of it has been searched.
    Unambiguous,
}

impl Finding {
    /// What it says, as a sentence.
    pub fn summary(&self) -> String {
        match self {
            Self::Ambiguous(found) => format!("{} has two derivations.", found.quoted()),
            Self::NoneBelow(0) => "The search for an ambiguous sentence gave up before it had covered any: the grammar is \
                too large, or it cannot tell which rows of tokens the lexer gives.".into(),
            Self::NoneBelow(symbols) => {
                format!("Ambiguous sentences: none up to {} symbols.", symbols - 1)
            }
            Self::Unambiguous => {
                "It is unambiguous: all of its finitely many sentences were searched.".into()
            }
        }
    }
}

impl Ambiguous {
    pub fn quoted(&self) -> String {
        super::trees::quoted(&self.sentence)
    }
}

struct Search<'a> {
    built: &'a Built,
    speller: &'a Speller<'a>,
    failures: usize,
}

/// First every sentence is searched, shortest first, for as long as the steps last. Then each
/// recursion is searched by itself, with the shortest text for all else. That gets far enough for the
/// dangling `else` of a language whose expressions would use up any number of steps.
///
/// `progress` is told each length as it is begun.
pub fn ambiguity(built: &Built, effort: Effort, progress: &mut dyn FnMut(usize)) -> Finding {
    let speller = Speller::new(&[built.tables.lexer_tables()]);
    let rules = Rules::new(built, &speller.samples, 0);
    let mut search = Search { built, speller: &speller, failures: 0 };
    let (longest, mut steps) =
        (effort.longest(rules.shortest_sentence()), effort.steps / SECOND_SHARE);
    let mut sets = Sets::new(effort.steps - steps);
    let first = search.run(Slices::new(&rules), &mut sets, longest, progress);
    let Finding::NoneBelow(searched) = first else { return first };
    let recursions = if searched > longest { Vec::new() } else { rules.recursions(&built.plain) };
    for (done, symbols) in recursions.iter().enumerate() {
        let share = steps / (recursions.len() - done).isqrt();
        sets = Sets::new(share);
        if let Finding::Ambiguous(found) =
            search.run(Slices::only(&rules, symbols), &mut sets, longest, &mut |_| {})
        {
            return Finding::Ambiguous(Ambiguous { is_shortest: false, ..found });
        }
        // Setting up takes time too.
        let Some(left) = steps.checked_sub(share - sets.steps_left() + rules.sides.len() / 8)
        else {
            break;
        };
        steps = left;
    }
    if searched <= longest.min(rules.shortest_sentence()) { Finding::NoneBelow(0) } else { first }
}

impl Search<'_> {
    fn run(
        &mut self,
        mut slices: Slices<'_>,
        sets: &mut Sets,
        longest: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Finding {
        // The first length at which something may have been missed.
        let mut in_doubt = (!self.speller.is_complete()).then_some(0);
        for length in 0..=longest {
            progress(length);
            let outcome = slices.advance(sets);
            if let Some(found) =
                slices.overlaps.iter().find_map(|it| self.confirm(it, &slices, sets))
            {
                return Finding::Ambiguous(Ambiguous { is_shortest: in_doubt.is_none(), ..found });
            }
            if outcome.is_err() || !slices.overlaps.is_empty() {
                in_doubt.get_or_insert(length);
            }
            if outcome.is_err() || self.failures >= MOST_FAILURES {
                break;
            } else if slices.is_exhausted() {
                return in_doubt.map_or(Finding::Unambiguous, Finding::NoneBelow);
            }
        }
        Finding::NoneBelow(in_doubt.unwrap_or(longest + 1))
    }

    /// A sentence for `overlap`, if the lexer can give one of its rows.
    fn confirm(
        &mut self,
        &Overlap { symbol, sets: [one, other] }: &Overlap,
        slices: &Slices<'_>,
        sets: &mut Sets,
    ) -> Option<Ambiguous> {
        let rows = if self.failures < MOST_FAILURES {
            sets.common_rows(one, other, ROWS_TRIED)
        } else {
            Vec::new()
        };
        rows.into_iter().find_map(|row| {
            let witness = Witness::new(slices, sets, symbol, row)?;
            let sentence = reading::spell(self.speller, &witness.row, self.built, witness.start);
            self.failures += usize::from(sentence.is_none());
            Some(Ambiguous {
                sentence: sentence?,
                start: witness.start,
                rule: slices
                    .rules
                    .grammar
                    .shown_as(slices.rules.grammar.origin(Nonterminal(symbol)))
                    .index(),
                trees: witness.trees(&self.speller.samples, &self.built.rule_names),
                is_shortest: true,
            })
        })
    }
}

/// Reports an ambiguity as an error. Otherwise returns what the generated docs should say.
pub fn deny_ambiguity(
    built: &Built,
    outline: &Outline,
    directive: Place,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let found = match ambiguity(built, DENY, &mut |_| {}) {
        Finding::Ambiguous(found) => found,
        nothing @ Finding::NoneBelow(0) => {
            diagnostics
                .warning(directive, nothing.summary())
                .help("this directive checks nothing here, so remove it");
            return Some(nothing.summary());
        }
        other => return Some(other.summary()),
    };
    let (place, rule) =
        outline.rules.get(found.rule).map_or((directive, ""), |it| (it.place, &it.name));
    let message = format!(
        "rule `{rule}` is ambiguous: {} has two derivations\n{}",
        found.quoted(),
        found.trees
    );
    let error = diagnostics.error(place, message);
    built.tables.advice.iter().for_each(|advice| _ = error.help(advice));
    error.help("rewrite the rule, or remove `deny ambiguous;` to have the preferred tree taken");
    None
}
