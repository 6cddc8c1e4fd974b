//! Checking a result by multiplying back.

use super::outcome::{Solution, user_matrix};
use super::{Factor, Outcome, RunError, Status};
use crate::block::{Grid, multiply_grids};
use crate::machine::Machine;
use crate::ring::{self, Ring};

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// What was multiplied out: `M·M⁻¹ = I`.
    pub equation: &'static str,
    /// The largest entry of the difference of the two sides, against the
    /// largest of the right side; `None` if they are equal.
    pub residual: Option<f64>,
    /// For a ring that rounds, at small orders: the largest error, against the
    /// largest exact entry.
    pub error: Option<f64>,
    /// What exact arithmetic says, where that was run.
    pub exact_status: Option<Status>,
}

impl Check {
    /// Whether about half of a float's digits are wrong.
    pub fn is_poor(&self) -> bool {
        self.residual
            .into_iter()
            .chain(self.error)
            .any(|relative| relative > 1e-8 || relative.is_nan())
    }
}

/// `exact` is the same run in exact arithmetic. `None` when there is nothing to
/// multiply.
pub fn check<R: Ring>(
    machine: &Machine<R>,
    solution: &Solution<R>,
    exact: Option<&Outcome>,
) -> Result<Option<Check>, RunError> {
    let ring = machine.ring();
    let m = user_matrix(machine);
    let get = |wanted| {
        solution
            .factors
            .iter()
            .find(|(factor, _)| *factor == wanted)
            .map(|(_, entries)| entries)
    };
    let product = |factors: &[Option<&Grid<R::Element>>]| {
        let mut factors = factors.iter().flatten();
        let first = factors
            .next()
            .map_or_else(|| m.clone(), |first| (*first).clone());
        factors.try_fold(first, |x, y| {
            multiply_grids(
                ring,
                &x.map(|entry| entry),
                &y.map(|entry| entry),
                &machine.monitor().interrupt,
            )
        })
    };
    let constant = |columns, diagonal: R::Element| {
        Grid::from_fn(m.rows(), columns, |i, j| {
            if i == j {
                diagonal.clone()
            } else {
                ring.zero()
            }
        })
    };
    let [l, d, e, u] = [Factor::L, Factor::D, Factor::E, Factor::U].map(get);
    let (equation, left, right) = match (
        get(Factor::Inverse),
        get(Factor::NullVector),
        &solution.permutations,
        e,
    ) {
        (Some(inverse), ..) => (
            "M·M⁻¹ = I",
            product(&[Some(&m), Some(inverse)])?,
            constant(m.rows(), ring.one()),
        ),
        (_, Some(vector), ..) => (
            "M·v = 0",
            product(&[Some(&m), Some(vector)])?,
            constant(1, ring.zero()),
        ),
        (_, _, Some([p, q]), _) => {
            let equation = match (d, get(Factor::Left)) {
                (Some(_), _) => "P·L·D·U·Q = M",
                (_, Some(_)) => "P·L·U·Q = left·M·right",
                _ => "P·L·U·Q = M",
            };
            (
                equation,
                product(&[l, d, u])?,
                product(&[get(Factor::Left), Some(&m), get(Factor::Right)])?.select(p, q),
            )
        }
        (.., Some(e)) => ("L·M·U = E", product(&[l, Some(&m), u])?, e.clone()),
        _ => return Ok(None),
    };
    let comparable = exact.filter(|exact| {
        exact.status == Status::Ok
            && exact.permutations == solution.permutations
            && exact.rank == solution.rank
    });
    let errors = solution.factors.iter().filter_map(|(factor, entries)| {
        let exact = comparable?.factor(*factor)?.to_rows().concat();
        let exact: Vec<R::Element> = exact
            .iter()
            .map(|text| ring::read(ring, text).ok())
            .collect::<Option<_>>()?;
        Some(distance(ring, entries.cells(), &exact).unwrap_or(0.0))
    });
    let error = errors.reduce(f64::max);
    Ok(Some(Check {
        equation,
        residual: distance(ring, left.cells(), right.cells()),
        error,
        exact_status: exact.map(|exact| exact.status),
    }))
}

fn distance<R: Ring>(ring: &R, found: &[R::Element], wanted: &[R::Element]) -> Option<f64> {
    let differences = found
        .iter()
        .zip(wanted)
        .filter(|(a, b)| a != b)
        .map(|(a, b)| ring.magnitude(&ring.sub(a, b)));
    let size = wanted
        .iter()
        .filter(|entry| !ring.is_zero(entry))
        .map(|entry| ring.magnitude(entry))
        .reduce(f64::max);
    Some(10f64.powf(differences.max_by(f64::total_cmp)? - size.unwrap_or(0.0)))
}
