//! Everything that determines a run, and starting one from it.

use std::sync::Arc;

use super::error::BadEntry;
use super::{Method, RunError};
use crate::algorithm::{self, Algorithm, SOLVERS};
use crate::block::{Algebra, Block, Grid, ReadError, Shape, algebra_of};
use crate::input::Table;
use crate::machine::{
    Environment, Machine, Mode, Monitor, Multiplication, Notation, Pivoting, Pivots, Program,
    Settings, Sort, Split, Triangle,
};
use crate::ring::{Clues, RingName, Summation, Tuning};

/// No recursion on a matrix up to this order comes near the limits below.
const ALWAYS_FITS: usize = 64;
/// How many entries the open calls may hold between them, to stay under about 1
/// GiB.
const MOST_HELD_ENTRIES: usize = 2_200_000;
const MOST_HELD_FLOATS: usize = 20_000_000;

/// Entries are kept as they were written, so that another ring can read them
/// afresh.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub matrix: Arc<Grid<String>>,
    /// The second input, for a method that takes two.
    pub rhs: Option<Arc<Grid<String>>>,
    pub ring: RingName,
    pub method: Method,
}

/// Why a method cannot be started.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("the tolerance must be at least 0 and below 1")]
    Tolerance,
    #[error("the matrix is too large: with its powers written out, it passes the limit of 256 MiB")]
    TooLarge,
    #[error(transparent)]
    NotSquare(NotSquare),
    /// A table that would be square without its first row.
    #[error("{0}, and --header yes skips a first row")]
    OneRowOver(NotSquare),
    #[error(
        "{0} takes two matrices, so give the second with --rhs; a product stands \
         in for * with --mul"
    )]
    MissingRhs(String),
    #[error(
        "the right-hand side has {rhs} rows, but the matrix has {matrix}; each equation needs one"
    )]
    RhsHeight { matrix: usize, rhs: usize },
    #[error("--split {lines} is outside this {shape} matrix: each block needs a row and a column")]
    SplitOutside { lines: usize, shape: Shape },
    #[error(
        "partial pivoting takes the largest entry, but entries in {0} have no \
         size; use --pivoting first"
    )]
    NoSizes(String),
    #[error(
        "taking one row at a time keeps a block for every row, and at {0} that \
         needs too much memory; use --algo plu, or a block method with --split \
         half"
    )]
    TooManyBlocks(Shape),
    #[error("{0}; for a system with its right-hand side, use --algo solve")]
    Augmented(NotSquare),
    #[error("in --rhs, {0}")]
    InRhs(Box<RunError>),
    #[error("{method} takes {name} to be triangular, but it is not")]
    NotTriangular { method: String, name: String },
    /// A `requires` that fails, with its comment or else its condition.
    #[error("{method} cannot run here: {why}")]
    Requirement { method: String, why: String },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{method} needs a square matrix, but this one is {shape}; lu and leu take any shape")]
pub struct NotSquare {
    pub method: String,
    pub shape: Shape,
}

impl Setup {
    pub fn of(table: &Table, method: Method) -> Self {
        Self {
            matrix: table.entries.clone(),
            rhs: None,
            ring: table.ring.clone(),
            method,
        }
    }

    /// The same, with a built-in method.
    pub fn with_algorithm(&self, algorithm: Algorithm) -> Self {
        let mut setup = self.clone();
        setup.method.options.algorithm = algorithm;
        setup.method.listings.method = None;
        setup
    }

    /// The same for a new run, which owes nothing to an old file's rounding.
    pub fn renewed(mut self) -> Self {
        self.method.options.sums = Summation::default();
        self
    }

    /// A method that solves, and has no right-hand side, takes so many of the
    /// last columns for one.
    pub(super) fn with_rhs_taken(mut self, count: usize) -> Result<Self, RunError> {
        let Shape { rows, columns } = self.shape();
        if self.rhs.is_none() && count < columns && self.method.solves()? {
            let part = |first, width| {
                Arc::new(Grid::from_fn(rows, width, |row, column| {
                    self.matrix[(row, first + column)].clone()
                }))
            };
            (self.matrix, self.rhs) =
                (part(0, columns - count), Some(part(columns - count, count)));
        }
        Ok(self)
    }

    /// The settings of a run, once it is known that they suit the matrix and
    /// the ring.
    fn settings(
        &self,
        program: &Arc<Program>,
        algebra: &dyn Algebra,
        monitor: &Monitor,
    ) -> Result<Settings, SetupError> {
        self.method.check_split(self.shape())?;
        let traits = algebra.traits();
        let mut settings = self.method.settings(program);
        if self.method.options.pivoting.is_none() && traits.rounds() {
            settings.pivoting = Pivoting::Partial;
        }
        let options = self.method.options;
        settings.walks_products = traits.rounds()
            && options.sums.is_as_listed()
            && options.multiplication != Multiplication::Classical;
        let one = Block::identity(Shape::ENTRY);
        if program.eliminates()
            && settings.pivoting == Pivoting::Partial
            && algebra.compare_sizes(&one, &one).is_none()
        {
            return Err(SetupError::NoSizes(traits.symbol));
        }
        let is_thin =
            matches!(settings.split, Split::First | Split::Last) || program.is_an_elimination();
        let limit = if traits.rounds() {
            MOST_HELD_FLOATS
        } else {
            MOST_HELD_ENTRIES
        };
        let shapes = &self.shapes()[..program.method().parameters.len()];
        if is_thin
            && self.shape().order() > ALWAYS_FITS
            && algorithm::holds_more_than(limit, program, settings, shapes, monitor)
        {
            return Err(SetupError::TooManyBlocks(self.shape()));
        }
        Ok(settings)
    }

    pub fn shape(&self) -> Shape {
        self.matrix.shape()
    }

    /// The shapes of the matrix and of any second input.
    pub fn shapes(&self) -> Vec<Shape> {
        [Some(&self.matrix), self.rhs.as_ref()]
            .into_iter()
            .flatten()
            .map(|input| input.shape())
            .collect()
    }

    pub(super) fn start(&self, pivots: Pivots, monitor: Monitor) -> Result<Machine, RunError> {
        let tolerance = self.method.options.tolerance;
        if !(0.0..1.0).contains(&tolerance) {
            return Err(SetupError::Tolerance.into());
        }
        let program = self.method.program()?;
        let algebra = algebra_of(
            &self.ring,
            &Tuning {
                tolerance,
                summation: self.method.options.sums,
                interrupt: monitor.interrupt.clone(),
            },
        )?;
        let mut arguments = vec![read(&*algebra, &self.matrix)?];
        if self.method.needs_square()? && !self.shape().is_square() {
            return Err(SetupError::NotSquare(NotSquare {
                method: self.method.name(),
                shape: self.shape(),
            })
            .into());
        }
        if program.method().parameters.len() > 1 {
            let rhs = self
                .rhs
                .as_ref()
                .ok_or_else(|| SetupError::MissingRhs(self.method.name()))?;
            if self.method.solves()? && rhs.rows() != self.matrix.rows() {
                return Err(SetupError::RhsHeight {
                    matrix: self.matrix.rows(),
                    rhs: rhs.rows(),
                }
                .into());
            }
            arguments.push(read(&*algebra, rhs).map_err(|error| match error {
                RunError::Cancelled => error,
                _ => SetupError::InRhs(error.into()).into(),
            })?);
        }
        let settings = self.settings(&program, &*algebra, &monitor)?;
        if settings.split == Split::Padded {
            arguments = arguments.into_iter().map(Block::padded).collect();
        }
        for (parameter, argument) in program.method().parameters.iter().zip(&arguments) {
            let is_as_declared = match parameter.sort {
                Sort::Triangular(Triangle::Lower) => {
                    argument.shape().is_square() && argument.is_lower()
                }
                Sort::Triangular(Triangle::Upper) => {
                    argument.shape().is_square() && argument.is_upper()
                }
                _ => true,
            };
            if !is_as_declared {
                return Err(SetupError::NotTriangular {
                    method: self.method.name(),
                    name: parameter.name.to_string(),
                }
                .into());
            }
        }
        let environment = Environment {
            program,
            traits: algebra.traits(),
            algebra,
            is_outline: false,
            settings,
            size: self.shape(),
            solvers: SOLVERS,
            monitor,
        };
        let machine = Machine::new(environment, arguments, pivots)?;
        self.check_requirements(&machine)?;
        Ok(machine)
    }

    fn check_requirements(&self, machine: &Machine) -> Result<(), RunError> {
        let mut evaluator = machine
            .root()
            .evaluator(machine.environment(), Mode::Condition);
        for clause in &machine.root().call().procedure.requires {
            if !evaluator
                .holds(&clause.condition)
                .map_err(|error| error.at(&clause.source))?
            {
                let notation = Notation(machine.environment().traits.adjoint);
                let condition = notation.text(&notation.expr(&clause.condition));
                let why = clause
                    .why
                    .clone()
                    .unwrap_or_else(|| format!("it requires {condition}"));
                return Err(SetupError::Requirement {
                    method: self.method.name(),
                    why,
                }
                .into());
            }
        }
        Ok(())
    }
}

pub(super) fn read(algebra: &dyn Algebra, texts: &Grid<String>) -> Result<Block, RunError> {
    algebra.read(texts).map_err(|error| match error {
        ReadError::Cancelled => RunError::Cancelled,
        ReadError::TooLarge => SetupError::TooLarge.into(),
        ReadError::Entry {
            row,
            column,
            mut cause,
        } => {
            if let Some(home) = cause.home_mut() {
                *home = ring_that_reads(texts);
            }
            RunError::Entry {
                row,
                column,
                cause: BadEntry {
                    text: texts[(row, column)].clone(),
                    cause,
                }
                .into(),
            }
        }
    })
}

/// A ring to advise. It is tried first, so that advice never leads to another
/// refusal.
fn ring_that_reads(texts: &Grid<String>) -> Option<RingName> {
    let inferred = Clues::gather(texts.cells().iter().map(String::as_str)).ring();
    [inferred, RingName::symbolic()].into_iter().find(|ring| {
        algebra_of(ring, &Tuning::default()).is_ok_and(|algebra| algebra.read(texts).is_ok())
    })
}
