//! Finds again the cells that Leo's shortcut has skipped, one at a time, from the lowest up.

use super::log::{Form, Logged};
use crate::tables::{ProductionId, Role, Symbol, TreeTables, Use};

/// The next cell up a chain.
#[derive(Clone, Copy)]
pub(crate) struct Rung {
    pub production: ProductionId,
    /// `Only`, `AfterEmpty` or `Pair`.
    pub form: Form,
    /// For a pair: its left child, among the cells of the step where the right one starts.
    pub left: u32,
}

impl Logged<'_> {
    /// What this step's entry number `index` makes.
    #[inline]
    pub fn rung(&self, index: u32) -> Rung {
        let entry = self.entry(index);
        Rung { production: entry.production, form: Form::Pair, left: entry.cell }
    }

    /// The one thing that `symbol` does when it is found from this step.
    pub fn rung_above(&self, tables: &TreeTables<'_>, symbol: Symbol) -> Rung {
        let wants = || {
            (0..self.entry_count())
                .filter_map(|it| tables.production(self.entry(it).production).right)
        };
        if let Some(index) = wants().position(|want| want == symbol) {
            return self.rung(index as u32);
        }
        let is_predicted =
            |it: &Use| wants().any(|want| tables.filters.predicts(want).contains(it.prediction.0));
        let usage =
            tables.uses(symbol).find(is_predicted).expect("the shortcut was taken this way");
        debug_assert!(matches!(usage.role, Role::Only | Role::AfterEmpty));
        let form = if usage.role == Role::Only { Form::Only } else { Form::AfterEmpty };
        Rung { production: usage.production, form, left: 0 }
    }
}
