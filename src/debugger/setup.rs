//! Everything that determines a run, and starting one from it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Error;
use super::run::Run;
use crate::algorithm::Algorithm;
use crate::block::{Block, Grid};
use crate::input::{Table, excerpt};
use crate::machine::{Machine, Mix, Monitor, Multiplication, Pivots, Settings, UnitDiagonal};
use crate::ring::registry::{DEFAULT_TOLERANCE, Tuning, WithRing};
use crate::ring::{self, Adjoint, Ring, RingName};

/// Exponents could otherwise make a small file fill the memory.
const MAX_TOTAL_DIGITS: usize = 1 << 28;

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
    /// In floating point, the share of the matrix's scale below which a pivot counts as zero.
    pub tolerance: f64,
}

impl Default for Options {
    fn default() -> Self {
        let Settings { multiplication, unit, skip_zeros, mix, seed } = Settings::default();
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

/// Entries are kept as they were written, so that another ring can read them afresh.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub matrix: Arc<Grid<String>>,
    pub ring: RingName,
    pub options: Options,
}

impl Setup {
    pub fn of(table: &Table, options: Options) -> Self {
        Self { matrix: table.entries.clone(), ring: table.ring.clone(), options }
    }

    pub fn with_algorithm(&self, algorithm: Algorithm) -> Self {
        Self { options: Options { algorithm, ..self.options }, ..self.clone() }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.matrix.rows(), self.matrix.columns())
    }

    pub(super) fn start(&self, pivots: Pivots, monitor: Monitor) -> Result<Box<dyn Run>, Error> {
        if !(0.0..1.0).contains(&self.options.tolerance) {
            return Err(Error::invalid("the tolerance must be at least 0 and below 1"));
        }
        let tuning = Tuning { tolerance: self.options.tolerance, interrupt: monitor.interrupt.clone() };
        self.ring.open(&tuning, Start { setup: self, pivots, monitor })?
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
    let Options { algorithm, multiplication, unit, skip_zeros, mix, seed, .. } = options;
    let size = (entries.rows(), entries.columns());
    let settings = Settings { multiplication, unit, skip_zeros, mix, seed };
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

pub fn read_entries<R: Ring>(ring: &R, texts: &Grid<String>, monitor: &Monitor) -> Result<Grid<R::Element>, Error> {
    let mut digits = 0;
    let entries = texts.cells().iter().enumerate().map(|(index, text)| {
        let (row, column) = (index / texts.columns(), index % texts.columns());
        let entry = ring::read(ring, text);
        monitor.interrupt.check()?;
        let entry = entry.map_err(|cause| Error::Entry {
            row,
            column,
            cause: format!("cannot read {}: {cause}", excerpt(text)),
        })?;
        digits += if text.contains(['e', 'E', 'd', 'D', '^']) { ring.digits(&entry) } else { text.len() };
        match digits > MAX_TOTAL_DIGITS {
            true => Err(Error::Entry {
                row,
                column,
                cause: "the matrix is too large: written out, it passes the limit of 256 MiB".into(),
            }),
            false => Ok(entry),
        }
    });
    Ok(Grid::from_cells(texts.columns(), entries.collect::<Result<_, _>>()?))
}

struct Start<'a> {
    setup: &'a Setup,
    pivots: Pivots,
    monitor: Monitor,
}

impl WithRing for Start<'_> {
    type Output = Result<Box<dyn Run>, Error>;

    fn run<R: Ring>(&mut self, ring: R) -> Self::Output {
        let Setup { matrix, options, .. } = self.setup;
        let entries = read_entries(&ring, matrix, &self.monitor)?;
        let (algorithm, (rows, columns)) = (options.algorithm, self.setup.size());
        if algorithm.needs_square() && rows != columns {
            return Err(Error::invalid(format!(
                "{algorithm} needs a square matrix, but this one is {rows}×{columns}; lu and leu take any shape"
            )));
        }
        if algorithm == Algorithm::GramNested && ring.traits().adjoint == Adjoint::Twisted {
            return Err(Error::invalid(
                "gram-nested cannot run over mod:P, where each level would need a new variable t; use gram",
            ));
        }
        Ok(Box::new(machine(&ring, entries, *options, std::mem::take(&mut self.pivots), &self.monitor)))
    }
}
