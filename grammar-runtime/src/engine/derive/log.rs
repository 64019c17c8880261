//! The log of a run: how each cell that a tree may need arose.
//!
//! Each logged step is a [`StepHeader`] and then its slots. A slot holds the [`Place`] where some
//! cell starts. The step's record comes next, unless it is in the cache: it holds no positions, so
//! equal steps can share one. A record is the numbers of its entries, ways and slots, then
//! [`LoggedEntry`]s, then [`Way`]s.

use crate::tables::{NONE, ProductionId};

/// A position between two symbols: where its step is in the log, or its input offset if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(pub u32);

/// Marks a place that is an input offset, and a record that is in the cache.
pub(super) const ELSEWHERE: u32 = 1 << 31;

impl Place {
    /// The start of an input that has no symbols.
    pub const START: Self = Self(ELSEWHERE);

    #[inline]
    pub(super) fn unlogged(offset: usize) -> Self {
        Self(ELSEWHERE | offset as u32)
    }
}

/// How a cell is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// It is a terminal or a string.
    Token,
    /// No tree shows anything under it, so that is not logged.
    Opaque,
    /// From its child alone, with nothing beside it or with an empty sibling.
    Only,
    BeforeEmpty,
    AfterEmpty,
    /// Its child completes an entry of the column where that starts.
    Pair,
    /// The same, where the entry stood for others above it, by Leo's shortcut. The cell is made by
    /// the last of them.
    Chain,
}

impl Form {
    const BITS: u32 = 3;

    #[inline]
    pub(super) fn from_code(code: u32) -> Self {
        use Form::*;
        /// A `match` would be compiled to a jump, which is hard to predict.
        static FORMS: [Form; 1 << Form::BITS] =
            [Token, Opaque, Only, BeforeEmpty, AfterEmpty, Pair, Chain, Chain];
        FORMS[code as usize % FORMS.len()]
    }
}

/// One way to make a cell. A cell is known by the number of its first way, the preferred one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub production: ProductionId,
    pub form: Form,
    /// Whether the next way is of the same cell.
    pub has_next: bool,
    /// Whether the cell is of a rule that a walk must close. With a lexer that is every rule, since
    /// one that is not shown still has a say in where its empty nodes lie.
    pub has_node: bool,
    /// The slot of the cell's start. Only a forest needs it for every form: a tree's walk reaches a
    /// cell's start by way of its children.
    pub slot: u32,
    /// The entry that is completed, and the child cell that ends here too.
    pub entry: u32,
    pub child: u32,
}

impl Way {
    const WORDS: usize = 4;

    #[inline]
    pub(super) fn words(self) -> [u32; Self::WORDS] {
        let flags = u32::from(self.has_node) << 1 | u32::from(self.has_next);
        let packed = (self.slot << 2 | flags) << Form::BITS | self.form as u32;
        [self.production.0, packed, self.entry, self.child]
    }
}

/// An entry that the step made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoggedEntry {
    pub production: ProductionId,
    /// Its left child, or `NONE` if the production is opaque.
    pub cell: u32,
}

/// The production of a token, and of the entry that wants the start rule.
pub(super) const NO_PRODUCTION: ProductionId = ProductionId(NONE);

/// The counts that a record begins with.
pub(super) const RECORD_HEADER: usize = 3;

/// The words of a logged step that come before its slots: where its record is or `NONE`, and the
/// input offset where the next symbol starts. With a lexer, the offset where the last one ended
/// comes next. In a forest, the last is the number of the step's first way among all of the log's.
#[derive(Clone, Copy)]
pub(crate) struct StepHeader {
    pub is_lexed: bool,
    pub is_in_forest: bool,
}

impl StepHeader {
    #[inline]
    pub(super) fn words(self) -> usize {
        2 + usize::from(self.is_lexed) + usize::from(self.is_in_forest)
    }

    #[cfg_attr(feature = "fast", inline(always))]
    pub(super) fn write(self, step: &mut [u32], record: u32, last_end: usize, next_start: usize) {
        step[1 + usize::from(self.is_lexed)] = last_end as u32;
        (step[0], step[1]) = (record, next_start as u32);
    }

    /// Numbers the ways of a step, and tells it where its cached record has moved to.
    #[cfg(feature = "alloc")]
    pub fn rewrite(self, step: &mut [u32], record: Option<u32>, first_way: u32) {
        debug_assert!(self.is_in_forest);
        step[0] = record.map_or(step[0], |offset| ELSEWHERE | offset);
        step[self.words() - 1] = first_way;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Log<'a> {
    pub words: &'a [u32],
    pub cache: &'a [u32],
    pub header: StepHeader,
}

/// One step of a log.
#[derive(Clone, Copy)]
pub(crate) struct Logged<'a> {
    entries: &'a [[u32; 2]],
    ways: &'a [[u32; Way::WORDS]],
    slots: &'a [u32],
}

impl<'a> Log<'a> {
    /// The step at `place`, which must have a record.
    #[cfg_attr(feature = "fast", inline(always))]
    pub fn step(&self, place: Place) -> Logged<'a> {
        let record = self.record(place);
        let (entries, rest) = record[RECORD_HEADER..].split_at(2 * record[0] as usize);
        let ways = &rest.as_chunks().0[..record[1] as usize];
        let slots = &self.words[place.0 as usize + self.header.words()..];
        Logged { entries: entries.as_chunks().0, ways, slots }
    }

    /// The words from the record of `place` on.
    #[cfg_attr(feature = "fast", inline(always))]
    fn record(&self, place: Place) -> &'a [u32] {
        let record = self.words[place.0 as usize];
        let home = if record & ELSEWHERE == 0 { self.words } else { self.cache };
        &home[(record & !ELSEWHERE) as usize..]
    }

    /// The input offset of what starts at `place`.
    #[inline]
    pub fn start(&self, place: Place) -> u32 {
        self.offset(place, 1)
    }

    /// The input offset of what ends at `place`. Skipped text lies between the two.
    #[inline]
    pub fn end(&self, place: Place) -> u32 {
        self.offset(place, 1 + usize::from(self.header.is_lexed))
    }

    #[inline]
    fn offset(&self, place: Place, word: usize) -> u32 {
        if place.0 & ELSEWHERE == 0 {
            self.words[place.0 as usize + word]
        } else {
            place.0 & !ELSEWHERE
        }
    }
}

/// What a forest needs, to go through a log from its start.
#[cfg(feature = "alloc")]
impl<'a> Log<'a> {
    pub fn try_step(&self, place: Place) -> Option<Logged<'a>> {
        (self.words[place.0 as usize] != NONE).then(|| self.step(place))
    }

    /// The offset and the words of the record of `place`, if that is in the cache.
    pub fn cached_record(&self, place: Place) -> Option<(u32, &'a [u32])> {
        let (record, step) = (self.words[place.0 as usize], self.try_step(place)?);
        (record & ELSEWHERE != 0)
            .then(|| (record & !ELSEWHERE, &self.record(place)[..step.record_words()]))
    }

    /// The place of the next logged step, or the end of the log.
    pub fn after(&self, place: Place) -> Place {
        let rest = self.try_step(place).map_or(0, |step| {
            let inline = if self.cached_record(place).is_some() { 0 } else { step.record_words() };
            self.record(place)[2] as usize + inline
        });
        Place(place.0 + (self.header.words() + rest) as u32)
    }

    #[inline]
    pub fn first_way(&self, place: Place) -> usize {
        self.words[place.0 as usize + self.header.words() - 1] as usize
    }
}

impl Logged<'_> {
    #[cfg(feature = "alloc")]
    fn record_words(&self) -> usize {
        RECORD_HEADER + self.entries.as_flattened().len() + self.ways.as_flattened().len()
    }

    #[inline]
    pub fn entry(&self, index: u32) -> LoggedEntry {
        let [production, cell] = self.entries[index as usize];
        LoggedEntry { production: ProductionId(production), cell }
    }

    #[inline]
    pub fn entry_count(&self) -> u32 {
        self.entries.len() as u32
    }

    #[inline]
    pub fn way(&self, number: u32) -> Way {
        let [production, packed, entry, child] = self.ways[number as usize];
        let (form, rest) = (Form::from_code(packed), packed >> Form::BITS);
        let production = ProductionId(production);
        let (has_next, has_node, slot) = (rest & 1 != 0, rest & 2 != 0, rest >> 2);
        Way { production, form, has_next, has_node, slot, entry, child }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn way_count(&self) -> usize {
        self.ways.len()
    }

    /// Where the cell of `way` starts.
    #[inline]
    pub fn start(&self, way: Way) -> Place {
        Place(self.slots[way.slot as usize])
    }
}
