//! A handle to one node of a tree.

use super::element::{Element, Source, Stored};
use crate::output::Numbered;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr;
use grammar_tables::NONE;

/// A rule or a token in a tree. It displays as its subtree does.
///
/// Two handles are equal if they are to the same node of the same tree, so a node can be the key of a
/// map.
///
/// ```
/// use grammar_runtime::Node;
///
/// grammar_macro::grammar! {
///     Sum -> Sum "+" Number | Number;
///     Number -> regex("[0-9]+");
/// }
///
/// fn value(node: Node<Rule>) -> u32 {
///     match node.rule() {
///         Some(Rule::Sum) => node.rules().map(value).sum(),
///         Some(Rule::Number) => node.text().parse().unwrap(),
///         None => unreachable!("`rules` leaves tokens out"),
///     }
/// }
///
/// assert_eq!(value(GRAMMAR.tree("1 + 20 + 300")?.root()), 321);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
pub struct Node<'t, 'i, R> {
    source: &'t Source<'i>,
    elements: &'t [Stored],
    pub(super) index: usize,
    rules: PhantomData<&'t R>,
}

impl<'t, 'i, R> Node<'t, 'i, R> {
    pub(super) fn root(source: &'t Source<'i>, words: &'t [u32]) -> Self {
        Self { source, elements: words.as_chunks().0, index: 0, rules: PhantomData }
    }

    fn element(self) -> Element {
        Element::read(self.elements[self.index])
    }

    /// The index after the last node of its subtree.
    pub(super) fn end(self) -> usize {
        self.index + self.element().size as usize
    }

    /// Its rule, or `None` for a token.
    #[must_use]
    pub fn rule(self) -> Option<R>
    where
        R: Numbered,
    {
        (!self.is_token()).then(|| R::from_number(self.element().rule))
    }

    /// Whether it is what one terminal matched: a string, a character, a byte or a pattern.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.element().rule == NONE
    }

    pub(super) fn name(self) -> Option<&'i str> {
        (!self.is_token()).then(|| self.source.tables.name(self.element().rule))
    }

    /// Which of its rule's alternatives was used, from 0, in the order written. For a token, 0.
    #[must_use]
    pub fn alternative(self) -> usize {
        if self.is_token() { 0 } else { self.element().alternative as usize }
    }

    /// The `# Label` of its alternative, in an ANTLR grammar.
    ///
    /// ```
    /// grammar_macro::grammar! { include "tests/Sum.g4"; }
    ///
    /// assert_eq!(GRAMMAR.tree("1 + 2")?.root().label(), Some("Add"));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn label(self) -> Option<&'i str> {
        let rule = (!self.is_token()).then(|| self.element().rule)?;
        self.source.tables.label(rule, self.alternative())
    }

    /// Whether it is a token that a repair has inserted. Such a token is empty.
    /// `Recovered` has an example.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.is_token() && self.element().alternative == Element::MISSING
    }

    /// Its bytes in the input, from its first token to its last.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.element().start as usize..self.element().end as usize
    }

    /// Its text. Where a grammar of bytes splits a character, this has the whole character.
    ///
    /// If even that is not UTF-8, it is `"\u{FFFD}"`: read such input with [`bytes`](Self::bytes).
    #[must_use]
    pub fn text(self) -> &'i str {
        self.source.text(self.span())
    }

    /// Exactly the bytes of its span.
    #[must_use]
    pub fn bytes(self) -> &'i [u8] {
        &self.source.input[self.span()]
    }

    /// Its children in order, tokens included. Groups and repetitions are not nodes: what they
    /// matched is here.
    pub fn children(self) -> Children<'t, 'i, R> {
        Children { next: Self { index: self.index + 1, ..self }, end: self.end(), tokens: true }
    }

    /// Its children that are rules.
    pub fn rules(self) -> Children<'t, 'i, R> {
        Children { tokens: false, ..self.children() }
    }

    /// It and every node under it, parents first. Reversed, it gives children first, which lets you
    /// evaluate a deep tree without recursion.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.end()).map(move |index| Self { index, ..self })
    }

    /// It and all under it as JSON, which is what `grammar tree --format json` prints. A rule has `rule`,
    /// `alternative`, any `label` and `children`, and a node with no children has its `text`.
    ///
    /// ```
    /// grammar_macro::grammar! { S -> 'a'; }
    ///
    /// assert_eq!(
    ///     GRAMMAR.tree("a")?.root().json().to_string(),
    ///     r#"{"rule":"S","alternative":0,"start":0,"end":1,"children":[{"start":0,"end":1,"text":"a"}]}"#
    /// );
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    pub fn json(self) -> super::Json<'t, 'i, R> {
        super::Json(self)
    }

    /// The first node of `rule` at or under it. With `keep`, only a kept rule can be found.
    ///
    /// ```
    /// grammar_macro::grammar! {
    ///     Address -> User '@' Host (':' Port)?;
    ///     User -> 'a'..='z'+; Host -> 'a'..='z'+; Port -> '0'..='9'+;
    /// }
    ///
    /// let tree = GRAMMAR.tree("me@home")?;
    /// assert_eq!(tree.root().find(Rule::Host).map(|host| host.text()), Some("home"));
    /// assert!(tree.root().find(Rule::Port).is_none());
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn find(self, rule: R) -> Option<Self>
    where
        R: Numbered + PartialEq,
    {
        self.find_all(rule).next()
    }

    /// Every node of `rule` at or under it, parents first.
    pub fn find_all(self, rule: R) -> impl DoubleEndedIterator<Item = Self> + Clone
    where
        R: Numbered + PartialEq,
    {
        self.descendants().filter(move |node| node.rule() == Some(rule))
    }
}

impl<R> Clone for Node<'_, '_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Node<'_, '_, R> {}

impl<R> PartialEq for Node<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.elements, other.elements) && self.index == other.index
    }
}

impl<R> Eq for Node<'_, '_, R> {}

impl<R> Hash for Node<'_, '_, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.elements.as_ptr(), self.index).hash(state);
    }
}

impl<R> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The children of a node, from [`Node::children`] or [`Node::rules`].
///
/// A node links only to the one after it, so to go through them backwards, collect them first.
#[must_use = "iterators are lazy"]
pub struct Children<'t, 'i, R> {
    next: Node<'t, 'i, R>,
    end: usize,
    tokens: bool,
}

impl<'t, 'i, R> Iterator for Children<'t, 'i, R> {
    type Item = Node<'t, 'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.next.index < self.end {
            let node = self.next;
            self.next.index = node.end();
            if self.tokens || !node.is_token() {
                return Some(node);
            }
        }
        None
    }
}

impl<R> FusedIterator for Children<'_, '_, R> {}

impl<R> Clone for Children<'_, '_, R> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<R> fmt::Debug for Children<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
