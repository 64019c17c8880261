//! A forest's log, which stands by itself with nothing in a cache.

use super::record::measure;
use super::{ELSEWHERE, Log, Logged, StepHeader};
use crate::engine::Budget;
use crate::engine::cache::Contents;
use crate::engine::derive::Deriver;
use crate::error::GaveUp;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use grammar_tables::NONE;

#[derive(Clone)]
pub(crate) struct OwnedLog {
    words: Vec<u32>,
    /// The records that were in the cache.
    records: Vec<u32>,
    header: StepHeader,
}

impl OwnedLog {
    /// Copies the records that the log of `deriver`, in `words`, uses out of `cache`, and numbers the ways of all
    /// its steps. `add` gets what `describe` says of each step, which is asked once for each record.
    pub fn new<Facts: Copy>(
        deriver: &Deriver<'_>,
        mut words: Vec<u32>,
        cache: &[u32],
        mut budget: Budget,
        describe: impl Fn(Logged<'_>) -> Facts,
        mut add: impl FnMut(Facts),
    ) -> Result<Self, GaveUp> {
        let (header, cache) = (deriver.chart.log.header, Contents::of(cache));
        // By its home in the cache: each record's new home, and its facts.
        let (mut records, mut copied) = (Vec::new(), BTreeMap::<u32, (u32, Facts)>::new());
        assert!(header.is_in_forest, "only such a step has a word for its first way");
        let (mut at, mut ways) = (0, 0);
        while at < words.len() {
            let home = words[at + StepHeader::HOME];
            words[at + header.words() - 1] = ways as u32;
            if home == NONE {
                at += header.words();
                continue;
            }
            let is_shared = home & ELSEWHERE != 0;
            let from = if is_shared { cache } else { Contents::of(&words) };
            let (record, slots) = measure(from.words_at(home & !ELSEWHERE));
            let step = Logged::new(record, &[]);
            let length = header.words() + slots + if is_shared { 0 } else { record.len() };
            ways += step.way_count();
            if ways > i32::MAX as usize {
                return Err(GaveUp::MemoryLimit);
            } else if !is_shared {
                add(describe(step));
            } else {
                if !copied.contains_key(&home) {
                    budget.take_for_map_entry::<(u32, u32, Facts)>(copied.len())?;
                    copied.insert(home, (ELSEWHERE | records.len() as u32, describe(step)));
                    budget.make_room(&mut records, record.len())?;
                    records.extend_from_slice(record);
                }
                let (new_home, facts) = copied[&home];
                words[at + StepHeader::HOME] = new_home;
                add(facts);
            }
            at += length;
        }
        records.shrink_to_fit();
        Ok(Self { words, records, header })
    }

    pub fn log(&self) -> Log<'_> {
        Log { words: &self.words, shared: Contents::of(&self.records), header: self.header }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.records[..])
    }
}
