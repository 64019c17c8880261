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
    /// What would settle it, if that is known.
    pub advice: Vec<String>,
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
    /// One for each rule, and how many are wanted.
    found: Vec<Ambiguous>,
    most: usize,
}

/// The first of [`ambiguities`].
pub fn ambiguity(built: &Built, effort: Effort, progress: &mut dyn FnMut(usize)) -> Finding {
    ambiguities(built, effort, 1, progress)
        .map_or_else(|none| none, |mut all| Finding::Ambiguous(all.remove(0)))
}

/// A sentence for each rule at which derivations part, up to the `most` that are wanted, or else how much has
/// been searched in vain.
///
/// First every sentence is searched, shortest first, for as long as the steps last. Then each
/// recursion is searched by itself, with the shortest text for all else. That gets far enough for the
/// dangling `else` of a language whose expressions would use up any number of steps.
///
/// `progress` is told each length as it is begun.
pub fn ambiguities(
    built: &Built,
    effort: Effort,
    most: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Vec<Ambiguous>, Finding> {
    let speller = Speller::new(&[built.tables.lexer_tables()]);
    let rules = Rules::new(built, &speller.samples, 0);
    let mut search = Search { built, speller: &speller, failures: 0, found: Vec::new(), most };
    let (longest, mut steps) =
        (effort.longest(rules.shortest_sentence()), effort.steps / SECOND_SHARE);
    let mut sets = Sets::new(effort.steps - steps);
    let searched = search.run(Slices::new(&rules), &mut sets, longest, progress);
    let is_done = searched.is_none_or(|it| it > longest);
    let (recursions, first_count) =
        (if is_done { Vec::new() } else { rules.recursions(&built.plain) }, search.found.len());
    for (done, symbols) in recursions.iter().enumerate() {
        let share = steps / (recursions.len() - done).isqrt();
        sets = Sets::new(share);
        search.run(Slices::only(&rules, symbols), &mut sets, longest, &mut |_| {});
        // Setting up takes time too.
        let Some(left) = steps.checked_sub(share - sets.steps_left() + rules.sides.len() / 8)
        else {
            break;
        };
        steps = left;
    }
    search.found[first_count..].iter_mut().for_each(|it| it.is_shortest = false);
    match searched {
        _ if !search.found.is_empty() => Ok(search.found),
        None => Err(Finding::Unambiguous),
        Some(length) if length <= longest.min(rules.shortest_sentence()) => {
            Err(Finding::NoneBelow(0))
        }
        Some(length) => Err(Finding::NoneBelow(length)),
    }
}

impl Search<'_> {
    /// Returns the first length that it has not covered, unless there is none or it has found enough.
    fn run(
        &mut self,
        mut slices: Slices<'_>,
        sets: &mut Sets,
        longest: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Option<usize> {
        // The first length at which something may have been missed.
        let mut in_doubt = (!self.speller.is_complete()).then_some(0);
        for length in 0..=longest {
            if self.found.len() == self.most {
                return None;
            }
            progress(length);
            let (outcome, is_shortest) = (slices.advance(sets), in_doubt.is_none());
            for overlap in &slices.overlaps {
                let rule = rule_of(&slices, overlap.symbol);
                if self.found.len() < self.most && self.found.iter().all(|it| it.rule != rule) {
                    let found = self.confirm(overlap, &slices, sets);
                    in_doubt = in_doubt.or(found.is_none().then_some(length));
                    self.found.extend(found.map(|it| Ambiguous { is_shortest, ..it }));
                }
            }
            if outcome.is_err() || self.failures >= MOST_FAILURES {
                return in_doubt.or(Some(length));
            } else if slices.is_exhausted() {
                return in_doubt;
            }
        }
        in_doubt.or(Some(longest + 1))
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
                rule: rule_of(slices, symbol),
                advice: witness.advice(&self.speller.samples, self.built),
                trees: witness.trees(&self.speller.samples, &self.built.rule_names),
                is_shortest: true,
            })
        })
    }
}

pub(super) fn rule_of(slices: &Slices<'_>, symbol: u32) -> usize {
    let grammar = &slices.rules.grammar;
    grammar.shown_as(grammar.origin(Nonterminal(symbol))).index()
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
    found.advice.iter().for_each(|advice| _ = error.help(advice));
    error.help("rewrite the rule, or remove `deny ambiguous;` to have the preferred tree taken");
    None
}
