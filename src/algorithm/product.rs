//! The block product, which `*` stands for in every listing.

use std::ops::Mul;
use std::sync::LazyLock;

use super::names::*;
use super::strassen;
use super::writing::*;
use crate::machine::{
    Case, Expr, Kind, Line, Listing, Literal, Multiplication, Name, Procedure, Shape, Tally,
};

pub static PRODUCT: Procedure = Procedure {
    name: "multiply",
    title: "product",
    kind: Kind::Product,
    parameters: &[X, Y],
    results: &[Z],
    listing: LazyLock::new(|| {
        let mut special = cases();
        special.push((
            |circumstances| circumstances.settings.multiplication == Multiplication::Strassen,
            split_and_join(strassen::lines()),
        ));
        Listing {
            special,
            general: by_quadrants(|_, _, _| Some(&PRODUCT)),
        }
    }),
    predict,
};

impl<T: Into<Expr>> Mul<T> for Expr {
    type Output = Expr;

    fn mul(self, other: T) -> Expr {
        Expr::Call(&PRODUCT, vec![self, other.into()])
    }
}

impl<T: Into<Expr>> Mul<T> for Name {
    type Output = Expr;

    fn mul(self, other: T) -> Expr {
        Expr::from(self) * other
    }
}

const XS: [[Name; 2]; 2] = [[X11, X12], [X21, X22]];
const YS: [[Name; 2]; 2] = [[Y11, Y12], [Y21, Y22]];
const ZS: [[Name; 2]; 2] = [[Z11, Z12], [Z21, Z22]];

/// Where every product ends.
pub fn cases() -> Vec<Case> {
    let skipped = |value: Expr, why| vec![bind(Z, value).why(why)];
    vec![
        (
            |circumstances| circumstances.skippable.contains(&Shape::Zero),
            skipped(
                whole(Literal::Zero),
                "One factor is zero, so the product is skipped.",
            ),
        ),
        (
            |circumstances| circumstances.skippable[0] == Shape::Identity,
            skipped(Y.into(), "X is the identity, so the product is skipped."),
        ),
        (
            |circumstances| circumstances.skippable[1] == Shape::Identity,
            skipped(X.into(), "Y is the identity, so the product is skipped."),
        ),
        (
            |circumstances| circumstances.order == 1,
            vec![
                bind(Z, Expr::Scalars([X.into(), Y.into()].into()))
                    .why("Two single entries: this is one multiplication of the tally."),
            ],
        ),
    ]
}

/// Splits X and Y, runs `middle` to bind the quadrants of Z, and joins them.
fn split_and_join(middle: Vec<Line>) -> Vec<Line> {
    let splits = [
        split(X, [X11, X12, X21, X22].map(Some))
            .labelled("splitX")
            .captioned("split X into X₁₁ … X₂₂")
            .why("Cut the left factor into four blocks."),
        split(Y, [Y11, Y12, Y21, Y22].map(Some))
            .labelled("splitY")
            .captioned("split Y into Y₁₁ … Y₂₂")
            .why("Cut the right factor into four blocks."),
    ];
    let joined = bind(Z, join(Z11, Z12, Z21, Z22))
        .labelled("join")
        .why("Join the four blocks of the product.");
    splits.into_iter().chain(middle).chain([joined]).collect()
}

/// Rows times columns. `term(i, k, j)` is the procedure for `X[i][k]·Y[k][j]`,
/// or `None` if that is known to be zero.
pub fn by_quadrants(term: impl Fn(usize, usize, usize) -> Option<&'static Procedure>) -> Vec<Line> {
    let mut lines = vec![];
    for ((i, j), partial) in itertools::iproduct!(0..2, 0..2).zip([p1, p2, p3, p4]) {
        let product = |k: usize| {
            term(i, k, j)
                .map(|procedure| Expr::Call(procedure, vec![XS[i][k].into(), YS[k][j].into()]))
        };
        let meeting = format!("Block row {} of X times block column {} of Y", i + 1, j + 1);
        match (product(0), product(1)) {
            (Some(first), Some(second)) => lines.extend([
                bind(partial, first).why(format!("{meeting} has two terms. This is the first.")),
                bind(ZS[i][j], partial + second)
                    .why(format!("{meeting}: add the second term to the first.")),
            ]),
            (first, second) => lines.extend(first.or(second).map(|only| {
                bind(ZS[i][j], only).why(format!(
                    "{meeting} has one term: the triangular factor's zero block removes the other."
                ))
            })),
        }
    }
    split_and_join(lines)
}

pub fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match (order / 2, multiplication) {
        (0, _) => Tally::MUL,
        (half, Multiplication::Classical) => {
            predict(half, multiplication) * 8 + Tally::block_sum(half) * 4
        }
        (half, Multiplication::Strassen) => {
            predict(half, multiplication) * 7 + Tally::block_sum(half) * 18
        }
    }
}
