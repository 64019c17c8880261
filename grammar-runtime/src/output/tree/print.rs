//! Prints a tree as an S-expression, and as a drawing.

use super::{Node, Visit};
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

impl<R> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { draw(*self, f) } else { write_nested(*self, f) }
    }
}

fn write_nested<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    root.walk().try_for_each(|visit| match visit {
        Visit::Enter(node) => {
            let space = if node == root { "" } else { " " };
            write!(f, "{space}{}{}", if node.is_token() { "" } else { "(" }, Label(node))
        }
        Visit::Leave(node) if node.is_token() => Ok(()),
        Visit::Leave(_) => f.write_char(')'),
    })
}

fn draw<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // By depth, from 1: whether the node that is open there is a last child.
    let (mut is_last, mut depth) = ([false; DEEPEST_INDENT], 0_usize);
    for visit in root.walk() {
        let Visit::Enter(node) = visit else {
            depth -= 1;
            continue;
        };
        if let Some(above) = depth.checked_sub(1) {
            let shown = above.min(DEEPEST_INDENT - 1);
            is_last[shown] = node.next_sibling().is_none();
            f.write_char('\n')?;
            is_last[..shown]
                .iter()
                .try_for_each(|&it| f.write_str(if it { "   " } else { "│  " }))?;
            f.write_str(if is_last[shown] { "└─ " } else { "├─ " })?;
        }
        if depth > DEEPEST_INDENT {
            write!(f, "[depth {depth}] ")?;
        }
        write!(f, "{}", Caption(node))?;
        depth += 1;
    }
    Ok(())
}
