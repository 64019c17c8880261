//! Picks characters or bytes for the letters of some alphabets.

use super::dice::Dice;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Alphabet, Mode};

/// What reads best in a sample, best first. Control characters are left to last.
const TIERS: [Range<u32>; 7] =
    [0x61..0x7B, 0x30..0x3A, 0x41..0x5B, 0x21..0x7F, 0x20..0x21, 0xA1..0x11_0000, 0..0x11_0000];
const SURROGATES: Range<u32> = 0xD800..0xE000;
const PRINTABLE_ASCII: Range<u32> = 0x20..0x7F;
/// How rarely a random character is not printable ASCII, where it has the choice.
const ODD_CHARACTER: u64 = 16;

/// Some characters or bytes.
#[derive(Clone, Default)]
pub(super) struct Members(pub Vec<Range<u32>>);

/// Characters or bytes that none of the alphabets tells apart.
pub(super) struct Letter {
    /// What it is in each.
    pub numbers: Vec<u32>,
    pub members: Members,
}

/// Every letter, in the order of their numbers.
pub(super) fn of(alphabets: &[&Alphabet<'_>]) -> Vec<Letter> {
    let end = if alphabets[0].mode == Mode::Bytes { 0x100 } else { u32::from(char::MAX) + 1 };
    let runs = alphabets.iter().flat_map(|it| (0..).map_while(|index| it.run(index)));
    let mut cuts: Vec<u32> = runs.map(|(run, _)| run.end).collect();
    cuts.extend([0, SURROGATES.start, SURROGATES.end, end]);
    cuts.retain(|&cut| cut <= end);
    cuts.sort_unstable();
    cuts.dedup();
    let mut letters = BTreeMap::<Vec<u32>, Members>::new();
    for pair in cuts.windows(2).filter(|pair| !SURROGATES.contains(&pair[0])) {
        let numbers = alphabets.iter().map(|it| it.letter(pair[0])).collect();
        letters.entry(numbers).or_default().0.push(pair[0]..pair[1]);
    }
    letters.into_iter().map(|(numbers, members)| Letter { numbers, members }).collect()
}

/// Each with its index, the most readable first.
pub(super) fn by_readability(letters: &[Letter]) -> Vec<(usize, &Letter)> {
    let mut sorted: Vec<(usize, &Letter)> = letters.iter().enumerate().collect();
    sorted.sort_by_cached_key(|(_, letter)| letter.members.best());
    sorted
}

pub(super) fn text(value: u32, mode: Mode) -> Vec<u8> {
    match char::from_u32(value) {
        Some(c) if mode != Mode::Bytes => c.encode_utf8(&mut [0; 4]).as_bytes().to_vec(),
        _ => Vec::from([value as u8]),
    }
}

impl Members {
    fn within(&self, bounds: &Range<u32>) -> impl Iterator<Item = Range<u32>> + Clone {
        let clipped = self.0.iter().map(|run| run.start.max(bounds.start)..run.end.min(bounds.end));
        clipped.filter(|run| !run.is_empty())
    }

    pub fn has_ascii(&self) -> bool {
        self.within(&(0..0x80)).next().is_some()
    }

    pub fn has_printable_ascii(&self) -> bool {
        self.within(&PRINTABLE_ASCII).next().is_some()
    }

    pub fn without_white_space(&self) -> Self {
        let mut kept = Vec::new();
        for run in &self.0 {
            // No white space lies past U+3000.
            let blanks = (run.start..run.end.min(0x3001))
                .filter(|&it| char::from_u32(it).is_some_and(char::is_whitespace));
            let last_start = blanks.fold(run.start, |start, blank| {
                kept.push(start..blank);
                blank + 1
            });
            kept.push(last_start..run.end);
        }
        kept.retain(|run| !run.is_empty());
        Self(kept)
    }

    /// Its most readable member, and how readable that is, from 0.
    pub fn best(&self) -> Option<(usize, u32)> {
        TIERS
            .iter()
            .enumerate()
            .find_map(|(rank, tier)| Some((rank, self.within(tier).map(|it| it.start).min()?)))
    }

    /// All of them if there are at most three, and otherwise the best and the ends of what prints.
    pub fn few(&self) -> Vec<u32> {
        let mut few: Vec<u32> = self.0.iter().cloned().flatten().take(4).collect();
        if few.len() > 3 {
            let bounds = if self.has_printable_ascii() { PRINTABLE_ASCII } else { 0..u32::MAX };
            let (first, last) = (
                self.within(&bounds).map(|it| it.start).min(),
                self.within(&bounds).map(|it| it.end - 1).max(),
            );
            few = [first, self.best().map(|it| it.1), last].into_iter().flatten().collect();
        }
        few
    }

    pub fn random(&self, prefers_ascii: bool, dice: &mut Dice) -> u32 {
        let is_odd = !prefers_ascii && dice.one_in(ODD_CHARACTER);
        let tiers = [PRINTABLE_ASCII, 0..0x80, 0..u32::MAX];
        let mut tiers = tiers.iter().skip(if is_odd { 2 } else { 0 }).map(|tier| self.within(tier));
        let Some(runs) = tiers.find(|runs| runs.clone().next().is_some()) else { return 0 };
        let mut index = dice.below(runs.clone().map(|run| run.len() as u64).sum()) as u32;
        for run in runs {
            match index.checked_sub(run.end - run.start) {
                Some(rest) => index = rest,
                None => return run.start + index,
            }
        }
        unreachable!("the index is below the count")
    }
}
