//! Writes out the groups and the optional items that decide what an operator is.
//!
//! `E "not"? "like" E` has two *variants*. Everything about one is decided on its *bare* symbols,
//! which it would have with no labels, so that a label never changes a tree.

use crate::lower::Lowering;
use crate::plain::Symbol;
use crate::syntax::{Bounds, Fixity, Form, Item, NodeKind, Sequence};

/// Which ends of an alternative are the rule itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Infix,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rank {
    pub shape: Shape,
    /// The loosest is 0.
    pub level: usize,
    pub fixity: Fixity,
}

#[derive(Clone)]
pub(super) enum Piece<'a> {
    /// An item that is not empty, with its symbols and its bare ones.
    Item(&'a Item, Vec<Symbol>, Vec<Symbol>),
    /// What is left of an item that has been written out, up to its `Close`: any node that it has,
    /// and the number of the member that was taken.
    Open(&'a Item, Option<NodeKind>, u32),
    Close,
}

#[derive(Clone)]
pub(super) struct Variant<'a> {
    /// That of its alternative.
    pub number: u32,
    pub pieces: Vec<Piece<'a>>,
    pub bare: Vec<Symbol>,
    /// Whether it comes of an optional item, or of a group that is not its operator. It then needs no
    /// level of its own.
    pub is_implied: bool,
    /// Whether it is a word whose operand has been left out, as by `"return" E?`.
    pub lacks_operand: bool,
    pub rank: Option<Rank>,
}

/// `item`, without the node that a label has given it.
pub(super) fn unlabelled(item: &Item) -> &Item {
    if let Form::Node(_, inner) = &item.form { inner } else { item }
}

pub(super) fn is_optional(item: &Item) -> bool {
    matches!(unlabelled(item).form, Form::Repeat(_, Bounds::OPTIONAL))
}

/// What can stand in the place of a group or an optional item.
fn members(item: &Item) -> Option<Vec<&[Item]>> {
    match &unlabelled(item).form {
        Form::Group(members) => Some(members.iter().map(|it| &it.items[..]).collect()),
        Form::Repeat(inner, Bounds::OPTIONAL) => Some(vec![std::slice::from_ref(inner), &[]]),
        _ => None,
    }
}

impl<'a> Variant<'a> {
    fn new(number: u32, pieces: Vec<Piece<'a>>, is_implied: bool) -> Self {
        let bare = |piece: &Piece<'_>| match piece {
            Piece::Item(_, _, bare) => bare.clone(),
            _ => Vec::new(),
        };
        let bare = pieces.iter().flat_map(bare).collect();
        Self { number, pieces, bare, is_implied, lacks_operand: false, rank: None }
    }
}

impl Lowering<'_> {
    pub(super) fn operand(&self) -> Symbol {
        Symbol::Nonterminal(self.rule)
    }

    pub(super) fn shape(&self, symbols: &[Symbol]) -> Option<Shape> {
        let operand = self.operand();
        match (symbols.first() == Some(&operand), symbols.last() == Some(&operand)) {
            (true, true) => Some(Shape::Infix),
            (false, true) => Some(Shape::Prefix),
            (true, false) => Some(Shape::Postfix),
            (false, false) => None,
        }
    }

    pub(super) fn bare_symbols(&mut self, item: &Item) -> Vec<Symbol> {
        let was_bare = std::mem::replace(&mut self.is_bare, true);
        let symbols = self.symbols(std::slice::from_ref(item));
        self.is_bare = was_bare;
        symbols
    }

    pub(super) fn as_written<'i>(&mut self, number: u32, sequence: &'i Sequence) -> Variant<'i> {
        Variant::new(number, self.pieces(&sequence.items), false)
    }

    /// Empty if the grammar is too large.
    pub(super) fn variants<'i>(&mut self, number: u32, sequence: &'i Sequence) -> Vec<Variant<'i>> {
        let (mut variants, mut pending) = (Vec::new(), vec![self.as_written(number, sequence)]);
        while let Some(variant) = pending.pop() {
            if !self.afford_ranking(variant.pieces.len() + 1, sequence.place) {
                return Vec::new();
            }
            let Some((at, item, is_implied)) = self.next_to_write_out(&variant) else {
                variants.push(variant);
                continue;
            };
            let kind = if let Form::Node(kind, _) = item.form { Some(kind) } else { None };
            for (member, items) in members(item).unwrap_or_default().into_iter().enumerate().rev() {
                let member = if kind == Some(NodeKind::Choice) { member as u32 } else { 0 };
                let (mut pieces, open) = (variant.pieces.clone(), Piece::Open(item, kind, member));
                let inside = [open].into_iter().chain(self.pieces(items)).chain([Piece::Close]);
                pieces.splice(at..=at, inside);
                pending.push(Variant::new(number, pieces, variant.is_implied || is_implied));
            }
        }
        variants
    }

    fn pieces<'i>(&mut self, items: &'i [Item]) -> Vec<Piece<'i>> {
        let piece = |item: &'i Item| {
            let symbols = self.symbols(std::slice::from_ref(item));
            let bare = if self.checked.outline.values.rules.is_empty() {
                symbols.clone()
            } else {
                self.bare_symbols(item)
            };
            (!symbols.is_empty()).then_some(Piece::Item(item, symbols, bare))
        };
        items.iter().filter_map(piece).collect()
    }

    /// The index of a piece that may hide an operand or an operator, its item, and whether what comes
    /// of it [is implied](Variant::is_implied).
    fn next_to_write_out<'i>(&self, variant: &Variant<'i>) -> Option<(usize, &'i Item, bool)> {
        let solid = |(at, piece): (usize, &Piece<'i>)| match piece {
            Piece::Item(item, _, bare) if !bare.is_empty() => {
                Some((at, *item, bare[..] == [self.operand()]))
            }
            _ => None,
        };
        let items: Vec<(usize, &Item, bool)> =
            variant.pieces.iter().enumerate().filter_map(solid).collect();
        let (shape, last) = (self.shape(&variant.bare), items.len().checked_sub(1)?);
        let operator = shape.map(|shape| usize::from(shape != Shape::Prefix));
        let is_operand = |index: usize| items.get(index).is_some_and(|it| it.2);
        let is_plain = |index: usize| last == 0 || operator == Some(index) || is_operand(index);
        let matters = |&index: &usize| {
            let (item, is_at_end) = (items[index].1, index == 0 || index == last);
            let is_beside_operand = is_operand(index + 1) || is_operand(index.wrapping_sub(1));
            members(item).is_some()
                && (is_plain(index) && (last > 0 || !is_optional(item))
                    || is_beside_operand && (shape.is_some() || is_at_end)
                    || is_at_end && self.holds_operand(item))
        };
        let index = (0..=last).filter(matters).min_by_key(|&index| !is_plain(index))?;
        let (at, item, _) = items[index];
        Some((at, item, is_optional(item) || !is_plain(index)))
    }

    fn holds_operand(&self, item: &Item) -> bool {
        match (&unlabelled(item).form, members(item)) {
            (Form::Rule(_, Some(rule)), _) => self.known.symbols.get(rule) == Some(&self.rule),
            (_, members) => {
                members.into_iter().flatten().flatten().any(|it| self.holds_operand(it))
            }
        }
    }

    /// The symbols of `variant`, with those of `operands` in place of its bare ones that are the rule.
    ///
    /// What was one item stays one child, as it is under a label.
    pub(super) fn assemble(&mut self, variant: &Variant<'_>, operands: &[Symbol]) -> Vec<Symbol> {
        let (mut symbols, mut open, mut at) = (Vec::new(), Vec::new(), 0);
        for piece in &variant.pieces {
            match piece {
                Piece::Item(_, own, bare) => {
                    let is_operand = own[..] == [self.operand()];
                    symbols.extend(if is_operand { &operands[at..=at] } else { own });
                    at += bare.len();
                }
                &Piece::Open(_, kind, member) => open.push((symbols.len(), kind, member)),
                Piece::Close => {
                    let (start, kind, member) = open.pop().expect("pieces are balanced");
                    let inside = symbols.split_off(start);
                    symbols.push(match (kind, &inside[..]) {
                        (Some(kind), _) => self.value_node(kind, vec![(member, inside)]),
                        (None, &[only]) => only,
                        (None, _) => self.choice(vec![inside]),
                    });
                }
            }
        }
        symbols
    }
}
