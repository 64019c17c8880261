//! What the tables need to know of a grammar of short productions: FIRST, FOLLOW, left corners,
//! cycles, and what its trees show.

pub mod advice;
pub mod binary;
pub mod bit_rows;
pub mod brackets;
pub mod chart;
pub mod empties;
pub mod filters;
pub mod groups;
pub mod labels;
pub mod literals;
pub mod operators;
pub mod sets;
pub mod shown;
