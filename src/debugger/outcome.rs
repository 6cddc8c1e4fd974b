//! The result of a finished run, at the user's size.

use super::{Check, Matrix, Options, RunError, options};
use crate::algorithm::{Algorithm, names};
use crate::block::{Grid, Permutation};
use crate::formula::Term;
use crate::machine::{
    Fallbacks, Kind, Machine, Motion, Name, Pivots, Tally, UnitDiagonal, Value, Verdict,
};
use crate::ring::Ring;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// There is a result. For `lu` and `leu` its rank may be low.
    Ok,
    /// The matrix has no inverse.
    Singular,
    /// This method found no pivot, which says nothing about the matrix.
    Stuck,
}

impl Status {
    pub(super) fn of(verdict: Option<Verdict>) -> Self {
        match verdict {
            None => Self::Ok,
            Some(Verdict::Singular) => Self::Singular,
            Some(Verdict::Stuck) => Self::Stuck,
        }
    }
}

/// A matrix in a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Factor {
    /// M⁻¹.
    Inverse,
    /// A nonzero column v with `M·v = 0`.
    NullVector,
    /// The lower triangular factor.
    L,
    /// The block diagonal factor of `ldu`.
    D,
    /// The partial permutation of `leu`.
    E,
    /// The upper triangular factor.
    U,
    /// The random left factor of `lu-random`.
    Left,
    /// Its random right factor.
    Right,
}

impl Factor {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Inverse => "M⁻¹",
            Self::NullVector => "v",
            Self::L => "L",
            Self::D => "D",
            Self::E => "E",
            Self::U => "U",
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// The result of a run, without padding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// The matrix as it was read.
    pub matrix: Matrix,
    /// The work of the run, without that of a null vector.
    pub tally: Tally,
    /// `[p, q]`, from 0, such that `M[p[i]][q[j]]` is entry `(i, j)` of the
    /// factors' product.
    pub permutations: Option<[Vec<usize>; 2]>,
    /// From `lu` and `leu`.
    pub rank: Option<usize>,
    /// From `lu`, for a square matrix whose entries commute.
    pub determinant: Option<String>,
    pub(crate) determinant_term: Option<Term>,
    pub(crate) factors: Vec<(Factor, Matrix)>,
    pub(crate) fallbacks: Fallbacks,
    pub(crate) caveat: Option<String>,
    pub(crate) check: Option<Check>,
}

impl Outcome {
    /// One of the result's matrices, if this method gives it.
    pub fn factor(&self, wanted: Factor) -> Option<&Matrix> {
        self.factors
            .iter()
            .find(|(factor, _)| *factor == wanted)
            .map(|(_, matrix)| matrix)
    }
}

/// An outcome that still has its ring.
pub struct Solution<R: Ring> {
    pub status: Status,
    pub factors: Vec<(Factor, Grid<R::Element>)>,
    pub permutations: Option<[Vec<usize>; 2]>,
    pub rank: Option<usize>,
    pub determinant: Option<R::Element>,
}

impl<R: Ring> Solution<R> {
    /// Runs a method on a machine of its own, so that the tally of `beside` is
    /// untouched.
    pub fn compute(
        beside: &Machine<R>,
        algorithm: Algorithm,
        entries: Grid<R::Element>,
    ) -> Result<Self, RunError> {
        let options = Options {
            algorithm,
            ..Options::default()
        };
        let mut machine = options::machine(
            beside.ring(),
            entries,
            options,
            Pivots::new(),
            beside.monitor(),
        );
        machine.travel(Motion::Continue, &mut ())?;
        Ok(Self::of(&machine))
    }

    /// The machine has finished.
    pub fn of(machine: &Machine<R>) -> Self {
        let status = Status::of(machine.root().call().verdict());
        let mut solution = Self {
            status,
            factors: vec![],
            permutations: None,
            rank: None,
            determinant: None,
        };
        if status == Status::Ok {
            solution.collect(machine);
        }
        solution
    }

    pub fn take(self, wanted: Factor) -> Option<Grid<R::Element>> {
        self.factors
            .into_iter()
            .find(|(factor, _)| *factor == wanted)
            .map(|(_, entries)| entries)
    }

    fn collect(&mut self, machine: &Machine<R>) {
        let (ring, call, (m, n)) = (machine.ring(), machine.root().call(), machine.size());
        let result = |name: Name| {
            machine
                .root()
                .get(name.0)
                .filter(|_| call.procedure.results.contains(&name))
        };
        let p = result(names::P)
            .and_then(Value::permutation)
            .map(Permutation::transposed);
        let q = result(names::Q).and_then(Value::permutation);
        // Pivoting can move padding into the middle, so keep the lines that
        // came from the user's matrix.
        let kept = |order: Option<&Permutation>, limit| -> Vec<usize> {
            (0..call.circumstances.order)
                .filter(|&k| order.map_or(Some(k), |order| order.image(k)) < Some(limit))
                .collect()
        };
        let (rows, columns) = (kept(p.as_ref(), m), kept(q, n));
        let (first_rows, first_columns) = (kept(None, m), kept(None, n));
        let has_e = result(names::E).is_some();
        for (factor, name, rows, columns) in [
            (Factor::Inverse, names::Mi, &rows, &columns),
            (Factor::L, names::L, &rows, &rows),
            (Factor::D, names::K, &rows, &columns),
            (Factor::E, names::E, &rows, &columns),
            (
                Factor::U,
                names::U,
                if has_e { &columns } else { &rows },
                &columns,
            ),
            (Factor::Left, names::left, &first_rows, &first_rows),
            (Factor::Right, names::right, &first_columns, &first_columns),
        ] {
            if let Some(block) = result(name).and_then(|value| value.to_block(ring)) {
                self.factors.push((
                    factor,
                    Grid::from_fn(rows.len(), columns.len(), |i, j| {
                        block.entry(ring, rows[i], columns[j]).into_owned()
                    }),
                ));
            }
        }
        let images = |order: &Permutation, kept: &[usize]| {
            kept.iter().filter_map(|&k| order.image(k)).collect()
        };
        self.permutations = p
            .as_ref()
            .zip(q)
            .map(|(p, q)| [images(p, &rows), images(q, &columns)]);
        self.rank = result(names::r)
            .and_then(Value::rank)
            .map(|rank| rank.saturating_sub(call.circumstances.order - m.max(n)));
        let (Some(rank), Some((p, q))) = (self.rank, p.as_ref().zip(q)) else {
            return;
        };
        if m == n && ring.traits().commutative {
            let diagonals = self
                .factors
                .iter()
                .flat_map(|(_, entries)| (0..n).map(move |k| &entries[(k, k)]));
            let product = diagonals.fold(ring.one(), |product, entry| ring.mul(&product, entry));
            self.determinant = Some(if p.is_odd() == q.is_odd() {
                product
            } else {
                ring.neg(&product)
            });
        }
        // Beyond the rank, U meets only zero columns of L. Cropping a rectangle
        // could shift its ones off the diagonal.
        for (_, upper) in self.factors.iter_mut().filter(|(factor, _)| {
            *factor == Factor::U && call.circumstances.settings.unit == UnitDiagonal::Upper
        }) {
            itertools::iproduct!(rank..m, 0..n)
                .for_each(|(i, j)| upper[(i, j)] = if i == j { ring.one() } else { ring.zero() });
        }
    }

    /// For a singular verdict: a column of `leu`'s U where E's column is zero.
    /// Rounding may leave none.
    pub fn prove_singular(&mut self, machine: &Machine<R>) -> Result<(), RunError> {
        let ring = machine.ring();
        let leu = Self::compute(machine, Algorithm::Leu, user_matrix(machine))?;
        let e = leu
            .factors
            .iter()
            .find(|(factor, _)| *factor == Factor::E)
            .map(|(_, e)| e);
        let free_column = e.and_then(|e| {
            (0..e.columns()).find(|&column| e.column(column).all(|entry| ring.is_zero(entry)))
        });
        let vector = free_column
            .zip(leu.take(Factor::U))
            .map(|(column, u)| Grid::from_cells(1, u.column(column).cloned().collect()));
        self.factors
            .extend(vector.map(|vector| (Factor::NullVector, vector)));
        Ok(())
    }

    pub fn into_outcome(
        self,
        machine: &Machine<R>,
        check: Option<Check>,
    ) -> Result<Outcome, RunError> {
        let ring = machine.ring();
        let entries: Vec<&R::Element> = self
            .factors
            .iter()
            .flat_map(|(_, entries)| entries.cells())
            .chain(&self.determinant)
            .collect();
        if entries.iter().any(|entry| ring.has_overflowed(entry)) {
            return Err(RunError::Overflow);
        }
        let is_inversion = machine.root().call().procedure.kind == Kind::Inversion;
        let (rows, columns) = machine.size();
        let determinant = self.determinant.as_ref().map(|value| ring.term(value));
        Ok(Outcome {
            status: self.status,
            matrix: Matrix::of_block(ring, machine.matrix(), None).part(0..rows, 0..columns),
            tally: machine.tally(),
            fallbacks: machine.root().call().ledger(machine.tally()).fallbacks,
            caveat: (self.status == Status::Ok)
                .then(|| ring.caveat(&entries))
                .flatten()
                .map(|places| match is_inversion {
                    true => format!("The inverse fails {places}."),
                    false => format!("These factors fail {places}."),
                }),
            determinant: determinant.as_ref().map(Term::to_string),
            determinant_term: determinant,
            factors: self
                .factors
                .into_iter()
                .map(|(factor, entries)| (factor, Matrix::of_grid(ring, entries)))
                .collect(),
            permutations: self.permutations,
            rank: self.rank,
            check,
        })
    }
}

pub fn user_matrix<R: Ring>(machine: &Machine<R>) -> Grid<R::Element> {
    let ((rows, columns), matrix) = (machine.size(), machine.matrix());
    Grid::from_fn(rows, columns, |row, column| {
        matrix.entry(machine.ring(), row, column).into_owned()
    })
}
