//! The debugger itself.

use super::breakpoint::{Armed, Hit};
use super::run::{Checking, Run, Watch};
use super::setup::SetupError;
use super::trace::Sink;
use super::{Breakpoint, Datum, Error, Matrix, Options, Outcome, RunError, Setup, Status, View};
use crate::block::Quadrant;
use crate::input::{self, Hints, Table};
use crate::machine::{Arrival, Monitor, Motion, Pivots, Position, Tally};
use crate::ring::RingName;

/// Up to this order, a rounded result is compared with the exact one.
const LARGEST_EXACT_COMPARISON: usize = 32;

/// One run of one method on one matrix, stopped before some line. Cloning is
/// cheap, and gives an independent run.
pub struct Debugger {
    setup: Setup,
    run: Box<dyn Run>,
    pub(crate) breakpoints: Vec<Breakpoint>,
}

impl Clone for Debugger {
    fn clone(&self) -> Self {
        Self {
            setup: self.setup.clone(),
            run: self.run.duplicate(),
            breakpoints: self.breakpoints.clone(),
        }
    }
}

impl std::fmt::Debug for Debugger {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} over {} at {}",
            self.setup.options.algorithm,
            self.setup.ring,
            self.position()
        )
    }
}

impl Debugger {
    /// Stands at the first line. `matrix` is text in any form that the program
    /// reads; with no `ring`, the entries decide.
    pub fn new(matrix: &str, ring: Option<RingName>, options: Options) -> Result<Self, Error> {
        let hints = Hints {
            ring,
            wants_square: options.algorithm.needs_square(),
            ..Hints::default()
        };
        let table = input::read(matrix, &hints).map_err(RunError::from)?;
        Ok(Self::of_table(&table, options, Monitor::default())?)
    }

    /// Moves. At either end of the run, a motion that would pass it stays
    /// there.
    pub fn step(&mut self, motion: Motion) -> Result<(), Error> {
        self.travel(motion)?;
        Ok(())
    }

    /// Goes forwards or backwards to a position. If the run never reaches it,
    /// nothing moves.
    pub fn goto(&mut self, position: &Position) -> Result<(), Error> {
        Ok(self.travel_to(position)?)
    }

    /// The line that runs next.
    pub fn position(&self) -> Position {
        self.run.position()
    }

    /// Whether the last line has run.
    pub fn is_finished(&self) -> bool {
        self.position() == Position::END
    }

    /// The work so far.
    pub fn tally(&self) -> Tally {
        self.run.tally()
    }

    /// The matrix that the current call has bound to a name such as `S`, with
    /// its padding.
    pub fn value(&self, name: &str) -> Option<Matrix> {
        self.view()
            .top()
            .visible()
            .find(|binding| binding.name.0 == name)?
            .datum
            .to_matrix()
    }

    /// The result that the run ends with. The debugger itself does not move.
    pub fn outcome(&self) -> Result<Outcome, Error> {
        Ok(self.final_outcome()?)
    }
}

impl Debugger {
    pub(crate) fn travel_to(&mut self, position: &Position) -> Result<(), RunError> {
        self.run.goto(position)
    }

    /// Runs a clone to its end.
    pub(crate) fn final_outcome(&self) -> Result<Outcome, RunError> {
        let mut finished = self.clone();
        finished.pass_breakpoints(Motion::Continue)?;
        // A rounded result is no use without its residual.
        if self.view().traits.rounds() {
            finished.checked_outcome()
        } else {
            finished.run.outcome(Checking::None)
        }
    }

    pub(crate) fn start(setup: Setup, pivots: Pivots, monitor: Monitor) -> Result<Self, RunError> {
        Ok(Self {
            run: setup.start(pivots, monitor)?,
            setup,
            breakpoints: vec![],
        })
    }

    /// As `start`, with a bad entry reported at its line and column.
    pub(crate) fn of_table(
        table: &Table,
        options: Options,
        monitor: Monitor,
    ) -> Result<Self, RunError> {
        Self::start(Setup::of(table, options), Pivots::new(), monitor).map_err(
            |error| match error {
                RunError::Setup(SetupError::NotSquare(shape))
                    if shape.rows.abs_diff(shape.columns) == 1 =>
                {
                    SetupError::OneLineOver(shape).into()
                }
                RunError::Entry { row, column, cause } => {
                    table.error_at((row, column), cause.to_string()).into()
                }
                error => error,
            },
        )
    }

    /// A new run with the same breakpoints, under the same monitor.
    pub(crate) fn restarted(&self, setup: Setup, pivots: Pivots) -> Result<Self, RunError> {
        Ok(Self {
            breakpoints: self.breakpoints.clone(),
            ..Self::start(setup, pivots, self.monitor().clone())?
        })
    }

    pub(super) fn run(&self) -> &dyn Run {
        &*self.run
    }

    pub(crate) fn setup(&self) -> &Setup {
        &self.setup
    }

    pub(crate) fn view(&self) -> View {
        self.run.view()
    }

    pub(crate) fn pivots(&self) -> &Pivots {
        self.run.pivots()
    }

    pub(crate) fn monitor(&self) -> &Monitor {
        self.run.monitor()
    }

    /// Moves until done or a breakpoint fires. When cancelled, it stands at
    /// some valid position on the way.
    pub(crate) fn travel(&mut self, motion: Motion) -> Result<Option<Hit>, RunError> {
        let mut armed = Armed::new(&self.breakpoints, self.setup.options.algorithm.procedure());
        let arrival = self.run.travel(motion, Watch::Breakpoints(&mut armed))?;
        Ok(armed.hit.filter(|_| arrival == Arrival::Stopped))
    }

    /// Moves past all breakpoints.
    pub(crate) fn pass_breakpoints(&mut self, motion: Motion) -> Result<(), RunError> {
        self.run.travel(motion, Watch::Nothing).map(drop)
    }

    /// Moves until done or a quiz has a question.
    pub(crate) fn travel_to_question(&mut self, motion: Motion) -> Result<Arrival, RunError> {
        self.run.travel(motion, Watch::Questions)
    }

    /// Makes the open call at `depth` try this block first.
    pub(crate) fn force_pivot(&mut self, depth: usize, pivot: Quadrant) -> Result<(), RunError> {
        if self
            .view()
            .frames
            .get(depth)
            .is_none_or(|frame| frame.call.first_candidate().is_none())
        {
            return Err(RunError::NoPivotSearch);
        }
        self.run.force_pivot(depth, pivot);
        Ok(())
    }

    /// Runs to the end, handing over each finished line of calls up to
    /// `deepest`.
    pub(crate) fn trace(&mut self, deepest: usize, sink: Sink) -> Result<(), RunError> {
        self.run.trace(deepest, sink)
    }

    /// In the open call at `depth`, or the innermost if that is deeper than
    /// any.
    pub(crate) fn evaluate(&self, expression: &str, depth: usize) -> Result<Datum, RunError> {
        self.run.evaluate(expression, depth)
    }

    /// How a finished run ended. An overflow is an error.
    pub(crate) fn status(&self) -> Result<Status, RunError> {
        let view = self.view();
        let status = Status::of(view.top().call.verdict());
        let may_overflow = status == Status::Ok && view.traits.rounds();
        if may_overflow {
            self.run.outcome(Checking::None).map(|_| status)
        } else {
            Ok(status)
        }
    }

    /// The outcome of a finished run, multiplied back.
    pub(crate) fn checked_outcome(&self) -> Result<Outcome, RunError> {
        let exact_ring = self
            .view()
            .traits
            .stands_in_for
            .filter(|_| self.setup.order() <= LARGEST_EXACT_COMPARISON);
        let twin = exact_ring.and_then(|ring| {
            self.restarted(
                Setup {
                    ring,
                    ..self.setup.clone()
                },
                self.pivots().clone(),
            )
            .ok()
        });
        let exact = twin.map(|twin| twin.final_outcome()).transpose()?;
        self.run.outcome(Checking::MultiplyBack {
            exact: exact.as_ref(),
        })
    }
}
