//! A stopped machine as panes and reports see it. Making one costs no
//! arithmetic.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Matrix;
use super::place::{self, Place};
use crate::block::{Block, Permutation, Quadrant};
use crate::formula::{Script, Term};
use crate::machine::{
    Call, Fate, Frame, Ledger, Line, Machine, Meaning, Name, Notation, Pivoting, Position, Program,
    Purpose, Record, Role, Statement, Tally, Value,
};
use crate::ring::Traits;

#[derive(Clone, Debug)]
pub enum Datum {
    Matrix(Matrix),
    Permutation(Permutation),
    /// An entry, a count or a truth value.
    Scalar(Term),
}

impl Datum {
    pub(super) fn of(value: &Value, place: Place) -> Self {
        match value {
            Value::Block(block) => Self::Matrix(Matrix::of_block(block.clone(), place)),
            Value::Permutation(permutation) => Self::Permutation(permutation.clone()),
            Value::Number(number) => Self::Scalar(Term::Rational(number.clone())),
            Value::Scalar(scalar) => Self::Scalar(scalar.entry(0, 0).term()),
            Value::Truth(truth) => Self::Scalar(Term::name(truth.to_string())),
        }
    }

    pub(super) fn unplaced(value: &Value) -> Self {
        Self::of(value, Place::default())
    }

    pub(super) fn block(&self) -> Option<Block> {
        match self {
            Self::Matrix(matrix) => matrix.block().cloned(),
            _ => None,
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

    /// The value on one line: `[1 2; 3 4]`, or a single entry with no brackets.
    pub fn written(&self, script: Script) -> String {
        let matrix = match self {
            Self::Scalar(term) => return term.written(script),
            Self::Matrix(matrix) => matrix.clone(),
            Self::Permutation(permutation) => Matrix::of_permutation(permutation),
        };
        if matrix.shape().area() == 1 {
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
    /// The index of the site, in the caller's line, that made this call.
    pub site: usize,
    /// The arguments, then what each line bound, hidden ones included.
    pub bindings: Vec<Binding>,
    /// The next line and those after it, if none of them fails.
    pub expected: Vec<Arc<Line>>,
    /// The rows and columns of the padded matrix that this call works on.
    pub region: Option<[Range<usize>; 2]>,
}

impl FrameView {
    /// With no places given, padding is not told from entries.
    pub(super) fn of(frame: &Frame, places: Vec<Place>) -> Self {
        let call = frame.call().clone();
        let last_factor = usize::from(call.procedure.purpose == Purpose::Product);
        let rows = places.first().and_then(|place| place.rows.as_ref());
        let columns = places
            .get(last_factor)
            .and_then(|place| place.columns.as_ref());
        let region = rows
            .zip(columns)
            .map(|(rows, columns)| [rows.span(), columns.span()]);
        let mut places = places.into_iter();
        let binding = |(name, value): &(Name, Value)| Binding {
            name: *name,
            datum: Datum::of(value, places.next().unwrap_or_default()),
        };
        Self {
            bindings: frame.bindings().iter().map(binding).collect(),
            expected: vec![],
            site: frame.site(),
            region,
            call,
        }
    }

    pub fn get(&self, name: Name) -> Option<&Datum> {
        self.bindings
            .iter()
            .rfind(|binding| binding.name == name)
            .map(|binding| &binding.datum)
    }

    pub fn arguments(&self) -> &[Binding] {
        &self.bindings[..self.call.procedure.parameters.len()]
    }

    /// What one of the call's finished lines bound.
    pub fn bound_by(&self, record: &Record) -> &[Binding] {
        let count = if record.fate == Fate::Done {
            record.line.targets().len()
        } else {
            0
        };
        &self.bindings[record.bound_before..][..count]
    }

    /// What the last finished line bound.
    pub fn latest(&self) -> &[Binding] {
        self.call
            .records()
            .last()
            .map_or(&[], |record| self.bound_by(record))
    }

    /// What a call in the last finished line returned.
    pub fn returned_by(&self, site: usize) -> Option<Datum> {
        let returned = self
            .call
            .records()
            .last()?
            .returned
            .iter()
            .find(|returned| returned.site == site)?;
        Some(Datum::unplaced(returned.first_result()?))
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

    /// The matrix as the call's exchange has left it, once there has been one.
    pub fn exchanged(&self) -> Option<&Binding> {
        let record = self
            .call
            .records()
            .iter()
            .find(|record| record.line.role == Role::Exchange)?;
        self.bound_by(record).first()
    }

    /// Whether the call has searched for a pivot, or is expected to.
    pub fn has_search(&self) -> bool {
        let mut lines = self
            .call
            .records()
            .iter()
            .map(|record| &record.line)
            .chain(&self.expected);
        lines.any(|line| matches!(line.role, Role::Candidate(_)))
    }

    /// What a finished line received from its call as the result with this
    /// meaning.
    pub(super) fn received(
        &self,
        program: &Program,
        record: &Record,
        meaning: Meaning,
    ) -> Option<&Binding> {
        let site = record
            .line
            .last_site()
            .filter(|_| matches!(record.line.statement, Statement::Receive(..)))?;
        let index = program
            .get(site.callee)
            .results
            .iter()
            .position(|result| result.meaning == meaning)?;
        self.bound_by(record).get(index)
    }

    /// For a permutation that orders the rows or the columns of a block: which
    /// of those, and that block.
    pub fn subject_of(&self, program: &Program, name: Name) -> Option<(Meaning, &Binding)> {
        for meaning in [
            Meaning::RowOrder,
            Meaning::RowExchanges,
            Meaning::ColumnOrder,
        ] {
            if self.call.procedure.result(meaning) == Some(name) {
                return Some((meaning, &self.bindings[0]));
            }
            for record in self.call.records().iter().rev() {
                if self
                    .received(program, record, meaning)
                    .is_some_and(|binding| binding.name == name)
                {
                    let subject = record.line.last_site()?.arguments[0].as_name()?;
                    return Some((
                        meaning,
                        self.bindings[..record.bound_before]
                            .iter()
                            .rfind(|binding| binding.name == subject)?,
                    ));
                }
            }
        }
        None
    }
}

#[derive(Clone)]
pub struct View {
    pub traits: Traits,
    pub program: Arc<Program>,
    /// The open calls, outermost first. There is at least one.
    pub frames: Vec<FrameView>,
    pub position: Position,
    pub tally: Tally,
    pub ledger: Ledger,
    pub pivoting: Pivoting,
}

impl View {
    pub(super) fn of(machine: &Machine) -> Self {
        let environment = machine.environment();
        let frame_view = |(frame, places): (&Frame, _)| FrameView {
            expected: frame.expected_lines(environment),
            ..FrameView::of(frame, places)
        };
        Self {
            traits: environment.traits.clone(),
            program: environment.program.clone(),
            frames: machine
                .frames()
                .zip(place::of_bindings(machine))
                .map(frame_view)
                .collect(),
            position: machine.position(),
            tally: machine.tally(),
            ledger: machine.ledger(),
            pivoting: environment.settings.pivoting,
        }
    }

    pub fn notation(&self) -> Notation {
        Notation(self.traits.adjoint)
    }

    pub fn top(&self) -> &FrameView {
        &self.frames[self.frames.len() - 1]
    }

    /// The rows and the columns of the padded matrix, from 0, in the order that
    /// the pivots so far have put them.
    pub fn arrangement(&self) -> [Vec<usize>; 2] {
        [Meaning::RowOrder, Meaning::ColumnOrder].map(|side| self.arranged(side))
    }

    fn arranged(&self, side: Meaning) -> Vec<usize> {
        let of_side = |rows: usize, columns: usize| {
            if side == Meaning::RowOrder {
                rows
            } else {
                columns
            }
        };
        let length = |call: &Call| of_side(call.shape.rows, call.shape.columns);
        let mut lines: Vec<usize> = (0..length(&self.frames[0].call)).collect();
        let mut own = &mut lines[..];
        for (depth, frame) in self.frames.iter().enumerate() {
            let call = &frame.call;
            if call.procedure.purpose == Purpose::Product || length(call) != own.len() {
                break;
            }
            if let Some(whole) = call.procedure.result(side).and_then(|name| frame.get(name)) {
                reorder(own, whole, side);
                break;
            }
            if let Some(exchanges) = call.procedure.result(Meaning::RowExchanges) {
                if let Some(exchanges) = frame.get(exchanges).filter(|_| side == Meaning::RowOrder)
                {
                    reorder(own, exchanges, Meaning::RowExchanges);
                }
                break;
            }
            let role = call.next_line().map(|line| line.role);
            let pivot = match role {
                Some(Role::Candidate(candidate)) if depth + 1 < self.frames.len() => {
                    Some(candidate)
                }
                Some(Role::Exchange) => None,
                _ => call.pivot(),
            };
            let partition = call.expected_partition();
            let block = pivot.unwrap_or(Quadrant::A);
            let pivot_lines = if side == Meaning::RowOrder {
                partition.rows(block)
            } else {
                partition.columns(block)
            };
            if pivot_lines.end > own.len() {
                break;
            }
            own.rotate_left(pivot_lines.start);
            let (top, bottom) = own.split_at_mut(pivot_lines.len());
            for record in call.records() {
                match (
                    record.line.role,
                    frame.received(&self.program, record, side),
                ) {
                    (Role::Candidate(_), Some(order)) if pivot.is_some() => {
                        reorder(top, &order.datum, side)
                    }
                    (Role::Remainder, Some(order)) => reorder(bottom, &order.datum, side),
                    _ => {}
                }
            }
            own = match role {
                Some(Role::Candidate(_)) => top,
                Some(Role::Remainder) => bottom,
                _ => break,
            };
        }
        lines
    }
}

/// The lines of M that the lines of `L·U` come from, given the P or the Q of
/// `M = P·L·U·Q`.
pub fn sources(permutation: &Permutation, side: Meaning) -> Vec<usize> {
    if side == Meaning::RowOrder {
        permutation.transposed().images().collect()
    } else {
        permutation.images().collect()
    }
}

pub(super) fn reorder(lines: &mut [usize], order: &Datum, side: Meaning) {
    if let Datum::Permutation(permutation) = order
        && permutation.is_whole()
        && permutation.shape().rows == lines.len()
    {
        let reordered: Vec<usize> = sources(permutation, side)
            .into_iter()
            .map(|source| lines[source])
            .collect();
        lines.copy_from_slice(&reordered);
    }
}
