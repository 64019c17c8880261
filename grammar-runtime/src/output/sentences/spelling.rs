//! Gives terminals their text, and joins the texts so that a lexer cuts them apart again.

use super::dice::Dice;
use super::letters::{self, Members};
use super::productions::Productions;
use super::tokens::{Distances, Lexer};
use crate::input::{Next, Piece, Scan, Scanner, scanner};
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

/// The automaton matches only the opener of a nest.
fn closed(alphabet: &Alphabet<'_>, mut text: Vec<u8>) -> Vec<u8> {
    let closer = alphabet.commands.opened_by(&text).next().map(|(_, nest)| nest.closer);
    text.extend(closer.unwrap_or_default());
    text
}

impl<'t> Speller<'t> {
    pub fn new(alphabet: &'t Alphabet<'t>) -> Self {
        let mut letters = letters::of(alphabet);
        let lexer =
            alphabet.mode.is_lexed().then(|| Lexer::new(alphabet, core::mem::take(&mut letters)));
        let mut gaps = Vec::from([b" ".to_vec(), b"\n".to_vec()]);
        match &lexer {
            Some(lexer) if matches!(alphabet.mode, Mode::Contextual | Mode::Antlr) => {
                gaps.retain(|gap| lexer.longest_match(alphabet, gap) == (1, true));
                gaps.insert(gaps.len().min(1), Vec::new());
                let skipped = closed(alphabet, lexer.spell(&lexer.distances(&[]), None).0);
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
        Some(Sample { text: closed(self.alphabet, text), kind })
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
        let in_modes =
            (self.alphabet.mode == Mode::Antlr).then(|| self.join_in_modes(row)).flatten();
        in_modes
            .into_iter()
            .chain(with_best_gaps)
            .chain(self.gaps.iter().map(|gap| row.join(&gap[..])))
    }

    /// What may stand between two tokens depends on the mode, so this asks the lexer itself.
    fn join_in_modes(&self, row: &[Vec<u8>]) -> Option<Vec<u8>> {
        let Scanner::Alone(read) = scanner(self.alphabet) else { return None };
        // The lexer's state before the latest token, and the text from there on.
        let (mut scan, mut text, mut from) = (Scan::default(), Vec::new(), 0);
        for (index, token) in row.iter().enumerate() {
            let cuts_well = |gap: &Vec<u8>| {
                let bytes = [&text[from..], if index == 0 { &[] } else { gap }, token].concat();
                let (mut ahead, mut at, mut last) = (scan, 0, (scan, 0));
                for _ in 0..=index.min(1) {
                    last = (ahead, at);
                    at = loop {
                        match read(
                            self.alphabet,
                            &mut ahead,
                            Piece { bytes: &bytes, is_last: true },
                            at,
                        ) {
                            Next::Passed(end) if end > at => at = end,
                            Next::Symbol(_, span) => break span.end,
                            _ => return None,
                        }
                    };
                }
                (at == bytes.len() && last.1 == text.len() - from).then_some((bytes, last))
            };
            let (bytes, (before, start)) = self.gaps.iter().find_map(cuts_well)?;
            text.splice(from.., bytes);
            (scan, from) = (before, from + start);
        }
        Some(text)
    }
}
