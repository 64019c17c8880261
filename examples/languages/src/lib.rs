//! Seven languages whose ANTLR grammars need code. Each file stands alone, and is meant to be copied.
//!
//! `GRAMMARS_V4` must name a checkout of <https://github.com/antlr/grammars-v4> when this is built.

pub mod go;
pub mod java;
pub mod javascript;
pub mod lua;
pub mod postgresql;
pub mod python;
pub mod rust;
