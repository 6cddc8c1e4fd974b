//! The choices that change how a listing runs.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub multiplication: Multiplication,
    pub unit: UnitDiagonal,
    pub skip_zeros: bool,
    pub mix: Mix,
    pub seed: u64,
}

/// How blocks are multiplied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Multiplication {
    /// Eight products of half the order
    #[default]
    Classical,
    /// Seven products and eighteen sums
    Strassen,
}

/// Which triangular factor has ones on its diagonal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum UnitDiagonal {
    /// L has the unit diagonal
    #[default]
    Lower,
    /// U has the unit diagonal
    Upper,
}

/// The random triangular factors that `lu-random` puts on the left and on the
/// right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mix {
    /// The paper's choice; a zero leading minor stays zero
    #[default]
    LowerUpper,
    /// Almost always needs no pivoting
    UpperLower,
}
