//! What the children of a node can be, by the alternative that it has taken.

use super::Symbol;
use crate::syntax::Bounds;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child {
    /// A rule, by its index in the outline.
    Rule(usize),
    /// A terminal, or a helper that spells one string.
    Token(Symbol),
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// One child, which is any of these.
    One(Vec<Child>),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, Bounds),
    Labelled(String, Box<Self>),
}

/// What views need to know of a rule.
#[derive(Clone, Debug, Default)]
pub struct RuleShapes {
    /// By alternative. For a rule with parameters, each is a choice among its instances.
    pub alternatives: Vec<Shape>,
    /// Whether it only names a token, and so has no view.
    pub is_token: bool,
}

impl Shape {
    /// A choice among single children is one, which keeps a wildcard small.
    pub fn choice(all: Vec<Self>) -> Self {
        let single =
            |it: &Self| if let Self::One(children) = it { Some(children.clone()) } else { None };
        let singles: Option<Vec<Vec<Child>>> = all.iter().map(single).collect();
        singles.filter(|it| !it.is_empty()).map_or(Self::Choice(all), |it| Self::One(it.concat()))
    }

    pub fn sequence(all: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(all).map_or_else(Self::Sequence, |[only]| only)
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::One(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(inner, _) | Self::Labelled(_, inner) => std::slice::from_ref(inner),
        }
    }

    /// Calls `visit` with it and with each shape in it, in order.
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.each(visit));
    }

    pub fn has_labels(&self) -> bool {
        matches!(self, Self::Labelled(..)) || self.parts().iter().any(Self::has_labels)
    }
}
