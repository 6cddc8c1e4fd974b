//! The seam where the ring's type is forgotten: a machine over any ring, behind
//! one trait.

use std::ops::ControlFlow;

use super::breakpoint::Armed;
use super::outcome::Solution;
use super::question::Quizzer;
use super::trace::{Sink, Tracer};
use super::{Datum, Factor, Marking, Outcome, RunError, Status, View, check, entries, expression};
use crate::block::{Grid, Quadrant};
use crate::machine::{Arrival, Machine, Monitor, Motion, Pivots, Position, Tally};
use crate::ring::Ring;

/// What a motion stops for.
pub enum Watch<'a, 'b> {
    Nothing,
    Breakpoints(&'a mut Armed<'b>),
    Questions,
}

/// How far an outcome is to be checked.
pub enum Checking<'a> {
    None,
    MultiplyBack { exact: Option<&'a Outcome> },
}

pub trait Run: Send + Sync {
    fn duplicate(&self) -> Box<dyn Run>;
    fn view(&self) -> View;
    fn position(&self) -> Position;
    fn tally(&self) -> Tally;
    fn pivots(&self) -> &Pivots;
    fn monitor(&self) -> &Monitor;
    fn travel(&mut self, motion: Motion, watch: Watch) -> Result<Arrival, RunError>;
    fn goto(&mut self, position: &Position) -> Result<(), RunError>;
    fn force_pivot(&mut self, depth: usize, pivot: Quadrant);
    fn trace(&mut self, deepest: usize, sink: Sink) -> Result<(), RunError>;
    fn evaluate(&self, expression: &str, depth: usize) -> Result<Datum, RunError>;
    fn mark(&self, expression: &str, answer: &Grid<String>) -> Result<Marking, RunError>;
    /// The run has finished.
    fn outcome(&self, checking: Checking) -> Result<Outcome, RunError>;
}

impl<R: Ring> Run for Machine<R> {
    fn duplicate(&self) -> Box<dyn Run> {
        Box::new(self.clone())
    }

    fn view(&self) -> View {
        View::of(self)
    }

    fn position(&self) -> Position {
        self.position()
    }

    fn tally(&self) -> Tally {
        self.tally()
    }

    fn pivots(&self) -> &Pivots {
        self.pivots()
    }

    fn monitor(&self) -> &Monitor {
        self.monitor()
    }

    fn travel(&mut self, motion: Motion, watch: Watch) -> Result<Arrival, RunError> {
        Ok(match watch {
            Watch::Nothing => self.travel(motion, &mut ()),
            Watch::Breakpoints(armed) => self.travel(motion, armed),
            Watch::Questions => self.travel(motion, &mut Quizzer),
        }?)
    }

    fn goto(&mut self, position: &Position) -> Result<(), RunError> {
        Ok(self.goto(position)??)
    }

    fn force_pivot(&mut self, depth: usize, pivot: Quadrant) {
        self.force_pivot(depth, pivot);
    }

    fn trace(&mut self, deepest: usize, sink: Sink) -> Result<(), RunError> {
        self.travel(
            Motion::Continue,
            &mut Tracer {
                deepest,
                sink,
                flow: ControlFlow::Continue(()),
            },
        )?;
        Ok(())
    }

    fn evaluate(&self, expression: &str, depth: usize) -> Result<Datum, RunError> {
        Ok(
            expression::evaluate(self, depth, &expression::parse(expression)?)?
                .into_datum(self.ring()),
        )
    }

    fn mark(&self, expression: &str, answer: &Grid<String>) -> Result<Marking, RunError> {
        let ring = self.ring();
        let truth = expression::evaluate(self, self.depth(), &expression::parse(expression)?)?
            .into_grid(ring, 1)?;
        // The factors of a finished run are cropped as its result is.
        let factors = if self.is_finished() {
            Solution::of(self).factors
        } else {
            vec![]
        };
        let truth = factors
            .into_iter()
            .find(|(factor, _)| *factor != Factor::D && factor.symbol() == expression)
            .map_or(truth, |(_, entries)| entries);
        let answer = entries::read_entries(ring, answer, self.monitor())?;
        // The screen shows padding, so an answer may include it.
        let padded = self
            .top()
            .get(expression)
            .and_then(|value| value.to_block(ring))
            .filter(|block| block.order() == answer.rows());
        let truth = padded
            .filter(|block| block.order() == answer.columns())
            .map_or(truth, |block| block.to_grid(ring));
        if (answer.rows(), answer.columns()) != (truth.rows(), truth.columns()) {
            return Ok(Marking::WrongSize(truth.rows(), truth.columns()));
        }
        let is_wrong = |&place: &(usize, usize)| {
            !ring.is_negligible(
                &ring.sub(&answer[place], &truth[place]),
                ring.weight(&truth[place]),
            )
        };
        let wrong: Vec<_> = itertools::iproduct!(0..truth.rows(), 0..truth.columns())
            .filter(is_wrong)
            .collect();
        Ok(if wrong.is_empty() {
            Marking::Right
        } else {
            Marking::WrongEntries(wrong, truth.cells().len())
        })
    }

    fn outcome(&self, checking: Checking) -> Result<Outcome, RunError> {
        let mut solution = Solution::of(self);
        if solution.status == Status::Singular {
            solution.prove_singular(self)?;
        }
        let check = match checking {
            Checking::None => None,
            Checking::MultiplyBack { exact } => check::check(self, &solution, exact)?,
        };
        let outcome = solution.into_outcome(self, check)?;
        self.monitor().interrupt.check()?;
        Ok(outcome)
    }
}
