//! Inversion by a Schur complement: equation (1) of the paper.

use std::sync::LazyLock;

use super::cases::inversion_cases;
use super::names::*;
use super::pivoting::{branch, pivot_is, search_by_inverting, stuck};
use super::product;
use super::writing::*;
use crate::block::Quadrant;
use crate::machine::{Kind, Line, Listing, Multiplication, Procedure, Role, Tally};

pub static SCHUR: Procedure = Procedure {
    name: "invert",
    title: "Schur inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(|| Listing {
        special: inversion_cases(),
        general: branch(search_by_inverting(&SCHUR), formula(&SCHUR), stuck()),
    }),
    predict,
};

/// From an inverted pivot to M⁻¹. `invert` is called on the complement.
pub fn formula(invert: &'static Procedure) -> Vec<Line> {
    let inverse = || join(Ai + t4, -t3, -t5, Si);
    let undo = |pivot, value| {
        let why = "Undo the exchange T = [0 I; I 0]. Exchanging rows of M exchanges \
             columns of its inverse, and the other way round.";
        bind(Mi, value)
            .labelled("unswap")
            .when(pivot_is(pivot))
            .why(why)
    };
    vec![
        row_multiplier(),
        column_multiplier(),
        complement(),
        inverted_complement(invert),
        upper_right(),
        correction(),
        bind(t5, Si * t1).why("t₅, negated, is the lower left block of the inverse."),
        bind(Mi, inverse())
            .labelled("join")
            .when(pivot_is(Quadrant::A))
            .why("Join the four blocks of the inverse. One sum is all that is left to do."),
        bind(Mpi, inverse())
            .labelled("join")
            .when(|call| !pivot_is(Quadrant::A)(call))
            .why("Join the four blocks. This inverts M′, which is M after the exchange."),
        undo(Quadrant::B, select(T, Mpi)),
        undo(Quadrant::C, select(Mpi, T)),
        undo(Quadrant::D, select(select(T, Mpi), T)),
    ]
}

pub fn row_multiplier() -> Line {
    bind(t1, C * Ai).why(
        "t₁ is the multiple of the top block row that clears C, as in one step of elimination.",
    )
}

pub fn column_multiplier() -> Line {
    bind(t2, Ai * B).why("t₂ is the multiple of the left block column that clears B.")
}

pub fn complement() -> Line {
    let why = "The Schur complement S is what is left of D after that elimination. M \
         is invertible exactly when S is.";
    bind(S, D - t1 * B)
        .role(Role::Complement(Quadrant::A))
        .why(why)
}

pub fn inverted_complement(invert: &'static Procedure) -> Line {
    let why = "Invert S by the same method. S⁻¹ is the lower right block of the \
         inverse; if S is singular, so is M.";
    bind(Si, call(invert, S)).role(Role::Remainder).why(why)
}

pub fn upper_right() -> Line {
    bind(t3, t2 * Si).why("t₃, negated, is the upper right block of the inverse.")
}

pub fn correction() -> Line {
    bind(t4, t3 * t1)
        .why("t₄ is what must be added to A⁻¹ to give the upper left block of the inverse.")
}

pub fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::INV,
        half => {
            (predict(half, multiplication) + Tally::block_sum(half)) * 2
                + product::predict(half, multiplication) * 6
        }
    }
}
