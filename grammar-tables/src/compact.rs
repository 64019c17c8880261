//! Numbers of as few bytes as the largest of their section needs. Without the `fast` feature they
//! take the place of `wide`, since flash then matters more than time.

use super::views::Packed;

/// Which of a table's two encodings this is.
pub(crate) const ENCODING: usize = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers<'t> {
    bytes: &'t [u8],
    /// A number has `1 << shift` bytes.
    shift: u8,
    /// What was added to each, so that `NONE` wraps round and does not make them all wide.
    bias: u8,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Records<'t, const N: usize> {
    numbers: Numbers<'t>,
    count: usize,
}

impl<'t> Numbers<'t> {
    pub const fn new(bytes: &'t [u8], format: u8) -> Self {
        Self { bytes, shift: format % 8 / 2, bias: format / 8 }
    }

    pub const fn len(self) -> usize {
        self.bytes.len() >> self.shift
    }

    #[inline(never)]
    pub fn at(&self, index: usize) -> u32 {
        let bytes = &self.bytes[index << self.shift..][..1 << self.shift];
        let stored = bytes.iter().rfold(0, |number, &byte| number << 8 | u32::from(byte));
        stored.wrapping_sub(self.bias.into())
    }

    pub fn slice(self, start: usize, end: usize) -> Self {
        Self { bytes: &self.bytes[start << self.shift..end << self.shift], ..self }
    }

    /// The `N` numbers from `index` on, and those after them.
    pub fn record_at<const N: usize>(self, index: usize) -> ([u32; N], Self) {
        (self.fields(index), self.slice(index + N, self.len()))
    }

    /// ORs them into `set`.
    pub fn add_to(self, set: &mut [u32]) {
        (0..self.len()).for_each(|index| set[index] |= self.at(index));
    }

    fn fields<const N: usize>(&self, index: usize) -> [u32; N] {
        let mut fields = [0; N];
        (0..N).for_each(|field| fields[field] = self.at(index + field));
        fields
    }
}

impl<'t, const N: usize> Records<'t, N> {
    pub const fn new(numbers: Numbers<'t>) -> Self {
        Self { numbers, count: numbers.len() / N }
    }

    pub const fn len(self) -> usize {
        self.count
    }

    pub fn at(&self, index: usize) -> [u32; N] {
        self.numbers.fields(index * N)
    }

    pub fn packed(self, _start: usize, _end: usize) -> &'t [Packed<N>] {
        unreachable!("only the fast paths ask for this, and they have the wide encoding")
    }

    pub fn range(self, start: usize, end: usize) -> impl ExactSizeIterator<Item = [u32; N]> + 't {
        (start..end).map(move |index| self.at(index))
    }
}
