//! A stopped machine as panes and reports see it. Making one costs no
//! arithmetic.

use std::fmt;
use std::ops::Range;

use super::Matrix;
use super::place::{self, Place};
use crate::algorithm::names::{P, P1, P2, Q, Q1, Q2};
use crate::block::Permutation;
use crate::formula::{Script, Term};
use crate::machine::{Call, Kind, Ledger, Machine, Name, Notation, Position, Role, Tally, Value};
use crate::ring::{Ring, Traits};

#[derive(Clone, Debug)]
pub enum Datum {
    Matrix(Matrix),
    Permutation(Permutation),
    /// An entry, a count or a truth value.
    Scalar(Term),
}

impl Datum {
    pub(super) fn of<R: Ring>(ring: &R, value: &Value<R>, place: Option<Place>) -> Self {
        match value {
            Value::Block(block) => Self::Matrix(Matrix::of_block(ring, block.clone(), place)),
            Value::Permutation(permutation) => Self::Permutation(permutation.clone()),
            Value::Rank(rank) => Self::Scalar(Term::whole(*rank)),
        }
    }

    /// A permutation is written out in zeros and ones.
    pub fn to_matrix(&self) -> Option<Matrix> {
        match self {
            Self::Matrix(matrix) => Some(matrix.clone()),
            Self::Permutation(permutation) => Some(Matrix::of_permutation(permutation)),
            Self::Scalar(_) => None,
        }
    }

    /// On one line: `[1 2; 3 4]`, or a single entry with no brackets.
    pub fn written(&self, script: Script) -> String {
        let matrix = match self {
            Self::Scalar(term) => return term.written(script),
            Self::Matrix(matrix) => matrix.clone(),
            Self::Permutation(permutation) => Matrix::of_permutation(permutation),
        };
        if (matrix.rows(), matrix.columns()) == (1, 1) {
            matrix.term(0, 0).written(script)
        } else {
            matrix.written(script)
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Script::Ascii))
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub datum: Datum,
}

#[derive(Clone)]
pub struct FrameView {
    pub call: Call,
    /// The arguments, then what each line bound, hidden ones included.
    pub bindings: Vec<Binding>,
    /// What the last finished line's call returned.
    pub returned: Option<Datum>,
    /// The rows and columns of the padded matrix that this call works on.
    pub region: Option<[Range<usize>; 2]>,
    latest: usize,
}

impl FrameView {
    pub fn get(&self, name: Name) -> Option<&Datum> {
        self.bindings
            .iter()
            .rfind(|binding| binding.name == name)
            .map(|binding| &binding.datum)
    }

    /// What the last finished line bound.
    pub fn latest(&self) -> &[Binding] {
        &self.bindings[self.bindings.len() - self.latest..]
    }

    /// The bindings that no later one hides.
    pub fn visible(&self) -> impl Iterator<Item = &Binding> {
        let is_hidden = |k: usize| {
            self.bindings[k + 1..]
                .iter()
                .any(|later| later.name == self.bindings[k].name)
        };
        (0..self.bindings.len())
            .filter(move |&k| !is_hidden(k))
            .map(|k| &self.bindings[k])
    }

    fn permutation(&self, name: Name) -> Option<&Permutation> {
        if let Some(Datum::Permutation(permutation)) = self.get(name) {
            Some(permutation)
        } else {
            None
        }
    }
}

#[derive(Clone)]
pub struct View {
    pub traits: Traits,
    /// Outermost first; never empty.
    pub frames: Vec<FrameView>,
    pub position: Position,
    pub tally: Tally,
    pub ledger: Ledger,
}

impl View {
    pub(super) fn of<R: Ring>(machine: &Machine<R>) -> Self {
        let ring = machine.ring();
        let places = place::of_bindings(machine.frames().map(|frame| frame.call()), machine.size());
        let frames = machine.frames().zip(places).map(|(frame, places)| {
            let call = frame.call().clone();
            let span = |argument: usize, axis: fn(Place) -> place::Axis| {
                Some(axis(places[argument]?).span(call.circumstances.order))
            };
            let region = span(0, |place| place.rows)
                .zip(span(call.procedure.parameters.len() - 1, |place| {
                    place.columns
                }));
            let binding = |((name, value), place): (&(Name, Value<R>), &Option<Place>)| Binding {
                name: *name,
                datum: Datum::of(ring, value, *place),
            };
            FrameView {
                bindings: frame.bindings().iter().zip(&places).map(binding).collect(),
                returned: frame
                    .latest_returned()
                    .map(|value| Datum::of(ring, value, places.last().copied().flatten())),
                region: region.map(Into::into),
                latest: frame.latest().len(),
                call,
            }
        });
        Self {
            traits: ring.traits(),
            frames: frames.collect(),
            position: machine.position(),
            tally: machine.tally(),
            ledger: machine.ledger(),
        }
    }

    pub fn notation(&self) -> Notation {
        Notation(self.traits.adjoint)
    }

    pub fn top(&self) -> &FrameView {
        &self.frames[self.frames.len() - 1]
    }

    /// About the work that is left if nothing more fails: the predictions for
    /// the calls still to come.
    pub fn remaining(&self) -> Tally {
        let mut remaining = Tally::default();
        for (depth, FrameView { call, .. }) in self.frames.iter().enumerate() {
            // A fallback works on the whole block, although that has been
            // split.
            let halves = call.lines[0].role == Role::Split && call.expected_pivot().is_some();
            let order = call.circumstances.order / if halves { 2 } else { 1 };
            let to_come = call
                .expected_lines()
                .skip(usize::from(depth + 1 < self.frames.len()));
            for (callee, _) in to_come.filter_map(|line| line.call()) {
                remaining += (callee.predict)(order, call.circumstances.settings.multiplication);
            }
        }
        remaining
    }

    /// The rows and the columns of the padded matrix, from 0, in the order that
    /// the pivots so far have put them.
    pub fn arrangement(&self) -> [Vec<usize>; 2] {
        let rows = self.arranged(
            |pivot| pivot.is_lower(),
            [P, P1, P2],
            Permutation::transposed,
        );
        [
            rows,
            self.arranged(|pivot| pivot.is_right(), [Q, Q1, Q2], Permutation::clone),
        ]
    }

    fn arranged(
        &self,
        is_exchanged: fn(crate::block::Quadrant) -> bool,
        names: [Name; 3],
        as_order: fn(&Permutation) -> Permutation,
    ) -> Vec<usize> {
        let mut lines: Vec<usize> = (0..self.frames[0].call.circumstances.order).collect();
        let mut own = &mut lines[..];
        let reorder = |lines: &mut [usize], permutation: Option<&Permutation>| {
            let before = lines.to_vec();
            permutation
                .map(as_order)
                .iter()
                .flat_map(Permutation::images)
                .zip(lines)
                .for_each(|(source, line)| *line = before[source]);
        };
        for frame in &self.frames {
            let [whole, first, second] = names.map(|name| frame.permutation(name));
            if whole.is_some()
                || frame.call.procedure.kind == Kind::Product
                || frame.call.circumstances.order != own.len()
            {
                reorder(own, whole.filter(|whole| whole.order() == own.len()));
                break;
            }
            let role = frame.call.next_line().map(|line| line.role);
            let is_open = !std::ptr::eq(frame, self.top());
            let pivot = match role {
                Some(Role::Candidate(candidate)) if is_open => Some(candidate),
                Some(Role::Exchange) => None,
                _ => frame.call.pivot(),
            };
            let half = own.len() / 2;
            own.rotate_left(if pivot.is_some_and(is_exchanged) {
                half
            } else {
                0
            });
            let (top, bottom) = own.split_at_mut(half);
            reorder(top, first.filter(|_| pivot.is_some()));
            reorder(bottom, second);
            own = match role {
                Some(Role::Candidate(_)) => top,
                Some(Role::Remainder) => bottom,
                _ => break,
            };
        }
        lines
    }
}
