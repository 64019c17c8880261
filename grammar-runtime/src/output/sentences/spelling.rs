//! Gives terminals their text, and joins the texts so that a lexer cuts them apart again.

use super::dice::Dice;
use super::letters::{self, Members};
use super::productions::Productions;
use super::tokens::{Distances, Lexer};
use crate::tables::{Alphabet, Kind, Mode, Symbol};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// A random token has fewer characters than this beyond those that it needs.
const SPARE_CHARACTERS: u64 = 7;

/// One symbol of input.
#[derive(Clone)]
pub(super) struct Sample {
    pub text: Vec<u8>,
    pub kind: Kind,
}

pub(super) struct Speller<'t> {
    alphabet: &'t Alphabet<'t>,
    /// By kind, if there is no lexer.
    letters: Vec<Members>,
    lexer: Option<Lexer>,
    /// What may stand between two symbols, the best first.
    gaps: Vec<Vec<u8>>,
    distances: BTreeMap<Symbol, Distances>,
    samples: BTreeMap<Symbol, Vec<Sample>>,
}

impl<'t> Speller<'t> {
    pub fn new(alphabet: &'t Alphabet<'t>) -> Self {
        let mut letters = letters::of(alphabet);
        let lexer =
            alphabet.mode.is_lexed().then(|| Lexer::new(alphabet, core::mem::take(&mut letters)));
        let mut gaps = Vec::from([b" ".to_vec(), b"\n".to_vec()]);
        match &lexer {
            Some(lexer) if alphabet.mode == Mode::Contextual => {
                gaps.retain(|gap| lexer.longest_match(alphabet, gap) == (1, true));
                gaps.insert(gaps.len().min(1), Vec::new());
                let skipped = lexer.spell(&lexer.distances(&[]), None).0;
                gaps.extend(Some(skipped).filter(|it| !gaps.contains(it)));
            }
            Some(_) => {}
            None => gaps = Vec::from([Vec::new()]),
        }
        Self {
            alphabet,
            letters,
            lexer,
            gaps,
            distances: BTreeMap::new(),
            samples: BTreeMap::new(),
        }
    }

    /// The kinds that some text is, ascending.
    pub fn kinds(&self) -> BTreeSet<Kind> {
        let letters = (0..self.letters.len().min(self.alphabet.kind_count()) as u32).map(Kind);
        letters
            .filter(|it| !self.letters[it.index()].0.is_empty())
            .chain(self.lexer.iter().flat_map(Lexer::kinds))
            .collect()
    }

    pub fn has_ascii(&self, kind: Kind) -> bool {
        self.letters.get(kind.index()).is_none_or(Members::has_ascii)
    }

    pub fn is_blank(&self, kind: Kind) -> bool {
        self.letters.get(kind.index()).is_some_and(|it| it.0.iter().all(|run| run.end <= 0x21))
    }

    fn members(&self, terminal: Symbol, rules: &Productions) -> Members {
        Members(
            rules.kinds[terminal.index()]
                .iter()
                .flat_map(|it| self.letters[it.index()].0.clone())
                .collect(),
        )
    }

    fn sample(&self, value: u32) -> Sample {
        let mut text = Vec::new();
        letters::write(value, self.alphabet.mode, &mut text);
        Sample { text, kind: Kind(self.alphabet.letter(value)) }
    }

    /// `None` if there is no lexer.
    fn token(
        &mut self,
        terminal: Symbol,
        rules: &Productions,
        dice: Option<(&mut Dice, usize)>,
    ) -> Option<Sample> {
        let lexer = self.lexer.as_ref()?;
        let distances = self
            .distances
            .entry(terminal)
            .or_insert_with(|| lexer.distances(&rules.kinds[terminal.index()]));
        let (text, kind) = lexer.spell(distances, dice);
        Some(Sample { text, kind })
    }

    /// The few members that stand for `terminal`. There may be repeats.
    pub fn few(&mut self, terminal: Symbol, rules: &Productions) -> &[Sample] {
        if !self.samples.contains_key(&terminal) {
            let samples = match self.token(terminal, rules, None) {
                Some(shortest) => {
                    let dice = &mut Dice::new(0);
                    let longer =
                        [2, 3].map(|spare| self.token(terminal, rules, Some((dice, spare))));
                    [shortest].into_iter().chain(longer.into_iter().flatten()).collect()
                }
                None => self
                    .members(terminal, rules)
                    .few()
                    .into_iter()
                    .map(|it| self.sample(it))
                    .collect(),
            };
            self.samples.insert(terminal, samples);
        }
        &self.samples[&terminal]
    }

    pub fn random(
        &mut self,
        terminal: Symbol,
        rules: &Productions,
        prefers_ascii: bool,
        dice: &mut Dice,
    ) -> Vec<u8> {
        let spare = dice.below(SPARE_CHARACTERS) as usize;
        let token = self.token(terminal, rules, Some((dice, spare)));
        token
            .unwrap_or_else(|| {
                self.sample(self.members(terminal, rules).random(prefers_ascii, dice))
            })
            .text
    }

    /// The ways to try of joining `row`: with the best gap that ends each token, and then with each
    /// gap throughout, since a contextual lexer may not heed a longer match.
    pub fn joinings(&self, row: &[Vec<u8>]) -> impl Iterator<Item = Vec<u8>> {
        let with_best_gaps = self.lexer.iter().map(|lexer| {
            let mut text = Vec::new();
            for pair in row.windows(2) {
                let ends_token = |gap: &&Vec<u8>| {
                    lexer.longest_match(self.alphabet, &[&pair[0][..], gap, &pair[1]].concat()).0
                        <= pair[0].len()
                };
                text.extend(
                    pair[0]
                        .iter()
                        .chain(self.gaps.iter().find(ends_token).unwrap_or(&self.gaps[0])),
                );
            }
            text.extend(row.last().into_iter().flatten());
            text
        });
        with_best_gaps.chain(self.gaps.iter().map(|gap| row.join(&gap[..])))
    }
}
