//! Internal to `grammar-macro`. This crate has no stable API, and may change in any release.
//!
//! Depend on `grammar-macro` and `grammar-runtime` instead.

// tokens or file → read → syntax → check, values
//
// Each of these uses only those after it: `check`, `values`, `read`, `syntax`, `limits`,
// `diagnostic`, `place`, `charset`, `components`.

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
mod place;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod values;
