//! Internal to `grammar-macro`. This crate has no stable API, and may change in any release.
//!
//! Depend on `grammar-macro` and `grammar-runtime` instead.

// tokens or file → read → syntax → check, values
//
// It is apart from `grammar-compiler` so that Cargo can build it beside `regex-syntax`, and the
// compiler beside it. As one crate, they leave a core idle for a third of a clean build.

#![allow(missing_docs)]

#[doc(hidden)]
pub mod charset;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod components;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod lists;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod values;
