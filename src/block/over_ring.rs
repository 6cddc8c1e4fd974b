//! The algebra of a ring, and the tiles that it stores entries in. No code
//! beyond the kernels is generic in the ring.

use std::any::Any;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use num_rational::BigRational;

use super::entry::Tile;
use super::{Algebra, Block, Grid, Pick, ReadError, Shape, kernel};
use crate::formula::{Formula, Term};
use crate::ring::registry::WithRing;
use crate::ring::{
    self, Cancelled, EntryError, Interrupt, Ring, RingError, RingName, Traits, Tuning,
};

/// Exponents could otherwise make a small file fill the memory.
const MAX_TOTAL_DIGITS: usize = 1 << 28;

pub fn algebra_of(name: &RingName, tuning: &Tuning) -> Result<Arc<dyn Algebra>, RingError> {
    struct Open(Interrupt);
    impl WithRing for Open {
        type Output = Arc<dyn Algebra>;

        fn run<R: Ring>(&mut self, ring: R) -> Self::Output {
            Arc::new(Over {
                uses_kernels: true,
                zero: ring.zero(),
                one: ring.one(),
                ring,
                interrupt: self.0.clone(),
            })
        }
    }
    name.open(tuning, Open(tuning.interrupt.clone()))
}

#[derive(Clone)]
struct Over<R: Ring> {
    uses_kernels: bool,
    ring: R,
    zero: R::Element,
    one: R::Element,
    interrupt: Interrupt,
}

struct Stored<R: Ring> {
    ring: R,
    columns: usize,
    cells: Vec<R::Element>,
}

impl<R: Ring> Over<R> {
    fn block(&self, shape: Shape, cells: Vec<R::Element>) -> Block {
        Block::window(
            Arc::new(Stored {
                ring: self.ring.clone(),
                columns: shape.columns,
                cells,
            }),
            0,
            shape,
        )
    }

    fn build(&self, shape: Shape, entry: &dyn Fn(usize, usize) -> R::Element) -> Block {
        self.block(
            shape,
            Grid::from_fn(shape.rows, shape.columns, entry).into_cells(),
        )
    }

    /// Every entry, by reference.
    fn entries<'a>(&'a self, block: &'a Block) -> Grid<&'a R::Element> {
        let Shape { rows, columns } = block.shape();
        let mut grid = Grid::from_fn(rows, columns, |_, _| &self.zero);
        block.for_each_stretch(&mut |stretch| {
            let slots = &mut grid.cells_mut()[stretch.row * columns + stretch.column..];
            let Some((tile, indices)) = stretch.stored else {
                slots[0] = &self.one;
                return;
            };
            let tile: &Stored<R> = (tile as &dyn Any)
                .downcast_ref()
                .expect("a run has one ring");
            for (slot, entry) in slots.iter_mut().zip(&tile.cells[indices]) {
                *slot = entry;
            }
        });
        grid
    }

    /// Applies a function of one entry that sends zero to zero.
    fn map(&self, x: &Block, function: &dyn Fn(&R::Element) -> R::Element) -> Block {
        if x.is_zero() {
            return x.clone();
        }
        self.block(
            x.shape(),
            self.entries(x).map(|entry| function(entry)).into_cells(),
        )
    }
}

impl<R: Ring> Algebra for Over<R> {
    fn traits(&self) -> Traits {
        self.ring.traits()
    }

    fn plain(&self) -> Arc<dyn Algebra> {
        Arc::new(Self {
            uses_kernels: false,
            ..self.clone()
        })
    }

    fn read(&self, texts: &Grid<String>) -> Result<Block, ReadError> {
        let traits = self.traits();
        let mut foreseen = 0;
        for text in texts.cells() {
            foreseen += ring::bulk(text, &traits);
            if foreseen > MAX_TOTAL_DIGITS {
                return Err(ReadError::TooLarge);
            }
        }
        let mut digits = 0;
        let mut cells = Vec::with_capacity(texts.cells().len());
        for (index, text) in texts.cells().iter().enumerate() {
            if digits > MAX_TOTAL_DIGITS {
                return Err(ReadError::TooLarge);
            }
            let entry = ring::read(&self.ring, text);
            if self.interrupt.is_raised() {
                return Err(ReadError::Cancelled);
            }
            let (row, column) = (index / texts.columns(), index % texts.columns());
            let entry = entry.map_err(|cause| ReadError::Entry { row, column, cause })?;
            // What an expression comes to shows only once it is worked out.
            if text.contains(['^', '*', '(']) {
                digits += self.ring.digits(&entry);
            }
            cells.push(entry);
        }
        Ok(self.block(texts.shape(), cells))
    }

    fn constant(&self, formula: &Formula) -> Result<Block, EntryError> {
        Ok(self.block(Shape::ENTRY, vec![ring::evaluate(&self.ring, formula)?]))
    }

    fn add(&self, x: &Block, y: &Block) -> Result<Block, Cancelled> {
        if x.is_zero() || y.is_zero() {
            return Ok(if x.is_zero() { y } else { x }.clone());
        }
        let (shape, x, y) = (x.shape(), self.entries(x), self.entries(y));
        if !self.uses_kernels {
            return Ok(self.build(shape, &|row, column| {
                self.ring.add(x[(row, column)], y[(row, column)])
            }));
        }
        let sum = kernel::add(&self.ring, &x, &y, &self.interrupt)?;
        Ok(self.block(shape, sum.into_cells()))
    }

    fn multiply(&self, x: &Block, y: &Block) -> Result<Block, Cancelled> {
        let shape = Shape::new(x.shape().rows, y.shape().columns);
        if x.is_zero() || y.is_zero() {
            return Ok(Block::zero(shape));
        }
        let (x, y) = (self.entries(x), self.entries(y));
        if let ([a], [b]) = (x.cells(), y.cells()) {
            return Ok(self.block(shape, vec![self.ring.mul(a, b)]));
        }
        let multiply = if self.uses_kernels {
            kernel::multiply
        } else {
            kernel::entrywise::multiply
        };
        Ok(self.block(
            shape,
            multiply(&self.ring, &x, &y, &self.interrupt)?.into_cells(),
        ))
    }

    fn negate(&self, x: &Block) -> Block {
        self.map(x, &|entry| self.ring.neg(entry))
    }

    fn reciprocal(&self, x: &Block) -> Option<Block> {
        Some(self.block(
            Shape::ENTRY,
            vec![self.ring.inverse(self.entries(x)[(0, 0)])?],
        ))
    }

    fn adjoint(&self, x: &Block) -> Result<Block, Cancelled> {
        let entries = self.entries(x);
        let adjoint = self.build(x.shape().transposed(), &|row, column| {
            if self.interrupt.is_raised() {
                return self.ring.zero();
            }
            self.ring.twist(
                self.ring.conjugate(entries[(column, row)]),
                column as i64 - row as i64,
            )
        });
        self.interrupt.check()?;
        Ok(adjoint)
    }

    fn twist(&self, x: &Block, power: i64) -> Block {
        if self
            .ring
            .has_twist(&self.ring.twist(self.ring.one(), power))
        {
            self.map(x, &|entry| self.ring.twist(entry.clone(), power))
        } else {
            x.clone()
        }
    }

    fn rearrange(&self, x: &Block, shape: Shape, pick: &dyn Fn(usize, usize) -> Pick) -> Block {
        let entries = self.entries(x);
        self.build(shape, &|row, column| match pick(row, column) {
            Pick::Zero => self.ring.zero(),
            Pick::One => self.ring.one(),
            Pick::At(row, column) => entries[(row, column)].clone(),
        })
    }

    fn differences(&self, x: &Block, y: &Block) -> Vec<(usize, usize)> {
        let (x, y) = (self.entries(x), self.entries(y));
        let mut places = vec![];
        for (index, (a, b)) in x.cells().iter().zip(y.cells()).enumerate() {
            if a != b {
                places.push((index / x.columns(), index % x.columns()));
            }
        }
        places
    }

    fn check_product_size(&self, x: &Block, y: &Block) -> Result<(), EntryError> {
        ring::check_product_size(&self.ring, self.entries(x).cells(), self.entries(y).cells())
    }

    fn compare_sizes(&self, x: &Block, y: &Block) -> Option<Ordering> {
        self.ring
            .compare_sizes(self.entries(x)[(0, 0)], self.entries(y)[(0, 0)])
    }

    fn gram_scale(&self, gram: &Block, outer: f64) -> f64 {
        self.ring.gram_scale(gram.scale(), outer)
    }

    fn caveat(&self, blocks: &[&Block]) -> Option<String> {
        let mut entries = vec![];
        for block in blocks {
            entries.extend(self.entries(block).into_cells());
        }
        self.ring.caveat(&entries)
    }
}

impl<R: Ring> Tile for Stored<R> {
    fn columns(&self) -> usize {
        self.columns
    }

    fn is_zero(&self, indices: Range<usize>) -> bool {
        self.cells[indices]
            .iter()
            .all(|entry| self.ring.is_zero(entry))
    }

    fn is_one(&self, index: usize) -> bool {
        self.ring.is_one(&self.cells[index])
    }

    fn is_negligible(&self, index: usize, scale: f64) -> bool {
        self.ring.is_negligible(&self.cells[index], scale)
    }

    fn has_overflowed(&self, index: usize) -> bool {
        self.ring.has_overflowed(&self.cells[index])
    }

    fn has_twist(&self, index: usize) -> bool {
        self.ring.has_twist(&self.cells[index])
    }

    fn term(&self, index: usize) -> Term {
        self.ring.term(&self.cells[index])
    }

    fn texts(&self, indices: Range<usize>) -> Vec<String> {
        self.ring.print_all(self.cells[indices].iter())
    }

    fn approximate(&self, index: usize, significant_digits: usize) -> Option<Term> {
        self.ring
            .approximate(&self.cells[index], significant_digits)
    }

    fn digits(&self, index: usize) -> usize {
        self.ring.digits(&self.cells[index])
    }

    fn magnitude(&self, index: usize) -> f64 {
        self.ring.magnitude(&self.cells[index])
    }

    fn weight(&self, index: usize) -> f64 {
        self.ring.weight(&self.cells[index])
    }

    fn as_rational(&self, index: usize) -> Option<BigRational> {
        self.ring.as_rational(&self.cells[index])
    }
}
