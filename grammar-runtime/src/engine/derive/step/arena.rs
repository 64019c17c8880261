//! A step's working space: objects that refer to each other, in words that the caller lends.
//!
//! Everything in it is a `Cell`, so a pass can hold any number of objects and change them all.

use crate::engine::Full;
use core::cell::Cell;
use core::marker::PhantomData;
use grammar_tables::BitRow;

/// Where an object of type `T` is, if anywhere.
pub(super) struct At<T>(u32, PhantomData<T>);

impl<T> At<T> {
    /// What a new object's links are.
    pub const NOWHERE: Self = Self(0, PhantomData);

    #[inline]
    pub fn is_nowhere(self) -> bool {
        self.0 == 0
    }
}

impl<T> Clone for At<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for At<T> {}

/// What an object's field can hold. It begins as what zero stands for.
pub(super) trait Word: Copy {
    fn from_word(word: u32) -> Self;
    fn word(self) -> u32;
}

/// Implements [`Word`] from a function each way.
macro_rules! words {
    ($($(<$parameter:ident>)? for $type:ty: |$word:ident| $from:expr, |$value:ident| $to:expr;)*) => {$(
        impl$(<$parameter>)? $crate::engine::derive::step::arena::Word for $type {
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
pub(super) use words;

words! {
    for u32: |word| word, |value| value;
    for usize: |word| word as usize, |value| value as u32;
    for Option<u32>: |word| word.checked_sub(1), |value| value.map_or(0, |it| it + 1);
    <T> for At<T>: |word| At(word, PhantomData), |value| value.0;
}

pub(super) trait Object<'a>: Copy {
    const WORDS: usize;

    /// The object at `at`, whose fields `words` begin with.
    fn view(at: At<Self>, words: &'a [Cell<u32>]) -> Self;
}

/// Defines handles to objects. Each field takes a word, and has a getter and a setter.
macro_rules! objects {
    ($($(#[$doc:meta])* $name:ident {
        $($(#[$field_doc:meta])* $get:ident, $set:ident: $type:ty;)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(super) struct $name<'a> {
            #[allow(dead_code)]
            pub at: $crate::engine::derive::step::arena::At<Self>,
            fields: &'a [core::cell::Cell<u32>; [$(stringify!($get)),*].len()],
        }

        const _: () = {
            use $crate::engine::derive::step::arena::{At, Object, Word};

            #[allow(non_camel_case_types)]
            enum Field { $($get),* }

            impl<'a> Object<'a> for $name<'a> {
                const WORDS: usize = [$(Field::$get),*].len();

                #[inline]
                fn view(at: At<Self>, words: &'a [core::cell::Cell<u32>]) -> Self {
                    Self { at, fields: words.first_chunk().expect("an object is whole") }
                }
            }

            impl<'a> $name<'a> {$(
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
pub(super) use objects;

/// Objects and loose words grow from the front. One array of objects grows from the back.
pub struct Arena<'a> {
    words: &'a [Cell<u32>],
    front: Cell<usize>,
    back: Cell<usize>,
    least_room: Cell<usize>,
}

impl<'a> Arena<'a> {
    pub fn new(words: &'a mut [u32]) -> Self {
        let length = words.len().min(u32::MAX as usize);
        let words = Cell::from_mut(&mut words[..length]).as_slice_of_cells();
        // The first word is never used, so that zero can be nowhere.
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
    pub(super) fn add<T: Object<'a>>(&self) -> Result<T, Full> {
        let at = At::from_word(self.end() as u32);
        Ok(T::view(at, self.take(T::WORDS)?))
    }

    #[inline]
    pub(super) fn get<T: Object<'a>>(&self, at: At<T>) -> Option<T> {
        (!at.is_nowhere()).then(|| T::view(at, &self.words[at.0 as usize..]))
    }

    /// The objects from `first` on. Each link is read before its object is given out, so the caller
    /// may put that on another list.
    #[inline]
    pub(super) fn list<T: Object<'a>>(
        &self,
        first: At<T>,
        next: impl Fn(T) -> At<T> + Clone,
    ) -> impl Iterator<Item = T> + Clone {
        core::iter::successors(self.get(first), move |&object| self.get(next(object)))
    }

    /// Adds an object to the array at the back.
    #[inline]
    pub(super) fn add_at_back<T: Object<'a>>(&self) -> Result<T, Full> {
        let back =
            self.back.get().checked_sub(T::WORDS).filter(|&it| it >= self.end()).ok_or(Full)?;
        self.words[back..back + T::WORDS].iter().for_each(|word| word.set(0));
        self.back.set(back);
        Ok(T::view(At::from_word(back as u32), &self.words[back..]))
    }

    /// Object number `index` of the array at the back.
    #[inline]
    pub(super) fn at_back<T: Object<'a>>(&self, index: usize) -> T {
        let at = self.words.len() - (index + 1) * T::WORDS;
        debug_assert!(at >= self.back.get());
        T::view(At::from_word(at as u32), &self.words[at..])
    }
}

/// A hash table of lists. Each bucket holds the latest object whose key has its low bits.
#[derive(Clone, Copy)]
pub(super) struct Buckets<'a, T>(&'a [Cell<u32>], PhantomData<T>);

impl<'a, T> Buckets<'a, T> {
    pub fn new(arena: &Arena<'a>, at_least: usize) -> Result<Self, Full> {
        Ok(Self(arena.take(at_least.next_power_of_two())?, PhantomData))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn latest(&self, key: usize) -> At<T> {
        At::from_word(self.0[key & (self.len() - 1)].get())
    }

    /// Makes `object` the latest, and returns the one before it.
    #[inline]
    pub fn push(&self, key: usize, object: At<T>) -> At<T> {
        At::from_word(self.0[key & (self.len() - 1)].replace(object.word()))
    }
}

/// A set of small numbers, a bit each.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a>(pub &'a [Cell<u32>]);

impl Bits<'_> {
    /// The work of going through it once.
    #[inline]
    pub fn work(self) -> usize {
        1 + self.0.len() / 4
    }

    #[inline]
    pub fn clear(self) {
        self.0.iter().for_each(|word| word.set(0));
    }

    #[inline]
    pub fn insert(self, bit: u32) {
        self.0[bit as usize / 32].update(|word| word | 1 << (bit % 32));
    }

    #[inline]
    pub fn contains(self, bit: u32) -> bool {
        self.0[bit as usize / 32].get() >> (bit % 32) & 1 != 0
    }

    #[inline]
    pub fn add(self, row: BitRow<'_>) {
        row.words().for_each(|(index, bits)| self.0[index].update(|word| word | bits));
    }

    #[inline]
    pub fn meets(self, row: BitRow<'_>) -> bool {
        row.words().any(|(index, bits)| self.0[index].get() & bits != 0)
    }
}
