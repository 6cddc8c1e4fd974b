//! Following a run line by line.

use std::ops::ControlFlow;

use super::{FrameView, View};
use crate::machine::{Fate, Line, Machine, Position, Procedure, Tally, Watcher};
use crate::ring::Ring;

/// A line that has just finished.
pub struct Traced<'a> {
    pub position: Position,
    pub line: &'static Line,
    pub fate: Fate,
    pub depth: usize,
    pub tally: Tally,
    /// The line's call, just after the line.
    pub frame: &'a FrameView,
}

pub type Sink<'a> = &'a mut dyn FnMut(Traced) -> ControlFlow<()>;

pub struct Tracer<'a> {
    pub deepest: usize,
    pub sink: Sink<'a>,
    pub flow: ControlFlow<()>,
}

impl<R: Ring> Watcher<R> for Tracer<'_> {
    fn looks_inside(&self, machine: &Machine<R>, _: &'static Procedure) -> bool {
        machine.depth() < self.deepest
    }

    fn stops(&mut self, _: &Machine<R>) -> bool {
        self.flow.is_break()
    }

    fn line_finished(&mut self, machine: &Machine<R>) {
        let depth = machine.depth();
        let Some(record) = machine
            .top()
            .call()
            .records()
            .last()
            .filter(|_| depth <= self.deepest && self.flow.is_continue())
        else {
            return;
        };
        let position = Position::of(
            machine
                .labels()
                .take(depth)
                .chain([record.line.label.as_str()]),
        );
        let view = View::of(machine);
        self.flow = (self.sink)(Traced {
            position,
            line: record.line,
            fate: record.fate,
            depth,
            tally: view.tally,
            frame: view.top(),
        });
    }
}
