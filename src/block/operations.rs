//! Ring operations on blocks. Operands have one order.

use super::{Block, Grid, Permutation, Quadrant, kernel};
use crate::ring::{Cancelled, Interrupt, Ring};

impl<R: Ring> Block<R> {
    pub fn add(&self, ring: &R, other: &Self, interrupt: &Interrupt) -> Result<Self, Cancelled> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        let constants = [ring.zero(), ring.one()];
        Ok(Self::embed(
            ring,
            kernel::add(
                ring,
                &self.entries(&constants),
                &other.entries(&constants),
                interrupt,
            )?,
        ))
    }

    pub fn mul(&self, ring: &R, other: &Self, interrupt: &Interrupt) -> Result<Self, Cancelled> {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::zero(self.order()));
        }
        if self.order() == 1 {
            return Ok(Self::scalar(
                ring,
                ring.mul(&self.entry(ring, 0, 0), &other.entry(ring, 0, 0)),
            ));
        }
        let constants = [ring.zero(), ring.one()];
        Ok(Self::embed(
            ring,
            kernel::multiply(
                ring,
                &self.entries(&constants),
                &other.entries(&constants),
                interrupt,
            )?,
        ))
    }

    pub fn neg(&self, ring: &R) -> Self {
        self.rebuilt(ring, |entries, row, column| {
            ring.neg(entries[(row, column)])
        })
    }

    /// The ring's adjoint, times `tᵖᵒʷᵉʳ` where the ring has a t.
    pub fn adjoint(&self, ring: &R, power: i64, interrupt: &Interrupt) -> Result<Self, Cancelled> {
        let adjoint = self.rebuilt(ring, |entries, row, column| match interrupt.is_raised() {
            true => ring.zero(),
            false => ring.twist(
                ring.conjugate(entries[(column, row)]),
                power + column as i64 - row as i64,
            ),
        });
        interrupt.check().map(|()| adjoint)
    }

    /// `rows·self`.
    pub fn with_rows(&self, ring: &R, rows: &Permutation) -> Self {
        self.permuted(ring, rows, &Permutation::identity(self.order()))
    }

    /// `self·columns`.
    pub fn with_columns(&self, ring: &R, columns: &Permutation) -> Self {
        self.permuted(
            ring,
            &Permutation::identity(self.order()),
            &columns.transposed(),
        )
    }

    /// Entry `(i, j)` comes from `(rows[i], columns[j])`.
    fn permuted(&self, ring: &R, rows: &Permutation, columns: &Permutation) -> Self {
        if rows.is_identity() && columns.is_identity() {
            return self.clone();
        }
        if rows.rank() == 0 || columns.rank() == 0 {
            return Self::zero(self.order());
        }
        if [rows, columns]
            .iter()
            .all(|side| side.is_identity() || side.is_exchange())
        {
            let source = |to: Quadrant| {
                Quadrant::at(
                    to.is_lower() ^ rows.is_exchange(),
                    to.is_right() ^ columns.is_exchange(),
                )
            };
            return Self::join(Quadrant::ALL.map(|quadrant| self.quadrant(ring, source(quadrant))));
        }
        self.rebuilt(ring, |entries, row, column| {
            rows.image(row)
                .zip(columns.image(column))
                .map_or_else(|| ring.zero(), |source| entries[source].clone())
        })
    }

    /// Puts ones where the diagonal has zeros.
    pub fn with_full_diagonal(&self, ring: &R) -> Self {
        if self.is_zero() {
            return Self::identity(self.order());
        }
        self.rebuilt(ring, |entries, row, column| match entries[(row, column)] {
            entry if row == column && ring.is_zero(entry) => ring.one(),
            entry => entry.clone(),
        })
    }

    /// For maps that send a zero block to itself.
    fn rebuilt(
        &self,
        ring: &R,
        entry: impl Fn(&Grid<&R::Element>, usize, usize) -> R::Element,
    ) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        let constants = [ring.zero(), ring.one()];
        let entries = self.entries(&constants);
        Self::embed(
            ring,
            Grid::from_fn(self.order(), self.order(), |row, column| {
                entry(&entries, row, column)
            }),
        )
    }

    /// The weight of the heaviest entry: what a rounded pivot is measured
    /// against.
    pub fn scale(&self, ring: &R) -> f64 {
        let mut scale = 0f64;
        self.any_entry(ring, &mut |entry| {
            scale = scale.max(ring.weight(entry));
            false
        });
        scale
    }

    pub fn is_negligible(&self, ring: &R, scale: f64) -> bool {
        !self.any_entry(ring, &mut |entry| !ring.is_negligible(entry, scale))
    }
}
