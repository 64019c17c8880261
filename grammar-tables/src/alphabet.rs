//! How characters fall into letters, and kinds into classes.

use super::views::{Encoded, Numbers, Records};
use super::{Class, Kind, Mode};
use core::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'t> {
    pub mode: Mode,
    /// The letter of each small character, and runs of characters for the rest. Without a lexer,
    /// a letter is a kind.
    small_letters: Numbers<'t>,
    letter_runs: Records<'t, 2>,
    classes: Numbers<'t>,
    pub byte_classes: Option<ByteClasses<'t>>,
}

impl<'t> Alphabet<'t> {
    pub const fn new(bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            mode: Mode::ALL[sections.number() as usize],
            small_letters: sections.numbers(),
            letter_runs: sections.records(),
            classes: sections.numbers(),
            byte_classes: ByteClasses::new(sections.bytes()),
        }
    }

    #[inline]
    pub fn letter(&self, value: u32) -> u32 {
        let small = self.small_letters.get(value as usize);
        small.unwrap_or_else(|| self.large_letter(value))
    }

    #[inline(never)]
    fn large_letter(&self, value: u32) -> u32 {
        self.letter_runs.floor(value)[1]
    }

    /// A run of characters or bytes, and its letter. They ascend, and no terminal matches past the last.
    pub fn run(&self, index: usize) -> Option<(Range<u32>, u32)> {
        (index + 1 < self.letter_runs.len()).then(|| {
            let ([low, letter], [end, _]) =
                (self.letter_runs.at(index), self.letter_runs.at(index + 1));
            (low..end, letter)
        })
    }

    /// Without a lexer: gives the kind of a byte that is a symbol by itself.
    #[inline]
    pub fn byte_kinds(&self) -> impl Fn(u8) -> Option<Kind> + use<'t> {
        let letters = self.small_letters;
        move |byte| letters.get(byte.into()).map(Kind)
    }

    #[inline]
    pub fn kind_count(&self) -> usize {
        self.classes.len()
    }

    #[inline]
    pub fn class(&self, kind: Kind) -> Class {
        Class(self.classes.at(kind.index()))
    }
}

/// The class of each byte that is a symbol by itself, else `Class::UNKNOWN`.
#[derive(Clone, Copy, Debug)]
pub struct ByteClasses<'t>(&'t [[u8; 2]; 256]);

impl<'t> ByteClasses<'t> {
    /// `None` with a lexer, and in the compact encoding.
    const fn new(bytes: &'t [u8]) -> Option<Self> {
        match bytes.as_chunks().0.first_chunk() {
            Some(classes) => Some(Self(classes)),
            None => None,
        }
    }

    #[inline]
    pub fn of(self, byte: u8) -> Class {
        Class(u16::from_le_bytes(self.0[usize::from(byte)]).into())
    }
}
