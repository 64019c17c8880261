//! What the textbook shows: the normal form, and the CYK triangle.

mod cnf;
#[cfg(feature = "alloc")]
mod table;
#[cfg(feature = "alloc")]
mod triangle;

pub use cnf::Cnf;
#[cfg(feature = "alloc")]
pub use table::{Table, table};
