//! Internal to `grammar-macro` and `grammar-runtime`. This crate has no stable API.
//!
//! It finds text for a grammar's symbols, for the runtime's sentences and the compiler's searches. It is
//! no part of `grammar-tables` because it allocates: under Cargo's first resolver, a feature that the
//! compiler turned on there would reach its user's firmware.

#![no_std]
#![allow(missing_docs)]

extern crate alloc;

mod cutter;
mod dice;
mod letters;
pub mod shortest;
mod speller;
mod tokens;

pub use cutter::Cutter;
pub use dice::Dice;
pub use speller::{Sample, Speller};
