//! The syntax tree. It lives in an arena, and borrows nothing from the source.

use std::ops::Range;
use string_interner::{DefaultStringInterner, DefaultSymbol};

pub type Names = DefaultStringInterner;

/// A range that is `Copy`.
#[derive(Clone, Copy)]
pub struct Span(usize, usize);

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self(range.start, range.end)
    }
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.0..self.1
    }
}

#[derive(Clone, Copy)]
pub struct Name {
    pub symbol: DefaultSymbol,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Let(Name, Option<Type<'a>>, &'a Expr<'a>),
    Print(&'a Expr<'a>),
    /// What could not be parsed.
    Invalid,
}

#[derive(Clone, Copy)]
pub enum Type<'a> {
    Int,
    Text,
    Vec(&'a Self),
    Record(&'a [(Name, Self)]),
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Number(i64),
    Text(&'a str),
    Variable(Name),
    /// The parts of a string, which are joined.
    Template(&'a [&'a Expr<'a>]),
    List(&'a [&'a Expr<'a>]),
    Record(&'a [(Name, &'a Expr<'a>)]),
    Field(&'a Expr<'a>, Name),
    Binary(&'a Expr<'a>, Operator, &'a Expr<'a>),
    Invalid,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Multiply,
    ShiftRight,
}
