//! A step's working space: records that refer to each other, in words that the caller lends.

use crate::engine::Full;
use core::cell::Cell;

/// Where a record is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct At(u32);

impl At {
    /// What a new record's links are. No record is there.
    pub const NOWHERE: Self = Self(0);
}

/// What a record's field can hold.
pub(super) trait Word: Copy {
    fn from_word(word: u32) -> Self;
    fn word(self) -> u32;
}

macro_rules! words {
    ($($type:ty: |$word:ident| $from:expr, |$value:ident| $to:expr;)*) => {$(
        impl Word for $type {
            #[inline]
            fn from_word($word: u32) -> Self {
                $from
            }

            #[inline]
            fn word(self) -> u32 {
                let $value = self;
                $to
            }
        }
    )*};
}

words! {
    u32: |word| word, |value| value;
    usize: |word| word as usize, |value| value as u32;
    bool: |word| word != 0, |value| value.into();
    At: |word| At(word), |value| value.0;
    crate::tables::Symbol: |word| Self(word), |value| value.0;
    crate::tables::ProductionId: |word| Self(word), |value| value.0;
    super::log::Form: |word| Self::from_code(word), |value| value as u32;
}

pub(super) trait Record<'a>: Copy {
    const WORDS: usize;

    /// The record at `at`, whose fields `words` begin with.
    fn view(at: At, words: &'a [Cell<u32>]) -> Self;
}

/// Defines handles to records. Each field has a getter and a setter, and begins as zero.
macro_rules! records {
    ($($(#[$doc:meta])* $name:ident {
        $($(#[$field_doc:meta])* $get:ident, $set:ident: $type:ty;)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(super) struct $name<'a> {
            #[allow(dead_code)]
            pub at: $crate::engine::derive::arena::At,
            fields: &'a [core::cell::Cell<u32>; [$(stringify!($get)),*].len()],
        }

        const _: () = {
            use $crate::engine::derive::arena::{At, Record, Word};

            #[allow(non_camel_case_types)]
            enum Field { $($get),* }

            impl<'a> Record<'a> for $name<'a> {
                const WORDS: usize = [$(Field::$get),*].len();

                #[inline]
                fn view(at: At, words: &'a [core::cell::Cell<u32>]) -> Self {
                    Self { at, fields: words.first_chunk().expect("a record is whole") }
                }
            }

            impl $name<'_> {$(
                $(#[$field_doc])*
                #[inline]
                pub fn $get(self) -> $type {
                    Word::from_word(self.fields[Field::$get as usize].get())
                }

                #[inline]
                pub fn $set(self, value: $type) {
                    self.fields[Field::$get as usize].set(value.word());
                }
            )*}
        };
    )*};
}
pub(super) use records;

/// Records and loose words grow from the front. One array of records grows from the back.
pub(super) struct Arena<'a> {
    words: &'a [Cell<u32>],
    front: Cell<usize>,
    back: Cell<usize>,
    least_room: Cell<usize>,
}

impl<'a> Arena<'a> {
    pub fn new(words: &'a mut [u32]) -> Self {
        let length = words.len().min(u32::MAX as usize);
        let words = Cell::from_mut(&mut words[..length]).as_slice_of_cells();
        Self { words, front: Cell::new(1), back: Cell::new(length), least_room: Cell::new(length) }
    }

    /// Where the next words will be taken.
    #[inline]
    pub fn end(&self) -> usize {
        self.front.get()
    }

    /// Frees all that has been taken since [`Self::end`] gave `end`.
    #[inline]
    pub fn rewind(&self, end: usize) {
        self.least_room.set(self.least_room.get().min(self.room()));
        self.front.set(end);
    }

    /// The most words that have been in use.
    pub fn peak(&self) -> usize {
        self.words.len() - self.least_room.get().min(self.room())
    }

    #[inline]
    fn room(&self) -> usize {
        self.back.get().saturating_sub(self.end())
    }

    /// Takes `count` words, which are zero.
    #[inline]
    pub fn take(&self, count: usize) -> Result<&'a [Cell<u32>], Full> {
        let words =
            self.words[..self.back.get()].get(self.end()..self.end() + count).ok_or(Full)?;
        words.iter().for_each(|word| word.set(0));
        self.front.set(self.end() + count);
        Ok(words)
    }

    #[inline]
    pub fn push(&self, words: &[u32]) -> Result<(), Full> {
        self.take(words.len())?.iter().zip(words).for_each(|(slot, &word)| slot.set(word));
        Ok(())
    }

    #[inline]
    pub fn add<R: Record<'a>>(&self) -> Result<R, Full> {
        let at = At(self.end() as u32);
        Ok(R::view(at, self.take(R::WORDS)?))
    }

    #[inline]
    pub fn get<R: Record<'a>>(&self, at: At) -> Option<R> {
        (at != At::NOWHERE).then(|| R::view(at, &self.words[at.0 as usize..]))
    }

    /// The records from `first` on. Each link is read before its record is given out, so the
    /// caller may put that on another list.
    #[inline]
    pub fn list<R: Record<'a>>(
        &self,
        first: At,
        next: impl Fn(R) -> At + Clone,
    ) -> impl Iterator<Item = R> + Clone {
        core::iter::successors(self.get(first), move |&record| self.get(next(record)))
    }

    /// Adds a record to the array at the back.
    #[inline]
    pub fn add_at_back<R: Record<'a>>(&self) -> Result<R, Full> {
        let back =
            self.back.get().checked_sub(R::WORDS).filter(|&it| it >= self.end()).ok_or(Full)?;
        self.words[back..back + R::WORDS].iter().for_each(|word| word.set(0));
        self.back.set(back);
        Ok(R::view(At(back as u32), &self.words[back..]))
    }

    /// Record number `index` of the array at the back.
    #[inline]
    pub fn at_back<R: Record<'a>>(&self, index: usize) -> R {
        let at = self.words.len() - (index + 1) * R::WORDS;
        debug_assert!(at >= self.back.get());
        R::view(At(at as u32), &self.words[at..])
    }
}
