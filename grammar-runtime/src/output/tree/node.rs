//! A handle to one node of a tree.

use super::linked::Linked;
use super::source::Origin;
use super::{Element, Source};
use crate::output::Numbered;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr;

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
    origin: Origin<'t, 'i>,
    /// The tree's nodes, and then its marks of lines.
    words: &'t [u32],
    pub(super) index: usize,
    rules: PhantomData<&'t R>,
}

impl<'t, 'i, R> Node<'t, 'i, R> {
    pub(super) fn root(origin: Origin<'t, 'i>, words: &'t [u32]) -> Self {
        Self { origin, words, index: 0, rules: PhantomData }
    }

    #[inline]
    pub(super) fn element(self) -> Linked {
        Linked::read(self.words.as_chunks().0[self.index])
    }

    #[inline]
    pub(crate) fn source(self) -> Source<'i> {
        self.origin.get()
    }

    /// Another node of its tree.
    #[inline]
    pub(super) fn with_index(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// The words of its tree's nodes, and those of the marks.
    pub(super) fn words(self) -> (&'t [u32], &'t [u32]) {
        self.words.split_at(self.with_index(0).end() * Element::WORDS)
    }

    /// Whether its tree has the same nodes and the same input as that of `other`.
    pub(super) fn has_same_tree(self, other: Node<'_, '_, R>) -> bool {
        // Symbols and forms are numbered by grammar, and trees of grammars that are loaded have one type.
        let facts = |node: Node<'_, '_, R>| {
            let alternative = node.rule_number().map(|rule| (rule, node.alternative()));
            (alternative, node.is_missing(), node.span(), node.end())
        };
        self.source().input == other.source().input
            && (0..self.end()).all(|it| facts(self.with_index(it)) == facts(other.with_index(it)))
    }

    #[inline]
    pub(crate) fn rule_number(self) -> Option<u32> {
        self.element().form().map(|form| self.source().tables.rule_of(form))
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
        self.rule_number().map(R::from_number)
    }

    /// Whether it is what one terminal matched: a string, a character, a byte or a pattern.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.element().form().is_none()
    }

    /// The name of its rule as the grammar writes it, or `None` for a token.
    #[must_use]
    pub fn name(self) -> Option<&'i str> {
        self.rule_number().map(|rule| self.source().tables.name(rule))
    }

    /// Which of its rule's alternatives was used, from 0, in the order written. For a token, 0.
    #[must_use]
    pub fn alternative(self) -> usize {
        let tables = self.source().tables;
        self.element().form().map_or(0, |form| form - tables.first_form(tables.rule_of(form)))
            as usize
    }

    /// The `# Label` of its alternative.
    ///
    /// ```
    /// grammar_macro::grammar! { include "tests/Sum.g4"; }
    ///
    /// assert_eq!(GRAMMAR.tree("1 + 2")?.root().label(), Some("Add"));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn label(self) -> Option<&'i str> {
        self.source().tables.label(self.rule_number()?, self.alternative())
    }

    /// Whether it is a token that a repair has inserted. Such a token is empty.
    /// `Recovered` has an example.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.element().is_missing()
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
        self.source().text(self.span())
    }

    /// Exactly the bytes of its span.
    #[must_use]
    pub fn bytes(self) -> &'i [u8] {
        &self.source().input[self.span()]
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
        ptr::eq(self.words, other.words) && self.index == other.index
    }
}

impl<R> Eq for Node<'_, '_, R> {}

impl<R> Hash for Node<'_, '_, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.words.as_ptr(), self.index).hash(state);
    }
}

impl<R> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The children of a node, from [`Node::children`] or [`Node::rules`].
///
/// To go through them backwards, begin at the last and call [`Node::previous_sibling`].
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
