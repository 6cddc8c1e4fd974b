//! The inverse as four inverted complements: the paper's first formula.

use std::sync::LazyLock;

use super::cases::{identity_is_skipped, scalar_is_inverted, singular_zero, split_in_four};
use super::names::*;
use super::product;
use super::writing::*;
use crate::block::Quadrant;
use crate::machine::{Handling, Kind, Listing, Multiplication, Procedure, Role, Tally};

pub static FOUR_SCHUR: Procedure = Procedure {
    name: "invert",
    title: "four-complement inverse",
    kind: Kind::Inversion,
    parameters: &[M],
    results: &[Mi],
    listing: LazyLock::new(listing),
    predict,
};

fn listing() -> Listing {
    let invert =
        |inverse, block| bind(inverse, call(&FOUR_SCHUR, block)).on_failure(Handling::BeStuck);
    let mut general = vec![split_in_four()];
    // Each block, its inverse, and the blocks opposite it, in its column and in
    // its row.
    for (
        quadrant,
        [block, inverse, opposite, in_column, in_row],
        [multiplier, complement, result],
    ) in [
        (Quadrant::A, [A, Ai, D, C, B], [t1, SA, SAi]),
        (Quadrant::B, [B, Bi, C, D, A], [t2, SB, SBi]),
        (Quadrant::C, [C, Ci, B, A, D], [t3, SC, SCi]),
        (Quadrant::D, [D, Di, A, B, C], [t4, SD, SDi]),
    ] {
        general.extend([
            invert(inverse, block).why(format!(
                "This formula has no choice of pivot: it needs the inverse of \
                 every block, {quadrant} among them."
            )),
            bind(multiplier, in_column * inverse)
                .why(format!("The multiple of {quadrant}'s block row that clears {}.", in_column.0)),
            bind(complement, opposite - multiplier * in_row).role(Role::Complement(quadrant)).why(format!(
                "The Schur complement of {quadrant}: what is left of {} after that elimination.",
                opposite.0
            )),
            invert(result, complement).why("The inverse of each complement is one block of M⁻¹."),
        ]);
    }
    general.push(
        bind(Mi, join(SDi, SBi, SCi, SAi))
            .labelled("join")
            .why("Join the four inverted complements."),
    );
    let zero_entry = |circumstances: &crate::machine::Circumstances| {
        circumstances.order == 1 && circumstances.is_zero
    };
    Listing {
        special: vec![
            (zero_entry, vec![singular_zero()]),
            identity_is_skipped(Mi),
            scalar_is_inverted(M, Mi),
        ],
        general,
    }
}

fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::INV,
        half => {
            (predict(half, multiplication) + product::predict(half, multiplication)) * 8
                + Tally::block_sum(half) * 4
        }
    }
}
