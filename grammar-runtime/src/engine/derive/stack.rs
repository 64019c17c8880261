//! The stack of columns. It lies at the back of the memory, with its top column first.
//!
//! A column is a tag, its [`Place`] in the log, and then its body, unless that is a shape in the cache.
//! A body is the number of terminals that the next symbol matches there, those terminals, and the
//! entries. Only the top column has terminals.

use super::log::Place;
use super::step::Arena;
use crate::engine::cache::{Contents, Handle};
use crate::engine::{Full, shift};
use grammar_tables::{ProductionId, Symbol};

const TAG: usize = 0;
const PLACE: usize = 1;
const HEADER: usize = 2;
/// A tag is this plus the length of the body that follows, or else the handle of a shape.
const HAS_BODY: u32 = 1 << 31;

grammar_tables::indexes! {
    /// Where a column lies, in words from the top of the stack.
    Offset;
}

impl Offset {
    pub const TOP: Self = Self(0);
    /// Where the second column is, if the top one is a shape.
    pub const UNDER_ONE_SHAPE: Self = Self(HEADER as u32);
}

/// Its methods take any words that end where the memory does.
#[derive(Clone, Copy, Default)]
pub(super) struct Stack {
    length: usize,
    /// The size of the memory at whose back it was left.
    memory_words: usize,
    /// What the columns under the top one would take if none were a shape: now, and at most.
    full_length: usize,
    largest_full_length: usize,
}

impl Stack {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The words of the columns from `offset` down.
    #[inline]
    pub fn len_under(&self, offset: Offset) -> usize {
        self.length - offset.index()
    }

    /// The words that this many shapes take.
    #[inline]
    pub fn words_for_shapes(count: usize) -> usize {
        HEADER * count
    }

    /// The most words that the columns under the top one have taken, if none is a shape.
    pub fn largest(&self) -> usize {
        self.largest_full_length
    }

    #[inline]
    pub fn note_growth(&mut self, full_words: isize) {
        self.full_length = self.full_length.wrapping_add_signed(full_words);
        self.largest_full_length = self.largest_full_length.max(self.full_length);
    }

    /// Moves it to the back of all of the memory, which may have grown.
    #[inline]
    pub fn move_to_back(&mut self, memory: &mut [u32]) {
        if self.memory_words != memory.len() {
            self.move_to(memory, memory.len() - self.length);
        }
    }

    /// Moves it to `start` of all of the memory, and returns where it ends.
    pub fn move_to(&mut self, memory: &mut [u32], start: usize) -> usize {
        shift(memory, self.memory_words - self.length..self.memory_words, start);
        self.memory_words = start + self.length;
        self.memory_words
    }

    #[inline]
    pub fn columns<'a>(&self, words: &'a [u32]) -> Columns<'a> {
        Columns(&words[words.len() - self.length..])
    }

    /// The words before it, and its columns.
    #[inline]
    pub fn split<'a>(&self, words: &'a mut [u32]) -> (&'a mut [u32], Columns<'a>) {
        let (front, columns) = words.split_at_mut(words.len() - self.length);
        (front, Columns(columns))
    }

    /// Puts another shape in place of the top one.
    #[inline(always)]
    pub fn replace_top(&self, words: &mut [u32], shape: u32, place: Place) {
        let top = words.len() - self.length;
        write_header(words, top, shape, place);
    }

    /// Puts `pushed` in place of the columns above `kept`. The last is new, and is at `place`.
    #[inline(always)]
    pub fn replace_with_shapes(
        &mut self,
        words: &mut [u32],
        kept: Offset,
        pushed: &[PushedShape],
        place: Place,
    ) {
        let old_top = words.len() - self.length;
        let mut top = old_top + kept.index();
        if let [old @ .., [new, _]] = pushed {
            // A column can only move down, so its place is read before it is written over.
            for &[shape, offset] in old {
                top -= HEADER;
                write_header(words, top, shape, Place(words[old_top + offset as usize + PLACE]));
            }
            top -= HEADER;
            write_header(words, top, *new, place);
        }
        self.length = words.len() - top;
    }

    /// The same, with columns that bring their bodies.
    pub fn replace_with_bodies(
        &mut self,
        words: &mut [u32],
        kept: Offset,
        pushed: NewColumns<'_>,
        place: Place,
    ) {
        let mut top = words.len() - self.len_under(kept);
        for NewColumn { old, body: Body(body) } in pushed {
            top -= HEADER + body.len();
            write_header(words, top, HAS_BODY | body.len() as u32, old.map_or(place, |it| it.1));
            words[top + HEADER..][..body.len()].copy_from_slice(body);
        }
        self.length = words.len() - top;
    }
}

#[inline(always)]
fn write_header(words: &mut [u32], at: usize, tag: u32, place: Place) {
    words[at..at + HEADER].copy_from_slice(&[tag, place.0]);
}

/// A shape's handle, and the offset at which its column lay before the step.
pub(super) type PushedShape = [u32; 2];

/// The columns, for reading.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a>(&'a [u32]);

impl<'a> Columns<'a> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn place(self, column: Offset) -> Place {
        Place(self.0[column.index() + PLACE])
    }

    /// That of each column, from the top down.
    pub fn places(self) -> impl Iterator<Item = Place> {
        let is_there = move |column: &Offset| column.index() < self.0.len();
        let under = move |&column: &Offset| Some(self.under(column)).filter(is_there);
        core::iter::successors(Some(Offset::TOP).filter(is_there), under)
            .map(move |it| self.place(it))
    }

    /// `None` if its body is in the stack.
    #[inline]
    pub fn shape(self, column: Offset) -> Option<Handle> {
        let tag = self.0[column.index() + TAG];
        (tag & HAS_BODY == 0).then_some(Handle(tag))
    }

    #[inline]
    pub fn body(self, column: Offset, cache: Contents<'a>) -> Body<'a> {
        Body(match self.shape(column) {
            Some(shape) => cache.key(shape),
            None => &self.0[column.index() + HEADER..self.under(column).index()],
        })
    }

    /// The next column down.
    #[inline]
    pub fn under(self, column: Offset) -> Offset {
        let body = self.0[column.index() + TAG].saturating_sub(HAS_BODY);
        Offset(column.0 + HEADER as u32 + body)
    }

    /// The tag of the column under `depth` shapes. No shape has the tag of a column with a body.
    ///
    /// A cache asks from the top down and stops at the first tag that it does not know, so those
    /// columns are there, and are shapes.
    #[inline(always)]
    pub fn tag_at(self, depth: usize) -> u32 {
        self.0[HEADER * depth + TAG]
    }

    /// The shapes above `end`, from the top down, if all of those columns are shapes.
    pub fn shapes_above(self, end: Offset) -> Option<impl Iterator<Item = u32>> {
        let tags = self.0[..end.index()].iter().step_by(HEADER).copied();
        tags.clone().all(|tag| tag & HAS_BODY == 0).then_some(tags)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Body<'a>(pub &'a [u32]);

impl Body<'_> {
    /// The words that its column takes if it is not a shape.
    #[inline]
    pub fn full_words(self) -> usize {
        HEADER + self.0.len()
    }

    #[inline]
    pub fn terminals(self) -> impl Iterator<Item = Symbol> {
        self.0[1..=self.0[0] as usize].iter().copied().map(Symbol)
    }

    #[inline]
    pub fn entries(self) -> impl DoubleEndedIterator<Item = StoredEntry> {
        self.0[1 + self.0[0] as usize..].as_chunks().0.iter().map(StoredEntry::read)
    }
}

/// An entry between steps. The step's own `Entry` describes the fields.
#[derive(Clone, Copy)]
pub(super) struct StoredEntry {
    pub want: Symbol,
    pub production: ProductionId,
    /// How many columns under its own it starts.
    pub distance: usize,
    pub leading: u32,
    pub rank: u32,
    pub index: u32,
    pub is_chained: bool,
}

impl StoredEntry {
    #[inline]
    fn read(&[want, production, distance, leading, rank, packed]: &[u32; 6]) -> Self {
        let (want, production) = (Symbol(want), ProductionId(production));
        let (distance, index, is_chained) = (distance as usize, packed >> 1, packed & 1 != 0);
        Self { want, production, distance, leading, rank, index, is_chained }
    }

    #[inline]
    fn words(self) -> [u32; 6] {
        let packed = self.index << 1 | u32::from(self.is_chained);
        [self.want.0, self.production.0, self.distance as u32, self.leading, self.rank, packed]
    }
}

/// A column as a step leaves it, before it goes on the stack or into the cache.
#[derive(Clone, Copy)]
pub(super) struct NewColumn<'a> {
    /// Where it lay in the stack, and its place, unless the step has made it.
    pub old: Option<(Offset, Place)>,
    pub body: Body<'a>,
}

/// Such columns, lowest first. Each is its old offset and place, the length of its body, and that.
#[derive(Clone)]
pub(super) struct NewColumns<'a>(pub &'a [u32]);

impl NewColumns<'_> {
    const NO_OFFSET: u32 = u32::MAX;

    /// Writes one at the end of `arena`. Returns the words that it would take on the stack.
    pub fn write(
        arena: &Arena<'_>,
        old: Option<(Offset, Place)>,
        terminals: impl ExactSizeIterator<Item = Symbol>,
        mut entries: impl Iterator<Item = StoredEntry>,
    ) -> Result<usize, Full> {
        arena.push(&old.map_or([Self::NO_OFFSET, 0], |(offset, place)| [offset.0, place.0]))?;
        let (length, start) = (&arena.take(1)?[0], arena.end());
        arena.push(&[terminals.len() as u32])?;
        terminals.into_iter().try_for_each(|terminal| arena.push(&[terminal.0]))?;
        entries.try_for_each(|entry| arena.push(&entry.words()))?;
        length.set((arena.end() - start) as u32);
        Ok(HEADER + arena.end() - start)
    }

    pub fn words_on_stack(self) -> usize {
        self.map(|column| column.body.full_words()).sum()
    }
}

impl<'a> Iterator for NewColumns<'a> {
    type Item = NewColumn<'a>;

    #[inline]
    fn next(&mut self) -> Option<NewColumn<'a>> {
        let (&[offset, place, length], rest) = self.0.split_first_chunk()?;
        let body;
        (body, self.0) = rest.split_at(length as usize);
        let old = (offset != Self::NO_OFFSET).then_some((Offset(offset), Place(place)));
        Some(NewColumn { old, body: Body(body) })
    }
}
