//! Polynomials, their fractions and differential operators: what the rings with
//! variables are built from.

pub mod dense;
pub mod fraction;
pub mod operator;
pub mod roots;
pub mod sparse;
pub mod whole;
