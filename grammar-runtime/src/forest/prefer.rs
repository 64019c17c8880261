//! Puts each cell's preferred split first: the earlier alternative, then the longer left child.
//! Afterwards, following first splits from any cell comes to an end, even in a cyclic grammar.

use super::cells::{Cells, Child, Split};
use super::components::components;
use super::cuts::{Cuts, Trie};
use crate::tables::{ForestTables, NONE};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

struct Chooser<'a> {
    tables: &'a ForestTables<'a>,
    cells: &'a Cells,
    /// By cell: the place of its chosen split in its list, and that split.
    chosen: Vec<Option<(u32, Split)>>,
    /// By cell, once needed: where its chosen children end.
    cuts: Vec<Option<Cuts>>,
    trie: Trie,
}

pub(super) fn prefer(tables: &ForestTables<'_>, cells: &mut Cells) {
    if cells.more.is_empty() {
        return;
    }
    let count = cells.all.len();
    let (chosen, cuts) = (vec![None; count], vec![None; count]);
    let mut chooser = Chooser { tables, cells, chosen, cuts, trie: Trie::new() };
    components(count, |cell| cells.children(cell), |members| chooser.decide(members));
    let chosen = chooser.chosen;
    for (cell, choice) in cells.all.iter_mut().zip(chosen) {
        if let Some((place @ 1.., split)) = choice {
            let at = (1..place).fold(cell.first.next, |at, _| cells.more[at as usize].next);
            cells.more[at as usize] = Split { next: split.next, ..cell.first };
            cell.first = Split { next: cell.first.next, ..split };
        }
    }
}

impl Chooser<'_> {
    /// Cells that derive each other are decided in rounds, those with a way out first.
    fn decide(&mut self, members: &[u32]) {
        if let [only] = *members {
            self.chosen[only as usize] = self.best(Child(only));
            return;
        }
        let uses = |&parent: &u32| self.cells.children(parent).map(move |child| (child, parent));
        let is_open = |&(child, _): &(u32, u32)| self.chosen[child as usize].is_none();
        let mut users: Vec<(u32, u32)> = members.iter().flat_map(uses).filter(is_open).collect();
        users.sort_unstable();
        let mut candidates = members.to_vec();
        while !candidates.is_empty() {
            candidates.sort_unstable();
            candidates.dedup();
            let best = |cell| Some((cell, self.best(Child(cell))?));
            for (cell, choice) in candidates.drain(..).filter_map(best).collect::<Vec<_>>() {
                self.chosen[cell as usize] = Some(choice);
                let from = &users[users.partition_point(|&(child, _)| child < cell)..];
                candidates.extend(from.iter().take_while(|it| it.0 == cell).map(|it| it.1));
            }
        }
    }

    /// The best split of an undecided cell, among those whose children are decided.
    fn best(&mut self, cell: Child) -> Option<(u32, Split)> {
        if self.chosen[cell.index()].is_some() {
            return None;
        }
        let mut best: Option<(u32, Split)> = None;
        for (place, split) in (0..NONE).zip(self.cells.splits(cell)) {
            if split.cells().all(|child| self.chosen[child.index()].is_some())
                && best.is_none_or(|(_, best)| self.compare(split, best).is_lt())
            {
                best = Some((place, split));
            }
        }
        best
    }

    fn compare(&mut self, a: Split, b: Split) -> Ordering {
        let [first, second] = [a, b].map(|split| self.tables.production(split.production));
        first.alternative.cmp(&second.alternative).then_with(|| {
            if a.production == b.production && !first.extends {
                return self.cells.length(b.left).cmp(&self.cells.length(a.left));
            }
            match [a, b].map(|split| self.inner_cuts(split)) {
                [Some(a), Some(b)] => self.trie.compare(a, b),
                [a, b] => a.is_some().cmp(&b.is_some()),
            }
        })
    }

    /// The cell that holds the earlier children of the same sequence or repetition.
    fn earlier_part(&self, split: Split) -> Option<Child> {
        split.cells().next().filter(|_| self.tables.production(split.production).extends)
    }

    /// Where every child but the last ends, or `None` if there are no children.
    fn inner_cuts(&mut self, split: Split) -> Option<Cuts> {
        let earlier = self.earlier_part(split).map(|cell| self.all_cuts(cell));
        self.inner_cuts_after(earlier, split)
    }

    fn inner_cuts_after(&mut self, earlier: Option<Cuts>, split: Split) -> Option<Cuts> {
        match (earlier, split.left, split.right) {
            (_, _, Child::ABSENT) => None,
            (Some(all), Child::ABSENT, _) => self.trie.without_last(all),
            (Some(earlier), ..) => Some(earlier),
            (None, Child::ABSENT, _) => Some(Cuts::NONE),
            (None, left, _) => Some(self.trie.with(Cuts::NONE, self.cells.length(left))),
        }
    }

    /// Where every child of a decided cell ends.
    fn all_cuts(&mut self, cell: Child) -> Cuts {
        let (mut spine, mut next) = (Vec::new(), Some(cell));
        while let Some(cell) = next.filter(|cell| self.cuts[cell.index()].is_none()) {
            let (_, split) = self.chosen[cell.index()].expect("children are decided first");
            spine.push((cell, split));
            next = self.earlier_part(split);
        }
        let mut cuts = next.and_then(|cell| self.cuts[cell.index()]);
        for (cell, split) in spine.into_iter().rev() {
            let inner = self.inner_cuts_after(cuts, split);
            let length = self.cells.length(cell);
            cuts = Some(inner.map_or(Cuts::NONE, |inner| self.trie.with(inner, length)));
            self.cuts[cell.index()] = cuts;
        }
        cuts.unwrap_or(Cuts::NONE)
    }
}
