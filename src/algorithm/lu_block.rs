//! The paper's block LU, `M = P·L·U·Q`: its section 3.3.

use std::sync::LazyLock;

use super::cases::zero_is_singular;
use super::names::*;
use super::pivoting::{branch, record_exchanges, search_by_factoring, stuck};
use super::product;
use super::triangular_inverse::{self, LOWER_INVERSE, UPPER_INVERSE};
use super::triangular_product::{self, times_triangular, triangular_times};
use super::writing::*;
use crate::block::Quadrant;
use crate::machine::{
    Case, Circumstances, Expr, Kind, Line, Listing, Literal, Multiplication, Name, Procedure, Role,
    Tally, Triangle, UnitDiagonal,
};

pub static LU_BLOCK: Procedure = Procedure {
    name: "lu",
    title: "block LU",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[P, L, U, Q],
    listing: LazyLock::new(|| {
        let search = search_by_factoring(&LU_BLOCK, &[P1, L1, U1, Q1]);
        let special = [zero_is_singular()]
            .into_iter()
            .chain(scalar_cases(&[P, L, U, Q]))
            .collect();
        Listing {
            special,
            general: branch(search, formula(&LU_BLOCK, &[P2, L2, U2, Q2]), stuck()),
        }
    }),
    predict,
};

/// From a factored pivot to P, L, U and Q. `factor` is called on the
/// complement, and gives `factors`.
pub fn formula(factor: &'static Procedure, factors: &[Name]) -> Vec<Line> {
    let mut lines = eliminate(
        [U1.into(), L1.into()],
        select(C, transposed(Q1)),
        select(transposed(P1), B),
    );
    lines.push(factor_complement(factor, factors));
    lines.extend(join_factors(
        select(transposed(P2), X),
        select(Y, transposed(Q2)),
    ));
    lines.extend(record_exchanges(diagonal(P1, P2), diagonal(Q1, Q2)));
    lines
}

/// Binds X, Y and S, given the pivot's factors and the blocks below it and
/// beside it.
pub fn eliminate([upper, lower]: [Expr; 2], below: Expr, beside: Expr) -> Vec<Line> {
    let filled = |factor: &Expr| match factor {
        Expr::Name(_) => "",
        _ => " Ones fill any zeros on its diagonal.",
    };
    vec![
        bind(U1i, call(&UPPER_INVERSE, upper.clone())).why(format!(
            "X must solve X·U₁ = C, so invert the triangular U₁.{}",
            filled(&upper)
        )),
        bind(X, times_triangular(below, Triangle::Upper, U1i))
            .why("X holds the multipliers that clear C. It becomes the lower left block of L."),
        bind(L1i, call(&LOWER_INVERSE, lower.clone())).why(format!(
            "Y must solve L₁·Y = B, so invert the triangular L₁.{}",
            filled(&lower)
        )),
        bind(Y, triangular_times(Triangle::Lower, L1i, beside)).why(
            "Y is B after the row operations that reduced A. It becomes the \
                 upper right block of U.",
        ),
        bind(S, D - X * Y)
            .role(Role::Complement(Quadrant::A))
            .why("The Schur complement S is the part of D that X and Y do not account for."),
    ]
}

pub fn factor_complement(factor: &'static Procedure, factors: &[Name]) -> Line {
    receive("luS", factors, factor, S)
        .role(Role::Remainder)
        .why("Factor S by the same method. Its factors finish the diagonals of L and U.")
}

pub fn join_factors(lower_left: Expr, upper_right: Expr) -> [Line; 2] {
    [
        bind(L, join(L1, ZERO, lower_left, L2))
            .why("Join L. The rows of X follow whatever order the factoring of S chose."),
        bind(U, join(U1, upper_right, ZERO, U2))
            .why("Join U. The columns of Y follow whatever order the factoring of S chose."),
    ]
}

/// Binds those of P, L, U, Q and r that are among `results`, for a block that
/// needs no work. `rest` is the factor without the unit diagonal.
pub fn trivial(results: &[Name], unit: UnitDiagonal, rest: Expr, rank: usize) -> Line {
    let value = |&name: &Name| match (name, unit) {
        (P | Q, _) => whole(Literal::Unmoved),
        (L, UnitDiagonal::Lower) | (U, UnitDiagonal::Upper) => whole(Literal::Identity),
        (L | U, _) => rest.clone(),
        _ => whole(Literal::Rank(rank)),
    };
    bind_all("LU", results, results.iter().map(value))
}

pub fn has_unit_upper(circumstances: &Circumstances) -> bool {
    circumstances.settings.unit == UnitDiagonal::Upper
}

pub fn scalar_cases(results: &[Name]) -> [Case; 2] {
    let why =
        "One nonzero entry is its own factorisation: 1 in one factor, the entry in the other.";
    let lines = |unit| vec![trivial(results, unit, M.into(), 1).why(why)];
    [
        (
            |circumstances| circumstances.order == 1 && has_unit_upper(circumstances),
            lines(UnitDiagonal::Upper),
        ),
        (
            |circumstances| circumstances.order == 1,
            lines(UnitDiagonal::Lower),
        ),
    ]
}

pub fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::default(),
        half => {
            let twice = [
                predict,
                triangular_inverse::predict,
                triangular_product::predict,
            ]
            .map(|cost| cost(half, multiplication));
            (twice[0] + twice[1] + twice[2]) * 2
                + product::predict(half, multiplication)
                + Tally::block_sum(half)
        }
    }
}
