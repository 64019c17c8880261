//! Searches a language a length at a time, to find an ambiguity or a difference from another.
//!
//! The sentences of one symbol and one length are a *slice*. A slice is held as a minimal acyclic
//! automaton, so that billions of sentences may take a few nodes, and it is built from shorter slices
//! by the symbol's productions. Two ways to build one slice that share a sentence are an ambiguity,
//! and two languages differ where their slices are not the same node.

mod ambiguity;
mod reading;
mod rules;
mod sets;
mod slices;
mod trees;

pub use ambiguity::{Ambiguous, Finding, ambiguities, ambiguity, deny_ambiguity};
pub use grammar_spelling::Speller;
pub use reading::tokens;
pub use rules::Rules;
pub use sets::{OutOfSteps, Set, Sets};
pub use slices::Slices;
pub use trees::quoted;

/// No search goes past this many symbols, since its operations recurse once for each.
pub const LONGEST: usize = 1000;

/// How far a search may go.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The longest sentence to look at, or else `BEYOND_SHORTEST` more than the shortest.
    pub symbols: Option<usize>,
    /// A step takes about ten bytes of memory.
    pub steps: usize,
}

impl Effort {
    /// A grammar with small slices would never use its steps up, and has shown all by then.
    const BEYOND_SHORTEST: usize = 64;

    pub fn longest(self, shortest_sentence: usize) -> usize {
        self.symbols.unwrap_or(shortest_sentence.saturating_add(Self::BEYOND_SHORTEST)).min(LONGEST)
    }
}
