//! What can come next, as each machine says it.

use super::automaton::Automaton;
use crate::fast::Fast;
use crate::tables::{Class, Filters, Symbol};

#[derive(Clone, Copy)]
pub(crate) struct Outlook<'a> {
    /// Whether the input so far is a sentence.
    pub may_end: bool,
    pub(super) wanted: Wanted<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// Before any input, only the start symbol.
    Start(&'a Filters<'a>, Symbol),
    /// A set of symbols, a bit each.
    Symbols(&'a Filters<'a>, &'a [u32]),
    /// Whatever an automaton with this stack takes.
    ByAutomaton(Fast<Automaton<'a>>, &'a [u32]),
}

impl Outlook<'_> {
    pub fn admits(&self, class: Class) -> bool {
        match self.wanted {
            Wanted::Start(filters, start) => filters.begins(class).contains(start.0),
            Wanted::Symbols(filters, set) => filters.begins(class).meets(set),
            Wanted::ByAutomaton(automaton, stack) => automaton.admits(stack, class),
        }
    }
}
