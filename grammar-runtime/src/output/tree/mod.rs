//! One derivation. Its nodes lie in one array, parents first, so nothing about it recurses.

mod build;
#[cfg(feature = "alloc")]
mod derivation;
#[cfg(feature = "alloc")]
mod dot;
mod element;
mod in_scratch;
mod json;
mod lines;
mod linked;
#[allow(missing_docs)]
mod matches;
mod navigate;
mod node;
#[cfg(feature = "alloc")]
mod on_heap;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(feature = "alloc")]
mod pieces;
mod print;
#[cfg(feature = "serde")]
mod serialize;
mod slots;
mod source;
mod task;
mod walk;

pub(crate) use element::{Element, Stored};
pub use in_scratch::ScratchTree;
pub use json::Json;
pub use matches::{Matches, Viewed, alternative_if};
pub use navigate::{Visit, Walk};
pub use node::{Children, Node};
pub(crate) use source::Source;
#[cfg(feature = "alloc")]
pub use {
    derivation::{Derivation, Form},
    dot::Dot,
    on_heap::Tree,
    owned::OwnedTree,
    pieces::Piece,
};
#[cfg(feature = "alloc")]
pub(crate) use {
    pieces::pieces,
    walk::{Chooser, Preferred, Walker},
};
