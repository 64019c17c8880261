//! A priority queue in an arena. It is a skew heap, which needs no array and little code.

use super::arena::{Arena, Word, objects};
use crate::engine::Full;
use core::marker::PhantomData;

pub(super) type Key = [u32; 3];

objects! {
    Node {
        item, set_item: u32;
        left, set_left: At<Node<'a>>;
        right, set_right: At<Node<'a>>;
        major, set_major: u32;
        middle, set_middle: u32;
        minor, set_minor: u32;
    }
}

impl Node<'_> {
    #[inline]
    fn key(self) -> Key {
        [self.major(), self.middle(), self.minor()]
    }
}

pub(super) struct Queue<'q, 'a, T> {
    arena: &'q Arena<'a>,
    root: Option<Node<'a>>,
    items: PhantomData<T>,
}

impl<'q, 'a, T: Word> Queue<'q, 'a, T> {
    #[inline]
    pub fn new(arena: &'q Arena<'a>) -> Self {
        Self { arena, root: None, items: PhantomData }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    pub fn push(&mut self, [major, middle, minor]: Key, item: T) -> Result<(), Full> {
        let node: Node<'a> = self.arena.add()?;
        node.set_item(item.word());
        node.set_major(major);
        node.set_middle(middle);
        node.set_minor(minor);
        self.root = self.merge(self.root, Some(node));
        Ok(())
    }

    /// The item with the least key.
    pub fn pop(&mut self) -> Option<(Key, T)> {
        let least = self.root?;
        self.root = self.merge(self.arena.get(least.left()), self.arena.get(least.right()));
        Some((least.key(), T::from_word(least.item())))
    }

    /// Merges down the right sides, and swaps the children of each node on the way.
    fn merge(&self, a: Option<Node<'a>>, b: Option<Node<'a>>) -> Option<Node<'a>> {
        let ordered = |a: Node<'a>, b: Node<'a>| if b.key() < a.key() { (b, a) } else { (a, b) };
        let Some((a, b)) = a.zip(b) else { return a.or(b) };
        let (root, mut other) = ordered(a, b);
        let mut parent = root;
        loop {
            let right = self.arena.get(parent.right());
            parent.set_right(parent.left());
            let Some(right) = right else {
                parent.set_left(other.at);
                return Some(root);
            };
            let child;
            (child, other) = ordered(right, other);
            parent.set_left(child.at);
            parent = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_come_out_in_order() {
        let mut words = [0; 1000];
        let arena = Arena::new(&mut words);
        let mut queue = Queue::new(&arena);
        let mut keys: [Key; 100] =
            core::array::from_fn(|n| [n as u32 * 37 % 5, 0, n as u32 * 61 % 17]);
        keys.iter().for_each(|&key| queue.push(key, 0_u32).unwrap());
        keys.sort_unstable();
        assert!(core::iter::from_fn(|| queue.pop()).map(|(key, _)| key).eq(keys));
    }
}
