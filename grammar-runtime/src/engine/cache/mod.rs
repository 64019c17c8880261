//! Remembers steps, so that one that has been taken before is a look-up.
//!
//! A step depends only on the next symbol and on the few columns that it reads at the top of the
//! stack. If each entry gives its start as a distance down the stack, a column no longer depends on
//! where it lies. Such a column is a *shape*, and is stored once. A *state* is the shapes that the
//! next step is sure to read. `chart::cached` has a worked example.
//!
//! | Module | Job |
//! | --- | --- |
//! | `store` | Holds shapes, states and the like, and finds them by their contents. |
//! | `transitions` | Leads from a state and a symbol to what the step did. |
//! | `credit` | Decides when storing a step does not pay. |
//! | `cursor` | Where a run is in the cache. Both machines take known steps through it. |
//!
//! Words that are all zero are an empty cache. Nothing in one is ever freed but by clearing it all.

mod credit;
mod cursor;
mod store;
mod transitions;

pub(crate) use cursor::{Change, Cursor, ShapeStack};
pub(crate) use store::{Cache, Contents, Handle, Owner, StepSize, Topic, empty, write_key};
pub(crate) use transitions::Transition;

/// A smaller cache would hold too few steps to repay making them.
pub(crate) const LEAST_WORDS: usize = 1 << 10;
/// 4 MiB. The largest grammars that we have seen gain from a cache, such as SIP's, fill about half.
pub(crate) const MOST_WORDS: usize = 1 << 20;
