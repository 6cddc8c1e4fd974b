//! The immutable block matrix, permutations, and the kernels behind products
//! and sums.

mod grid;
mod kernel;
mod operations;
mod permutation;
mod quadrant;
mod quadtree;
#[cfg(test)]
mod tests;

pub use grid::Grid;
pub use kernel::{add as add_grids, multiply as multiply_grids};
pub use permutation::Permutation;
pub use quadrant::{NotAQuadrant, Quadrant};
pub use quadtree::Block;

/// The most rows or columns that a matrix may have.
pub const MAX_ORDER: usize = 1024;

#[derive(Debug, thiserror::Error)]
#[error("the matrix is too large: the limit is {MAX_ORDER} rows and {MAX_ORDER} columns")]
pub struct TooLarge;
