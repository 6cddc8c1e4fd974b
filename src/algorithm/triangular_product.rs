//! A triangular block times a general one: four such products of half the
//! order, and two general ones.

use std::cmp::Ordering;
use std::sync::LazyLock;

use super::names::*;
use super::product::{self, PRODUCT};
use crate::machine::{Expr, Kind, Listing, Multiplication, Procedure, Tally, Triangle};

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

static LOWER_LEFT: Procedure =
    procedure("lower × general", || listing(Side::Left, Triangle::Lower));
static UPPER_LEFT: Procedure =
    procedure("upper × general", || listing(Side::Left, Triangle::Upper));
static LOWER_RIGHT: Procedure =
    procedure("general × lower", || listing(Side::Right, Triangle::Lower));
static UPPER_RIGHT: Procedure =
    procedure("general × upper", || listing(Side::Right, Triangle::Upper));

const fn procedure(title: &'static str, listing: fn() -> Listing) -> Procedure {
    Procedure {
        name: "multiply",
        title,
        kind: Kind::Product,
        parameters: &[X, Y],
        results: &[Z],
        listing: LazyLock::new(listing),
        predict,
    }
}

fn variant(side: Side, triangle: Triangle) -> &'static Procedure {
    match (side, triangle) {
        (Side::Left, Triangle::Lower) => &LOWER_LEFT,
        (Side::Left, Triangle::Upper) => &UPPER_LEFT,
        (Side::Right, Triangle::Lower) => &LOWER_RIGHT,
        (Side::Right, Triangle::Upper) => &UPPER_RIGHT,
    }
}

pub fn triangular_times(
    triangle: Triangle,
    triangular: impl Into<Expr>,
    general: impl Into<Expr>,
) -> Expr {
    Expr::Call(
        variant(Side::Left, triangle),
        vec![triangular.into(), general.into()],
    )
}

pub fn times_triangular(
    general: impl Into<Expr>,
    triangle: Triangle,
    triangular: impl Into<Expr>,
) -> Expr {
    Expr::Call(
        variant(Side::Right, triangle),
        vec![general.into(), triangular.into()],
    )
}

fn listing(side: Side, triangle: Triangle) -> Listing {
    let general = product::by_quadrants(|i, k, j| {
        let row_against_column = match side {
            Side::Left => i.cmp(&k),
            Side::Right => k.cmp(&j),
        };
        match (row_against_column, triangle) {
            (Ordering::Equal, _) => Some(variant(side, triangle)),
            (Ordering::Greater, Triangle::Lower) | (Ordering::Less, Triangle::Upper) => {
                Some(&PRODUCT)
            }
            _ => None,
        }
    });
    Listing {
        special: product::cases(),
        general,
    }
}

pub fn predict(order: usize, multiplication: Multiplication) -> Tally {
    match order / 2 {
        0 => Tally::MUL,
        half => {
            predict(half, multiplication) * 4
                + (product::predict(half, multiplication) + Tally::block_sum(half)) * 2
        }
    }
}
