//! Finds again the cells that Leo's shortcut has skipped, one at a time, from the lowest up.

use super::{Logged, Method};
use grammar_tables::{ProductionId, Role, Symbol, TreeTables, Use};

/// How a cell that was skipped is made.
#[derive(Clone, Copy)]
pub(crate) struct Skipped {
    pub production: ProductionId,
    /// `Only`, `AfterEmpty` or `Pair`.
    pub method: Method,
    /// For a pair: its left child, among the cells of the step where the right one starts.
    pub left: u32,
}

impl Logged<'_> {
    /// What this step's entry number `index` makes.
    #[inline]
    pub fn made_by(&self, index: u32) -> Skipped {
        let entry = self.entry(index);
        Skipped { production: entry.production, method: Method::Pair, left: entry.cell }
    }

    /// The one thing that `symbol` does when it is found from this step.
    pub fn skipped_above(&self, tables: &TreeTables<'_>, symbol: Symbol) -> Skipped {
        let wants = || {
            (0..self.entry_count())
                .filter_map(|it| tables.production(self.entry(it).production).right)
        };
        if let Some(index) = wants().position(|want| want == symbol) {
            return self.made_by(index as u32);
        }
        let is_predicted =
            |it: &Use| wants().any(|want| tables.filters.predicts(want).contains(it.prediction.0));
        let usage =
            tables.uses(symbol).find(is_predicted).expect("the shortcut was taken this way");
        debug_assert!(matches!(usage.role, Role::Only | Role::AfterEmpty));
        let method = if usage.role == Role::Only { Method::Only } else { Method::AfterEmpty };
        Skipped { production: usage.production, method, left: 0 }
    }
}
