//! Finds where derivations part.

use super::graph::{Cell, Graph, Link, Splits, Traversal};
use crate::engine::Budget;
use crate::engine::derive::Place;
use crate::error::GaveUp;
use crate::output::Numbered;
use crate::output::tree::Source;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;
use core::ops::Range;

/// A rule that derives one stretch of the input in several ways, from
/// [`Forest::ambiguities`](crate::Forest::ambiguities).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity<'i, R> {
    rule: R,
    name: &'i str,
    span: Range<usize>,
    text: &'i str,
}

impl<'i, R: Copy> Ambiguity<'i, R> {
    /// The rule.
    #[must_use]
    pub fn rule(&self) -> R {
        self.rule
    }

    /// The bytes of the input that it derives.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text that it derives.
    #[must_use]
    pub fn text(&self) -> &'i str {
        self.text
    }
}

impl<R> fmt::Display for Ambiguity<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is ambiguous at {:?}: {:?}", self.name, self.span, self.text)
    }
}

/// Where derivations of a rule part.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    rule: u32,
    start: u32,
    end: u32,
    /// Where the next symbol starts. For an empty span, skipped text may lie before that.
    position: u32,
}

/// The most heap that looking takes for each way, before vectors grow and if no empty cell has a
/// choice.
pub(super) const BYTES_PER_WAY: usize = 2 * Traversal::BYTES_PER_WAY + size_of::<(bool, Fork)>();

pub(super) fn describe<'i, R: Numbered>(
    source: Source<'i>,
    forks: Vec<Fork>,
) -> impl ExactSizeIterator<Item = Ambiguity<'i, R>> + use<'i, R> {
    forks.into_iter().map(move |Fork { rule, start, end, .. }| {
        let (span, name) = (start as usize..end as usize, source.tables.name(rule));
        Ambiguity { rule: R::from_number(rule), name, text: source.text(span.clone()), span }
    })
}

/// By position, and then longest first.
pub(super) fn find(graph: &Graph<'_>, budget: &mut Budget) -> Result<Vec<Fork>, GaveUp> {
    let (decided, has_choice) =
        (Traversal::new(graph, budget)?, budget.filled(false, graph.size())?);
    let mut finder =
        Finder { graph, decided, has_choice, empties: BTreeSet::new(), forks: Vec::new() };
    let is_logged = |cell: Cell| matches!(cell, Cell::Logged(..));
    let mut reached = Traversal::new(graph, budget)?;
    reached.children_first(
        (graph, graph.root, Splits::All),
        budget,
        is_logged,
        |cell, budget| match cell {
            Cell::Logged(end, _) => finder.look_at(cell, end, budget),
            Cell::Empty(_) => finder.look_at_empty(cell, Place::START, budget),
        },
    )?;
    let mut forks = finder.forks;
    forks.sort_unstable_by_key(|fork| (fork.position, Reverse(fork.end - fork.start), fork.rule));
    forks.dedup_by_key(|fork| (fork.rule, fork.start, fork.end));
    Ok(forks)
}

struct Finder<'a> {
    graph: &'a Graph<'a>,
    /// By cell, once it is decided: whether it has several splits, or a helper in it has. A helper's
    /// choice is that of the rule in which it is written.
    has_choice: Vec<bool>,
    decided: Traversal,
    /// Each empty cell that has been looked at, and where.
    empties: BTreeSet<(Cell, Place)>,
    forks: Vec<Fork>,
}

fn is_helper(graph: &Graph<'_>, cell: Cell) -> bool {
    graph.facts(cell).is_some_and(|facts| facts.rule.is_none())
}

/// Follows the links of one split after another, and says which have a helper with a choice.
#[derive(Default)]
struct Helpers {
    is_in_skipped_cell: bool,
}

impl Helpers {
    fn have_choice(
        &mut self,
        graph: &Graph<'_>,
        link: Link,
        has_choice: impl Fn(Cell) -> bool,
    ) -> bool {
        let found = self.is_in_skipped_cell
            || link.cells().any(|it| is_helper(graph, it) && has_choice(it));
        self.is_in_skipped_cell =
            found && !link.ends_split && graph.tables.parent(link.production).rule.is_none();
        found
    }
}

impl Finder<'_> {
    fn decide(&mut self, cell: Cell, budget: &mut Budget) -> Result<bool, GaveUp> {
        let (graph, has_choice) = (self.graph, &mut self.has_choice);
        self.decided.children_first(
            (graph, cell, Splits::Preferred),
            budget,
            |it| is_helper(graph, it),
            |cell, _| {
                let (mut helpers, mut found) = (Helpers::default(), false);
                graph.links(cell, Splits::Preferred, |link| {
                    found =
                        helpers.have_choice(graph, link, |helper| has_choice[graph.number(helper)]);
                    Ok::<(), GaveUp>(())
                })?;
                has_choice[graph.number(cell)] = found || graph.has_several_splits(cell);
                Ok::<(), GaveUp>(())
            },
        )?;
        Ok(self.has_choice[graph.number(cell)])
    }

    /// Notes the forks of a cell that ends at `end`, of those skipped under it, and of its empty ones.
    fn look_at(&mut self, cell: Cell, end: Place, budget: &mut Budget) -> Result<(), GaveUp> {
        let (graph, mut helpers) = (self.graph, Helpers::default());
        let mut is_unnoted =
            graph.facts(cell).is_some_and(|it| it.rule.is_some()) && self.decide(cell, budget)?;
        graph.links(cell, Splits::All, |link| {
            let is_skipped = !link.ends_split;
            for child in link.cells().filter(|&child| is_skipped && is_helper(graph, child)) {
                self.decide(child, budget)?;
            }
            let has_choice = helpers
                .have_choice(graph, link, |it| is_skipped && self.has_choice[graph.number(it)]);
            if let Some(rule) = graph.tables.parent(link.production).rule
                && if is_skipped { has_choice } else { core::mem::take(&mut is_unnoted) }
            {
                let (position, end) = (graph.log.start(link.start), graph.log.end(end));
                // What has only guards ends before it starts.
                budget.push(
                    &mut self.forks,
                    Fork { rule, start: position.min(end), end, position },
                )?;
            }
            for (child, place) in [(link.left, link.start), (link.right, end)] {
                if let Some(empty @ Cell::Empty(_)) = child {
                    self.look_at_empty(empty, place, budget)?;
                }
            }
            Ok(())
        })
    }

    fn look_at_empty(
        &mut self,
        cell: Cell,
        place: Place,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let graph = self.graph;
        if !graph.tables.has_empty_choice {
            return Ok(());
        }
        let mut pending = budget.filled(cell, 1)?;
        while let Some(cell) = pending.pop() {
            if self.empties.contains(&(cell, place)) {
                continue;
            }
            budget.take_for_map_entry::<(Cell, Place)>(self.empties.len())?;
            self.empties.insert((cell, place));
            if let Some(rule) = graph.facts(cell).and_then(|facts| facts.rule)
                && self.decide(cell, budget)?
            {
                let (end, position) = (graph.log.end(place), graph.log.start(place));
                budget.push(&mut self.forks, Fork { rule, start: end, end, position })?;
            }
            graph.links(cell, Splits::All, |link| {
                link.cells().try_for_each(|it| budget.push(&mut pending, it).map(drop))
            })?;
        }
        budget.free(pending);
        Ok(())
    }
}
