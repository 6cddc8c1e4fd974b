//! The JSON that scripts read. Keys are only ever added.

use std::io::{self, Write};

use serde::Serialize;

use crate::algorithm::Algorithm;
use crate::debugger::{Datum, Factor, Matrix, Outcome, Setup, Status, Traced};
use crate::machine::{Fate, Position, Role, Tally, Verdict};
use crate::ring::{RingName, Traits};

type Rows = Vec<Vec<String>>;

/// Absent keys are left out, not written as null.
macro_rules! sparse_object {
    ($name:ident { $($always:ident: $always_type:ty,)* ; $($key:ident: $type:ty,)* }) => {
        #[derive(Serialize)]
        struct $name<'a> {
            $($always: $always_type,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] $key: Option<$type>,)*
        }
    };
}

sparse_object!(RunResult {
    status: Status, algo: Algorithm, ring: &'a RingName, matrix: Rows, tally: Tally, message: String, ;
    inverse: Rows, null_vector: Vec<String>, p: &'a [usize], q: &'a [usize], l: Rows, d: Rows, e: Rows, u: Rows, left: Rows, right: Rows,
    rank: usize, determinant: &'a str, residual: f64, error: f64,
});

sparse_object!(TraceLine { position: &'a Position, label: &'a str, depth: usize, order: usize, tally: Tally, ; value: Rows, failed: &'a str, });

pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

pub fn result(
    out: &mut dyn Write,
    setup: &Setup,
    traits: &Traits,
    outcome: &Outcome,
) -> io::Result<()> {
    let rows = |factor| outcome.factor(factor).map(Matrix::to_rows);
    let order = |side: usize| {
        outcome
            .permutations
            .as_ref()
            .map(|both| both[side].as_slice())
    };
    let result = RunResult {
        status: outcome.status,
        algo: setup.options.algorithm,
        ring: &setup.ring,
        matrix: outcome.matrix.to_rows(),
        tally: outcome.tally,
        message: super::text::ascii(&super::summary::sentences(setup, traits, outcome).join(" ")),
        inverse: rows(Factor::Inverse),
        null_vector: rows(Factor::NullVector).map(|column| column.concat()),
        p: order(0),
        q: order(1),
        l: rows(Factor::L),
        d: rows(Factor::D),
        e: rows(Factor::E),
        u: rows(Factor::U),
        left: rows(Factor::Left),
        right: rows(Factor::Right),
        rank: outcome.rank,
        determinant: outcome.determinant.as_deref(),
        residual: outcome
            .check
            .as_ref()
            .map(|check| check.residual.unwrap_or(0.0)),
        error: outcome.check.as_ref().and_then(|check| check.error),
    };
    write_line(out, &result)
}

pub fn trace_line(out: &mut dyn Write, traced: &Traced) -> io::Result<()> {
    let value = match traced.frame.latest() {
        [only] => only.datum.to_matrix(),
        [exchanged, ..] if traced.line.role == Role::Exchange => {
            Some(&exchanged.datum).and_then(Datum::to_matrix)
        }
        _ => None,
    };
    let failed = match traced.fate {
        Fate::Done => None,
        Fate::Failed(Verdict::Stuck) => Some("stuck"),
        Fate::Failed(Verdict::Singular) | Fate::Deficient(_) => Some("singular"),
    };
    let Traced {
        position,
        line,
        depth,
        tally,
        frame,
        ..
    } = traced;
    let value = value.as_ref().map(Matrix::to_rows);
    write_line(
        out,
        &TraceLine {
            position,
            label: &line.label,
            depth: *depth,
            order: frame.call.circumstances.order,
            tally: *tally,
            value,
            failed,
        },
    )
}
