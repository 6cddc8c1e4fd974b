//! What a name can be bound to.

use crate::block::{Block, Grid, Permutation};
use crate::ring::Ring;

#[derive(Clone)]
pub enum Value<R: Ring> {
    Block(Block<R>),
    Permutation(Permutation),
    Rank(usize),
}

impl<R: Ring> Value<R> {
    /// A permutation is written out in zeros and ones.
    pub fn to_block(&self, ring: &R) -> Option<Block<R>> {
        match self {
            Self::Block(block) => Some(block.clone()),
            Self::Permutation(permutation) => {
                let entry = |row, column| if permutation.image(row) == Some(column) { ring.one() } else { ring.zero() };
                Some(Block::embed(ring, Grid::from_fn(permutation.order(), permutation.order(), entry)))
            }
            Self::Rank(_) => None,
        }
    }

    pub fn permutation(&self) -> Option<&Permutation> {
        if let Self::Permutation(permutation) = self { Some(permutation) } else { None }
    }

    pub fn rank(&self) -> Option<usize> {
        if let Self::Rank(rank) = self { Some(*rank) } else { None }
    }
}
