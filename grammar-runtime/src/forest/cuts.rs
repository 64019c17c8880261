//! Lists of the places where a node's children end, compared in logarithmic time. A repetition can
//! have millions of children, and two readings of it can differ from the first one on.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

crate::__indexes! {
    /// A list of offsets from a node's start. Equal lists have equal numbers.
    Cuts;
}

impl Cuts {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Link {
    last: u32,
    length: u32,
    parent: Cuts,
    /// An ancestor, at skew-binary distances that depend only on `length`.
    jump: Cuts,
}

pub(super) struct Trie {
    links: Vec<Link>,
    numbers: BTreeMap<(Cuts, u32), Cuts>,
}

impl Trie {
    pub fn new() -> Self {
        let root = Link { last: 0, length: 0, parent: Cuts::NONE, jump: Cuts::NONE };
        Self { links: vec![root], numbers: BTreeMap::new() }
    }

    fn link(&self, cuts: Cuts) -> Link {
        self.links[cuts.index()]
    }

    pub fn with(&mut self, parent: Cuts, last: u32) -> Cuts {
        let near = self.link(parent);
        let (far, length) = (self.link(near.jump), near.length + 1);
        let is_even = near.length - far.length == far.length - self.link(far.jump).length;
        let jump = if is_even { far.jump } else { parent };
        *self.numbers.entry((parent, last)).or_insert_with(|| {
            self.links.push(Link { last, length, parent, jump });
            Cuts(self.links.len() as u32 - 1)
        })
    }

    pub fn without_last(&self, cuts: Cuts) -> Option<Cuts> {
        (cuts != Cuts::NONE).then(|| self.link(cuts).parent)
    }

    /// The list whose first different cut is later comes first. So does one that stops sooner: its
    /// next child runs to the node's end.
    pub fn compare(&self, a: Cuts, b: Cuts) -> Ordering {
        let lengths = [a, b].map(|cuts| self.link(cuts).length);
        let [mut a, mut b] = [a, b].map(|cuts| self.prefix(cuts, lengths[0].min(lengths[1])));
        if a == b {
            return lengths[0].cmp(&lengths[1]);
        }
        loop {
            let (x, y) = (self.link(a), self.link(b));
            if x.parent == y.parent {
                return y.last.cmp(&x.last);
            }
            (a, b) = if x.jump == y.jump { (x.parent, y.parent) } else { (x.jump, y.jump) };
        }
    }

    fn prefix(&self, mut cuts: Cuts, length: u32) -> Cuts {
        while self.link(cuts).length > length {
            let Link { parent, jump, .. } = self.link(cuts);
            cuts = if self.link(jump).length < length { parent } else { jump };
        }
        cuts
    }
}
