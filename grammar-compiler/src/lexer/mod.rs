//! How input becomes symbols: characters fall into letters, tokens into kinds, and kinds into classes.
//!
//! | Module | Job |
//! | --- | --- |
//! | `nfa`, `partition`, `subsets` | From patterns to a deterministic automaton over letters. |
//! | `regular` | The same for rules: a `token` rule, or the sides of a difference. |
//! | `matches` | Which terminals a text is, given the patterns that match it. |
//! | `states`, `context` | The lexer's table, and what `input contextual` adds to it. |
//! | `alphabet` | Kinds and classes. |

mod alphabet;
mod context;
mod matches;
mod nfa;
pub mod openers;
mod partition;
pub mod regular;
mod states;
mod subsets;

pub use alphabet::Alphabet;
