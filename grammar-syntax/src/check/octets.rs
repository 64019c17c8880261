//! ABNF's numbers are octets in some documents and code points in others, and none says which.

use crate::diagnostic::Diagnostic;
use crate::read::Files;
use crate::syntax::{FileId, Form, Item, Mode, Place, Unit};
use std::ops::RangeInclusive;

/// Values past ASCII that fit in a byte, and those of them that go on with a character in UTF-8.
const HIGH_OCTETS: RangeInclusive<u32> = 0x80..=0xFF;
const CONTINUATIONS: RangeInclusive<u32> = 0x80..=0xBF;

/// The numbers past ASCII that a start reaches: where each item is, and its ranges.
pub(super) struct Numbers(Vec<(Place, Vec<(u32, u32)>)>);

impl Numbers {
    pub fn new(items: &[&Item]) -> Self {
        let ranges = |item: &Item| match &item.form {
            Form::Values(Unit::Number, values) => values.iter().map(|&it| (it, it)).collect(),
            Form::Class { unit: Unit::Number, ranges, .. } => ranges.clone(),
            _ => Vec::new(),
        };
        let all = items.iter().map(|item| (item.place, ranges(item)));
        Self(all.filter(|(_, ranges)| ranges.iter().any(|it| it.1 > 0x7F)).collect())
    }

    fn highest(&self, is_wanted: impl Fn(Place) -> bool) -> Option<u32> {
        self.0.iter().filter(|it| is_wanted(it.0)).flat_map(|it| &it.1).map(|it| it.1).max()
    }

    /// A file of only ASCII reads the same either way, and so goes along with the others.
    pub fn are_octets(&self, file: FileId) -> bool {
        let highest = [self.highest(|_| true), self.highest(|place| place.file() == Some(file))];
        highest.iter().flatten().any(|value| HIGH_OCTETS.contains(value))
    }

    /// A doubt about a number that seems to be meant otherwise than `mode` reads it.
    pub fn doubt(&self, mode: Mode, files: &Files) -> Option<Diagnostic> {
        let is_continued = |&(low, high): &(u32, u32)| low <= *CONTINUATIONS.end() && high >= 0x80;
        let (place, message) = if mode == Mode::Bytes {
            let can_be_text = self.0.iter().flat_map(|it| &it.1).any(is_continued);
            let first = self.0.first().filter(|_| !can_be_text)?;
            (first.0, "this is read as octets, and then no text in UTF-8 can match it")
        } else {
            let first = self.0.iter().find(|(_, ranges)| speaks_of_octets(ranges))?;
            (
                first.0,
                "this seems to speak of octets, but is read as characters, since other values go past %xFF",
            )
        };
        let file = files.get(place.file()?);
        let mut doubt =
            Diagnostic::doubt(place, message, "add `input chars;` if the numbers are code points");
        doubt.help("if some are octets, replace the rules with other numbers inline, and add `input bytes;`");
        file.conventions.numbers_can_be_octets.then_some(doubt)
    }
}

/// Whether it is one of the ranges that UTF-8 and `OCTET` are made of, or a character's UTF-8.
fn speaks_of_octets(ranges: &[(u32, u32)]) -> bool {
    let bytes: Option<Vec<u8>> = ranges
        .iter()
        .map(|&(low, high)| if low == high { u8::try_from(low).ok() } else { None })
        .collect();
    matches!(ranges, [(0x80, 0xBF | 0xFF) | (0, 0xFF) | (0xC0 | 0xC2, 0xDF)])
        || bytes.is_some_and(|bytes| str::from_utf8(&bytes).is_ok())
}
