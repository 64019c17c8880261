//! Ways from one node to another.

use super::{Node, lines};
use crate::error::Position;
use crate::output::Numbered;
use core::fmt;
use core::iter::{FusedIterator, successors};

impl<'t, 'i, R> Node<'t, 'i, R> {
    /// The node that it is a child of. Only the root has none.
    ///
    /// ```
    /// grammar_macro::grammar! {
    ///     List -> Item % ",";
    ///     Item -> regex("[a-z]+") | "(" List ")";
    /// }
    ///
    /// let tree = GRAMMAR.tree("a,\n  (b, c)")?;
    /// let b = tree.root().at(6).unwrap().parent().unwrap();
    /// assert_eq!((b.text(), b.line(), b.column()), ("b", 2, 4));
    /// assert!(b.ancestors().map(|it| it.text()).eq(["b, c", "(b, c)", "a,\n  (b, c)"]));
    /// assert_eq!((b.previous_sibling(), b.next_sibling().unwrap().text()), (None, ","));
    ///
    /// assert_eq!(tree.root().child(Rule::Item).unwrap().text(), "a");
    /// assert_eq!(tree.root().children_of(Rule::Item).count(), 2);
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.with_index(self.index - self.element().to_parent as usize))
    }

    /// Its parent, that one's parent, and so on to the root. [`parent`](Self::parent) has an example.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The child of its parent that comes after it. [`parent`](Self::parent) has an example.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        (self.end() < self.parent()?.end()).then(|| self.with_index(self.end()))
    }

    /// The one that comes before it. [`parent`](Self::parent) has an example.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let (parent, last) = (self.parent()?, self.with_index(self.index - 1));
        // The node before it is the last under that sibling. Over a whole tree, each node is climbed past once.
        let above = successors(Some(last), |node| node.parent());
        above.take_while(|node| node.index > parent.index).last()
    }

    /// Its first child of `rule`. [`parent`](Self::parent) has an example.
    #[must_use]
    pub fn child(self, rule: R) -> Option<Self>
    where
        R: Numbered + PartialEq,
    {
        self.children_of(rule).next()
    }

    /// Its children of `rule`. [`parent`](Self::parent) has an example.
    pub fn children_of(self, rule: R) -> impl Iterator<Item = Self> + Clone
    where
        R: Numbered + PartialEq,
    {
        self.children().filter(move |node| node.rule() == Some(rule))
    }

    /// The deepest node at or under it that holds the byte at `offset`. [`parent`](Self::parent) has an
    /// example.
    #[must_use]
    pub fn at(self, offset: usize) -> Option<Self> {
        // Starts ascend, so the node is the last that starts by then, or one above that.
        let (mut low, mut high) = (self.index, self.end());
        while high - low > 1 {
            let middle = low.midpoint(high);
            (low, high) = if self.with_index(middle).span().start <= offset {
                (middle, high)
            } else {
                (low, middle)
            };
        }
        let above = successors(Some(self.with_index(low)), |node| node.parent());
        above.take_while(|node| node.index >= self.index).find(|node| node.span().contains(&offset))
    }

    /// The line where it starts, counted as [an error's](crate::SyntaxError::line) is.
    /// [`parent`](Self::parent) has an example.
    #[must_use]
    pub fn line(self) -> usize {
        self.position().line as usize
    }

    /// The column where it starts, likewise.
    #[must_use]
    pub fn column(self) -> usize {
        self.position().column as usize
    }

    fn position(self) -> Position {
        lines::position(self.source(), self.words().1, self.span().start)
    }

    /// Enters and leaves it and each node under it, in order. [`Walk`] has an example.
    pub fn walk(self) -> Walk<'t, 'i, R> {
        Walk { top: self, entered: None, next: Some(Visit::Enter(self)) }
    }
}

/// One step of a [`Walk`].
pub enum Visit<'t, 'i, R> {
    /// Before the node's children.
    Enter(Node<'t, 'i, R>),
    /// After them.
    Leave(Node<'t, 'i, R>),
}

/// The way round a node and all under it, from [`Node::walk`]. It takes no memory, however deep they are.
///
/// ```
/// use grammar_runtime::Visit;
///
/// grammar_macro::grammar! {
///     List -> Item*;
///     Item -> "x" | "(" List ")";
/// }
///
/// let tree = GRAMMAR.tree("x (x x)")?;
/// let (mut walk, mut outermost) = (tree.root().walk(), Vec::new());
/// while let Some(visit) = walk.next() {
///     if let Visit::Enter(node) = visit && node.rule() == Some(Rule::Item) {
///         outermost.push(node.text());
///         walk.skip_children();
///     }
/// }
/// assert_eq!(outermost, ["x", "(x x)"]);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Walk<'t, 'i, R> {
    top: Node<'t, 'i, R>,
    /// The node of the last visit, if that entered it.
    entered: Option<Node<'t, 'i, R>>,
    next: Option<Visit<'t, 'i, R>>,
}

impl<R> Walk<'_, '_, R> {
    /// If it has just entered a node, it leaves that next.
    pub fn skip_children(&mut self) {
        self.next = self.entered.map(Visit::Leave).or(self.next);
    }
}

impl<'t, 'i, R> Iterator for Walk<'t, 'i, R> {
    type Item = Visit<'t, 'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let visit = self.next?;
        (self.entered, self.next) = match visit {
            Visit::Enter(node) => {
                (Some(node), Some(node.children().next().map_or(Visit::Leave(node), Visit::Enter)))
            }
            Visit::Leave(node) if node == self.top => (None, None),
            Visit::Leave(node) => (
                None,
                node.next_sibling().map(Visit::Enter).or_else(|| node.parent().map(Visit::Leave)),
            ),
        };
        Some(visit)
    }
}

impl<R> FusedIterator for Walk<'_, '_, R> {}

impl<R> Clone for Walk<'_, '_, R> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<R> fmt::Debug for Walk<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("next", &self.next).finish_non_exhaustive()
    }
}

impl<R> Clone for Visit<'_, '_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Visit<'_, '_, R> {}

impl<R> PartialEq for Visit<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Enter(a), Self::Enter(b)) | (Self::Leave(a), Self::Leave(b)) if a == b)
    }
}

impl<R> Eq for Visit<'_, '_, R> {}

impl<R> fmt::Debug for Visit<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => f.debug_tuple("Enter").field(node).finish(),
            Self::Leave(node) => f.debug_tuple("Leave").field(node).finish(),
        }
    }
}
