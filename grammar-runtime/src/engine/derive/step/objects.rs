//! What a step keeps in its arena. A column there is known by its *depth*: the new column is 0, and
//! the top of the stack is 1.

use super::arena::{Arena, At, objects, words};
use crate::engine::derive::log::Method;
use crate::engine::derive::stack::Offset;
use grammar_tables::{ProductionId, Symbol};

objects! {
    Column {
        entries, set_entries: At<Entry<'a>>;
        /// Where it lies in the stack. The new column has no offset yet.
        offset, set_offset: Offset;
        /// For `complete`: the entries that start here, and whose want has been found.
        completed, set_completed: At<Entry<'a>>;
        /// For `record`: its slot in the log, if a logged cell starts here.
        slot, set_slot: Option<u32>;
        /// For `settle`: the live entries that start here, and its depth after the step if it is kept.
        users, set_users: At<Entry<'a>>;
        new_depth, set_new_depth: Option<u32>;
    }

    /// A production whose left child has been found, and that wants its right one.
    Entry {
        want, set_want: Symbol;
        production, set_production: ProductionId;
        /// The depth of the column where it starts.
        start, set_start: usize;
        /// How its children so far compare with those of other entries from there. See [`Order`].
        leading, set_leading: u32;
        rank, set_rank: u32;
        trailing, set_trailing: u32;
        /// Its number in the record of the step that made it.
        index, set_index: u32;
        standing, set_standing: Standing;
        /// Its child that ends at this step, if it has one.
        child, set_child: At<Found<'a>>;
        next_in_column, set_next_in_column: At<Entry<'a>>;
        /// A pass may put an entry on one list of its own. No such list outlasts its pass.
        next_in_list, set_next_in_list: At<Entry<'a>>;
    }

    /// A cell that ends at this step.
    Found {
        symbol, set_symbol: Symbol;
        /// The depth of the column where it starts.
        start, set_start: usize;
        /// Its ways, the preferred one first.
        ways, set_ways: At<FoundWay<'a>>;
        /// The [`Order`] of that way, but for the alternative, which its production gives.
        round, set_round: u32;
        leading, set_leading: u32;
        rank, set_rank: u32;
        trailing, set_trailing: u32;
        /// For `complete`, which finds cells by their symbols.
        next_in_bucket, set_next_in_bucket: At<Found<'a>>;
        /// For `record`: its number there, and the cell that is to be written after it.
        number, set_number: Option<u32>;
        next_to_write, set_next_to_write: At<Found<'a>>;
    }

    /// One way to make a [`Found`]. The log's `Way` describes the fields.
    FoundWay {
        production, set_production: ProductionId;
        method, set_method: Method;
        entry, set_entry: u32;
        child, set_child: At<Found<'a>>;
        next, set_next: At<FoundWay<'a>>;
    }
}

/// The fields of a [`FoundWay`], before it is known to be worth keeping.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub production: ProductionId,
    pub method: Method,
    pub entry: u32,
    pub child: At<Found<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Ordinary,
    /// By Leo's shortcut, it stands for a chain of entries that enclose it.
    Chained,
    /// It is about to be taken out of its column.
    Dead,
}

words! {
    for Symbol: |word| Self(word), |value| value.0;
    for ProductionId: |word| Self(word), |value| value.0;
    for Offset: |word| Self(word), |value| value.0;
    for Method: |word| Self::from_code(word), |value| value as u32;
    for Standing: |word| match word { 0 => Self::Ordinary, 1 => Self::Chained, _ => Self::Dead },
        |value| value as u32;
}

/// How good a way is under `prefer longest`. The least is preferred, and the fields are compared in order.
///
/// Of two ways by one alternative, the one whose first different child ends later wins. That
/// depends on children that ended long ago, so each entry carries the outcome as its *rank* among the
/// live entries with the same start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Order {
    /// How many rules of its own cycle, which can derive each other over the same text, lie between
    /// it and a way that needs none of them. Cells are decided in the order of this, so it is final.
    pub round: u32,
    pub alternative: u32,
    /// How many empty children it begins with. An empty child ends earliest, so fewer are better.
    pub leading: u32,
    /// The rank of the entry that it goes on from, or 0 if its first child that is not empty ends here.
    pub rank: u32,
    /// How many of its children end at this step. All but the first are empty, so fewer are better.
    pub trailing: u32,
}

impl Order {
    /// For a first child, which ends at this step.
    pub const FIRST_CHILD: Self =
        Self { round: 0, alternative: 0, leading: 0, rank: 0, trailing: 1 };
}

impl<'a> Found<'a> {
    pub fn best_way(self, arena: &Arena<'a>) -> Offer<'a> {
        let way = arena.get(self.ways()).expect("a cell has a way");
        let (production, method) = (way.production(), way.method());
        Offer { production, method, entry: way.entry(), child: way.child() }
    }

    /// The order of its preferred way, which is by `alternative`.
    #[inline]
    pub fn order(self, alternative: u32) -> Order {
        let (leading, rank, trailing) = (self.leading(), self.rank(), self.trailing());
        Order { round: self.round(), alternative, leading, rank, trailing }
    }

    #[inline]
    pub fn set_order(self, order: Order) {
        self.set_round(order.round);
        self.set_leading(order.leading);
        self.set_rank(order.rank);
        self.set_trailing(order.trailing);
    }
}

impl Entry<'_> {
    #[inline]
    pub fn is_dead(self) -> bool {
        self.standing() == Standing::Dead
    }

    #[inline]
    pub fn set_order(self, leading: u32, rank: u32, trailing: u32) {
        self.set_leading(leading);
        self.set_rank(rank);
        self.set_trailing(trailing);
    }
}

impl<'a> Column<'a> {
    /// Takes its dead entries out.
    pub fn unlink_dead(self, arena: &Arena<'a>) {
        let mut last: Option<Entry<'a>> = None;
        let link = |last: Option<Entry<'a>>, at| match last {
            Some(last) => last.set_next_in_column(at),
            None => self.set_entries(at),
        };
        for entry in arena.list(self.entries(), Entry::next_in_column).filter(|it| !it.is_dead()) {
            link(last.replace(entry), entry.at);
        }
        link(last, At::NOWHERE);
    }
}
