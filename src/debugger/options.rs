//! The user's choice of method, and a machine that follows it.

use serde::{Deserialize, Serialize};

use crate::algorithm::Algorithm;
use crate::block::{Block, Grid};
use crate::machine::{Machine, Mix, Monitor, Multiplication, Pivots, Settings, UnitDiagonal};
use crate::ring::{DEFAULT_TOLERANCE, Ring};

/// How to compute. Start from `Options::default()` and set what differs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    #[serde(rename = "algo")]
    pub algorithm: Algorithm,
    /// How blocks are multiplied.
    #[serde(rename = "mul")]
    pub multiplication: Multiplication,
    /// Which factor of an LU has the unit diagonal.
    pub unit: UnitDiagonal,
    /// Skip, and do not count, work on zero and identity blocks.
    pub skip_zeros: bool,
    /// The random factors of `lu-random`.
    pub mix: Mix,
    /// The seed that they are drawn from.
    pub seed: u64,
    /// In floating point, the share of the matrix's scale below which a pivot
    /// counts as zero.
    pub tolerance: f64,
}

impl Default for Options {
    fn default() -> Self {
        let Settings {
            multiplication,
            unit,
            skip_zeros,
            mix,
            seed,
        } = Settings::default();
        Self {
            algorithm: Algorithm::default(),
            multiplication,
            unit,
            skip_zeros,
            mix,
            seed,
            tolerance: DEFAULT_TOLERANCE,
        }
    }
}

/// A machine at the first line of an algorithm.
pub fn machine<R: Ring>(
    ring: &R,
    entries: Grid<R::Element>,
    options: Options,
    pivots: Pivots,
    monitor: &Monitor,
) -> Machine<R> {
    let Options {
        algorithm,
        multiplication,
        unit,
        skip_zeros,
        mix,
        seed,
        ..
    } = options;
    let size = (entries.rows(), entries.columns());
    let settings = Settings {
        multiplication,
        unit,
        skip_zeros,
        mix,
        seed,
    };
    Machine::new(
        ring.clone(),
        algorithm.procedure(),
        Block::embed(ring, entries),
        size,
        settings,
        pivots,
        monitor.clone(),
    )
}
