//! Numbers lists of numbers. Users run the compiler unoptimised, where a `HashMap` keyed by vectors
//! is several times slower than these plain loops.

#[derive(Clone)]
pub struct Interner {
    items: Vec<u32>,
    bounds: Vec<usize>,
    hashes: Vec<u32>,
    /// A list's number plus one, or zero for a free slot.
    slots: Vec<u32>,
}

impl Interner {
    pub fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0], hashes: Vec::new(), slots: vec![0; 64] }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, number: u32) -> &[u32] {
        &self.items[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len() as u32).map(|number| self.get(number))
    }

    /// The number of `list`. Numbers count up from zero in order of first sight.
    pub fn intern(&mut self, list: &[u32]) -> u32 {
        let (mut hash, mut rest) = (list.len() as u32, list);
        while let [item, tail @ ..] = rest {
            hash = (hash ^ (hash >> 15) ^ *item).wrapping_mul(0x9E37_79B9);
            rest = tail;
        }
        hash ^= hash >> 16;
        let (slots, hashes): (&[u32], &[u32]) = (&self.slots, &self.hashes);
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot] != 0 {
            let number = slots[slot] - 1;
            if hashes[number as usize] == hash && self.get(number) == list {
                return number;
            }
            slot = (slot + 1) & mask;
        }
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        self.hashes.push(hash);
        self.slots[slot] = self.len() as u32;
        if 2 * self.len() > mask {
            self.grow();
        }
        self.len() as u32 - 1
    }

    /// The number of the set that `items` holds, which is left sorted and without repeats.
    pub fn intern_set(&mut self, items: &mut Vec<u32>) -> u32 {
        if items.len() > 1 {
            items.sort_unstable();
            items.dedup();
        }
        self.intern(items)
    }

    fn grow(&mut self) {
        let mut slots = vec![0; 4 * self.slots.len()];
        let mask = slots.len() - 1;
        for (number, &hash) in (1..).zip(&self.hashes) {
            let mut slot = hash as usize & mask;
            while slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            slots[slot] = number;
        }
        self.slots = slots;
    }
}
