//! A node as a finished tree holds it. It takes the words of an [`Element`], but has its rule and its
//! alternative in one, so that another can lead to its parent.

use super::{Element, Stored};
use grammar_tables::{NONE, TreeTables};

const TOKEN: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Linked {
    /// How many nodes back its parent is, or 0 for the root.
    pub to_parent: u32,
    /// A rule's form, or else `TOKEN` and what a token's element has for an alternative.
    what: u32,
    pub start: u32,
    pub end: u32,
    pub size: u32,
}

impl Linked {
    #[inline]
    pub fn read([to_parent, what, start, end, size]: Stored) -> Self {
        Self { to_parent, what, start, end, size }
    }

    /// `None` for a token.
    #[inline]
    pub fn form(self) -> Option<u32> {
        (self.what & TOKEN == 0).then_some(self.what)
    }

    /// That of a token.
    #[inline]
    pub fn symbol(self) -> u32 {
        (self.what & !TOKEN) / 2
    }

    pub fn is_missing(self) -> bool {
        self.form().is_none() && self.what & Element::MISSING != 0
    }
}

/// Turns elements into linked nodes, in place.
pub(super) fn link(words: &mut [u32], tables: &TreeTables<'_>) {
    let nodes: &mut [Stored] = words.as_chunks_mut().0;
    for index in (0..nodes.len()).rev() {
        let Element { rule, alternative, size, .. } = Element::read(nodes[index]);
        let base = if rule == NONE { TOKEN } else { tables.first_form(rule) };
        nodes[index][..2].copy_from_slice(&[0, base + alternative]);
        let mut distance = 1;
        while distance < size {
            let child = &mut nodes[index + distance as usize];
            child[0] = distance;
            distance += Linked::read(*child).size;
        }
    }
}
