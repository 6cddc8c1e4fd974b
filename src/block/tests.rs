use num_rational::BigRational;

use super::*;
use crate::ring::Rationals;

fn numbered(rows: usize, columns: usize) -> Block<Rationals> {
    Block::embed(
        &Rationals,
        Grid::from_fn(rows, columns, |i, j| {
            BigRational::from_integer((10 * i + j + 11).into())
        }),
    )
}

fn text(block: &Block<Rationals>) -> String {
    let entries = Grid::from_fn(block.order(), block.order(), |i, j| {
        block.entry(&Rationals, i, j).to_string()
    });
    entries
        .each_row()
        .map(|row| row.join(" "))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn a_rectangle_is_filled_with_zeros_then_padded_with_the_identity() {
    assert_eq!(
        text(&numbered(1, 3)),
        "11 12 13 0; 0 0 0 0; 0 0 0 0; 0 0 0 1"
    );
    assert_eq!(
        text(&numbered(3, 2)),
        "11 12 0 0; 21 22 0 0; 31 32 0 0; 0 0 0 1"
    );
    assert!(
        numbered(5, 5)
            .quadrant(&Rationals, Quadrant::D)
            .quadrant(&Rationals, Quadrant::D)
            .is_identity(&Rationals)
    );
}

#[test]
fn permutations_act_as_their_matrices_do() {
    let m = numbered(4, 4);
    let shift = Permutation::from_fn(4, |row| (row < 2).then_some(row + 1));
    assert_eq!(
        text(&m.with_rows(&Rationals, &shift)),
        "21 22 23 24; 31 32 33 34; 0 0 0 0; 0 0 0 0"
    );
    assert_eq!(
        text(&m.with_columns(&Rationals, &shift)),
        "0 11 12 0; 0 21 22 0; 0 31 32 0; 0 41 42 0"
    );
    let exchanged = m.with_columns(&Rationals, &Permutation::exchange(4));
    assert_eq!(
        text(&exchanged),
        "13 14 11 12; 23 24 21 22; 33 34 31 32; 43 44 41 42"
    );
}

#[test]
fn a_partial_permutation_sorts_its_ones_first() {
    let e = Permutation::from_fn(4, |row| [None, Some(3), None, Some(0)][row]);
    let (p, q) = e.ones_first();
    assert_eq!(
        p.transposed().times(&e).times(&q.transposed()),
        Permutation::from_fn(4, |row| (row < 2).then_some(row))
    );
}
