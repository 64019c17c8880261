//! An entry, "these parents still want that symbol", and its set of start columns.

use crate::engine::Full;
use grammar_tables::{Parents, Symbol};

grammar_tables::indexes! {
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

    /// The set whose words number `upper_word` and the one before are the halves of `bits`, which are
    /// put in `buffer`.
    #[inline]
    pub fn of_two_words(upper_word: usize, bits: u64, buffer: &'a mut [u32; 2]) -> Self {
        *buffer = [bits as u32, (bits >> 32) as u32];
        match upper_word.checked_sub(1) {
            Some(first) => Self::trimmed(first, buffer),
            None => Self::trimmed(0, &buffer[1..]),
        }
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

    /// How many words it takes.
    #[inline]
    pub fn len(self) -> usize {
        Self::HEADER + self.starts.words.len()
    }

    /// Writes it at the front of `words`, if it fits.
    pub fn write(self, words: &mut [u32]) -> Result<(), Full> {
        let Starts { first, words: starts } = self.starts;
        let (header, body) = words.get_mut(..self.len()).ok_or(Full)?.split_at_mut(Self::HEADER);
        header.copy_from_slice(&Self::header(self.want, self.parents, first, starts.len()));
        body.copy_from_slice(starts);
        Ok(())
    }
}

/// The words of an entry whose starts are one word, as the stack holds it.
pub(super) type Short = [u32; Entry::HEADER + 1];

/// An entry whose starts are one word: a [`Short`], or one of a shape.
pub(super) trait ShortEntry {
    fn want(&self) -> Symbol;
    fn parents(&self) -> Parents;
    fn starts(&self) -> u32;
}

impl<const N: usize> ShortEntry for [u32; N] {
    #[inline(always)]
    fn want(&self) -> Symbol {
        Symbol(self[0])
    }

    #[inline(always)]
    fn parents(&self) -> Parents {
        Parents(self[1])
    }

    #[inline(always)]
    fn starts(&self) -> u32 {
        self[N - 1]
    }
}

#[inline(always)]
pub(super) fn short(want: Symbol, parents: Parents, starts: u32) -> Short {
    [want.0, parents.0, 0, 1, starts]
}

/// Entries stored end to end.
#[derive(Clone)]
pub(super) struct Entries<'a>(pub &'a [u32]);

impl<'a> Entries<'a> {
    /// A bound on how many there are, which takes no counting.
    #[inline]
    pub fn most(&self) -> usize {
        self.0.len() / Entry::HEADER
    }

    /// The same entries, if all start in the first word of columns.
    #[inline]
    pub fn as_short(&self) -> &'a [Short] {
        self.0.as_chunks().0
    }
}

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
