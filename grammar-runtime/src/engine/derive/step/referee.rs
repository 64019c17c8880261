//! `prefer first`: says which of two rivals backtracking would find first.
//!
//! Most are by different alternatives, and the tables tell. The others part somewhere under their left
//! children, so the log is read down to there. A step that has done that cannot be remembered, but input
//! with no such rivals never pays for it.

use super::Step;
use super::choices::{Cell, Part, Row};
use super::compare::Wins;
use super::objects::{Entry, Offer};
use crate::engine::Full;
use grammar_tables::{Role, Symbol, TreeTables, Use};

/// An entry of the new column, and some that enclose it, from the outermost in.
pub(super) struct Path<'p, 'a> {
    pub entry: Entry<'a>,
    pub inner: Option<&'p Self>,
}

pub(super) enum Rivals<'p, 'a> {
    /// Two ways to make a cell that starts at this column.
    Ways([Offer<'a>; 2], usize),
    /// Their outermost entries have the same production and start, and they will be completed together.
    Paths([&'p Path<'p, 'a>; 2]),
}

/// A function, so that only a grammar that needs it links it.
#[derive(Clone, Copy)]
pub struct Referee(for<'a> fn(&Step<'a>, Rivals<'_, 'a>) -> Result<bool, Full>);

impl Referee {
    pub const fn of(tables: &TreeTables<'_>) -> Option<Self> {
        if tables.prefers_first { Some(Self(first_wins)) } else { None }
    }

    /// Whether the first of the `rivals` is sure to be preferred to the second.
    pub(super) fn first_wins<'a>(
        self,
        step: &Step<'a>,
        rivals: Rivals<'_, 'a>,
    ) -> Result<bool, Full> {
        self.0(step, rivals)
    }
}

fn first_wins<'a>(step: &Step<'a>, rivals: Rivals<'_, 'a>) -> Result<bool, Full> {
    let wins = Wins::of(step)?;
    let (end, mut one, mut other) = (step.arena.end(), Row::new(step), Row::new(step));
    match rivals {
        Rivals::Ways(ways, start) => {
            let opening = |way: Offer<'a>| step.tables.production(way.production).choice?.opening();
            if let [Some(a), Some(b)] = ways.map(opening)
                && a != b
            {
                return Ok(a < b);
            }
            for (row, way) in [&mut one, &mut other].into_iter().zip(ways) {
                row.push_stop(way.production)?;
                row.push_way(way, start)?;
            }
        }
        // They may never be completed, so that is no reason to give up.
        Rivals::Paths(_) if !step.goal.keeps_history() => return Ok(false),
        Rivals::Paths(paths) => {
            push_path(step, &mut one, paths[0])?;
            push_path(step, &mut other, paths[1])?;
        }
    }
    let is_first = wins.sorts_first(step, one, other)?;
    step.arena.rewind(end);
    Ok(is_first)
}

fn push_path<'a>(step: &Step<'a>, row: &mut Row<'_, 'a>, path: &Path<'_, 'a>) -> Result<(), Full> {
    let entry = path.entry;
    let Some(inner) = path.inner else {
        row.push(Part::Unknown)?;
        return row.push_left(entry.production(), Some(Cell::found(entry.child())));
    };
    push_path(step, row, inner)?;
    push_descent(step, row, entry.want(), step.tables.production(inner.entry.production()).parent)?;
    row.push_entry(entry.index(), [entry.start(), inner.entry.start()].map(|it| step.place(it)))
}

/// Puts in the choices by which `want` begins with `symbol`, as far as there is only one way.
fn push_descent(
    step: &Step<'_>,
    row: &mut Row<'_, '_>,
    want: Symbol,
    mut symbol: Symbol,
) -> Result<(), Full> {
    let tables = step.tables;
    while symbol != want {
        // More turns of its own loop come after all that is known, and so does an empty right child.
        let leads_up = |it: &Use| {
            tables.filters.predicts(want).contains(it.prediction.0)
                && tables.production(it.production).parent != symbol
                && it.role != Role::BeforeEmpty
        };
        step.spend(tables.uses(symbol).len());
        let mut uses = tables.uses(symbol).filter(leads_up);
        let (Some(usage), None) = (uses.next(), uses.next()) else {
            return row.push(Part::Unknown);
        };
        let made = tables.production(usage.production);
        if usage.role == Role::AfterEmpty {
            row.push_left(usage.production, made.left.map(Cell::Empty))?;
        } else if let Some(number) = made.choice.and_then(|it| it.opening()) {
            row.push(Part::Choice(number))?;
        }
        symbol = made.parent;
    }
    Ok(())
}
