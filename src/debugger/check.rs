//! Checking a result by multiplying back.

use super::contract::{contract_bindings, sides_of};
use super::setup::read;
use super::solution::Solution;
use super::{Factor, Outcome, RunError, Status};
use crate::block::{Algebra, Block, Grid, Shape};
use crate::machine::{Evaluator, Machine, Mode, Notation, Origin};
use crate::ring::Cancelled;

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// What was multiplied out, such as `M·M⁻¹ = I`.
    pub equation: String,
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

/// An equation as it is written, and the values of its two sides.
type Equation = (String, [Block; 2]);

/// `exact` is the same run in exact arithmetic. Gives `None` when there is
/// nothing to multiply.
pub fn check(
    machine: &Machine,
    solution: &Solution,
    exact: Option<&Outcome>,
) -> Result<Option<Check>, RunError> {
    let algebra = &*machine.environment().algebra;
    // What a user's factors mean is known only from the contract.
    let equation = if machine.root().call().procedure.origin == Origin::User
        && solution.status != Status::Singular
    {
        promised_equation(machine)
    } else {
        let rhs = machine
            .root()
            .arguments()
            .get(1)
            .and_then(|(_, value)| value.clone().into_block(algebra));
        reported_equation(algebra, solution, rhs)?
    };
    let Some((equation, [left, right])) = equation else {
        return Ok(None);
    };
    let mut error: Option<f64> = None;
    if let Some(exact) = exact
        && exact.status == Status::Ok
        && exact.permutations == solution.permutations
        && exact.rank == solution.rank
    {
        for (factor, block) in &solution.factors {
            let Some(matrix) = exact
                .factor(*factor)
                .filter(|matrix| matrix.shape() == block.shape())
            else {
                continue;
            };
            if let Ok(exact) = read(
                algebra,
                &Grid::from_cells(matrix.columns(), matrix.to_rows().concat()),
            ) {
                let own = distance(algebra, block, &exact)?.unwrap_or(0.0);
                error = Some(error.map_or(own, |error| error.max(own)));
            }
        }
    }
    Ok(Some(Check {
        equation,
        residual: distance(algebra, &left, &right)?,
        error,
        exact_status: exact.map(|exact| exact.status),
    }))
}

/// The first equation of the method's contract.
fn promised_equation(machine: &Machine) -> Option<Equation> {
    let (root, environment) = (machine.root(), machine.environment());
    let bindings = contract_bindings(root, root.results().ok()?);
    let mut evaluator = Evaluator {
        bindings: &bindings,
        ..root.evaluator(environment, Mode::Condition)
    };
    let notation = Notation(environment.traits.adjoint);
    root.call().procedure.ensures.iter().find_map(|clause| {
        let sides = sides_of(&mut evaluator, clause).ok()??;
        Some((notation.text(&notation.expr(&clause.condition)), sides))
    })
}

/// The equation between the factors as they are reported, without their
/// padding.
fn reported_equation(
    algebra: &dyn Algebra,
    solution: &Solution,
    rhs: Option<Block>,
) -> Result<Option<Equation>, Cancelled> {
    let m = Some(&solution.matrix);
    let get = |factor| solution.factor(factor);
    let product = |factors: &[Option<&Block>]| {
        let mut factors = factors.iter().flatten();
        let first = (*factors.next().expect("every product here has a factor")).clone();
        factors.try_fold(first, |x, y| algebra.multiply(&x, y))
    };
    let rows = solution.matrix.shape().rows;
    let [l, d, u] = [Factor::L, Factor::D, Factor::U].map(get);
    let (equation, sides) = if let Some(inverse) = get(Factor::Inverse) {
        (
            "M·M⁻¹ = I",
            [
                product(&[m, Some(inverse)])?,
                Block::identity(Shape::square(rows)),
            ],
        )
    } else if let Some(vector) = get(Factor::NullVector) {
        (
            "M·v = 0",
            [
                product(&[m, Some(vector)])?,
                Block::zero(Shape::new(rows, 1)),
            ],
        )
    } else if let Some((x, rhs)) = get(Factor::Solution).zip(rhs) {
        ("M·X = B", [product(&[m, Some(x)])?, rhs])
    } else if let Some(y) = get(Factor::Certificate) {
        (
            "y·M = 0",
            [
                product(&[Some(y), m])?,
                Block::zero(Shape::new(1, solution.matrix.shape().columns)),
            ],
        )
    } else if let Some([p, q]) = &solution.permutations {
        let equation = match (d, get(Factor::Left)) {
            (Some(_), _) => "M = P·L·D·U·Q",
            (_, Some(_)) => "P·L·U·Q = left·M·right",
            _ if solution.exchanges.is_some() => "P·M = L·U",
            _ => "M = P·L·U·Q",
        };
        let mixed = product(&[get(Factor::Left), m, get(Factor::Right)])?;
        (
            equation,
            [product(&[l, d, u])?, algebra.select(&mixed, p, q)],
        )
    } else if let Some(e) = get(Factor::E) {
        ("L·M·U = E", [product(&[l, m, u])?, e.clone()])
    } else {
        return Ok(None);
    };
    Ok(Some((equation.into(), sides)))
}

/// The largest entry of the difference, against the largest wanted entry;
/// `None` if the blocks are equal.
fn distance(
    algebra: &dyn Algebra,
    found: &Block,
    wanted: &Block,
) -> Result<Option<f64>, Cancelled> {
    if algebra.differences(found, wanted).is_empty() {
        return Ok(None);
    }
    let difference = algebra.subtract(found, wanted)?;
    if difference.any_nonzero(&mut |_, _, entry| entry.has_overflowed()) {
        return Ok(Some(f64::NAN));
    }
    let magnitude = |block: &Block| block.greatest(|entry| entry.magnitude());
    Ok(magnitude(&difference)
        .map(|difference| 10f64.powf(difference - magnitude(wanted).unwrap_or(0.0))))
}
