//! Prints a tree as an S-expression, and as a drawing.

use super::Node;
use crate::error::Escaped;
use core::fmt::{self, Write};

/// Past this depth a drawing gives a node's depth as a number, or its size would be quadratic.
const DEEPEST_INDENT: usize = 64;

/// A node's own label: a token in quotes, or a rule's name, in `<>` if it could be misread.
pub(super) struct Label<'t, 'i, R>(pub Node<'t, 'i, R>);

impl<R> fmt::Display for Label<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |c: char| !c.is_whitespace() && !matches!(c, '(' | ')' | '"');
        match self.0.name() {
            Some(name) if name.chars().all(is_plain) => f.write_str(name),
            Some(name) => write!(f, "<{name}>"),
            None if self.0.is_missing() => f.write_str("<missing>"),
            None => write!(f, "\"{}\"", Escaped(self.0.bytes())),
        }
    }
}

/// A label, and the text of a rule that `keep` has left with no children to show it. An
/// S-expression does without, since there the text would read as a token.
pub(super) struct Caption<'t, 'i, R>(pub Node<'t, 'i, R>);

impl<R> fmt::Display for Caption<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(node) = *self;
        write!(f, "{}", Label(node))?;
        node.label().map_or(Ok(()), |label| write!(f, " # {label}"))?;
        let is_field = !node.is_token() && node.end() == node.index + 1 && !node.span().is_empty();
        if is_field { write!(f, " \"{}\"", Escaped(node.bytes())) } else { Ok(()) }
    }
}

/// The nodes above one, outermost first.
pub(super) trait Above<'t, 'i: 't, R: 't>:
    DoubleEndedIterator<Item = Node<'t, 'i, R>>
{
}

impl<'t, 'i: 't, R: 't, I: DoubleEndedIterator<Item = Node<'t, 'i, R>>> Above<'t, 'i, R> for I {}

/// Calls `visit` with each node under `root`, parents first, its depth, and the nodes above it.
#[cfg(feature = "alloc")]
pub(super) fn each_node<'t, 'i, R>(
    root: Node<'t, 'i, R>,
    mut visit: impl FnMut(Node<'t, 'i, R>, usize, &mut dyn Above<'t, 'i, R>) -> fmt::Result,
) -> fmt::Result {
    let mut above = alloc::vec::Vec::<Node<'t, 'i, R>>::new();
    for node in root.descendants() {
        while above.pop_if(|last| last.end() <= node.index).is_some() {}
        visit(node, above.len(), &mut above.iter().copied())?;
        above.push(node);
    }
    Ok(())
}

/// With nowhere to keep them, the nodes above each are looked for again, in quadratic time.
#[cfg(not(feature = "alloc"))]
pub(super) fn each_node<'t, 'i, R>(
    root: Node<'t, 'i, R>,
    mut visit: impl FnMut(Node<'t, 'i, R>, usize, &mut dyn Above<'t, 'i, R>) -> fmt::Result,
) -> fmt::Result {
    root.descendants().try_for_each(|node| {
        let earlier = root.descendants().take(node.index - root.index);
        let mut above = earlier.filter(|other| other.end() > node.index);
        visit(node, above.clone().count(), &mut above)
    })
}

impl<R> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { draw(*self, f) } else { write_nested(*self, f) }
    }
}

fn write_nested<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    each_node(root, |node, depth, above| {
        let space = if depth == 0 { "" } else { " " };
        write!(f, "{space}{}{}", if node.is_token() { "" } else { "(" }, Label(node))?;
        let ending = above.chain([node]).rev().take_while(|other| other.end() == node.index + 1);
        ending.filter(|node| !node.is_token()).try_for_each(|_| f.write_char(')'))
    })
}

fn draw<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    each_node(root, |node, depth, above| {
        if let Some(mut outer) = above.next() {
            f.write_char('\n')?;
            let parent = above.next_back();
            for inner in above.chain(parent).take(DEEPEST_INDENT - 1) {
                f.write_str(if outer.end() == inner.end() { "   " } else { "│  " })?;
                outer = inner;
            }
            f.write_str(if parent.unwrap_or(root).end() == node.end() {
                "└─ "
            } else {
                "├─ "
            })?;
        }
        if depth > DEEPEST_INDENT {
            write!(f, "[depth {depth}] ")?;
        }
        write!(f, "{}", Caption(node))
    })
}
