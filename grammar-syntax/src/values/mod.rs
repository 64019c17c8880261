//! Typed rules: what the generated code does with each node of a tree that is made for it.
//!
//! That tree is the preferred one, with a node for each typed rule, and for each item whose value is
//! used or under which an action lies. So an alternative's nodes are known when it is compiled, one
//! for each of its [`Part`]s. `plan` finds them, and leaves rules with no labels and no actions.
//!
//! ```text
//! Call: T -> f:Name "(" args:Expr % "," ")" => { … };     (Call (TEXT) (GROUP (Expr) (Expr)))
//! ```

mod chains;
mod plan;

use crate::syntax::{Action, Place, RuleId, ValueType};

pub(crate) use plan::plan;
pub use plan::strip;

/// The kind of a typed rule's node is this plus the rule's id.
pub const FIRST_RULE: u32 = grammar_tables::TreeTables::FIRST_RULE_NODE;

#[derive(Debug, Default)]
pub struct Values {
    /// Ascending by rule.
    pub rules: Vec<TypedRule>,
    pub entries: Vec<Entry>,
}

impl TypedRule {
    pub fn fallback(&self) -> Option<&Alternative> {
        self.alternatives.iter().find(|it| it.is_fallback)
    }
}

impl Values {
    /// Whether a rule has a `!`.
    pub fn can_recover(&self) -> bool {
        self.rules.iter().any(|rule| rule.fallback().is_some())
    }

    pub fn rule(&self, id: RuleId) -> Option<&TypedRule> {
        Some(&self.rules[self.rules.binary_search_by_key(&id, |rule| rule.id).ok()?])
    }
}

#[derive(Debug)]
pub struct TypedRule {
    pub id: RuleId,
    pub ty: ValueType,
    /// Where that is written.
    pub place: Place,
    pub alternatives: Vec<Alternative>,
    /// The rules that can be its first node while it can be theirs. They are evaluated by a loop.
    pub chain: Vec<RuleId>,
}

/// A start that gets a function.
#[derive(Debug)]
pub struct Entry {
    pub rule: RuleId,
    /// Its index among the outline's rules.
    pub variant: usize,
    pub function: String,
}

#[derive(Debug)]
pub struct Alternative {
    pub parts: Vec<Part>,
    pub result: Outcome,
    /// Whether it is `!`.
    pub is_fallback: bool,
    pub place: Place,
}

#[derive(Debug)]
pub enum Outcome {
    Action(Action),
    /// The value of the part that is bound to the result.
    Part,
    Text,
    /// No one uses it.
    Nothing,
}

#[derive(Debug)]
pub struct Part {
    pub binding: Binding,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Label(Place),
    Result,
    /// It is only there for its actions to run.
    Dropped,
}

#[derive(Debug)]
pub enum Value {
    /// The span and the text of the whole alternative, which take no node of their own.
    Span,
    WholeText,
    Rule(RuleId),
    /// The typed rules that it holds are run, and their values dropped.
    Text {
        holds_rules: bool,
    },
    Choice {
        alternatives: Vec<Alternative>,
        is_used: bool,
    },
    Optional(Box<Self>),
    /// The separator is here if it has a node.
    List {
        element: Box<Self>,
        separator: Option<Box<Self>>,
        is_used: bool,
        place: Place,
    },
}

impl Value {
    pub fn has_node(&self) -> bool {
        !matches!(self, Self::Span | Self::WholeText)
    }

    /// Whether a group in it has a `=>?` of its own.
    pub fn has_fallible_group(&self) -> bool {
        match self {
            Self::Choice { alternatives, .. } => alternatives.iter().any(|it| {
                matches!(it.result, Outcome::Action(Action { is_fallible: true, .. }))
                    || it.parts.iter().any(|part| part.value.has_fallible_group())
            }),
            Self::Optional(element) => element.has_fallible_group(),
            Self::List { element, separator, .. } => {
                separator.iter().chain([element]).any(|it| it.has_fallible_group())
            }
            _ => false,
        }
    }
}
