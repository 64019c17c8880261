//! Writes the `Loops`.

use grammar_tables::{LANES, RANGES};
use std::cmp::Reverse;
use std::collections::HashMap;

/// An automaton keeps the codes in 16 bits, with the last for no loop.
const MOST: usize = 0x7FFF;

#[derive(Default)]
pub struct Loops {
    pub bytes: Vec<u8>,
    numbers: HashMap<Vec<(u8, u8)>, usize>,
}

impl Loops {
    /// The code of the loop on `ranges` of bytes, which ascend.
    fn add(&mut self, ranges: impl Iterator<Item = (u32, u32)>, has_all_wide: bool) -> Option<u32> {
        let mut merged = Vec::<(u8, u8)>::new();
        for (low, high) in ranges.map(|(low, high)| (low as u8, high as u8)) {
            match merged.last_mut() {
                Some(last) if last.1 + 1 == low => last.1 = high,
                _ => merged.push((low, high)),
            }
        }
        // A space is as common as any wide range.
        merged.sort_by_key(|&(low, high)| (!(low..=high).contains(&b' '), Reverse(high - low)));
        merged.truncate(RANGES);
        let (count, is_new) = (self.numbers.len(), !self.numbers.contains_key(&merged));
        if merged.is_empty() || is_new && count == MOST {
            return None;
        }
        if is_new {
            for &(low, high) in merged.iter().cycle().take(RANGES) {
                self.bytes.extend([0x80_u8.wrapping_sub(low); LANES]);
                self.bytes.extend([0x80_u8.wrapping_add(high - low); LANES]);
            }
        }
        Some(2 * *self.numbers.entry(merged).or_insert(count) as u32 + u32::from(has_all_wide))
    }

    /// The code of the loop of a state that `stays` on some of the letters of `runs`. The values up
    /// to `last_byte` are bytes by themselves.
    pub fn of_state(
        &mut self,
        runs: &[[u32; 2]],
        last_byte: u32,
        stays: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let ends = runs.iter().skip(1).map(|next| next[0] - 1).chain([u32::MAX]);
        let all = runs.iter().zip(ends).map(|(&[low, letter], high)| (low, high, letter));
        let has_characters = |&(low, high, _): &(u32, u32, u32)| {
            high > last_byte && low <= char::MAX.into() && (low < 0xD800 || high > 0xDFFF)
        };
        let has_all_wide =
            last_byte == 0x7F && all.clone().filter(has_characters).all(|it| stays(it.2));
        let small = all.take_while(|it| it.0 <= last_byte).filter(|it| stays(it.2));
        self.add(small.map(|(low, high, _)| (low, high.min(last_byte))), has_all_wide)
    }
}
