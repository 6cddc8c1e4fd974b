//! Making sense of one cell, whichever form it came in.

pub mod diagnosis;
pub mod separators;
pub mod spelling;
