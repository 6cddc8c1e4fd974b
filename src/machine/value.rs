//! What a name can be bound to.

use std::sync::Arc;

use super::{Ledger, Name, Verdict};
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
                let entry = |row, column| {
                    if permutation.image(row) == Some(column) {
                        ring.one()
                    } else {
                        ring.zero()
                    }
                };
                Some(Block::embed(
                    ring,
                    Grid::from_fn(permutation.order(), permutation.order(), entry),
                ))
            }
            Self::Rank(_) => None,
        }
    }

    pub fn permutation(&self) -> Option<&Permutation> {
        if let Self::Permutation(permutation) = self {
            Some(permutation)
        } else {
            None
        }
    }

    pub fn rank(&self) -> Option<usize> {
        if let Self::Rank(rank) = self {
            Some(*rank)
        } else {
            None
        }
    }
}

/// The value that was bound to a name last.
pub fn look_up<'a, R: Ring>(bindings: &'a [(Name, Value<R>)], name: &str) -> Option<&'a Value<R>> {
    bindings
        .iter()
        .rfind(|(bound, _)| bound.0 == name)
        .map(|(_, value)| value)
}

/// What a finished call hands to its caller.
#[derive(Clone)]
pub struct Return<R: Ring> {
    pub results: Result<Vec<Value<R>>, Verdict>,
    pub ledger: Arc<Ledger>,
}
