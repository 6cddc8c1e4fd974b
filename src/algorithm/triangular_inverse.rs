//! The inverse of a triangular block with no zero on its diagonal.

use std::sync::LazyLock;

use super::cases::{identity_is_skipped, scalar_is_inverted};
use super::names::*;
use super::triangular_product::{self, times_triangular, triangular_times};
use super::writing::*;
use crate::machine::Triangle::{Lower, Upper};
use crate::machine::{Kind, Line, Listing, Multiplication, Name, Procedure, Tally};

pub static LOWER_INVERSE: Procedure = Procedure {
    name: "invert",
    title: "lower triangular inverse",
    kind: Kind::Inversion,
    parameters: &[L],
    results: &[Li],
    listing: LazyLock::new(|| listing(L, Li, lower())),
    predict,
};

pub static UPPER_INVERSE: Procedure = Procedure {
    name: "invert",
    title: "upper triangular inverse",
    kind: Kind::Inversion,
    parameters: &[U],
    results: &[Ui],
    listing: LazyLock::new(|| listing(U, Ui, upper())),
    predict,
};

const SPLIT: &str = "A triangular block has two triangular blocks on its diagonal, one general \
     block, and one of zeros.";
const DIAGONAL: &str = "Each diagonal block of the inverse is the inverse of a diagonal block.";
const FIRST_HALF: &str =
    "The corner of the inverse is the general block between the two inverses. This is one side.";
const SECOND_HALF: &str = "The other side. Negated, t₂ is the corner of the inverse.";
const JOIN: &str = "Join the blocks. The inverse is triangular in the same way.";

fn listing(block: Name, inverse: Name, general: Vec<Line>) -> Listing {
    Listing {
        special: vec![
            identity_is_skipped(inverse),
            scalar_is_inverted(block, inverse),
        ],
        general,
    }
}

// In both, the first product is the one whose denominators cancel.

fn lower() -> Vec<Line> {
    vec![
        split(L, [Some(L1), None, Some(X), Some(L2)]).why(SPLIT),
        bind(L1i, call(&LOWER_INVERSE, L1)).why(DIAGONAL),
        bind(L2i, call(&LOWER_INVERSE, L2)).why(DIAGONAL),
        bind(t1, times_triangular(X, Lower, L1i)).why(FIRST_HALF),
        bind(t2, triangular_times(Lower, L2i, t1)).why(SECOND_HALF),
        bind(Li, join(L1i, ZERO, -t2, L2i))
            .labelled("join")
            .why(JOIN),
    ]
}

fn upper() -> Vec<Line> {
    vec![
        split(U, [Some(U1), Some(Y), None, Some(U2)]).why(SPLIT),
        bind(U1i, call(&UPPER_INVERSE, U1)).why(DIAGONAL),
        bind(U2i, call(&UPPER_INVERSE, U2)).why(DIAGONAL),
        bind(t1, triangular_times(Upper, U1i, Y)).why(FIRST_HALF),
        bind(t2, times_triangular(t1, Upper, U2i)).why(SECOND_HALF),
        bind(Ui, join(U1i, -t2, ZERO, U2i))
            .labelled("join")
            .why(JOIN),
    ]
}

pub fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::INV,
        half => {
            (predict(half, multiplication) + triangular_product::predict(half, multiplication)) * 2
        }
    }
}
