//! A matrix as a source of terms. Only the cells that are asked for are
//! formatted.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Rendering;
use super::place::Place;
use crate::block::{Block, Entry, Partition, Permutation, Quadrant, Shape};
use crate::formula::{Script, Term};
use crate::parallel;

/// A matrix over any ring, read as text. Cloning shares the entries.
#[derive(Clone)]
pub struct Matrix {
    cells: Cells,
    shape: Shape,
    place: Place,
    /// Entries to draw the eye to.
    marked: Arc<[(usize, usize)]>,
    rendering: Option<Arc<Rendering>>,
}

#[derive(Clone)]
enum Cells {
    Block(Block),
    Permutation(Permutation),
    /// Entry `(i, j)` is the block's entry `(rows[i], columns[j])`.
    Reordered {
        block: Block,
        rows: Arc<[usize]>,
        columns: Arc<[usize]>,
    },
}

impl Matrix {
    pub(super) fn of_block(block: Block, place: Place) -> Self {
        Self {
            shape: block.shape(),
            place: place.fitted(block.shape()),
            cells: Cells::Block(block),
            marked: Arc::default(),
            rendering: None,
        }
    }

    pub(super) fn block(&self) -> Option<&Block> {
        match &self.cells {
            Cells::Block(block) => Some(block),
            _ => None,
        }
    }

    pub(super) fn unplaced(block: Block) -> Self {
        Self::of_block(block, Place::default())
    }

    pub(super) fn of_permutation(permutation: &Permutation) -> Self {
        Self {
            shape: permutation.shape(),
            cells: Cells::Permutation(permutation.clone()),
            place: Place::default(),
            marked: Arc::default(),
            rendering: None,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.shape.columns
    }

    /// An entry, counted from 0: ASCII, in lowest terms, and readable as input.
    /// `None` outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Option<String> {
        (row < self.rows() && column < self.columns()).then(|| self.term(row, column).to_string())
    }

    /// Every entry, row by row.
    pub fn to_rows(&self) -> Vec<Vec<String>> {
        let row = |row| match &self.cells {
            Cells::Block(block) if self.rendering.is_none() => block.row_texts(row),
            _ => (0..self.columns())
                .map(|column| self.term(row, column).to_string())
                .collect(),
        };
        if self.rows() > 16 {
            parallel::map(self.rows(), &row)
        } else {
            (0..self.rows()).map(row).collect()
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> Entry<'_> {
        match &self.cells {
            Cells::Block(block) => block.entry(row, column),
            Cells::Permutation(permutation) => Entry::bit(permutation.image(row) == Some(column)),
            Cells::Reordered {
                block,
                rows,
                columns,
            } => block.entry(rows[row], columns[column]),
        }
    }

    pub(crate) fn term(&self, row: usize, column: usize) -> Term {
        let exact = self.at(row, column).term();
        match &self.rendering {
            Some(rendering) => rendering.of(exact),
            None => exact,
        }
    }

    pub(super) fn rendered(self, rendering: Rendering) -> Self {
        Self {
            rendering: Some(rendering.into()),
            ..self
        }
    }

    /// Every entry, row by row.
    pub(crate) fn to_rows_in(&self, script: Script) -> Vec<Vec<String>> {
        if script == Script::Ascii {
            return self.to_rows();
        }
        let row = |row| {
            (0..self.columns())
                .map(|column| self.term(row, column).written(script))
                .collect()
        };
        (0..self.rows()).map(row).collect()
    }

    /// The matrix on one line, as in `[1 2; 3 4]`.
    pub(crate) fn written(&self, script: Script) -> String {
        if self.shape.is_empty() {
            return "[]".into();
        }
        format!(
            "[{}]",
            itertools::join(
                self.to_rows_in(script).iter().map(|row| row.join(" ")),
                "; "
            )
        )
    }

    /// The digits of the longest entry.
    pub(crate) fn most_digits(&self) -> usize {
        let places = itertools::iproduct!(0..self.rows(), 0..self.columns());
        places
            .map(|(row, column)| self.at(row, column).digits())
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn fits_in_a_sentence(&self) -> bool {
        self.rows() <= 4 && self.shape.area() * self.most_digits() <= 64
    }

    /// The magnitude of the first nonzero entry in these rows and columns;
    /// `None` if all are zero.
    pub(crate) fn sample(&self, rows: Range<usize>, columns: Range<usize>) -> Option<f64> {
        match &self.cells {
            Cells::Block(block) => {
                let mut magnitude = None;
                block
                    .part(rows, columns)
                    .any_nonzero(&mut |_, _, entry| magnitude.replace(entry.magnitude()).is_none());
                magnitude
            }
            Cells::Permutation(permutation) => rows
                .filter_map(|row| permutation.image(row))
                .any(|column| columns.contains(&column))
                .then_some(0.0),
            Cells::Reordered { .. } => {
                let mut entries =
                    itertools::iproduct!(rows, columns).map(|(row, column)| self.at(row, column));
                entries.find(|entry| !entry.is_zero()).map(Entry::magnitude)
            }
        }
    }

    /// The places are sorted.
    pub(crate) fn with_marks(self, places: &[(usize, usize)]) -> Self {
        Self {
            marked: places.into(),
            ..self
        }
    }

    pub(crate) fn is_marked(&self, row: usize, column: usize) -> bool {
        self.marked.binary_search(&(row, column)).is_ok()
    }

    pub(crate) fn is_padding(&self, row: usize, column: usize) -> bool {
        // A general permutation can move padding from its place, so the entry
        // must look the part too.
        self.place.is_padding(row, column)
            && (self.at(row, column).is_zero() || self.at(row, column).is_one())
    }

    /// The ranges lie within the matrix.
    pub(crate) fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let shape = Shape::new(rows.len(), columns.len());
        let place = self.place.part(rows.clone(), columns.clone());
        let cells = match &self.cells {
            Cells::Block(block) => Cells::Block(block.part(rows, columns)),
            Cells::Permutation(permutation) => {
                Cells::Permutation(Permutation::from_fn(shape, |row| {
                    let column = permutation
                        .image(rows.start + row)
                        .filter(|column| columns.contains(column))?;
                    Some(column - columns.start)
                }))
            }
            Cells::Reordered {
                block,
                rows: all_rows,
                columns: all_columns,
            } => Cells::Reordered {
                block: block.clone(),
                rows: all_rows[rows].into(),
                columns: all_columns[columns].into(),
            },
        };
        Self {
            cells,
            shape,
            place,
            marked: Arc::default(),
            rendering: self.rendering.clone(),
        }
    }

    /// The matrix with these of its rows and columns, in this order; `None`
    /// unless it is a block of that shape.
    pub(crate) fn reordered(&self, rows: Vec<usize>, columns: Vec<usize>) -> Option<Self> {
        let Cells::Block(block) = &self.cells else {
            return None;
        };
        let fits = Shape::new(rows.len(), columns.len()) == self.shape
            && rows.iter().all(|&row| row < self.rows())
            && columns.iter().all(|&column| column < self.columns());
        let cells = Cells::Reordered {
            block: block.clone(),
            rows: rows.into(),
            columns: columns.into(),
        };
        fits.then(|| Self {
            cells,
            shape: self.shape,
            place: Place::default(),
            marked: Arc::default(),
            rendering: None,
        })
    }

    /// Its four quarters, cut where padding to a power of two would cut it.
    pub(crate) fn halves(&self) -> Partition {
        let half = self.shape.order().next_power_of_two().div_ceil(2);
        Partition {
            whole: self.shape,
            corner: Shape::new(half.min(self.rows()), half.min(self.columns())),
        }
    }

    /// Gives `None` where that quadrant holds nothing, or everything.
    pub(crate) fn quadrant(&self, quadrant: Quadrant) -> Option<Self> {
        let part = self.part(
            self.halves().rows(quadrant),
            self.halves().columns(quadrant),
        );
        Some(part).filter(|part| !part.shape.is_empty() && part.shape != self.shape)
    }
}

/// Writes a literal that reads back: `[1 2; 3 4]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Script::Ascii))
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} matrix", self.shape)
    }
}
