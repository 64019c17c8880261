//! Prints a tree as an S-expression, as a drawing, and for Graphviz.

use super::{Node, Tree};
use crate::error::Escaped;
use alloc::string::ToString;
use alloc::vec::Vec;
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
            None => write!(f, "\"{}\"", Escaped(self.0.bytes())),
        }
    }
}

/// Calls `visit` with each node under `root`, parents first, and the nodes above it.
fn walk<'t, 'i, R>(
    root: Node<'t, 'i, R>,
    mut visit: impl FnMut(Node<'t, 'i, R>, &[Node<'t, 'i, R>]) -> fmt::Result,
) -> fmt::Result {
    let mut above: Vec<Node<'t, 'i, R>> = Vec::new();
    for node in root.descendants() {
        while above.pop_if(|last| last.end() <= node.index).is_some() {}
        visit(node, &above)?;
        above.push(node);
    }
    Ok(())
}

impl<R> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { draw(*self, f) } else { write_nested(*self, f) }
    }
}

fn write_nested<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    walk(root, |node, above| {
        let space = if above.is_empty() { "" } else { " " };
        write!(f, "{space}{}{}", if node.is_token() { "" } else { "(" }, Label(node))?;
        let ending = above.iter().chain([&node]).rev().take_while(|n| n.end() == node.index + 1);
        ending.filter(|node| !node.is_token()).try_for_each(|_| f.write_char(')'))
    })
}

fn draw<R>(root: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    walk(root, |node, above| {
        if let Some(parent) = above.last() {
            f.write_char('\n')?;
            for pair in above.windows(2).take(DEEPEST_INDENT - 1) {
                f.write_str(if pair[0].end() == pair[1].end() { "   " } else { "│  " })?;
            }
            f.write_str(if parent.end() == node.end() { "└─ " } else { "├─ " })?;
        }
        if above.len() > DEEPEST_INDENT {
            write!(f, "[depth {}] ", above.len())?;
        }
        write!(f, "{}", Label(node))
    })
}

/// A tree in Graphviz's DOT language, from [`Tree::dot`].
#[derive(Clone, Copy, Debug)]
#[must_use = "this does nothing until it is displayed"]
pub struct Dot<'t, 'i, R>(pub(super) &'t Tree<'i, R>);

impl<R> fmt::Display for Dot<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digraph {\n  ordering=out;\n  node [shape=plaintext];\n")?;
        f.write_str("  edge [arrowhead=none];\n")?;
        walk(self.0.root(), |node, above| {
            // Graphviz reads HTML entities in labels too.
            let label = Label(node).to_string().replace('\\', r"\\").replace('"', "\\\"");
            let shape = if node.is_token() { ", shape=box" } else { "" };
            writeln!(f, "  n{} [label=\"{}\"{shape}];", node.index, label.replace('&', "&amp;"))?;
            above
                .last()
                .map_or(Ok(()), |parent| writeln!(f, "  n{} -> n{};", parent.index, node.index))
        })?;
        f.write_char('}')
    }
}
