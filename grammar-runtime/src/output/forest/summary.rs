//! What a forest's log holds, as far as the cost of reading it goes.

use crate::engine::derive::{Logged, Method};
use grammar_tables::TreeTables;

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
    pub fn of(step: Logged<'_>, tables: &TreeTables<'_>) -> Self {
        let mut summary = Self { ways: step.way_count(), ..Self::default() };
        for way in (0..step.way_count()).map(|number| step.way(number as u32)) {
            let empty = match way.method {
                Method::BeforeEmpty => tables.production(way.production).right,
                Method::AfterEmpty => tables.production(way.production).left,
                _ => None,
            };
            let empty_nodes = empty.map_or(0, |empty| tables.symbol(empty).empty_nodes as usize);
            summary.add(Self {
                ways: 0,
                empty_nodes,
                has_choice: way.has_next,
                has_chain: way.method == Method::Chain,
                has_cycle: way.method != Method::Token && tables.parent(way.production).is_cyclic,
            });
        }
        summary
    }

    pub fn add(&mut self, other: Self) {
        self.ways = self.ways.saturating_add(other.ways);
        self.empty_nodes = self.empty_nodes.saturating_add(other.empty_nodes);
        self.has_choice |= other.has_choice;
        self.has_chain |= other.has_chain;
        self.has_cycle |= other.has_cycle;
    }
}
