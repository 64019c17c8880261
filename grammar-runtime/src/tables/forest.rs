//! The grammar as written, cut into productions of at most two symbols. Unlike the normal form it
//! keeps its empty and unit productions, so its derivations are those of the user's grammar.

#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

use super::filters::Filters;
use super::views::{Lists, Numbers, Records, Sections};
use super::{Group, Kind, NONE, Symbol};

/// `parent → left right`. A unit production has only `right`, and an empty one neither.
#[derive(Clone, Copy, Debug)]
pub struct Production {
    pub parent: Symbol,
    pub left: Option<Symbol>,
    pub right: Option<Symbol>,
    /// Which of the rule's alternatives this is, as written.
    pub alternative: u32,
    /// Whether the first child is an earlier part of the same sequence or repetition.
    pub extends: bool,
}

/// What finding a symbol means for a production that can begin with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// It is the left child, and the right one is now wanted.
    Left,
    /// The same, where the right child can end in the parent, so that these can pile up.
    LeftOfTail,
    /// It is the only child.
    Only,
    /// It is the left child, and the right one can be empty.
    BeforeEmpty,
    /// It is the right child, and the left one can be empty.
    AfterEmpty,
}

#[derive(Debug)]
pub struct ForestTables<'t> {
    pub(crate) wanted: usize,
    pub(crate) group_words: usize,
    starts: Numbers<'t>,
    /// By symbol: its rule's number or `NONE`, and whether a tree shows it as one token.
    symbols: Records<'t, 2>,
    productions: Records<'t, 5>,
    /// By symbol: production, use, parent, its group, its bit in `follows`, the other child.
    uses: Lists<'t, 6>,
    /// By kind: the terminals that match it.
    terminals: Lists<'t, 1>,
    /// The productions that can be empty. A symbol's first comes after its children's first.
    empties: Numbers<'t>,
    pub(crate) filters: Filters<'t>,
    /// By rule: the bounds of its name in `text`.
    names: Records<'t, 2>,
    text: &'t [u8],
}

/// One record of [`ForestTables::uses`].
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub production: u32,
    pub kind: Use,
    pub parent: Symbol,
    pub group: Group,
    pub follow: u32,
    pub other: Symbol,
}

impl<'t> ForestTables<'t> {
    pub const fn new(layout: u32, bytes: &'t [u8]) -> Self {
        let mut sections = Sections(super::readable(layout, bytes));
        Self {
            wanted: sections.number() as usize,
            group_words: sections.number() as usize,
            starts: sections.numbers(),
            symbols: sections.records(),
            productions: sections.records(),
            uses: sections.lists(),
            terminals: sections.lists(),
            empties: sections.numbers(),
            filters: Filters::new(&mut sections),
            names: sections.records(),
            text: sections.bytes(),
        }
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub(crate) fn size(&self) -> usize {
        self.uses.items.len()
    }

    pub(crate) fn start(&self, index: usize) -> Symbol {
        Symbol(self.starts.at(index))
    }

    /// The number of the rule that `symbol` is, unless it is a helper or a terminal.
    #[inline]
    pub(crate) fn rule(&self, symbol: Symbol) -> Option<u32> {
        Some(self.symbols.at(symbol.index())[0]).filter(|&rule| rule != NONE)
    }

    /// Whether `symbol` is a terminal, or a helper that spells one string.
    #[inline]
    pub(crate) fn is_token(&self, symbol: Symbol) -> bool {
        self.symbols.at(symbol.index())[1] != 0
    }

    #[inline]
    pub(crate) fn production(&self, index: u32) -> Production {
        let [parent, left, right, alternative, extends] = self.productions.at(index as usize);
        let child = |symbol| (symbol != NONE).then_some(Symbol(symbol));
        let (left, right) = (child(left), child(right));
        Production { parent: Symbol(parent), left, right, alternative, extends: extends != 0 }
    }

    #[inline]
    pub(crate) fn uses(&self, symbol: Symbol) -> impl Iterator<Item = Usage> + use<'t> {
        const USES: [Use; 5] =
            [Use::Left, Use::LeftOfTail, Use::Only, Use::BeforeEmpty, Use::AfterEmpty];
        let records = self.uses.at(symbol.index());
        records.map(|[production, kind, parent, group, follow, other]| Usage {
            production,
            kind: USES[kind as usize],
            parent: Symbol(parent),
            group: Group(group),
            follow,
            other: Symbol(other),
        })
    }

    #[inline]
    pub(crate) fn terminals(&self, kind: Kind) -> impl Iterator<Item = Symbol> + use<'t> {
        self.terminals.at(kind.index()).map(|[symbol]| Symbol(symbol))
    }

    pub(crate) fn empties(&self) -> impl Iterator<Item = u32> + use<'t> {
        self.empties.iter()
    }

    pub(crate) fn name(&self, rule: u32) -> &'t str {
        let [start, end] = self.names.at(rule as usize);
        str::from_utf8(&self.text[start as usize..end as usize]).unwrap_or_default()
    }
}
