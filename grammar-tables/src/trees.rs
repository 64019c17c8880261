//! The grammar as written, cut into productions of at most two symbols. Unlike the normal form it
//! keeps its empty and unit productions, so its derivations are those of the user's grammar.

use super::filters::Filters;
use super::views::{Encoded, Lists, Numbers, Records};
use super::{Choice, Kind, Mode, Prediction, ProductionId, Symbol};

/// `parent → left right`. A unit production has only `right`, and an empty one neither.
#[derive(Clone, Copy, Debug)]
pub struct Production {
    pub parent: Symbol,
    pub left: Option<Symbol>,
    pub right: Option<Symbol>,
    /// Which of the rule's alternatives this is, as written.
    pub alternative: u32,
    /// Whether the left child is an earlier part of the same sequence or repetition.
    pub extends: bool,
    /// Whether the right child can end in the parent, so that these can pile up.
    pub is_tail: bool,
    pub prediction: Prediction,
    /// The parent's bit in a row of `follows`.
    pub follow: u32,
    /// How many children, as the user sees them, the left child stands for when it is empty.
    pub empty_left_children: u32,
    /// `None` unless its parent prefers the first parse.
    pub choice: Option<Choice>,
}

/// What is known of a symbol.
#[derive(Clone, Copy, Debug)]
pub struct SymbolFacts {
    /// The number of its rule, unless it is a helper or a terminal.
    pub rule: Option<u32>,
    /// Whether trees have a node for this rule.
    pub is_shown: bool,
    /// Whether it is a terminal, or a helper that spells one string.
    pub is_token: bool,
    /// Whether it is a terminal that stands for a predicate, which no tree shows.
    pub is_guard: bool,
    /// Whether no tree shows anything under it.
    pub is_opaque: bool,
    /// Whether it can derive itself with nothing beside it.
    pub is_cyclic: bool,
    /// Above that of every symbol that it can derive alone, but equal within a cycle.
    pub level: u32,
    /// How many nodes a tree has for it, itself included, when it is empty. This saturates.
    pub empty_nodes: u32,
}

/// What finding a symbol means for a production that can begin with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the left child, and the right one is now wanted.
    Left,
    /// It is the only child.
    Only,
    /// It is the left child, and the right one is empty.
    BeforeEmpty,
    /// It is the right child, and the left one is empty.
    AfterEmpty,
}

/// One way in which a symbol can begin a production.
#[derive(Clone, Copy)]
pub struct Use {
    pub production: ProductionId,
    pub role: Role,
    pub prediction: Prediction,
    /// For `Left`, the right child's bit in a row of `begins`. Else the parent's in `follows`.
    pub lookahead: u32,
}

#[derive(Debug)]
pub struct TreeTables<'t> {
    pub prediction_words: usize,
    /// False in a grammar with `keep`.
    pub shows_tokens: bool,
    /// Whether some symbol can be empty in several ways.
    pub has_empty_choice: bool,
    /// Whether some symbol prefers the first parse.
    pub prefers_first: bool,
    pub mode: Mode,
    starts: Numbers<'t>,
    /// By symbol: its rule's number plus one, its flags, its level and its empty nodes.
    symbols: Records<'t, 4>,
    /// Parent, left and right plus one, alternative, flags, prediction, follow, empty left children.
    productions: Records<'t, 8>,
    /// By symbol: the fields of each [`Use`].
    uses: Lists<'t, 4>,
    /// By kind: the symbols that match it by themselves.
    terminals: Lists<'t, 1>,
    /// By symbol: its productions that can be empty, the preferred one first.
    empties: Lists<'t, 1>,
    pub filters: Filters<'t>,
    /// A *form* is an alternative of a rule. By rule, its first form, and by form, its rule.
    first_forms: Numbers<'t>,
    form_rules: Numbers<'t>,
    /// By rule: the bounds of its name in `text`.
    names: Records<'t, 2>,
    /// By rule: likewise for the label of each alternative, if it has any.
    labels: Lists<'t, 2>,
    text: &'t [u8],
    pub fingerprint: [u32; 2],
}

impl<'t> TreeTables<'t> {
    /// The flags of a symbol.
    pub const SHOWN: u32 = 1;
    pub const TOKEN: u32 = 2;
    pub const OPAQUE: u32 = 4;
    pub const CYCLIC: u32 = 8;
    pub const GUARD: u32 = 16;
    /// The flags of a production.
    pub const EXTENDS: u32 = 1;
    pub const TAIL: u32 = 2;
    /// Above those lies its [`Choice`].
    pub const CHOICE_SHIFT: u32 = 2;
    /// In the tables for typed rules, what stands for a node's rule: text, a group or a repetition, and
    /// from here on the typed rules.
    pub const TEXT_NODE: u32 = 0;
    pub const GROUP_NODE: u32 = 1;
    pub const FIRST_RULE_NODE: u32 = 2;

    pub const fn new(bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self {
            prediction_words: sections.number() as usize,
            shows_tokens: sections.number() != 0,
            has_empty_choice: sections.number() != 0,
            prefers_first: sections.number() != 0,
            mode: Mode::ALL[sections.number() as usize],
            starts: sections.numbers(),
            symbols: sections.records(),
            productions: sections.records(),
            uses: sections.lists(),
            terminals: sections.lists(),
            empties: sections.lists(),
            filters: Filters::new(&mut sections),
            first_forms: sections.numbers(),
            form_rules: sections.numbers(),
            names: sections.records(),
            labels: sections.lists(),
            text: sections.bytes(),
            fingerprint: sections.fingerprint(),
        }
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// A measure of the whole grammar, which bounds the work for one cell.
    pub fn size(&self) -> usize {
        self.uses.items.len()
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> {
        (0..self.productions.len() as u32).map(|id| self.production(ProductionId(id)))
    }

    pub fn start(&self, index: usize) -> Symbol {
        Symbol(self.starts.at(index))
    }

    #[inline]
    pub fn symbol(&self, symbol: Symbol) -> SymbolFacts {
        let [rule, flags, level, empty_nodes] = self.symbols.at(symbol.index());
        SymbolFacts {
            rule: rule.checked_sub(1),
            is_shown: flags & Self::SHOWN != 0,
            is_token: flags & Self::TOKEN != 0,
            is_guard: flags & Self::GUARD != 0,
            is_opaque: flags & Self::OPAQUE != 0,
            is_cyclic: flags & Self::CYCLIC != 0,
            level,
            empty_nodes,
        }
    }

    #[inline]
    pub fn production(&self, id: ProductionId) -> Production {
        let [parent, left, right, alternative, flags, prediction, follow, empty_left_children] =
            self.productions.at(id.index());
        Production {
            parent: Symbol(parent),
            left: left.checked_sub(1).map(Symbol),
            right: right.checked_sub(1).map(Symbol),
            alternative,
            extends: flags & Self::EXTENDS != 0,
            is_tail: flags & Self::TAIL != 0,
            prediction: Prediction(prediction),
            follow,
            empty_left_children,
            choice: Choice::unpack(flags >> Self::CHOICE_SHIFT),
        }
    }

    /// What is known of the symbol that a production makes.
    #[inline]
    pub fn parent(&self, id: ProductionId) -> SymbolFacts {
        self.symbol(self.production(id).parent)
    }

    #[inline]
    pub fn uses(&self, symbol: Symbol) -> impl ExactSizeIterator<Item = Use> + use<'t> {
        const ROLES: [Role; 4] = [Role::Left, Role::Only, Role::BeforeEmpty, Role::AfterEmpty];
        self.uses.at(symbol.index()).map(|[production, role, prediction, lookahead]| Use {
            production: ProductionId(production),
            role: ROLES[role as usize % ROLES.len()],
            prediction: Prediction(prediction),
            lookahead,
        })
    }

    #[inline]
    pub fn terminals(&self, kind: Kind) -> impl Iterator<Item = Symbol> + use<'t> {
        self.terminals.at(kind.index()).map(|[symbol]| Symbol(symbol))
    }

    pub fn empties(&self, symbol: Symbol) -> impl ExactSizeIterator<Item = ProductionId> + use<'t> {
        self.empties.at(symbol.index()).map(|[production]| ProductionId(production))
    }

    pub fn starts(&self) -> impl Iterator<Item = Symbol> {
        (0..self.starts.len()).map(|index| self.start(index))
    }

    #[inline]
    pub fn first_form(&self, rule: u32) -> u32 {
        self.first_forms.at(rule as usize)
    }

    #[inline]
    pub fn rule_of(&self, form: u32) -> u32 {
        self.form_rules.at(form as usize)
    }

    pub fn name(&self, rule: u32) -> &'t str {
        self.text_at(self.names.at(rule as usize))
    }

    pub fn label(&self, rule: u32, alternative: usize) -> Option<&'t str> {
        let bounds = self.labels.at(rule as usize).nth(alternative)?;
        Some(self.text_at(bounds)).filter(|label| !label.is_empty())
    }

    fn text_at(&self, [start, end]: [u32; 2]) -> &'t str {
        str::from_utf8(&self.text[start as usize..end as usize]).unwrap_or_default()
    }
}
