//! One level of block LDU: equation (2) of the paper.

use std::sync::LazyLock;

use super::inverse::INVERSE;
use super::names::*;
use super::pivoting::{branch, record_exchanges, search_by_inverting, stuck};
use super::writing::*;
use super::{product, schur};
use crate::machine::{Kind, Listing, Literal, Multiplication, Procedure, Tally};

/// The middle factor is K, since D already names a block of M.
pub static LDU: Procedure = Procedure {
    name: "ldu",
    title: "block LDU",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[P, L, K, U, Q],
    listing: LazyLock::new(listing),
    predict,
};

fn listing() -> Listing {
    let [unmoved, one] =
        [Literal::Unmoved, Literal::Identity].map(|literal| move || whole(literal));
    let mut with_pivot = vec![
        schur::row_multiplier(),
        schur::column_multiplier(),
        schur::complement(),
        bind(L, join(ONE, ZERO, t1, ONE)).why("L records the block row operation."),
        bind(K, join(A, ZERO, ZERO, S)).why(
            "The middle factor, the D of LDU, is block diagonal. A and S are not \
             triangular, so this is no true LU.",
        ),
        bind(U, join(ONE, t2, ZERO, ONE)).why("U records the block column operation."),
    ];
    with_pivot.extend(record_exchanges(unmoved(), unmoved()));
    let scalar = bind_all(
        "LDU",
        &[P, L, K, U, Q],
        [unmoved(), one(), M.into(), one(), unmoved()],
    )
    .why("One entry is its own middle factor.");
    Listing {
        special: vec![(|circumstances| circumstances.order == 1, vec![scalar])],
        general: branch(search_by_inverting(&INVERSE), with_pivot, stuck()),
    }
}

fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::default(),
        half => {
            schur::predict(half, multiplication)
                + product::predict(half, multiplication) * 3
                + Tally::block_sum(half)
        }
    }
}
