//! The algorithms, one file a procedure: its listing, its explanations and its
//! cost.
//!
//! They follow S. M. Watt, *Algorithms for Recursive Block Matrices*, 2024,
//! arXiv:2407.03976.

mod cases;
mod four_schur;
mod gram;
mod inverse;
mod ldu;
mod leu;
mod lu;
mod lu_block;
mod lu_random;
pub mod names;
pub mod paper;
mod pivoting;
mod product;
mod schur;
mod strassen;
#[cfg(test)]
mod tests;
mod triangular_inverse;
mod triangular_product;
mod writing;

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::machine::{Kind, Multiplication, Procedure, Tally};

/// A method of inverting or factoring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// Schur complements, with a fallback: never stuck
    #[default]
    Inverse,
    /// Schur complements alone: stuck on four singular blocks
    Schur,
    /// Four complements, one for each block of the inverse
    FourSchur,
    /// Through the Gram matrix, with no pivoting
    Gram,
    /// A new Gram matrix at every level, as the paper counts it
    GramNested,
    /// M = P·L·U·Q for any rank and shape: never stuck
    Lu,
    /// The paper's block LU: stuck on four singular blocks
    LuBlock,
    /// Block LU after mixing with random triangular factors
    LuRandom,
    /// One level of block LDU
    Ldu,
    /// L·M·U = E for any rank and shape, with no pivoting
    Leu,
}

impl Algorithm {
    pub(crate) fn procedure(self) -> &'static Procedure {
        match self {
            Self::Inverse => &inverse::INVERSE,
            Self::Schur => &schur::SCHUR,
            Self::FourSchur => &four_schur::FOUR_SCHUR,
            Self::Gram => &gram::GRAM,
            Self::GramNested => &gram::GRAM_NESTED,
            Self::Lu => &lu::LU,
            Self::LuBlock => &lu_block::LU_BLOCK,
            Self::LuRandom => &lu_random::LU_RANDOM,
            Self::Ldu => &ldu::LDU,
            Self::Leu => &leu::LEU,
        }
    }

    /// The method that does the same job and always finishes.
    pub(crate) fn never_stuck(self) -> Self {
        if self.procedure().kind == Kind::Inversion {
            Self::Inverse
        } else {
            Self::Lu
        }
    }

    pub(crate) fn needs_square(self) -> bool {
        !matches!(self, Self::Lu | Self::Leu)
    }

    /// The tally at this order, once padded, if no candidate fails and nothing
    /// is skipped.
    pub(crate) fn predict(self, order: usize, multiplication: Multiplication) -> Tally {
        (self.procedure().predict)(order.next_power_of_two(), multiplication)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value()
            .map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
