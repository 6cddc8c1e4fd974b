//! Products modulo a word-sized prime, with one division an entry.

use super::by_rows;
use crate::block::Grid;
use crate::ring::prime_field::PrimeField;
use crate::ring::{Cancelled, Interrupt};

pub fn multiply(
    field: PrimeField,
    x: &Grid<u64>,
    y: Grid<u64>,
    interrupt: &Interrupt,
) -> Result<Grid<u64>, Cancelled> {
    let columns = y.transposed();
    by_rows(
        x.rows(),
        columns.rows(),
        columns.cells().len(),
        interrupt,
        &|row| {
            Ok(columns
                .each_row()
                .map(|column| dot(field.prime, x.row(row), column))
                .collect())
        },
    )
}

fn dot(prime: u64, a: &[u64], b: &[u64]) -> u64 {
    // A run of products sums to less than `wrap`, so one subtraction keeps the
    // total below it.
    let wrap = u128::from(prime) << 64;
    let run = 1 << prime.leading_zeros().min(16);
    let total = a.chunks(run).zip(b.chunks(run)).fold(0, |total, (a, b)| {
        let total = total
            + a.iter()
                .zip(b)
                .map(|(&a, &b)| u128::from(a) * u128::from(b))
                .sum::<u128>();
        if total >= wrap { total - wrap } else { total }
    });
    (total % u128::from(prime)) as u64
}
