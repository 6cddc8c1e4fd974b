//! `M = P·L·U·Q` for any rank: block LU, with a way out when all four blocks
//! are singular.

use std::sync::LazyLock;

use super::cases::split_in_four;
use super::leu::LEU;
use super::lu_block::{
    self, eliminate, factor_complement, has_unit_upper, join_factors, scalar_cases, trivial,
};
use super::names::*;
use super::pivoting::{branch, search_by_factoring};
use super::writing::*;
use crate::machine::{
    Case, Kind, Line, Listing, Literal, Name, Procedure, Role, Unary, UnitDiagonal,
};

pub static LU: Procedure = Procedure {
    name: "lu",
    title: "LU",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[P, L, U, Q, r],
    listing: LazyLock::new(|| {
        let mut with_pivot = lu_block::formula(&LU, &[P2, L2, U2, Q2, r2]);
        with_pivot.push(total_rank());
        let general = branch(
            search_by_factoring(&LU, &[P1, L1, U1, Q1, r1]),
            with_pivot,
            through_leu(),
        );
        Listing {
            special: cases(&[P, L, U, Q, r]),
            general,
        }
    }),
    predict: lu_block::predict,
};

/// For a block of rank r whose first r leading minors are nonzero.
static UNPIVOTED: Procedure = Procedure {
    name: "factor",
    title: "LU without pivoting",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[L, U, r],
    listing: LazyLock::new(|| {
        let mut special = cases(&[L, U, r]);
        special.push((has_unit_upper, unpivoted(UnitDiagonal::Upper)));
        Listing {
            special,
            general: unpivoted(UnitDiagonal::Lower),
        }
    }),
    predict: lu_block::predict,
};

fn cases(results: &[Name]) -> Vec<Case> {
    let why = "A zero block has rank 0: one factor is the identity and the other is zero.";
    let zero = |unit| {
        vec![
            trivial(results, unit, whole(Literal::Zero), 0)
                .labelled("zero")
                .why(why),
        ]
    };
    let zeros: [Case; 2] = [
        (
            |circumstances| circumstances.is_zero && has_unit_upper(circumstances),
            zero(UnitDiagonal::Upper),
        ),
        (
            |circumstances| circumstances.is_zero,
            zero(UnitDiagonal::Lower),
        ),
    ];
    zeros.into_iter().chain(scalar_cases(results)).collect()
}

fn total_rank() -> Line {
    bind(r, r1 + r2).why("The rank of M is the rank of A plus the rank of its Schur complement.")
}

fn through_leu() -> Vec<Line> {
    vec![
        receive("leu", &[L1, E, U1], &LEU, M)
            .role(Role::Fallback)
            .why(
                "No block has full rank. Fall back on L₁·M·U₁ = E, whose ones mark \
             rows and columns that can be pivots.",
            ),
        bind(P, apply(Unary::RowsWithOnesFirst, E))
            .why("P takes the rows in which E has a one first."),
        bind(Q, apply(Unary::ColumnsWithOnesFirst, E))
            .why("Q takes the columns of those ones first, in the same order."),
        bind(N, select(select(transposed(P), M), transposed(Q)))
            .why("In this order the leading minors are nonzero, up to the rank."),
        receive("luN", &[L, U, r], &UNPIVOTED, N)
            .why("So N can be factored with no pivoting, and M = P·L·U·Q."),
    ]
}

fn unpivoted(unit: UnitDiagonal) -> Vec<Line> {
    let filled = |factor| apply(Unary::FillDiagonal, factor);
    let factors = match unit {
        UnitDiagonal::Lower => [filled(U1), L1.into()],
        UnitDiagonal::Upper => [U1.into(), filled(L1)],
    };
    let first = receive("luA", &[L1, U1, r1], &UNPIVOTED, A)
        .why("The pivots already stand in order, so factor A whatever its rank.");
    let mut lines = vec![split_in_four(), first];
    lines.extend(eliminate(factors, C.into(), B.into()));
    lines.push(factor_complement(&UNPIVOTED, &[L2, U2, r2]));
    lines.extend(
        join_factors(X.into(), Y.into()).map(|line| line.why("Join the factor from its blocks.")),
    );
    lines.push(total_rank());
    lines
}
