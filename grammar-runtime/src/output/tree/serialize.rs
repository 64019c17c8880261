//! Trees and nodes for serde, in the form of [`Node::json`].

use super::{Node, ScratchTree};
use crate::output::stack_address;
use crate::run::Limits;
use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

/// A node or its children, and where the stack was when the first was begun.
struct Nested<'t, 'i, R> {
    node: Node<'t, 'i, R>,
    is_list: bool,
    stack_start: usize,
}

impl<R> Serialize for Nested<'_, '_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self { node, is_list, stack_start } = self;
        if is_list {
            let mut list = serializer.serialize_seq(Some(node.children().count()))?;
            for node in node.children() {
                list.serialize_element(&Self { node, is_list: false, stack_start })?;
            }
            return list.end();
        } else if stack_address().abs_diff(stack_start) > Limits::new().stack() {
            return Err(S::Error::custom(
                "the tree is too deep for serde, which recurses; `json()` takes any",
            ));
        }
        let (name, label, is_leaf) = (node.name(), node.label(), node.children().next().is_none());
        let count = 2
            + 3 * usize::from(name.is_some())
            + usize::from(label.is_some())
            + usize::from(is_leaf);
        let mut map = serializer.serialize_map(Some(count))?;
        if let Some(name) = name {
            map.serialize_entry("rule", name)?;
            map.serialize_entry("alternative", &node.alternative())?;
        }
        label.map_or(Ok(()), |label| map.serialize_entry("label", label))?;
        map.serialize_entry("start", &node.span().start)?;
        map.serialize_entry("end", &node.span().end)?;
        if is_leaf {
            map.serialize_entry("text", node.text())?;
        }
        if name.is_some() {
            map.serialize_entry("children", &Self { node, is_list: true, stack_start })?;
        }
        map.end()
    }
}

/// serde recurses, so a tree that needs more stack than typed rules get by default is an error.
impl<R> Serialize for Node<'_, '_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested { node: *self, is_list: false, stack_start: stack_address() }.serialize(serializer)
    }
}

macro_rules! as_its_root {
    ($tree:ty) => {
        impl<R> Serialize for $tree {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.root().serialize(serializer)
            }
        }
    };
}

as_its_root!(ScratchTree<'_, '_, R>);
#[cfg(feature = "alloc")]
as_its_root!(super::Tree<'_, R>);
#[cfg(feature = "alloc")]
as_its_root!(super::OwnedTree<R>);
