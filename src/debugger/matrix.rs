//! A matrix as a source of formatted cells. Only the cells that are asked for
//! are formatted.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::place::Place;
use crate::block::{Block, Grid, Permutation, Quadrant};
use crate::formula::{Script, Term};
use crate::parallel;
use crate::ring::Ring;

/// A matrix over any ring, read as text. Cloning shares the entries.
#[derive(Clone)]
pub struct Matrix {
    cells: Arc<dyn Cells>,
    rows: Range<usize>,
    columns: Range<usize>,
    place: Option<Place>,
}

trait Cells: Send + Sync {
    fn term(&self, row: usize, column: usize) -> Term;
    fn approximate(&self, row: usize, column: usize, significant_digits: usize) -> Option<Term>;
    fn digits(&self, row: usize, column: usize) -> usize;
    fn sample(&self, rows: [usize; 2], columns: [usize; 2]) -> Option<f64>;

    fn row_texts(&self, row: usize, columns: Range<usize>) -> Vec<String> {
        columns
            .map(|column| self.term(row, column).to_string())
            .collect()
    }

    fn is_zero_or_one(&self, row: usize, column: usize) -> bool {
        let term = self.term(row, column);
        term == Term::whole(0) || term.is_one()
    }
}

impl<R: Ring> Cells for (R, Block<R>) {
    fn term(&self, row: usize, column: usize) -> Term {
        self.0.term(&self.1.entry(&self.0, row, column))
    }

    fn row_texts(&self, row: usize, columns: Range<usize>) -> Vec<String> {
        let entries: Vec<_> = columns
            .map(|column| self.1.entry(&self.0, row, column))
            .collect();
        self.0.print_all(entries.iter().map(AsRef::as_ref))
    }

    fn approximate(&self, row: usize, column: usize, significant_digits: usize) -> Option<Term> {
        self.0
            .approximate(&self.1.entry(&self.0, row, column), significant_digits)
    }

    fn digits(&self, row: usize, column: usize) -> usize {
        self.0.digits(&self.1.entry(&self.0, row, column))
    }

    fn is_zero_or_one(&self, row: usize, column: usize) -> bool {
        let entry = self.1.entry(&self.0, row, column);
        self.0.is_zero(&entry) || self.0.is_one(&entry)
    }

    fn sample(&self, rows: [usize; 2], columns: [usize; 2]) -> Option<f64> {
        let mut magnitude = None;
        self.1.any_within(&self.0, rows, columns, &mut |entry| {
            magnitude.replace(self.0.magnitude(entry)).is_none()
        });
        magnitude
    }
}

impl Cells for Permutation {
    fn term(&self, row: usize, column: usize) -> Term {
        Term::whole(u8::from(self.image(row) == Some(column)))
    }

    fn approximate(&self, _: usize, _: usize, _: usize) -> Option<Term> {
        None
    }

    fn digits(&self, _: usize, _: usize) -> usize {
        1
    }

    fn sample(&self, rows: [usize; 2], columns: [usize; 2]) -> Option<f64> {
        (rows[0]..rows[1])
            .filter_map(|row| self.image(row))
            .any(|column| (columns[0]..columns[1]).contains(&column))
            .then_some(0.0)
    }
}

/// Entry `(i, j)` is the source's entry `(rows[i], columns[j])`.
struct Reordered {
    source: Matrix,
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Cells for Reordered {
    fn term(&self, row: usize, column: usize) -> Term {
        self.source.term(self.rows[row], self.columns[column])
    }

    fn approximate(&self, row: usize, column: usize, significant_digits: usize) -> Option<Term> {
        self.source
            .approximate(self.rows[row], self.columns[column], significant_digits)
    }

    fn digits(&self, row: usize, column: usize) -> usize {
        self.source.digits(self.rows[row], self.columns[column])
    }

    fn sample(&self, rows: [usize; 2], columns: [usize; 2]) -> Option<f64> {
        let mut places = itertools::iproduct!(
            &self.rows[rows[0]..rows[1]],
            &self.columns[columns[0]..columns[1]]
        );
        places.find_map(|(&row, &column)| self.source.sample(row..row + 1, column..column + 1))
    }
}

impl Matrix {
    pub(super) fn of_block<R: Ring>(ring: &R, block: Block<R>, place: Option<Place>) -> Self {
        Self {
            rows: 0..block.order(),
            columns: 0..block.order(),
            cells: Arc::new((ring.clone(), block)),
            place,
        }
    }

    pub(super) fn of_grid<R: Ring>(ring: &R, entries: Grid<R::Element>) -> Self {
        let (rows, columns) = (entries.rows(), entries.columns());
        Self::of_block(ring, Block::embed(ring, entries), None).part(0..rows, 0..columns)
    }

    pub(super) fn of_permutation(permutation: &Permutation) -> Self {
        Self {
            rows: 0..permutation.order(),
            columns: 0..permutation.order(),
            cells: Arc::new(permutation.clone()),
            place: None,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// An entry, counted from 0: ASCII, in lowest terms, and readable as input.
    /// `None` outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Option<String> {
        (row < self.rows() && column < self.columns()).then(|| self.term(row, column).to_string())
    }

    /// Every entry, row by row.
    pub fn to_rows(&self) -> Vec<Vec<String>> {
        let row = |row| {
            self.cells
                .row_texts(self.rows.start + row, self.columns.clone())
        };
        if self.rows() > 16 {
            parallel::map(self.rows(), &row)
        } else {
            (0..self.rows()).map(row).collect()
        }
    }

    pub(crate) fn term(&self, row: usize, column: usize) -> Term {
        self.cells
            .term(self.rows.start + row, self.columns.start + column)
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

    /// On one line: `[1 2; 3 4]`.
    pub(crate) fn written(&self, script: Script) -> String {
        let rows = self.to_rows_in(script);
        format!(
            "[{}]",
            itertools::join(rows.iter().map(|row| row.join(" ")), "; ")
        )
    }

    pub(crate) fn approximate(
        &self,
        row: usize,
        column: usize,
        significant_digits: usize,
    ) -> Option<Term> {
        self.cells.approximate(
            self.rows.start + row,
            self.columns.start + column,
            significant_digits,
        )
    }

    pub(crate) fn digits(&self, row: usize, column: usize) -> usize {
        self.cells
            .digits(self.rows.start + row, self.columns.start + column)
    }

    /// The digits of the longest entry.
    pub(crate) fn most_digits(&self) -> usize {
        itertools::iproduct!(0..self.rows(), 0..self.columns())
            .map(|(row, column)| self.digits(row, column))
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn fits_in_a_sentence(&self) -> bool {
        self.rows() <= 4 && self.rows() * self.columns() * self.most_digits() <= 64
    }

    /// The magnitude of the first nonzero entry; `None` for a zero matrix.
    pub(crate) fn sample(&self, rows: Range<usize>, columns: Range<usize>) -> Option<f64> {
        let shifted = |within: Range<usize>, own: &Range<usize>| {
            [own.start + within.start, own.start + within.end]
        };
        self.cells
            .sample(shifted(rows, &self.rows), shifted(columns, &self.columns))
    }

    pub(crate) fn is_padding(&self, row: usize, column: usize) -> bool {
        let (row, column) = (self.rows.start + row, self.columns.start + column);
        // A general permutation can move padding from its place, so the entry
        // must look the part too.
        self.place
            .is_some_and(|place| place.rows.is_padding(row) || place.columns.is_padding(column))
            && self.cells.is_zero_or_one(row, column)
    }

    /// The ranges lie within the matrix.
    pub(crate) fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let shifted = |within: Range<usize>, own: &Range<usize>| {
            own.start + within.start..own.start + within.end
        };
        Self {
            rows: shifted(rows, &self.rows),
            columns: shifted(columns, &self.columns),
            ..self.clone()
        }
    }

    /// The permutations are whole, and of this matrix's size.
    pub(crate) fn reordered(&self, rows: &Permutation, columns: &Permutation) -> Self {
        let cells = Reordered {
            source: self.clone(),
            rows: rows.images().collect(),
            columns: columns.images().collect(),
        };
        Self {
            rows: 0..cells.rows.len(),
            columns: 0..cells.columns.len(),
            cells: Arc::new(cells),
            place: None,
        }
    }

    /// Where the algorithms would split it.
    pub(crate) fn half(&self) -> usize {
        self.rows().max(self.columns()).next_power_of_two() / 2
    }

    /// `None` where that quadrant holds nothing.
    pub(crate) fn quadrant(&self, quadrant: Quadrant) -> Option<Self> {
        let (half, (down, across)) = (self.half(), quadrant.offset(self.half()));
        let (rows, columns) = (
            down..self.rows().min(down + half),
            across..self.columns().min(across + half),
        );
        (!rows.is_empty() && !columns.is_empty()).then(|| self.part(rows, columns))
    }
}

/// As a literal that reads back: `[1 2; 3 4]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Script::Ascii))
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{} matrix", self.rows(), self.columns())
    }
}
