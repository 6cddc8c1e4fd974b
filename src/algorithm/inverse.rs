//! The Schur inverse, with a way out when all four blocks are singular.

use std::sync::LazyLock;

use super::cases::inversion_cases;
use super::gram::GRAM;
use super::leu::LEU;
use super::names::*;
use super::pivoting::{branch, search_by_inverting};
use super::schur;
use super::writing::*;
use crate::machine::{Circumstances, Kind, Line, Listing, Procedure, Role};
use crate::ring::Adjoint;

pub static INVERSE: Procedure = Procedure {
    name: "invert",
    title: "inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(listing),
    predict: schur::predict,
};

/// Degrees in t grow with the square of the order.
const LARGEST_TWISTED_GRAM: usize = 8;

fn listing() -> Listing {
    let with_fallback = |fallback| {
        branch(
            search_by_inverting(&INVERSE),
            schur::formula(&INVERSE),
            fallback,
        )
    };
    let gram_is_too_dear = |circumstances: &Circumstances| {
        circumstances.adjoint == Adjoint::Twisted && circumstances.order > LARGEST_TWISTED_GRAM
    };
    let mut special = inversion_cases();
    special.push((gram_is_too_dear, with_fallback(through_leu())));
    Listing {
        special,
        general: with_fallback(through_gram()),
    }
}

fn through_gram() -> Vec<Line> {
    let why = "All four blocks are singular, yet M may be invertible. Fall back on the \
         Gram matrix, which needs no pivot.";
    vec![
        bind(Mi, call(&GRAM, M))
            .labelled("gram")
            .role(Role::Fallback)
            .why(why),
    ]
}

fn through_leu() -> Vec<Line> {
    vec![
        receive("leu", &[L, E, U, r], &LEU, M)
            .role(Role::Fallback)
            .needing_full_rank()
            .why(
                "All four blocks are singular, and a Gram matrix in t is too costly \
             at this order. Fall back on L·M·U = E.",
            ),
        bind(Mi, select(U, transposed(E)) * L)
            .why("E is a whole permutation, so its transpose inverts it, and M⁻¹ follows."),
    ]
}
