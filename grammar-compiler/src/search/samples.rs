//! One symbol of input for each way in which some grammars can treat a symbol.

use crate::Built;
use crate::lexer::Alphabet;
use crate::plain::{Grammar, Terminal};
use crate::syntax::Mode;
use grammar_runtime::__private::{self as runtime, Job, NONE, ScratchMut, ScratchState};
use std::collections::{HashSet, VecDeque};

/// The scratch for reading a sentence that a search has found, which may be very ambiguous.
const SCRATCH_WORDS: usize = 1 << 20;
/// The most states of several lexers together that are looked at.
const MOST_STATES: usize = 200_000;

/// The most readable come first, so that a search finds them first.
pub struct Samples {
    pub texts: Vec<Vec<u8>>,
    /// By sample: its kind in each grammar.
    pub(super) kinds: Vec<Vec<u32>>,
    /// Text that one of the lexers skips.
    pub skipped: Vec<Vec<u8>>,
    /// Whether every kind of symbol has a sample.
    pub is_complete: bool,
    is_lexed: bool,
}

/// Lower for what reads better in a message.
fn rank(value: u32) -> (usize, u32) {
    let tiers = [0x61..0x7B, 0x30..0x3A, 0x41..0x5B, 0x21..0x7F, 0x20..0x21, 0xA1..u32::MAX];
    (tiers.iter().take_while(|tier| !tier.contains(&value)).count(), value)
}

/// The best character for each combination of the alphabets' letters.
fn characters(alphabets: &[&Alphabet], is_allowed: fn(char) -> bool) -> Vec<(char, Vec<u32>)> {
    let last = if alphabets[0].mode == Mode::Bytes { 0xFF } else { char::MAX.into() };
    let cuts =
        alphabets.iter().flat_map(|it| &it.partition.runs).flat_map(|&[low, _]| [low, low + 1]);
    let mut values: Vec<u32> =
        cuts.chain(0..=0xFF).chain([0xE000]).filter(|&it| it <= last).collect();
    values.sort_by_key(|&value| rank(value));
    let letter = |it: &&Alphabet, value: u32| {
        it.partition.runs[it.partition.runs.partition_point(|run| run[0] <= value) - 1][1]
    };
    let all = values.into_iter().filter_map(char::from_u32).filter(|&c| is_allowed(c));
    let mut seen = HashSet::new();
    all.map(|c| (c, alphabets.iter().map(|it| letter(it, c.into())).collect::<Vec<_>>()))
        .filter(|it| seen.insert(it.1.clone()))
        .collect()
}

impl Samples {
    /// The grammars all have a lexer, or all read characters, or all read bytes.
    pub fn new(grammars: &[&Built]) -> Self {
        let alphabets: Vec<&Alphabet> = grammars.iter().map(|it| &it.alphabet).collect();
        let mode = alphabets[0].mode;
        let mut samples = Self {
            texts: Vec::new(),
            kinds: Vec::new(),
            skipped: Vec::new(),
            is_complete: true,
            is_lexed: mode.is_lexed(),
        };
        if mode.is_lexed() {
            samples.add_tokens(&alphabets);
            grammars.iter().for_each(|it| samples.close_nests(&it.plain));
            // The modes of two ANTLR lexers cannot be paired, so only the first of each is read.
            samples.is_complete &=
                alphabets.len() == 1 || alphabets.iter().all(|it| it.lexer.starts.len() <= 2);
        } else {
            let text = |c: char| {
                if mode == Mode::Bytes { vec![c as u8] } else { c.to_string().into_bytes() }
            };
            (samples.texts, samples.kinds) = characters(&alphabets, |_| true)
                .into_iter()
                .map(|(c, kinds)| (text(c), kinds))
                .unzip();
        }
        samples
    }

    /// Runs the lexers side by side, shortest text first.
    fn add_tokens(&mut self, alphabets: &[&Alphabet]) {
        let all = characters(alphabets, |_| true);
        let skips_blanks = alphabets.iter().all(|it| it.mode.skips_white_space());
        let first =
            if skips_blanks { characters(alphabets, |c| !c.is_whitespace()) } else { all.clone() };
        let starts: Vec<u32> = alphabets.iter().map(|it| it.lexer.starts[0]).collect();
        let other_modes = if let [only] = alphabets {
            only.lexer.starts.get(2..).unwrap_or_default()
        } else {
            &[]
        };
        let starts = [starts].into_iter().chain(other_modes.iter().map(|&start| vec![start]));
        let mut pending: VecDeque<(String, Vec<u32>)> =
            starts.map(|it| (String::new(), it)).collect();
        let (mut seen, mut found) = (HashSet::new(), HashSet::new());
        while let Some((text, states)) = pending.pop_front() {
            let ends: Vec<(u32, bool)> =
                alphabets.iter().zip(&states).map(|(it, &state)| end(it, state)).collect();
            if found.insert(ends.clone()) {
                if ends.iter().any(|it| it.1) {
                    self.skipped.push(text.clone().into());
                }
                if ends.iter().any(|it| it.0 != 0) {
                    self.texts.push(text.clone().into());
                    self.kinds.push(ends.iter().map(|it| it.0).collect());
                }
            }
            self.is_complete &= seen.len() < MOST_STATES;
            for (c, letters) in
                if text.is_empty() { &first } else { &all }.iter().filter(|_| self.is_complete)
            {
                let next = |at: usize| edge(alphabets[at], states[at], letters[at]);
                if (0..states.len()).any(|at| next(at) != NONE) {
                    let targets: Vec<u32> = (0..states.len()).map(next).collect();
                    pending.extend(
                        seen.insert(targets.clone()).then(|| (format!("{text}{c}"), targets)),
                    );
                }
            }
        }
    }

    /// The automaton matches only the opener of a nest.
    fn close_nests(&mut self, grammar: &Grammar) {
        for terminal in grammar.terminals.iter().chain(&grammar.skips) {
            if let Terminal::Nested { opener, closer } = terminal {
                let texts = self.texts.iter_mut().chain(&mut self.skipped);
                texts
                    .filter(|it| *it == opener.as_bytes())
                    .for_each(|it| it.extend(closer.bytes()));
            }
        }
    }

    /// The texts to try for a row of samples: tokens may or may not need a gap.
    pub fn spellings(&self, row: &[u32]) -> Vec<Vec<u8>> {
        let texts: Vec<&[u8]> = row.iter().map(|&it| &self.texts[it as usize][..]).collect();
        let blanks: &[&[u8]] = if self.is_lexed { &[b" ", b"", b"\n"] } else { &[b""] };
        blanks
            .iter()
            .copied()
            .chain(self.skipped.iter().map(Vec::as_slice))
            .map(|gap| texts.join(gap))
            .collect()
    }

    /// A text that `built` accepts from `start`, and cuts into just the symbols of `row`.
    pub(super) fn spell(&self, row: &[u32], built: &Built, start: usize) -> Option<Vec<u8>> {
        let (program, mut words) = (built.tables.program(), Vec::new());
        let mut job = Job::new(&program, runtime::stack_scratch::<0>);
        job.start = start;
        self.spellings(row).into_iter().find(|text| {
            !self.is_lexed || {
                words.resize(SCRATCH_WORDS, 0);
                let (mut cut, mut state) = (Vec::new(), ScratchState::NEW);
                runtime::symbol_spans(&job, text, &mut words, &mut |span| cut.push(&text[span]))
                    && cut.into_iter().eq(row.iter().map(|&it| &self.texts[it as usize]))
                    && job
                        .check_in(text, ScratchMut { words: &mut words, state: &mut state })
                        .is_ok()
            }
        })
    }
}

/// The kind of the token that ends in `state`, which is 0 for none, and whether it is skipped.
fn end(alphabet: &Alphabet, state: u32) -> (u32, bool) {
    let Some(&[kind, _, _, edges]) =
        alphabet.lexer.states.get(state as usize..).and_then(|it| it.first_chunk())
    else {
        return (0, false);
    };
    let flags =
        || alphabet.lexer.states[state as usize + runtime::Alphabet::STATE_HEADER + edges as usize];
    let is_skipped = kind == runtime::Alphabet::SKIP
        || alphabet.mode == Mode::Contextual && flags() & runtime::Alphabet::IS_SKIPPED != 0;
    (if kind >= runtime::Alphabet::SKIP { 0 } else { kind }, is_skipped)
}

fn edge(alphabet: &Alphabet, state: u32, letter: u32) -> u32 {
    match alphabet.lexer.states.get(state as usize..) {
        Some([_, _, first, count, edges @ ..]) if letter.wrapping_sub(*first) < *count => {
            edges[(letter - first) as usize]
        }
        _ => NONE,
    }
}
