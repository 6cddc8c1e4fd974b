//! Inversion through the Gram matrix: Theorems 1 to 3 of the paper.

use std::sync::LazyLock;

use super::cases::{inversion_cases, split_in_four};
use super::names::*;
use super::writing::*;
use super::{product, schur};
use crate::machine::{
    Circumstances, Kind, Line, Listing, Multiplication, Procedure, Role, Tally, Twist,
};
use crate::ring::Adjoint;

pub static GRAM: Procedure = Procedure {
    name: "gram",
    title: "Gram inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(|| through_gram_matrix(&SELF_ADJOINT)),
    predict: |order, multiplication| predict_gram(order, multiplication, &SELF_ADJOINT),
};

static SELF_ADJOINT: Procedure = Procedure {
    name: "invert",
    title: "self-adjoint inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(|| self_adjoint(&SELF_ADJOINT)),
    predict: |order, multiplication| predict_self_adjoint(order, multiplication, &SELF_ADJOINT),
};

/// What the paper's recurrence counts: each half forms its own Gram matrix
/// again.
pub static GRAM_NESTED: Procedure = Procedure {
    name: "gram",
    title: "nested Gram inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(|| through_gram_matrix(&SELF_ADJOINT_NESTED)),
    predict: |order, multiplication| predict_gram(order, multiplication, &SELF_ADJOINT_NESTED),
};

static SELF_ADJOINT_NESTED: Procedure = Procedure {
    name: "invert",
    title: "self-adjoint step",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(|| self_adjoint(&GRAM_NESTED)),
    predict: |order, multiplication| predict_self_adjoint(order, multiplication, &GRAM_NESTED),
};

fn through_gram_matrix(invert: &'static Procedure) -> Listing {
    let lines = |why_adjoint: &str, why_last: &str| -> Vec<Line> {
        vec![
            bind(Ma, adjoint(M, Twist::None)).why(why_adjoint),
            bind(G, Ma * M).why(
                "The Gram matrix. If M is invertible then so is every leading \
                 block of G, whatever M's own blocks are.",
            ),
            bind(Gi, call(invert, G)).role(Role::Gram).why(
                "Invert G with no search for pivots. A zero pivot here \
                     proves that M is singular.",
            ),
            bind(Mi, Gi * Ma).why(why_last),
        ]
    };
    let mut special = inversion_cases();
    special.push((
        |circumstances: &Circumstances| circumstances.adjoint == Adjoint::Twisted,
        lines(
            "In a finite field squares can sum to zero, so entry (i, j) of the \
             transpose is scaled by t^(j−i), for a new variable t.",
            "This product is M⁻¹, which does not depend on t: every t cancels.",
        ),
    ));
    let general = lines(
        "Transpose M, and conjugate its entries if the ring has a conjugation. This is free.",
        "G⁻¹ undoes both M and its adjoint, so multiplying by the adjoint leaves M⁻¹.",
    );
    Listing { special, general }
}

/// The Schur inverse with four products in place of six.
fn self_adjoint(invert: &'static Procedure) -> Listing {
    let general = vec![
        split_in_four(),
        bind(Ai, call(invert, A)).why(
            "A leads a Gram matrix, so it needs no test: if it is singular, \
                 the original matrix is too.",
        ),
        schur::row_multiplier(),
        bind(t2, adjoint(t1, Twist::Up))
            .why("M is self-adjoint, so A⁻¹·B is the mirror image of t₁ and costs no product."),
        schur::complement(),
        schur::inverted_complement(invert),
        schur::upper_right(),
        schur::correction(),
        bind(Mi, join(Ai + t4, -t3, -adjoint(t3, Twist::Down), Si))
            .labelled("join")
            .why(
                "Join the blocks. The inverse is self-adjoint too, so its lower \
                 left block mirrors the upper right.",
            ),
    ];
    Listing {
        special: inversion_cases(),
        general,
    }
}

fn predict_gram(order: usize, multiplication: Multiplication, invert: &Procedure) -> Tally {
    match order {
        1 => Tally::INV,
        _ => product::predict(order, multiplication) * 2 + (invert.predict)(order, multiplication),
    }
}

fn predict_self_adjoint(order: usize, multiplication: Multiplication, invert: &Procedure) -> Tally {
    match order / 2 {
        0 => Tally::INV,
        half => {
            ((invert.predict)(half, multiplication) + Tally::block_sum(half)) * 2
                + product::predict(half, multiplication) * 4
        }
    }
}
