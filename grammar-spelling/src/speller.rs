//! Gives symbols their text, and joins the texts so that a lexer cuts them apart again.

use super::cutter::Cutter;
use super::dice::Dice;
use super::letters::{self, Letter, Members};
use super::tokens::{Distances, Tokens};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, ContextualTables, Kind, LexerTables, TokenTables};

/// A random token has fewer characters than this beyond those that it needs.
const SPARE_CHARACTERS: u64 = 7;

/// One symbol of input.
#[derive(Clone)]
pub struct Sample {
    pub text: Vec<u8>,
    /// What it is in each grammar, if anything.
    pub kinds: Vec<Option<Kind>>,
}

/// Spells the symbols of some grammars, which all have a lexer, or all read characters, or all read
/// bytes. Where a method speaks of kinds or of a lexer, those are the first grammar's.
pub struct Speller<'t> {
    lexers: Vec<LexerTables<'t>>,
    letters: Vec<Letter>,
    tokens: Option<Tokens>,
    /// One for each way in which the grammars can treat a symbol, the most readable first.
    pub samples: Vec<Sample>,
    /// Likewise for text that one of the lexers skips.
    pub skipped: Vec<String>,
    /// What may stand between two symbols, the best first.
    gaps: Vec<String>,
    distances: BTreeMap<Vec<Kind>, Distances>,
}

impl<'t> Speller<'t> {
    pub fn new(lexers: &[LexerTables<'t>]) -> Self {
        let alphabets: Vec<&Alphabet<'_>> = lexers.iter().map(LexerTables::alphabet).collect();
        let letters = letters::of(&alphabets);
        let mut speller = Self {
            lexers: lexers.to_vec(),
            tokens: Tokens::new(lexers, &letters),
            letters,
            samples: Vec::new(),
            skipped: Vec::new(),
            gaps: Vec::new(),
            distances: BTreeMap::new(),
        };
        (speller.samples, speller.skipped) = speller.find_samples();
        speller.gaps = speller.find_gaps();
        speller
    }

    fn find_samples(&self) -> (Vec<Sample>, Vec<String>) {
        let Some(tokens) = &self.tokens else {
            let best = letters::by_readability(&self.letters)
                .into_iter()
                .filter_map(|it| it.1.members.best());
            return (best.map(|(_, value)| self.letter_sample(value)).collect(), Vec::new());
        };
        let (mut samples, mut skipped, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for (node, ends) in tokens.ends().enumerate().filter(|&(_, ends)| seen.insert(ends)) {
            let text = self.closed(tokens.best_text(node));
            if ends.iter().any(|it| it.is_skipped) {
                skipped.push(text.clone());
            }
            if ends.iter().any(|it| it.kind.is_some()) {
                samples.push(Sample {
                    text: text.into(),
                    kinds: ends.iter().map(|it| it.kind).collect(),
                });
            }
        }
        (samples, skipped)
    }

    fn find_gaps(&self) -> Vec<String> {
        let is_skipped = |gap: &String| {
            let mut cutter = Cutter::new(self.lexers[0]);
            cutter.next(gap, &|_| false).is_none() && cutter.at == gap.len()
        };
        let mut gaps: Vec<String> =
            [" ".into(), "\n".into()].into_iter().filter(is_skipped).collect();
        gaps.insert(gaps.len().min(1), String::new());
        let others: Vec<String> =
            self.skipped.iter().filter(|it| !gaps.contains(it)).cloned().collect();
        [gaps, others].concat()
    }

    /// The automaton matches only the opener of a nest.
    fn closed(&self, text: String) -> String {
        let nest = self.lexers.iter().find_map(|lexer| match lexer {
            LexerTables::Tokens(TokenTables { nests, .. })
            | LexerTables::Contextual(ContextualTables { nests, .. }) => {
                nests.opened_by(text.as_bytes()).next()
            }
            _ => None,
        });
        text + &String::from_utf8_lossy(nest.map_or(&[], |it| it.closer))
    }

    /// Whether every kind of symbol has a sample.
    pub fn is_complete(&self) -> bool {
        self.tokens.as_ref().is_none_or(|it| it.is_complete)
    }

    /// The kinds that some text is, ascending.
    pub fn kinds(&self) -> BTreeSet<Kind> {
        self.samples.iter().filter_map(|it| it.kinds[0]).collect()
    }

    /// The characters or bytes of `kinds`, which ascend. `None` if there is a lexer.
    fn members(&self, kinds: &[Kind]) -> Option<Members> {
        let letters =
            self.letters.iter().filter(|it| kinds.binary_search(&Kind(it.numbers[0])).is_ok());
        self.tokens
            .is_none()
            .then(|| Members(letters.flat_map(|it| it.members.0.clone()).collect()))
    }

    pub fn has_ascii(&self, kinds: &[Kind]) -> bool {
        !kinds.is_empty() && self.members(kinds).is_none_or(|it| it.has_ascii())
    }

    /// Whether they hold only white space and control characters.
    pub fn are_blank(&self, kinds: &[Kind]) -> bool {
        kinds.is_empty()
            || self.members(kinds).is_some_and(|it| it.0.iter().all(|run| run.end <= 0x21))
    }

    fn letter_sample(&self, value: u32) -> Sample {
        let kinds = self.lexers.iter().map(|it| Some(Kind(it.alphabet().letter(value)))).collect();
        Sample { text: letters::text(value, self.lexers[0].alphabet().mode), kinds }
    }

    /// `None` if there is no lexer.
    fn random_token(&mut self, kinds: &[Kind], spare: usize, dice: &mut Dice) -> Option<Sample> {
        let tokens = self.tokens.as_ref()?;
        let distances =
            self.distances.entry(kinds.to_vec()).or_insert_with(|| tokens.distances(kinds));
        let (text, node) = tokens.random_text(distances, spare, dice);
        Some(Sample { text: self.closed(text).into(), kinds: Vec::from([tokens.kind(node)]) })
    }

    /// The few symbols that stand for all of `kinds`, which ascend. There may be repeats.
    pub fn few(&mut self, kinds: &[Kind]) -> Vec<Sample> {
        if let Some(members) = self.members(kinds) {
            return members.few().into_iter().map(|it| self.letter_sample(it)).collect();
        }
        let is_wanted = |it: &&Sample| it.kinds[0].is_some_and(|kind| kinds.contains(&kind));
        let (shortest, dice) = (self.samples.iter().find(is_wanted).cloned(), &mut Dice::new(0));
        let longer = [2, 3].map(|spare| self.random_token(kinds, spare, dice));
        shortest.into_iter().chain(longer.into_iter().flatten()).collect()
    }

    /// The text of a symbol of one of `kinds`, which ascend.
    pub fn random(&mut self, kinds: &[Kind], prefers_ascii: bool, dice: &mut Dice) -> Vec<u8> {
        let spare = dice.below(SPARE_CHARACTERS) as usize;
        let token = self.random_token(kinds, spare, dice);
        let letter = || Some(self.letter_sample(self.members(kinds)?.random(prefers_ascii, dice)));
        token.or_else(letter).map_or(Vec::new(), |it| it.text)
    }

    /// The ways to try of joining `row`: with the best gap that parts each two tokens, and then with each
    /// gap throughout, since a contextual lexer may not heed a longer match.
    pub fn joinings(&self, row: &[Vec<u8>]) -> impl Iterator<Item = Vec<u8>> {
        let with_best_gaps = self.tokens.iter().map(|_| self.join_with_best_gaps(row).into());
        with_best_gaps.chain(self.gaps.iter().map(|gap| row.join(gap.as_bytes())))
    }

    fn join_with_best_gaps(&self, row: &[Vec<u8>]) -> String {
        let mut tokens = row.iter().map(|it| String::from_utf8_lossy(it));
        // The cutter stands before the latest token.
        let (mut cutter, mut text) =
            (Cutter::new(self.lexers[0]), tokens.next().unwrap_or_default().into_owned());
        for token in tokens {
            let end = text.len();
            let join = |text: &mut String, gap: &str| {
                text.truncate(end);
                text.extend([gap, &token]);
            };
            let between = self.gaps.iter().find_map(|gap| {
                join(&mut text, gap);
                let mut between = cutter.clone();
                let cuts_well = between.next_end(&text) == Some(end)
                    && between.clone().next_end(&text) == Some(text.len());
                cuts_well.then_some(between)
            });
            if let Some(between) = between {
                cutter = between;
            } else {
                join(&mut text, &self.gaps[0]);
                cutter.at = text.len() - token.len();
            }
        }
        text
    }
}
