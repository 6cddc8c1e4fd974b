//! Everything that determines a run, and starting one from it.

use std::sync::Arc;

use super::entries::read_entries;
use super::options::machine;
use super::run::Run;
use super::{Options, RunError};
use crate::algorithm::Algorithm;
use crate::block::Grid;
use crate::input::Table;
use crate::machine::{Monitor, Pivots};
use crate::ring::registry::WithRing;
use crate::ring::{Adjoint, Ring, RingName, Tuning};

/// Entries are kept as they were written, so that another ring can read them
/// afresh.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub matrix: Arc<Grid<String>>,
    pub ring: RingName,
    pub options: Options,
}

/// Why a method cannot be started.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("the tolerance must be at least 0 and below 1")]
    Tolerance,
    #[error("the matrix is too large: written out, it passes the limit of 256 MiB")]
    TooLarge,
    #[error(transparent)]
    NotSquare(NotSquare),
    /// A table that would be square without its first row or column.
    #[error("{}, and {}", .0, .0.way_to_skip())]
    OneLineOver(NotSquare),
    #[error(
        "gram-nested cannot run over mod:P, where each level would need a new variable t; use gram"
    )]
    NestedTwist,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{algorithm} needs a square matrix, but this one is {rows}×{columns}; lu and leu take any shape"
)]
pub struct NotSquare {
    pub algorithm: Algorithm,
    pub rows: usize,
    pub columns: usize,
}

impl NotSquare {
    fn way_to_skip(&self) -> &str {
        if self.rows > self.columns {
            "--header yes skips a first row"
        } else {
            "--labels yes skips a first column"
        }
    }
}

impl Setup {
    pub fn of(table: &Table, options: Options) -> Self {
        Self {
            matrix: table.entries.clone(),
            ring: table.ring.clone(),
            options,
        }
    }

    pub fn with_algorithm(&self, algorithm: Algorithm) -> Self {
        Self {
            options: Options {
                algorithm,
                ..self.options
            },
            ..self.clone()
        }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.matrix.rows(), self.matrix.columns())
    }

    /// Of the square that holds the matrix, before padding to a power of two.
    pub fn order(&self) -> usize {
        self.matrix.rows().max(self.matrix.columns())
    }

    pub(super) fn start(&self, pivots: Pivots, monitor: Monitor) -> Result<Box<dyn Run>, RunError> {
        if !(0.0..1.0).contains(&self.options.tolerance) {
            return Err(SetupError::Tolerance.into());
        }
        let tuning = Tuning {
            tolerance: self.options.tolerance,
            interrupt: monitor.interrupt.clone(),
        };
        self.ring.open(
            &tuning,
            Start {
                setup: self,
                pivots,
                monitor,
            },
        )?
    }
}

struct Start<'a> {
    setup: &'a Setup,
    pivots: Pivots,
    monitor: Monitor,
}

impl WithRing for Start<'_> {
    type Output = Result<Box<dyn Run>, RunError>;

    fn run<R: Ring>(&mut self, ring: R) -> Self::Output {
        let Setup {
            matrix, options, ..
        } = self.setup;
        let entries = read_entries(&ring, matrix, &self.monitor)?;
        let (algorithm, (rows, columns)) = (options.algorithm, self.setup.size());
        if algorithm.needs_square() && rows != columns {
            return Err(SetupError::NotSquare(NotSquare {
                algorithm,
                rows,
                columns,
            })
            .into());
        }
        if algorithm == Algorithm::GramNested && ring.traits().adjoint == Adjoint::Twisted {
            return Err(SetupError::NestedTwist.into());
        }
        Ok(Box::new(machine(
            &ring,
            entries,
            *options,
            std::mem::take(&mut self.pivots),
            &self.monitor,
        )))
    }
}
