//! Predicting a tally by running the listing on shapes alone.

use std::sync::Arc;

use super::{SOLVERS, built_in, program};
use crate::block::{Outlines, Shape};
use crate::machine::{
    Environment, Fault, Machine, Monitor, Motion, Multiplication, Pivots, Program, Settings, Tally,
    Watcher,
};
use crate::ring::{Rationals, Ring};

/// Calls on equal shapes are walked once, so only a listing that defeats that
/// comes near this many steps.
const MOST_STEPS: usize = 2_000_000;

struct StepLimit(usize);

impl Watcher for StepLimit {
    fn stops(&mut self, _: &Machine) -> bool {
        self.0 += 1;
        self.0 > MOST_STEPS
    }
}

/// The tally on arguments of these shapes in general position, with nothing
/// skipped; `None` if that takes too long to find.
pub fn predict(
    program: &Arc<Program>,
    settings: Settings,
    shapes: &[Shape],
    monitor: &Monitor,
) -> Result<Option<Tally>, Fault> {
    let environment = Environment {
        program: program.clone(),
        algebra: Arc::new(Outlines(Rationals.traits())),
        traits: Rationals.traits(),
        is_outline: true,
        settings: Settings {
            skip_zeros: false,
            ..settings
        },
        size: shapes[0],
        solvers: SOLVERS,
        monitor: monitor.aside(),
    };
    let arguments = shapes.iter().copied().map(Outlines::general).collect();
    let mut machine = Machine::new(environment, arguments, Pivots::new())?;
    machine.travel(Motion::Continue, &mut StepLimit(0))?;
    Ok(if machine.is_finished() {
        Some(machine.tally())
    } else {
        None
    })
}

/// The tally of a built-in listing at this order, once padded.
pub fn predict_built_in(name: &str, order: usize, multiplication: Multiplication) -> Tally {
    const TESTED: &str = "every built-in listing is tested at every order";
    let program = program(&built_in(name), &multiplication.file()).expect(TESTED);
    let shapes = vec![Shape::square(order.next_power_of_two()); program.method().parameters.len()];
    predict(&program, Settings::default(), &shapes, &Monitor::default())
        .expect(TESTED)
        .expect(TESTED)
}
