//! What the `grammar` command, the `explain` example and the playground share.
//!
//! This library has no stable API, and may change in any release.

#![allow(missing_docs)]

#[doc(hidden)]
pub mod compare;
#[doc(hidden)]
pub mod detect;
pub mod explain;
#[doc(hidden)]
pub mod load;
#[doc(hidden)]
pub mod runner;
#[doc(hidden)]
pub mod steps;
#[doc(hidden)]
pub mod text;
