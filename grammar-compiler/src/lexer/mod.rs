//! How input becomes symbols: characters fall into letters, tokens into kinds, and kinds into classes.
//!
//! | Module | Job |
//! | --- | --- |
//! | `nfa`, `partition`, `subsets`, `paths` | From patterns to a deterministic automaton over letters. |
//! | `regular` | The same for rules: a `token` rule, or the sides of a difference. |
//! | `facts`, `lexicon`, `program` | The same for the rules of an ANTLR lexer, and what it runs where those recur. |
//! | `effects` | What such a lexer does after a match, if it has code. |
//! | `matches` | Which terminals a text is, given the patterns that match it. |
//! | `states`, `context` | The lexer's table, and what `input contextual` adds to it. |
//! | `alphabet` | Kinds and classes. |
//! | `openers`, `swallowed` | What errors and warnings say of tokens. |

mod alphabet;
mod context;
mod effects;
mod facts;
mod lexicon;
mod matches;
mod nfa;
pub mod openers;
mod partition;
mod paths;
mod program;
pub mod regular;
mod states;
mod subsets;
pub mod swallowed;

pub use alphabet::Alphabet;
pub use partition::Partition;
pub use states::{Lexer, of_skips};
