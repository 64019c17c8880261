//! One rule, and the items of its right side.

use super::{Fixity, Hook, Place, Placed, Preference, RuleId};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Placed,
    pub docs: Vec<String>,
    pub ty: Option<Placed>,
    /// The words in its type that can stand for parameters.
    pub type_names: Vec<String>,
    pub parameters: Vec<Placed>,
    /// For one use of a rule with parameters: that rule, its arguments, and the type that each
    /// stands for in its own.
    pub template: Option<RuleId>,
    pub arguments: Vec<Item>,
    pub argument_types: Vec<(String, ValueType)>,
    /// By alternative: its `# Label`, which is empty if it has none. Missing at the end.
    pub alternative_labels: Vec<String>,
    /// By alternative, if an earlier one binds tighter: `Left` or `Right`.
    pub fixities: Vec<Fixity>,
    pub alternatives: Vec<Sequence>,
    /// What its notation prefers, if no directive says.
    pub preference: Preference,
    /// Whether it only adds to a rule defined elsewhere, as ABNF's `=/` does.
    pub is_extension: bool,
    /// Whether it only gives a name to a token of a lexer that the grammar brings.
    pub names_token: bool,
    pub standing: Standing,
    /// The number of the section of an RFC in which it is printed.
    pub section: Option<String>,
    /// What `#[expected = "…"]` calls it.
    pub label: Option<Placed>,
    /// Errors and doubts that matter only if a start reaches it and no other rule replaces it.
    pub remarks: Vec<Diagnostic>,
}

/// The type of an item's value.
#[derive(Clone, Debug, PartialEq)]
pub enum ValueType {
    /// A rule's, with the type that each of its parameters stands for.
    Written(Place, Vec<(String, Self)>),
    Text,
    Span,
    Optional(Box<Self>),
    List(Box<Self>),
}

/// How sure it is that text in a document is a rule. A sure one takes the place of any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Example,
    /// It reads as a rule, but is not laid out as one.
    Doubtful,
    Sure,
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub items: Vec<Item>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// A rule's name, and that rule once it is known.
    Rule(String, Option<RuleId>),
    Text {
        text: String,
        ignores_case: bool,
    },
    /// Values in a row.
    Values(Unit, Vec<u32>),
    /// One value that is in one of `ranges`, or in none.
    Class {
        unit: Unit,
        ranges: Vec<(u32, u32)>,
        is_negated: bool,
    },
    Regex(String),
    /// An opener and a closer.
    Nested(String, String),
    /// What an ANTLR lexer or the user's own gives under this name.
    Token(String),
    /// ANTLR's `EOF`.
    End,
    /// ANTLR's `{…}?`, which matches nothing, and only where it holds.
    Predicate(Hook),
    /// A rule with its arguments. `check` makes a rule for each.
    Call(String, Vec<Item>),
    /// `!`, which matches nothing.
    Fallback,
    /// Words for a human reader, which match nothing.
    Prose(String),
    Group(Vec<Sequence>),
    Repeat(Box<Item>, Bounds),
    /// HTTP's comma-separated list, in which empty elements are allowed and not counted.
    List(Box<Item>, Bounds),
    /// `x % y`.
    Separated(Box<Item>, Box<Item>),
    /// `x - y`.
    Difference(Box<Item>, Box<Item>),
    /// `name:x`, `@` and `=> { … }`, which is the last item of its sequence. `values` removes them.
    Labelled(Placed, Box<Item>),
    Span,
    Action(Action),
    /// An item that `values` has given a node.
    Node(NodeKind, Box<Item>),
    /// A mistake that has been reported. It counts as matching something.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    pub body: Place,
    pub is_fallible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    Text,
    /// A group, whose node says which alternative it took.
    Choice,
    List,
}

/// What a value stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
    /// A byte in a grammar of bytes, and otherwise a character.
    Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub min: u64,
    pub max: Option<u64>,
    /// Whether, under `prefer first`, it tries to stop before it tries its item.
    pub is_lazy: bool,
}

impl Bounds {
    pub const OPTIONAL: Self = Self::new(0, Some(1));
    pub const ANY: Self = Self::new(0, None);
    pub const SOME: Self = Self::new(1, None);

    pub const fn new(min: u64, max: Option<u64>) -> Self {
        Self { min, max, is_lazy: false }
    }

    pub fn of_operator(operator: char) -> Option<Self> {
        match operator {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::ANY),
            '+' => Some(Self::SOME),
            _ => None,
        }
    }
}

impl Definition {
    pub fn new(name: Placed, alternatives: Vec<Sequence>) -> Self {
        Self {
            name,
            docs: Vec::new(),
            ty: None,
            type_names: Vec::new(),
            parameters: Vec::new(),
            template: None,
            arguments: Vec::new(),
            argument_types: Vec::new(),
            alternative_labels: Vec::new(),
            fixities: Vec::new(),
            alternatives,
            preference: Preference::Longest,
            is_extension: false,
            names_token: false,
            standing: Standing::Sure,
            section: None,
            label: None,
            remarks: Vec::new(),
        }
    }

    /// Takes the alternatives of `other`, after its own.
    pub fn append(&mut self, other: &mut Self) {
        if !other.alternative_labels.is_empty() {
            self.alternative_labels.resize(self.alternatives.len(), String::new());
        }
        self.alternative_labels.append(&mut other.alternative_labels);
        self.alternatives.append(&mut other.alternatives);
        self.remarks.append(&mut other.remarks);
    }

    pub fn items_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.alternatives.iter_mut().flat_map(|it| &mut it.items)
    }

    /// Its whole right side, if that is one item.
    pub fn only_item(&self) -> Option<&Item> {
        match &self.alternatives[..] {
            [only] => only.only_item(),
            _ => None,
        }
    }

    /// Gives each name that has no rule yet the one that `find` gives it.
    pub fn resolve(&mut self, find: impl FnMut(&str, Place) -> Option<RuleId>) {
        resolve(self.items_mut(), find);
    }

    /// The rule for one token.
    pub fn of_token(name: Placed, form: Form) -> Self {
        let place = name.place;
        let names_token = form != Form::Invalid;
        Self {
            names_token,
            ..Self::new(name, vec![Sequence::new(vec![Item { form, place }], place)])
        }
    }

    /// A rule whose right side could not be read.
    pub fn invalid(name: Placed) -> Self {
        Self::of_token(name, Form::Invalid)
    }
}

impl Sequence {
    pub fn is_fallback(&self) -> bool {
        self.items.iter().any(|it| it.form == Form::Fallback)
    }

    /// A sequence that lies at its items, or at `otherwise` if it has none.
    pub fn new(items: Vec<Item>, otherwise: Place) -> Self {
        let ends = items.first().zip(items.last());
        Self { place: ends.map_or(otherwise, |(first, last)| first.place.to(last.place)), items }
    }

    pub fn only_item(&self) -> Option<&Item> {
        if let [only] = &self.items[..] { Some(only) } else { None }
    }
}

// Where something is written does not change what it is.
impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl Form {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text { text: text.into(), ignores_case: false }
    }

    pub fn range(unit: Unit, low: u32, high: u32) -> Self {
        Self::Class { unit, ranges: vec![(low, high)], is_negated: false }
    }

    /// The items that it is made of, unless it is a group.
    pub fn operands(&self) -> impl Iterator<Item = &Item> {
        let operands = match self {
            Self::Repeat(only, _)
            | Self::List(only, _)
            | Self::Labelled(_, only)
            | Self::Node(_, only) => [Some(only), None],
            Self::Separated(left, right) | Self::Difference(left, right) => {
                [Some(left), Some(right)]
            }
            _ => [None, None],
        };
        operands.into_iter().flatten().map(|item| &**item)
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        let operands = match self {
            Self::Repeat(only, _)
            | Self::List(only, _)
            | Self::Labelled(_, only)
            | Self::Node(_, only) => [Some(only), None],
            Self::Separated(left, right) | Self::Difference(left, right) => {
                [Some(left), Some(right)]
            }
            _ => [None, None],
        };
        operands.into_iter().flatten().map(|item| &mut **item)
    }

    pub fn any_char() -> Self {
        Self::Class { unit: Unit::Char, ranges: Vec::new(), is_negated: true }
    }
}

/// Whether it is a string or a character, which an alternative with no action passes over.
pub fn is_fixed(item: &Item) -> bool {
    match &item.form {
        Form::Text { .. } | Form::Values(..) => true,
        Form::Class { ranges, is_negated: false, .. } => {
            matches!(ranges[..], [(low, high)] if low == high)
        }
        Form::Group(alternatives) => matches!(&alternatives[..], [only] if only.items.is_empty()),
        _ => false,
    }
}

/// Gives each name among `items` that has no rule yet the one that `find` gives it.
pub fn resolve<'a>(
    items: impl Iterator<Item = &'a mut Item>,
    mut find: impl FnMut(&str, Place) -> Option<RuleId>,
) {
    for_each_leaf(items, |item| {
        if let Form::Rule(name, rule @ None) = &mut item.form {
            *rule = find(name, item.place);
        }
    });
}

/// Lets `change` have each name and terminal.
pub fn for_each_leaf<'a>(
    items: impl Iterator<Item = &'a mut Item>,
    mut change: impl FnMut(&mut Item),
) {
    let mut pending: Vec<&mut Item> = items.collect();
    while let Some(item) = pending.pop() {
        match item {
            Item { form: Form::Group(inside), .. } => {
                pending.extend(inside.iter_mut().flat_map(|it| &mut it.items))
            }
            leaf if leaf.form.operands().next().is_none() => change(leaf),
            other => pending.extend(other.form.operands_mut()),
        }
    }
}

/// Calls `visit` with each name and terminal, but for those that a file repeats zero times.
pub fn leaves<'a>(alternatives: &'a [Sequence], visit: &mut impl FnMut(&'a Item)) {
    alternatives.iter().flat_map(|it| &it.items).for_each(|item| leaves_of(item, visit));
}

fn leaves_of<'a>(item: &'a Item, visit: &mut impl FnMut(&'a Item)) {
    match &item.form {
        Form::Repeat(_, bounds) | Form::List(_, bounds)
            if bounds.max == Some(0) && item.place.file().is_some() => {}
        Form::Group(alternatives) => leaves(alternatives, visit),
        leaf if leaf.operands().next().is_none() => visit(item),
        other => other.operands().for_each(|operand| leaves_of(operand, visit)),
    }
}

/// A rule's name as the macro's notation needs it written.
pub fn spelt(name: &str) -> String {
    let is_word = name.starts_with(|c| unicode_ident::is_xid_start(c) || c == '_')
        && name.chars().all(unicode_ident::is_xid_continue);
    if is_word { name.to_owned() } else { format!("<{name}>") }
}
