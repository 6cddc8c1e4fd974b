//! Permutation matrices, whole or partial.

use std::sync::Arc;

use super::Quadrant;

/// A square matrix with at most one 1 in each row and column, kept as the
/// column of each row's 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Permutation(Arc<[Option<usize>]>);

impl Permutation {
    pub fn from_fn(order: usize, image: impl FnMut(usize) -> Option<usize>) -> Self {
        Self((0..order).map(image).collect())
    }

    pub fn zero(order: usize) -> Self {
        Self::from_fn(order, |_| None)
    }

    pub fn identity(order: usize) -> Self {
        Self::from_fn(order, Some)
    }

    /// `[0 I; I 0]`.
    pub fn exchange(order: usize) -> Self {
        Self::from_fn(order, |row| Some(row ^ (order / 2)))
    }

    pub fn join(quadrants: [&Self; 4]) -> Self {
        let half = quadrants[0].order();
        Self::from_fn(2 * half, |row| {
            let side = |is_right| {
                quadrants[Quadrant::at(row >= half, is_right) as usize].image(row % half)
            };
            side(false).or(side(true).map(|column| column + half))
        })
    }

    pub fn order(&self) -> usize {
        self.0.len()
    }

    /// The column of this row's 1.
    pub fn image(&self, row: usize) -> Option<usize> {
        self.0.get(row).copied().flatten()
    }

    /// The columns of the ones, in row order.
    pub fn images(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flatten().copied()
    }

    pub fn rank(&self) -> usize {
        self.images().count()
    }

    pub fn is_identity(&self) -> bool {
        (0..self.order()).all(|row| self.0[row] == Some(row))
    }

    pub fn is_exchange(&self) -> bool {
        self.order() > 1
            && (0..self.order()).all(|row| self.0[row] == Some(row ^ (self.order() / 2)))
    }

    pub fn transposed(&self) -> Self {
        let mut rows = vec![None; self.order()];
        for (row, column) in self.0.iter().enumerate() {
            column.iter().for_each(|&column| rows[column] = Some(row));
        }
        Self(rows.into())
    }

    /// `self·other`.
    pub fn times(&self, other: &Self) -> Self {
        Self::from_fn(self.order(), |row| other.image(self.image(row)?))
    }

    /// `I − E·Eᵀ`: keeps the rows that have no 1.
    pub fn free_rows(&self) -> Self {
        Self::from_fn(self.order(), |row| self.0[row].is_none().then_some(row))
    }

    /// Whole permutations `(P, Q)` such that `Pᵀ·E·Qᵀ` has E's ones first on
    /// its diagonal, in row order.
    pub fn ones_first(&self) -> (Self, Self) {
        let rows = (0..self.order()).filter(|&row| self.0[row].is_some());
        let rows = Self(rows.chain(self.free_rows().images()).map(Some).collect());
        let columns = Self(
            self.images()
                .chain(self.transposed().free_rows().images())
                .map(Some)
                .collect(),
        );
        (rows.transposed(), columns)
    }

    pub fn is_odd(&self) -> bool {
        let images: Vec<usize> = self.images().collect();
        let inversions = images
            .iter()
            .enumerate()
            .map(|(k, a)| images[k..].iter().filter(|b| a > b).count());
        inversions.sum::<usize>() % 2 == 1
    }
}
