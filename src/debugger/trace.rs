//! Following a run line by line.

use std::ops::ControlFlow;

use super::FrameView;
use crate::machine::{Fate, Line, Machine, Position, Procedure, Tally, Watcher};

/// A line that has just finished.
pub struct Traced<'a> {
    pub position: Position,
    pub line: &'a Line,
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

impl Watcher for Tracer<'_> {
    fn looks_inside(&self, machine: &Machine, _: &Procedure) -> bool {
        machine.depth() < self.deepest
    }

    fn stops(&mut self, _: &Machine) -> bool {
        self.flow.is_break()
    }

    fn line_finished(&mut self, machine: &Machine) {
        let depth = machine.depth();
        if depth > self.deepest || self.flow.is_break() {
            return;
        }
        let Some(record) = machine.top().call().records().last() else {
            return;
        };
        self.flow = (self.sink)(Traced {
            position: Position::of(
                machine
                    .labels()
                    .take(depth)
                    .chain([record.line.label.clone()]),
            ),
            line: &record.line,
            fate: record.fate,
            depth,
            tally: machine.tally(),
            frame: &FrameView::of(machine.top(), vec![]),
        });
    }
}
