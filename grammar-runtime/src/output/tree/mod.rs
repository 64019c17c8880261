//! One derivation. Its nodes lie in one array, parents first, so nothing about it recurses.

mod build;
#[cfg(feature = "alloc")]
mod derivation;
#[cfg(feature = "alloc")]
mod dot;
mod element;
mod in_scratch;
mod json;
mod node;
#[cfg(feature = "alloc")]
mod owned;
mod print;
mod slots;
mod task;
mod walk;

pub(crate) use element::{Element, Source, Stored};
pub use in_scratch::ScratchTree;
pub use json::Json;
pub use node::{Children, Node};
#[cfg(feature = "alloc")]
pub(crate) use walk::{Chooser, Preferred, Walker};
#[cfg(feature = "alloc")]
pub use {
    derivation::{Derivation, Form},
    dot::Dot,
    owned::Tree,
};
