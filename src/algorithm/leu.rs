//! `L·M·U = E` with no pivoting: G. Malaschonok, *Fast Generalized Bruhat
//! Decomposition*, 2010, arXiv:1702.07242.

use std::sync::LazyLock;

use super::cases::split_in_four;
use super::names::*;
use super::product;
use super::writing::*;
use crate::machine::{
    Expr, Kind, Line, Listing, Literal, Multiplication, Name, Procedure, Tally, Unary,
};

pub static LEU: Procedure = Procedure {
    name: "leu",
    title: "LEU",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[L, E, U, r],
    listing: LazyLock::new(listing),
    predict,
};

fn listing() -> Listing {
    let scalar = |label, l, e, rank| {
        bind_all(
            label,
            &[L, E, U, r],
            [
                l,
                whole(e),
                whole(Literal::Identity),
                whole(Literal::Rank(rank)),
            ],
        )
    };
    let zero = scalar("zero", whole(Literal::Identity), Literal::NoOnes, 0)
        .why("A zero entry cannot be a pivot, so E gets no one here.");
    let nonzero = scalar("LEU", reciprocal(M), Literal::Unmoved, 1)
        .why("A nonzero entry is a pivot: L scales it to the one in E.");
    Listing {
        special: vec![
            (
                |circumstances| circumstances.order == 1 && circumstances.is_zero,
                vec![zero],
            ),
            (|circumstances| circumstances.order == 1, vec![nonzero]),
        ],
        general: general(),
    }
}

fn free_rows(e: Name) -> Expr {
    apply(Unary::FreeRows, e)
}

fn free_columns(e: Name) -> Expr {
    apply(Unary::FreeColumns, e)
}

fn general() -> Vec<Line> {
    vec![
        split_in_four(),
        receive("leuA", &[L1, E1, U1], &LEU, A).why(
            "Reduce A to E₁, which has a one for each pivot that A holds and zeros elsewhere.",
        ),
        bind(B1, L1 * B).why("The row operations that reduced A act on B too."),
        bind(C1, C * U1).why("The column operations that reduced A act on C too."),
        bind(K, select(C1, transposed(E1)))
            .why("K holds the multipliers that clear C₁ under A's pivots."),
        receive("leuB", &[L2, E2, U2], &LEU, select(free_rows(E1), B1))
            .why("Look for pivots in B₁. r(E₁) keeps the rows that have none yet."),
        receive("leuC", &[L3, E3, U3], &LEU, select(C1, free_columns(E1)))
            .why("Look for pivots in C₁. c(E₁) keeps the columns that have none yet."),
        bind(t1, D - K * B1).why("Clearing under A's pivots changes D, as in a Schur complement."),
        bind(t2, L3 * t1).why("The row operations that reduced C₁ act here too."),
        bind(G, t2 * U2)
            .why("So do the column operations that reduced B₁. G is what D has become."),
        receive(
            "leuD",
            &[L4, E4, U4],
            &LEU,
            select(select(free_rows(E3), G), free_columns(E2)),
        )
        .why("Look for the last pivots, in the rows and columns of G that are still free."),
        bind(t3, select(G, transposed(E2)) * L2)
            .why("The row operations that clear G under B₁'s pivots."),
        bind(W, t3 + L3 * K)
            .why("W gathers every multiple of a top row that was taken from a bottom row."),
        bind(t4, U3 * select(select(transposed(E3), G), free_columns(E2)))
            .why("The column operations that clear G beside C₁'s pivots."),
        bind(V, t4 + select(transposed(E1), B1) * U2)
            .why("V gathers every multiple of a left column that was taken from a right column."),
        bind(t5, L2 * L1).why("The upper left block of L: all row operations within the top half."),
        bind(t6, L4 * W).why("W, carried through the last row operations."),
        bind(t7, t6 * L1).why("Negated, this is the lower left block of L."),
        bind(t8, L4 * L3)
            .why("The lower right block of L: all row operations within the bottom half."),
        bind(L, join(t5, ZERO, -t7, t8)).why("Join L, which is lower triangular and invertible."),
        bind(t9, U1 * U3)
            .why("The upper left block of U: all column operations within the left half."),
        bind(t10, U1 * V).why("V, carried through the first column operations."),
        bind(t11, t10 * U4).why("Negated, this is the upper right block of U."),
        bind(t12, U2 * U4)
            .why("The lower right block of U: all column operations within the right half."),
        bind(U, join(t9, -t11, ZERO, t12)).why("Join U, which is upper triangular and invertible."),
        bind(E, join(E1, E2, E3, E4))
            .why("Join E. It has at most one 1 in each row and column, and L·M·U = E."),
        bind(r, apply(Unary::Rank, E))
            .why("L and U are invertible, so the rank of M is the number of ones in E."),
    ]
}

fn predict(order: usize, multiplication: Multiplication) -> Tally {
    /// Only pivots are inverted, and a matrix of full rank has one a row.
    fn without_inversions(order: usize, multiplication: Multiplication) -> Tally {
        match order / 2 {
            0 => Tally::default(),
            half => {
                without_inversions(half, multiplication) * 4
                    + product::predict(half, multiplication) * 17
                    + Tally::block_sum(half) * 3
            }
        }
    }
    without_inversions(order, multiplication) + Tally::INV * order as u64
}
