//! One reader for each form that a matrix can come in.

pub mod code;
pub mod delimited;
pub mod json;
pub mod latex;
pub mod margins;
pub mod matrix_market;
pub mod printout;
