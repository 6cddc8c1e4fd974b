//! The choices that change how a listing runs.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub unit: UnitDiagonal,
    pub skip_zeros: bool,
    pub mix: Mix,
    pub seed: u64,
    pub split: Split,
}

/// Where a block is cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// In halves, after padding the matrix to a power of two.
    #[default]
    Padded,
    /// In halves, the first of which may be one longer.
    Half,
    /// After the first row and column, as in elimination.
    First,
    /// Before the last row and column, as in bordering.
    Last,
    /// After this many rows and columns at first, and then in halves.
    At(usize),
}

impl Split {
    /// How many lines of a side go to the first part.
    pub(crate) fn cut(self, side: usize) -> usize {
        let first = match self {
            Self::Padded | Self::Half => side.div_ceil(2),
            Self::First => 1,
            Self::Last => side.saturating_sub(1).max(1),
            Self::At(lines) => lines,
        };
        first.min(side)
    }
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
