//! Typed views of little-endian bytes.

/// A byte string of sections, each after its length. Missing ones are empty, as in a stub.
pub(super) struct Sections<'t>(pub &'t [u8]);

impl<'t> Sections<'t> {
    pub const fn number(&mut self) -> u32 {
        let Some((number, rest)) = self.0.split_first_chunk() else {
            return 0;
        };
        self.0 = rest;
        u32::from_le_bytes(*number)
    }

    pub const fn bytes(&mut self) -> &'t [u8] {
        let length = self.number();
        let (section, rest) = self.0.split_at(length as usize);
        self.0 = rest;
        section
    }

    pub const fn numbers(&mut self) -> Numbers<'t> {
        Numbers(self.bytes().as_chunks().0)
    }

    pub const fn records<const N: usize>(&mut self) -> Records<'t, N> {
        Records(self.numbers().0.as_chunks().0)
    }

    pub const fn lists<const N: usize>(&mut self) -> Lists<'t, N> {
        Lists { bounds: self.numbers(), items: self.records() }
    }

    pub const fn bit_rows(&mut self) -> BitRows<'t> {
        BitRows { windows: self.records(), words: self.numbers() }
    }
}

/// A Cortex-M0 cannot load unaligned words, and a copy of the byte loads at each use costs flash.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn decode(bytes: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*bytes)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Numbers<'t>(pub &'t [[u8; 4]]);

impl<'t> Numbers<'t> {
    #[inline]
    pub fn at(self, index: usize) -> u32 {
        decode(&self.0[index])
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u32> {
        self.0.get(index).map(decode)
    }

    /// The `N` numbers from `index` on, and those after them.
    #[inline(always)]
    pub fn record_at<const N: usize>(self, index: usize) -> ([u32; N], Self) {
        let (record, rest) = self.0[index..].split_first_chunk().expect("the record is whole");
        (unpack(record), Self(rest))
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u32> + 't {
        self.0.iter().map(decode)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Records<'t, const N: usize>(pub &'t [Packed<N>]);

impl<'t, const N: usize> Records<'t, N> {
    pub const fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn at(self, index: usize) -> [u32; N] {
        unpack(&self.0[index])
    }

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = [u32; N]> + 't {
        self.0.iter().map(unpack)
    }

    /// The last record whose first field is at most `key`. The first record's must be zero.
    pub fn floor(self, key: u32) -> [u32; N] {
        self.at(self.0.partition_point(|record| decode(&record[0]) <= key) - 1)
    }
}

/// A record as it is stored.
pub(super) type Packed<const N: usize> = [[u8; 4]; N];

#[inline]
pub(super) fn unpack<const N: usize>(record: &Packed<N>) -> [u32; N] {
    let mut fields = [0; N];
    for (field, bytes) in fields.iter_mut().zip(record) {
        *field = decode(bytes);
    }
    fields
}

/// Lists of records, stored end to end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lists<'t, const N: usize> {
    bounds: Numbers<'t>,
    pub items: Records<'t, N>,
}

impl<'t, const N: usize> Lists<'t, N> {
    #[inline]
    pub fn at(&self, index: usize) -> Records<'t, N> {
        let (start, end) = (self.bounds.at(index), self.bounds.at(index + 1));
        Records(&self.items.0[start as usize..end as usize])
    }
}

/// A bit matrix that stores each row from its first set word to its last.
#[derive(Clone, Copy, Debug)]
pub(super) struct BitRows<'t> {
    windows: Records<'t, 3>,
    words: Numbers<'t>,
}

impl<'t> BitRows<'t> {
    #[inline]
    pub fn at(&self, index: usize) -> BitRow<'t> {
        let [first, start, end] = self.windows.at(index);
        let words = Numbers(&self.words.0[start as usize..end as usize]);
        BitRow { first: first as usize, words }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BitRow<'t> {
    first: usize,
    words: Numbers<'t>,
}

impl BitRow<'_> {
    #[inline]
    pub fn contains(self, bit: u32) -> bool {
        self.bit(bit) != 0
    }

    /// 0 or 1.
    #[inline]
    pub fn bit(self, bit: u32) -> u32 {
        let word = self.words.get((bit as usize / 32).wrapping_sub(self.first));
        word.unwrap_or(0) >> (bit % 32) & 1
    }

    #[inline]
    #[cfg_attr(not(feature = "fast"), allow(unused_mut))]
    pub fn add_to(self, set: &mut [u32]) {
        let (mut set, mut words) = (&mut set[self.first..], self.words);
        // Each block is one vector operation, with none of the set-up of a vectorised loop.
        #[cfg(feature = "fast")]
        while let (4.., Some((block, rest))) = (set.len(), words.0.split_first_chunk::<4>()) {
            let (target, later) = set.split_at_mut(4);
            let block = unpack(block);
            let united: [u32; 4] = core::array::from_fn(|at| target[at] | block[at]);
            target.copy_from_slice(&united);
            (set, words) = (later, Numbers(rest));
        }
        for (target, word) in set.iter_mut().zip(words.iter()) {
            *target |= word;
        }
    }

    pub fn meets(self, set: &[u32]) -> bool {
        set[self.first..].iter().zip(self.words.iter()).any(|(a, b)| a & b != 0)
    }
}
