//! Permutation matrices, whole or partial.

use std::sync::Arc;

use super::{Block, Grid, Shape};

/// A matrix with at most one 1 in each row and column, and zeros elsewhere.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Permutation {
    /// For each row, the column of its 1.
    images: Arc<[Option<usize>]>,
    columns: usize,
}

impl Permutation {
    pub fn from_fn(shape: Shape, image: impl FnMut(usize) -> Option<usize>) -> Self {
        Self {
            images: (0..shape.rows).map(image).collect(),
            columns: shape.columns,
        }
    }

    /// The whole permutation whose row `i` has its 1 in the column
    /// `columns[i]`.
    pub fn of_images(columns: &[usize]) -> Self {
        Self::from_fn(Shape::square(columns.len()), |row| Some(columns[row]))
    }

    pub fn zero(shape: Shape) -> Self {
        Self::from_fn(shape, |_| None)
    }

    pub fn identity(shape: Shape) -> Self {
        Self::from_fn(
            shape,
            |row| if row < shape.columns { Some(row) } else { None },
        )
    }

    /// The matrix `[0 I; I 0]` that, from the left, moves the first rows below
    /// the others.
    pub fn exchange(first_rows: usize, order: usize) -> Self {
        Self::from_fn(Shape::square(order), |row| Some((row + first_rows) % order))
    }

    /// Reads a block of zeros and ones; `None` if it is no permutation.
    pub fn of_block(block: &Block) -> Option<Self> {
        let mut ones = vec![];
        let has_other_entries = block.any_nonzero(&mut |row, column, entry| {
            ones.push((row, column));
            !entry.is_one()
        });
        if has_other_entries {
            None
        } else {
            Self::of_ones(block.shape(), ones)
        }
    }

    /// Joins permutations whose sides fit; `None` if a row or a column would
    /// have two ones.
    pub fn join_all(parts: &Grid<Self>) -> Option<Self> {
        let mut ones = vec![];
        let mut shape = Shape::square(0);
        for row in parts.each_row() {
            shape.columns = 0;
            for part in row {
                ones.extend(
                    part.ones()
                        .map(|(row, column)| (shape.rows + row, shape.columns + column)),
                );
                shape.columns += part.columns;
            }
            shape.rows += row[0].shape().rows;
        }
        Self::of_ones(shape, ones)
    }

    fn of_ones(shape: Shape, ones: Vec<(usize, usize)>) -> Option<Self> {
        let mut images = vec![None; shape.rows];
        let mut is_taken = vec![false; shape.columns];
        for (row, column) in ones {
            if images[row].is_some() || is_taken[column] {
                return None;
            }
            images[row] = Some(column);
            is_taken[column] = true;
        }
        Some(Self {
            images: images.into(),
            columns: shape.columns,
        })
    }

    pub fn shape(&self) -> Shape {
        Shape::new(self.images.len(), self.columns)
    }

    /// The column of this row's 1.
    pub fn image(&self, row: usize) -> Option<usize> {
        self.images.get(row).copied().flatten()
    }

    /// The columns of the ones, in row order.
    pub fn images(&self) -> impl Iterator<Item = usize> {
        self.images.iter().flatten().copied()
    }

    fn ones(&self) -> impl Iterator<Item = (usize, usize)> {
        self.images
            .iter()
            .enumerate()
            .filter_map(|(row, column)| Some((row, (*column)?)))
    }

    pub fn rank(&self) -> usize {
        self.images().count()
    }

    /// Whether every row and every column has a 1.
    pub fn is_whole(&self) -> bool {
        self.rank() == self.shape().order()
    }

    /// For the identity or an exchange: the number of rows that it moves to the
    /// bottom.
    pub fn rotation(&self) -> Option<usize> {
        let first = self.image(0).filter(|_| self.shape().is_square())?;
        let is_rotation =
            (0..self.columns).all(|row| self.images[row] == Some((row + first) % self.columns));
        is_rotation.then_some(first)
    }

    pub fn transposed(&self) -> Self {
        let mut rows = vec![None; self.columns];
        for (row, column) in self.ones() {
            rows[column] = Some(row);
        }
        Self {
            images: rows.into(),
            columns: self.images.len(),
        }
    }

    /// Gives `self·other`.
    pub fn times(&self, other: &Self) -> Self {
        Self::from_fn(Shape::new(self.images.len(), other.columns), |row| {
            other.image(self.image(row)?)
        })
    }

    /// Gives `I − E·Eᵀ`, which keeps the rows that have no 1.
    pub fn free_rows(&self) -> Self {
        Self::from_fn(Shape::square(self.images.len()), |row| {
            self.images[row].is_none().then_some(row)
        })
    }

    /// Whole permutations `(P, Q)` such that `Pᵀ·E·Qᵀ` has E's ones first on
    /// its diagonal, in row order.
    pub fn ones_first(&self) -> (Self, Self) {
        let (mut rows, mut columns): (Vec<usize>, Vec<usize>) = self.ones().unzip();
        rows.extend(self.free_rows().images());
        columns.extend(self.transposed().free_rows().images());
        (
            Self::of_images(&rows).transposed(),
            Self::of_images(&columns),
        )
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
