//! An entry, "these parents still want that symbol", and its set of start columns.

use crate::tables::{Parents, Symbol};

crate::__indexes! {
    /// A place in the stack of columns. It is not an input position: places are used again.
    Column;
}

impl Column {
    #[inline]
    pub fn word(self) -> usize {
        self.index() / 32
    }

    #[inline]
    pub fn bit(self) -> u32 {
        1 << (self.0 % 32)
    }

    /// The highest column in word number `word` of a set, which holds `bits`.
    #[inline]
    pub fn highest(word: usize, bits: u32) -> Self {
        Self(word as u32 * 32 + 31 - bits.leading_zeros())
    }
}

/// A set of columns: a run of words from a bit vector, neither end of which is zero.
#[derive(Clone, Copy)]
pub(super) struct Starts<'a> {
    pub first: usize,
    pub words: &'a [u32],
}

impl<'a> Starts<'a> {
    /// The set whose words from number `first` on are `words`. It has no words if they are all zero.
    #[inline]
    pub fn trimmed(mut first: usize, mut words: &'a [u32]) -> Self {
        while let [0, rest @ ..] = words {
            (first, words) = (first + 1, rest);
        }
        while let [rest @ .., 0] = words {
            words = rest;
        }
        Self { first, words }
    }

    #[inline]
    pub fn end(self) -> usize {
        self.first + self.words.len()
    }

    #[inline]
    pub fn highest(self) -> Column {
        Column::highest(self.end() - 1, self.words[self.words.len() - 1])
    }

    #[inline]
    pub fn only(self) -> Option<Column> {
        matches!(self.words, [bits] if bits.is_power_of_two()).then(|| self.highest())
    }

    /// Word number `word` of the whole bit vector.
    #[inline]
    pub fn word(self, word: usize) -> u32 {
        self.words.get(word.wrapping_sub(self.first)).copied().unwrap_or(0)
    }

    /// The columns, lowest first.
    pub fn iter(self) -> impl Iterator<Item = Column> + 'a {
        let (mut word, mut bits) = (self.first, self.words[0]);
        core::iter::from_fn(move || {
            while bits == 0 {
                word += 1;
                bits = *self.words.get(word - self.first)?;
            }
            let column = Column(word as u32 * 32 + bits.trailing_zeros());
            bits &= bits - 1;
            Some(column)
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub want: Symbol,
    pub parents: Parents,
    pub starts: Starts<'a>,
}

impl Entry<'_> {
    /// The words before the starts: want, parents, first word and number of words.
    pub const HEADER: usize = 4;

    #[inline]
    pub fn header(want: Symbol, parents: Parents, first: usize, words: usize) -> [u32; 4] {
        [want.0, parents.0, first as u32, words as u32]
    }
}

/// Entries stored end to end.
#[derive(Clone)]
pub(super) struct Entries<'a>(pub &'a [u32]);

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    #[inline]
    fn next(&mut self) -> Option<Entry<'a>> {
        let (&[want, parents, first, length], rest) = self.0.split_first_chunk()?;
        let (words, rest) = rest.split_at_checked(length as usize)?;
        self.0 = rest;
        let starts = Starts { first: first as usize, words };
        Some(Entry { want: Symbol(want), parents: Parents(parents), starts })
    }
}
