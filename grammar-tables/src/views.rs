//! Typed views of little-endian bytes.

pub(crate) use super::numbers::{Numbers, Records};

/// A record as the wide encoding stores it.
pub type Packed<const N: usize> = [[u8; 4]; N];

/// In a user's debug build, `map` would be a large part of the time of every run.
#[inline]
pub(crate) fn unpack<const N: usize>(record: &Packed<N>) -> [u32; N] {
    let (mut numbers, mut at) = ([0; N], 0);
    while at < N {
        numbers[at] = u32::from_le_bytes(record[at]);
        at += 1;
    }
    numbers
}

/// The bytes of one table.
#[derive(Clone, Copy, Debug)]
pub struct Encoded<'t>(&'t [u8]);

impl<'t> Encoded<'t> {
    /// The `encodings` come wide and compact, and only the one that this build reads is linked. Those of
    /// another layout read as empty, so that the runtime's check of the layout gives the only error.
    pub const fn new(layout: u32, encodings: [&'t [u8]; 2]) -> Self {
        Self(if layout == super::LAYOUT { encodings[super::numbers::ENCODING] } else { &[] })
    }

    pub(crate) const fn sections(self) -> Sections<'t> {
        Sections(self.0)
    }
}

/// A byte string of sections, each after its length. Missing ones are empty, as in a stub.
pub(crate) struct Sections<'t>(&'t [u8]);

impl<'t> Sections<'t> {
    pub const fn number(&mut self) -> u32 {
        let Some((number, rest)) = self.0.split_first_chunk() else {
            return 0;
        };
        self.0 = rest;
        u32::from_le_bytes(*number)
    }

    /// A hash of the table and of its alphabet, by which a cache tells its steps from another's.
    pub const fn fingerprint(&mut self) -> [u32; 2] {
        [self.number(), self.number()]
    }

    pub const fn bytes(&mut self) -> &'t [u8] {
        let length = self.number();
        let (section, rest) = self.0.split_at(length as usize);
        self.0 = rest;
        section
    }

    /// The first byte says how many each number has, plus eight times the compact encoding's bias.
    pub const fn numbers(&mut self) -> Numbers<'t> {
        match self.bytes() {
            [format, bytes @ ..] => Numbers::new(bytes, *format),
            [] => Numbers::new(&[], 4),
        }
    }

    pub const fn records<const N: usize>(&mut self) -> Records<'t, N> {
        Records::new(self.numbers())
    }

    pub const fn lists<const N: usize>(&mut self) -> Lists<'t, N> {
        Lists { bounds: self.numbers(), items: self.records() }
    }

    pub const fn bit_rows(&mut self) -> BitRows<'t> {
        BitRows { windows: self.records(), words: self.numbers() }
    }
}

impl Numbers<'_> {
    #[inline]
    pub fn get(&self, index: usize) -> Option<u32> {
        (index < self.len()).then(|| self.at(index))
    }
}

impl<const N: usize> Records<'_, N> {
    /// The last record whose first field is at most `key`. The first record's must be zero.
    pub fn floor(&self, key: u32) -> [u32; N] {
        let (mut low, mut high) = (0, self.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            (low, high) = if self.at(middle)[0] <= key { (middle, high) } else { (low, middle) };
        }
        self.at(low)
    }
}

/// Lists of records, stored end to end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lists<'t, const N: usize> {
    bounds: Numbers<'t>,
    pub items: Records<'t, N>,
}

impl<'t, const N: usize> Lists<'t, N> {
    /// Where list number `index` starts and ends among the items.
    #[inline]
    pub fn bounds(&self, index: usize) -> (usize, usize) {
        (self.bounds.at(index) as usize, self.bounds.at(index + 1) as usize)
    }

    #[inline]
    pub fn at(&self, index: usize) -> impl ExactSizeIterator<Item = [u32; N]> + use<'t, N> {
        let (start, end) = self.bounds(index);
        self.items.range(start, end)
    }
}

/// A bit matrix that need store each row only from its first set word to its last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitRows<'t> {
    windows: Records<'t, 3>,
    words: Numbers<'t>,
}

impl<'t> BitRows<'t> {
    #[inline]
    pub fn len(&self) -> usize {
        self.windows.len()
    }

    #[inline]
    pub fn at(&self, index: usize) -> BitRow<'t> {
        let [first, start, end] = self.windows.at(index);
        BitRow { first: first as usize, words: self.words.slice(start as usize, end as usize) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BitRow<'t> {
    first: usize,
    words: Numbers<'t>,
}

impl BitRow<'_> {
    #[inline]
    pub fn contains(&self, bit: u32) -> bool {
        self.bit(bit) != 0
    }

    /// 0 or 1.
    #[inline]
    pub fn bit(&self, bit: u32) -> u32 {
        let word = self.words.get((bit as usize / 32).wrapping_sub(self.first));
        word.unwrap_or(0) >> (bit % 32) & 1
    }

    #[inline]
    pub fn add_to(&self, set: &mut [u32]) {
        self.words.add_to(&mut set[self.first..]);
    }

    /// The stored words, each with its number.
    #[inline]
    pub fn words(self) -> impl Iterator<Item = (usize, u32)> {
        (0..self.words.len()).map(move |index| (self.first + index, self.words.at(index)))
    }

    pub fn meets(&self, set: &[u32]) -> bool {
        (0..self.words.len()).any(|index| set[self.first + index] & self.words.at(index) != 0)
    }
}

/// Whether a set of numbers, a bit each, holds `bit`.
#[inline]
pub fn has_bit(set: &[u32], bit: u32) -> bool {
    set[bit as usize / 32] >> (bit % 32) & 1 != 0
}

#[inline]
pub fn set_bit(set: &mut [u32], bit: u32) {
    set[bit as usize / 32] |= 1 << (bit % 32);
}
