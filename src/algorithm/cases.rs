//! The special cases that several procedures share.

use super::names::*;
use super::writing::*;
use crate::machine::{Case, Line, Literal, Name, Shape, Verdict};

pub fn split_in_four() -> Line {
    split(M, [A, B, C, D].map(Some)).why(
        "Cut M into four blocks of half its order. The method sees only \
             these, never a row or an entry.",
    )
}

pub fn singular_zero() -> Line {
    fail("zero", Verdict::Singular)
        .captioned("M = 0: singular")
        .why("Zero has no inverse, so this call fails at once and costs nothing.")
}

pub fn zero_is_singular() -> Case {
    (|circumstances| circumstances.is_zero, vec![singular_zero()])
}

pub fn identity_is_skipped(inverse: Name) -> Case {
    let line = bind(inverse, whole(Literal::Identity))
        .why("The identity is its own inverse, so the work is skipped.");
    (
        |circumstances| circumstances.skippable[0] == Shape::Identity,
        vec![line],
    )
}

pub fn scalar_is_inverted(scalar: Name, inverse: Name) -> Case {
    let line = bind(inverse, reciprocal(scalar))
        .why("A block of order 1 is one nonzero entry. Inverting it ends the recursion.");
    (|circumstances| circumstances.order == 1, vec![line])
}

/// Where every recursive inversion of M ends.
pub fn inversion_cases() -> Vec<Case> {
    vec![
        zero_is_singular(),
        identity_is_skipped(Mi),
        scalar_is_inverted(M, Mi),
    ]
}
