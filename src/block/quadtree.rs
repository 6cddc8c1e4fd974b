//! The block matrix: building it, splitting it, joining it and looking at it.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Grid, Quadrant};
use crate::ring::Ring;

/// A square matrix whose order is a power of two. Cloning and splitting share
/// the entries.
#[derive(Clone)]
pub struct Block<R: Ring> {
    order: usize,
    node: Node<R>,
}

/// A block of zeros is always `Zero`.
#[derive(Clone)]
enum Node<R: Ring> {
    Zero,
    Identity,
    Quadrants(Arc<[Block<R>; 4]>),
    Tile {
        entries: Arc<Grid<R::Element>>,
        top: usize,
        left: usize,
    },
}

impl<R: Ring> Block<R> {
    pub fn zero(order: usize) -> Self {
        Self {
            order,
            node: Node::Zero,
        }
    }

    pub fn identity(order: usize) -> Self {
        Self {
            order,
            node: Node::Identity,
        }
    }

    pub fn scalar(ring: &R, value: R::Element) -> Self {
        Self::embed(ring, Grid::from_cells(1, vec![value]))
    }

    /// Fills a matrix to a square with zeros, then to a power of two as
    /// `diag(M, I)`.
    pub fn embed(ring: &R, entries: Grid<R::Element>) -> Self {
        let order = entries.rows().max(entries.columns()).next_power_of_two();
        Self::window(ring, &Arc::new(entries), (0, 0), order)
    }

    fn window(
        ring: &R,
        entries: &Arc<Grid<R::Element>>,
        (top, left): (usize, usize),
        order: usize,
    ) -> Self {
        let square = entries.rows().max(entries.columns());
        if top + order <= entries.rows() && left + order <= entries.columns() {
            let is_zero = (top..top + order).all(|row| {
                entries.row(row)[left..][..order]
                    .iter()
                    .all(|x| ring.is_zero(x))
            });
            return if is_zero {
                Self::zero(order)
            } else {
                Self {
                    order,
                    node: Node::Tile {
                        entries: entries.clone(),
                        top,
                        left,
                    },
                }
            };
        }
        if top == left && top >= square {
            return Self::identity(order);
        }
        if (top >= entries.rows() || left >= entries.columns())
            && (top != left || top + order <= square)
        {
            return Self::zero(order);
        }
        Self::join(Quadrant::ALL.map(|quadrant| {
            let (down, across) = quadrant.offset(order / 2);
            Self::window(ring, entries, (top + down, left + across), order / 2)
        }))
    }

    /// `[A B; C D]`, from blocks of one order.
    pub fn join(quadrants: [Self; 4]) -> Self {
        let order = 2 * quadrants[0].order;
        let node = match quadrants.each_ref().map(|quadrant| &quadrant.node) {
            [Node::Zero, Node::Zero, Node::Zero, Node::Zero] => Node::Zero,
            [Node::Identity, Node::Zero, Node::Zero, Node::Identity] => Node::Identity,
            _ => Node::Quadrants(Arc::new(quadrants)),
        };
        Self { order, node }
    }

    /// The block has order 2 or more.
    pub fn quadrant(&self, ring: &R, quadrant: Quadrant) -> Self {
        let half = self.order / 2;
        match &self.node {
            Node::Identity if quadrant.is_lower() == quadrant.is_right() => Self::identity(half),
            Node::Zero | Node::Identity => Self::zero(half),
            Node::Quadrants(quadrants) => quadrants[quadrant as usize].clone(),
            Node::Tile { entries, top, left } => {
                let (down, across) = quadrant.offset(half);
                Self::window(ring, entries, (top + down, left + across), half)
            }
        }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.node, Node::Zero)
    }

    pub fn is_identity(&self, ring: &R) -> bool {
        match self.node {
            Node::Zero => false,
            Node::Identity => true,
            _ if self.order == 1 => ring.is_one(&self.entry(ring, 0, 0)),
            _ => Quadrant::ALL.into_iter().all(|quadrant| {
                let part = self.quadrant(ring, quadrant);
                if quadrant.is_lower() == quadrant.is_right() {
                    part.is_identity(ring)
                } else {
                    part.is_zero()
                }
            }),
        }
    }

    /// Whether `test` holds for some nonzero entry.
    pub fn any_entry(&self, ring: &R, test: &mut impl FnMut(&R::Element) -> bool) -> bool {
        self.any_within(ring, [0, self.order], [0, self.order], test)
    }

    /// As [`Block::any_entry`], within `[first, end)` of the rows and of the
    /// columns. Zero blocks cost nothing.
    pub fn any_within(
        &self,
        ring: &R,
        rows: [usize; 2],
        columns: [usize; 2],
        test: &mut impl FnMut(&R::Element) -> bool,
    ) -> bool {
        let [rows, columns] = [rows, columns].map(|range| range.map(|index| index.min(self.order)));
        match &self.node {
            _ if rows[0] >= rows[1] || columns[0] >= columns[1] => false,
            Node::Zero => false,
            Node::Identity => {
                rows[0].max(columns[0]) < rows[1].min(columns[1]) && test(&ring.one())
            }
            Node::Quadrants(quadrants) => {
                Quadrant::ALL
                    .into_iter()
                    .zip(quadrants.iter())
                    .any(|(quadrant, part)| {
                        let (down, across) = quadrant.offset(part.order);
                        part.any_within(
                            ring,
                            rows.map(|i| i.saturating_sub(down)),
                            columns.map(|j| j.saturating_sub(across)),
                            test,
                        )
                    })
            }
            Node::Tile { entries, top, left } => (rows[0]..rows[1]).any(|row| {
                entries.row(top + row)[left + columns[0]..left + columns[1]]
                    .iter()
                    .any(|x| !ring.is_zero(x) && test(x))
            }),
        }
    }

    pub fn entry(&self, ring: &R, row: usize, column: usize) -> Cow<'_, R::Element> {
        match &self.node {
            Node::Identity if row == column => Cow::Owned(ring.one()),
            Node::Zero | Node::Identity => Cow::Owned(ring.zero()),
            Node::Quadrants(quadrants) => {
                let half = self.order / 2;
                quadrants[Quadrant::at(row >= half, column >= half) as usize].entry(
                    ring,
                    row % half,
                    column % half,
                )
            }
            Node::Tile { entries, top, left } => {
                Cow::Borrowed(&entries[(top + row, left + column)])
            }
        }
    }

    pub fn to_grid(&self, ring: &R) -> Grid<R::Element> {
        self.entries(&[ring.zero(), ring.one()])
            .map(|&entry| entry.clone())
    }

    /// Every entry by reference; zero and identity blocks borrow theirs from
    /// `[zero, one]`.
    pub fn entries<'a>(&'a self, [zero, one]: &'a [R::Element; 2]) -> Grid<&'a R::Element> {
        let mut grid = Grid::from_fn(self.order, self.order, |_, _| zero);
        self.fill(&mut grid, (0, 0), one);
        grid
    }

    fn fill<'a>(
        &'a self,
        grid: &mut Grid<&'a R::Element>,
        (row, column): (usize, usize),
        one: &'a R::Element,
    ) {
        match &self.node {
            Node::Zero => {}
            Node::Identity => (0..self.order).for_each(|k| grid[(row + k, column + k)] = one),
            Node::Quadrants(quadrants) => {
                for (quadrant, part) in Quadrant::ALL.into_iter().zip(quadrants.iter()) {
                    let (down, across) = quadrant.offset(part.order);
                    part.fill(grid, (row + down, column + across), one);
                }
            }
            Node::Tile { entries, top, left } => {
                for (i, j) in itertools::iproduct!(0..self.order, 0..self.order) {
                    grid[(row + i, column + j)] = &entries[(top + i, left + j)];
                }
            }
        }
    }
}
