//! Prints a tree for Graphviz.

use super::Node;
use super::print::Caption;
use alloc::string::ToString;
use core::fmt::{self, Write};

/// A tree in Graphviz's DOT language, from [`Tree::dot`](super::Tree::dot) or
/// [`ScratchTree::dot`](super::ScratchTree::dot).
#[derive(Clone, Copy, Debug)]
#[must_use = "this does nothing until it is displayed"]
pub struct Dot<'t, 'i, R>(pub(super) Node<'t, 'i, R>);

impl<R> fmt::Display for Dot<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digraph {\n  ordering=out;\n  node [shape=plaintext];\n")?;
        f.write_str("  edge [arrowhead=none];\n")?;
        self.0.descendants().try_for_each(|node| {
            // Graphviz reads HTML entities in labels too.
            let label = Caption(node).to_string().replace('\\', r"\\").replace('"', "\\\"");
            let shape = if node.is_token() { ", shape=box" } else { "" };
            writeln!(f, "  n{} [label=\"{}\"{shape}];", node.index, label.replace('&', "&amp;"))?;
            node.parent()
                .map_or(Ok(()), |parent| writeln!(f, "  n{} -> n{};", parent.index, node.index))
        })?;
        f.write_char('}')
    }
}
