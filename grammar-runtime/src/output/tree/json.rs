//! Prints a tree as JSON.

use super::{Node, Visit};
use core::fmt::{self, Write};

/// A node and all under it as JSON, from [`Node::json`].
#[must_use]
pub struct Json<'t, 'i, R>(pub(super) Node<'t, 'i, R>);

struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match "\"\\\n\r\t\u{8}\u{C}".find(c) {
                Some(index) => write!(f, "\\{}", &"\"\\nrtbf"[index..=index])?,
                None if c < ' ' => write!(f, "\\u{:04x}", u32::from(c))?,
                None => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

impl<R> fmt::Display for Json<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.walk().try_for_each(|visit| match visit {
            Visit::Enter(node) => open(node, f),
            Visit::Leave(node) => {
                let is_last = node == self.0 || node.next_sibling().is_none();
                write!(
                    f,
                    "{}}}{}",
                    if node.is_token() { "" } else { "]" },
                    if is_last { "" } else { "," }
                )
            }
        })
    }
}

/// All that comes before its children.
fn open<R>(node: Node<'_, '_, R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('{')?;
    if let Some(name) = node.name() {
        write!(f, r#""rule":{},"alternative":{},"#, Quoted(name), node.alternative())?;
        node.label().map_or(Ok(()), |label| write!(f, r#""label":{},"#, Quoted(label)))?;
    }
    write!(f, r#""start":{},"end":{}"#, node.span().start, node.span().end)?;
    if node.children().next().is_none() {
        write!(f, r#","text":{}"#, Quoted(node.text()))?;
    }
    if node.is_token() { Ok(()) } else { f.write_str(r#","children":["#) }
}

impl<R> fmt::Debug for Json<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
