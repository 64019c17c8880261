//! How input becomes symbols: characters fall into letters, tokens into kinds, and kinds into classes.

mod alphabet;
mod nfa;
mod partition;
mod subsets;

pub use alphabet::Alphabet;
