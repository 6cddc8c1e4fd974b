//! From rationals to an integer tile with a scale for each row and each column.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{by_rows, each};
use crate::block::Grid;
use crate::integer::gcd;
use crate::ring::{Cancelled, Interrupt};

/// Entry `(i, j)` is `numerators[(i, j)] / (rows[i]·columns[j])`.
pub struct IntegerTile {
    pub numerators: Grid<BigInt>,
    pub rows: Vec<BigInt>,
    pub columns: Vec<BigInt>,
}

impl IntegerTile {
    /// Prefers one denominator, then one a row, then one a column: the first
    /// that is not much longer than the entries' own.
    pub fn new(x: &Grid<&BigRational>, interrupt: &Interrupt) -> Result<Self, Cancelled> {
        let effort = x.columns() * (4 + x[(0, 0)].denom().bits() as usize / 8);
        let ones = |count| vec![BigInt::one(); count];
        let of_row = |row| x.row(row).iter().map(|entry| entry.denom());
        let of_column = |column| x.column(column).map(|entry| entry.denom());
        let all = |scales: Vec<Option<BigInt>>| scales.into_iter().collect::<Option<Vec<BigInt>>>();
        let (rows, columns) = if let Some(rows) = all(each(x.rows(), effort, interrupt, &|i| {
            Ok(short_multiple(of_row(i)))
        })?) {
            (
                short_multiple(rows.iter()).map_or(rows, |common| vec![common; x.rows()]),
                ones(x.columns()),
            )
        } else if let Some(columns) = all(each(x.columns(), effort, interrupt, &|j| {
            Ok(short_multiple(of_column(j)))
        })?) {
            (ones(x.rows()), columns)
        } else {
            (
                each(x.rows(), effort, interrupt, &|i| {
                    least_multiple(of_row(i), interrupt)
                })?,
                ones(x.columns()),
            )
        };
        let numerators = by_rows(x.rows(), x.columns(), effort, interrupt, &|i| {
            let scale = |j: usize| {
                if columns[j].is_one() {
                    &rows[i]
                } else {
                    &columns[j]
                }
            };
            Ok(x.row(i)
                .iter()
                .enumerate()
                .map(|(j, entry)| numerator_over(entry, scale(j)))
                .collect())
        })?;
        Ok(Self {
            numerators,
            rows,
            columns,
        })
    }
}

/// `entry·common`, where `common` is a multiple of the entry's denominator.
pub fn numerator_over(entry: &BigRational, common: &BigInt) -> BigInt {
    if entry.is_zero() || entry.denom() == common {
        entry.numer().clone()
    } else {
        entry.numer() * (common / entry.denom())
    }
}

/// The lcm, unless it is much longer than the longest of the numbers.
pub fn short_multiple<'a>(mut numbers: impl Iterator<Item = &'a BigInt> + Clone) -> Option<BigInt> {
    let longest = numbers.clone().max_by_key(|number| number.bits())?;
    let limit = longest.bits() + longest.bits() / 4 + 64;
    numbers.try_fold(longest.clone(), |common, number| {
        Some(widened(common, number)).filter(|common| common.bits() <= limit)
    })
}

pub fn least_multiple<'a>(
    mut numbers: impl Iterator<Item = &'a BigInt>,
    interrupt: &Interrupt,
) -> Result<BigInt, Cancelled> {
    numbers.try_fold(BigInt::one(), |common, number| {
        interrupt.check().map(|()| widened(common, number))
    })
}

fn widened(common: BigInt, number: &BigInt) -> BigInt {
    if number.is_one() || *number == common {
        return common;
    }
    match common.mod_floor(number) {
        rest if rest.is_zero() => common,
        rest => common * (number / gcd(number, &rest)),
    }
}
