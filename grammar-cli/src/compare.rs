//! Looks for a sentence that only one of two grammars has.

use crate::runner::Runner;
use grammar_compiler::search::{Effort, Rules, Sets, Slices, Speller};
use grammar_compiler::syntax::Mode;

/// How many rows of one length are tried. A row is no true difference only if the two lexers cut
/// its text otherwise.
const ROWS_TRIED: usize = 256;
/// How many of each grammar's shortest sentences are tried on the other, and how many random ones,
/// with sizes up to the last of these.
const SHORTEST_TRIED: usize = 2000;
const RANDOM_TRIED: u64 = 200;
const LARGEST_RANDOM: u64 = 60;

pub struct Difference {
    pub sentence: Vec<u8>,
    /// Whether the first grammar is the one that has it.
    pub is_in_first: bool,
    pub is_shortest: bool,
}

pub enum Comparison {
    Differ(Difference),
    /// They agree on every sentence of fewer symbols than this. With lexers, that is on every row of
    /// tokens, and other spacings have only been sampled.
    NoneBelow(usize),
    /// They read input so differently that their sentences could only be sampled.
    NoneInSamples,
    /// Both languages are finite, and all of them have been searched.
    Same,
}

/// `progress` is told each length as it is begun.
pub fn compare(
    grammars: [&Runner<'_>; 2],
    effort: Effort,
    progress: &mut dyn FnMut(usize),
) -> Comparison {
    let [one, other] = grammars.map(|it| it.built.plain.mode);
    let are_lexed = one.is_lexed() && other.is_lexed();
    if one != other && !are_lexed {
        return sample(grammars, &[], effort).map_or(Comparison::NoneInSamples, Comparison::Differ);
    }
    let speller = Speller::new(&grammars.map(|it| it.lexer));
    match search(grammars, &speller, effort, progress) {
        found @ Comparison::Differ(_) => found,
        Comparison::Same => Comparison::Same,
        Comparison::NoneBelow(searched)
            if !are_lexed && effort.symbols.is_some_and(|limit| searched > limit) =>
        {
            Comparison::NoneBelow(searched)
        }
        // Sentences that are longer than the search could go, or spaced otherwise, may still differ.
        searched => sample(grammars, &speller.skipped, effort).map_or(searched, Comparison::Differ),
    }
}

fn difference(
    grammars: [&Runner<'_>; 2],
    sentence: Vec<u8>,
    is_shortest: bool,
) -> Option<Difference> {
    let (is_in_first, is_in_second) =
        (grammars[0].accepts(&sentence)?, grammars[1].accepts(&sentence)?);
    (is_in_first != is_in_second).then_some(Difference { sentence, is_in_first, is_shortest })
}

fn search(
    grammars: [&Runner<'_>; 2],
    speller: &Speller<'_>,
    effort: Effort,
    progress: &mut dyn FnMut(usize),
) -> Comparison {
    let rules = [0, 1].map(|index| Rules::new(grammars[index].built, &speller.samples, index));
    let (mut slices, mut sets) = (rules.each_ref().map(Slices::new), Sets::new(effort.steps));
    let longest = effort.longest(rules[0].shortest_sentence().min(rules[1].shortest_sentence()));
    // The first length at which something may have been missed.
    let mut in_doubt = (!speller.is_complete()).then_some(0);
    for length in 0..=longest {
        progress(length);
        if slices.iter_mut().try_for_each(|it| it.advance(&mut sets)).is_err() {
            return Comparison::NoneBelow(in_doubt.unwrap_or(length));
        }
        let rows = sets.differing_rows(
            slices[0].sentences(length),
            slices[1].sentences(length),
            ROWS_TRIED,
        );
        let mut texts =
            rows.iter().flat_map(|row| spellings(speller, row, grammars[0].built.plain.mode));
        if let Some(found) = texts.find_map(|text| difference(grammars, text, in_doubt.is_none())) {
            return Comparison::Differ(found);
        } else if rows.len() == ROWS_TRIED {
            in_doubt.get_or_insert(length);
        } else if slices.iter().all(Slices::is_exhausted)
            && !grammars[0].built.plain.mode.is_lexed()
        {
            return in_doubt.map_or(Comparison::Same, Comparison::NoneBelow);
        }
    }
    Comparison::NoneBelow(in_doubt.unwrap_or(longest + 1))
}

/// The texts to try for a row of samples. Two lexers may differ on any gap.
fn spellings(speller: &Speller<'_>, row: &[u32], mode: Mode) -> Vec<Vec<u8>> {
    let texts: Vec<&[u8]> = row.iter().map(|&it| &speller.samples[it as usize].text[..]).collect();
    let blanks: &[&str] = if mode.is_lexed() { &[" ", "", "\n"] } else { &[""] };
    let gaps = blanks.iter().copied().chain(speller.skipped.iter().map(String::as_str));
    gaps.map(|gap| texts.join(gap.as_bytes())).collect()
}

/// Tries sentences of each grammar on the other, with other spacing too, and with text that is `skipped`.
fn sample(grammars: [&Runner<'_>; 2], skipped: &[String], effort: Effort) -> Option<Difference> {
    let mut shortest: Option<Difference> = None;
    for grammar in grammars {
        let mode = grammar.built.plain.mode;
        let random = (0..RANDOM_TRIED)
            .map_while(|seed| grammar.generate(seed, (seed % LARGEST_RANDOM) as usize));
        let longest = effort.longest(grammar.sentences().bytes().next().map_or(0, |it| it.len()));
        let is_short = |text: &Vec<u8>| symbol_count(grammar, text, mode) <= longest;
        let listed = grammar.sentences().bytes().take(SHORTEST_TRIED).take_while(is_short);
        let mut texts =
            listed.chain(random.filter(is_short)).flat_map(|it| respaced(it, mode, skipped));
        let found = texts.find_map(|text| difference(grammars, text, false));
        shortest = [shortest, found].into_iter().flatten().min_by_key(|it| it.sentence.len());
    }
    shortest
}

fn symbol_count(grammar: &Runner<'_>, text: &[u8], mode: Mode) -> usize {
    match mode {
        Mode::Bytes => text.len(),
        Mode::Chars => String::from_utf8_lossy(text).chars().count(),
        _ => grammar.symbol_spans(text).len(),
    }
}

fn respaced(sentence: Vec<u8>, mode: Mode, skipped: &[String]) -> Vec<Vec<u8>> {
    let mut texts = vec![sentence.clone()];
    if mode.is_lexed() {
        let words: Vec<&[u8]> = sentence.split(|&byte| byte == b' ').collect();
        let blanks: [&[u8]; 4] = [b"", b" ", b"\n", b"\t"];
        for gap in blanks.into_iter().chain(skipped.iter().map(String::as_bytes)) {
            texts.extend([words.join(gap), [&sentence, gap].concat()]);
        }
    }
    texts
}
