//! A log that stands by itself, with nothing in a cache.

use super::Budget;
use crate::engine::derive::{Form, Log, Logged, Place, Root, StepHeader};
use crate::error::GaveUp;
use crate::tables::TreeTables;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

#[derive(Clone)]
pub(super) struct Store {
    words: Vec<u32>,
    /// The records that were in the cache.
    records: Vec<u32>,
    header: StepHeader,
    pub root: Root,
    pub summary: Summary,
}

/// What some steps hold, whether the root reaches it or not.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub ways: usize,
    /// The nodes of the empty cells that the ways use.
    pub empty_nodes: usize,
    pub has_choice: bool,
    pub has_chain: bool,
    pub has_cycle: bool,
}

impl Summary {
    fn of(step: Logged<'_>, tables: &TreeTables<'_>) -> Self {
        let mut summary = Self { ways: step.way_count(), ..Self::default() };
        for way in (0..step.way_count()).map(|number| step.way(number as u32)) {
            let empty = match way.form {
                Form::BeforeEmpty => tables.production(way.production).right,
                Form::AfterEmpty => tables.production(way.production).left,
                _ => None,
            };
            let empty_nodes = empty.map_or(0, |empty| tables.symbol(empty).empty_nodes as usize);
            summary.add(Self {
                ways: 0,
                empty_nodes,
                has_choice: way.has_next,
                has_chain: way.form == Form::Chain,
                has_cycle: way.form != Form::Token && tables.parent(way.production).is_cyclic,
            });
        }
        summary
    }

    fn add(&mut self, other: Self) {
        self.ways = self.ways.saturating_add(other.ways);
        self.empty_nodes = self.empty_nodes.saturating_add(other.empty_nodes);
        self.has_choice |= other.has_choice;
        self.has_chain |= other.has_chain;
        self.has_cycle |= other.has_cycle;
    }
}

impl Store {
    /// Copies the records that `words` use out of `cache`, and numbers the ways of all their steps.
    pub fn new(
        tables: &TreeTables<'_>,
        (mut words, cache): (Vec<u32>, &[u32]),
        header: StepHeader,
        root: Root,
        mut budget: Budget,
    ) -> Result<Self, GaveUp> {
        let (mut records, mut summary) = (Vec::new(), Summary::default());
        // By its offset in the cache: each record's new offset, and what it holds.
        let mut copied: BTreeMap<u32, (u32, Summary)> = BTreeMap::new();
        let mut place = Place(0);
        while (place.0 as usize) < words.len() {
            let log = Log { words: &words, cache, header };
            let (next, step) = (log.after(place), log.try_step(place));
            let (moved, own) = match (step, log.cached_record(place)) {
                (Some(step), Some((offset, record))) => {
                    if !copied.contains_key(&offset) {
                        budget.take_for_map_entry::<(u32, u32, Summary)>(copied.len())?;
                        copied.insert(offset, (records.len() as u32, Summary::of(step, tables)));
                        budget.make_room(&mut records, record.len())?;
                        records.extend_from_slice(record);
                    }
                    (Some(copied[&offset].0), copied[&offset].1)
                }
                _ => (None, step.map_or(Summary::default(), |step| Summary::of(step, tables))),
            };
            let first_way = summary.ways as u32;
            header.rewrite(&mut words[place.0 as usize..], moved, first_way);
            summary.add(own);
            if summary.ways > i32::MAX as usize {
                return Err(GaveUp::MemoryLimit);
            }
            place = next;
        }
        records.shrink_to_fit();
        if let Root::Empty(start) = root {
            summary.empty_nodes = tables.symbol(start).empty_nodes as usize;
        }
        Ok(Self { words, records, header, root, summary })
    }

    pub fn log(&self) -> Log<'_> {
        Log { words: &self.words, cache: &self.records, header: self.header }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.records[..])
    }
}
