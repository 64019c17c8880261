//! A regular language, as a deterministic automaton.

use super::CharSet;

/// The first state is the start, and each leads to a match. So the empty language has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Regular {
    pub states: Vec<RegularState>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegularState {
    pub accepts: bool,
    /// Sets that do not overlap, and the states that they lead to.
    pub edges: Vec<(CharSet, usize)>,
}

impl Regular {
    pub fn can_be_empty(&self) -> bool {
        self.states.first().is_some_and(|start| start.accepts)
    }

    pub fn begins_with_white_space(&self) -> bool {
        self.states.first().is_some_and(RegularState::reads_only_white_space)
    }

    pub fn first_characters(&self) -> CharSet {
        let edges = self.states.iter().take(1).flat_map(|start| &start.edges);
        CharSet::new(edges.flat_map(|(set, _)| set.ranges()).copied())
    }

    pub fn is_all_white_space(&self) -> bool {
        self.states.iter().all(RegularState::reads_only_white_space)
    }

    /// Its characters, if each match is one of them.
    pub fn as_set(&self) -> Option<CharSet> {
        let start = self.states.first().filter(|start| !start.accepts)?;
        let is_last = |(_, target): &(CharSet, usize)| self.states[*target].edges.is_empty();
        let ranges = start.edges.iter().flat_map(|(set, _)| set.ranges()).copied();
        start.edges.iter().all(is_last).then(|| CharSet::new(ranges))
    }
}

impl RegularState {
    fn reads_only_white_space(&self) -> bool {
        self.edges.iter().all(|(set, _)| set.is_all_white_space())
    }
}
