//! Evaluating `:print` expressions and conditions over a frame's names. It
//! leaves the tally alone.

use std::cell::Cell;
use std::cmp::Ordering;

use Quantity::{Number, Scalar, Truth};
use num_rational::BigRational;

use super::outcome::Solution;
use super::place::{self, Place};
use super::{Datum, Matrix, RunError};
use crate::algorithm::Algorithm;
use crate::block::{Block, Grid, multiply_grids};
use crate::formula::{Comparison, Formula, FormulaError, LetterD, Term};
use crate::machine::{Frame, Machine, Value};
use crate::ring::{self, EntryError, Rationals, Ring, within_limit};
use crate::wording::{excerpt, suggestion};

pub const FUNCTIONS: [&str; 6] = ["rank", "det", "inv", "transpose", "adjoint", "sqrt"];
pub const VARIABLES: [&str; 6] = ["I", "order", "depth", "mul", "add", "inv"];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExpressionError {
    #[error("cannot read {}: {cause}", excerpt(.text))]
    Syntax { text: String, cause: FormulaError },
    #[error(transparent)]
    Entry(#[from] EntryError),
    #[error("this call has no {}{suggestion}", excerpt(.name))]
    UnknownName { name: String, suggestion: String },
    #[error("{0} has no value yet in this call")]
    NotYetBound(String),
    #[error("there is no function {}{}", excerpt(.0), suggestion(.0, FUNCTIONS))]
    UnknownFunction(String),
    #[error("a comparison is true or false, and cannot be calculated with")]
    NotANumber,
    #[error("a condition must compare, as order == 2 does")]
    NotACondition,
    #[error("I has no size by itself; M^0 is the identity of M's size")]
    NoSize,
    #[error("{operation} needs a square matrix, not a {rows}×{columns} one")]
    NotSquare {
        operation: String,
        rows: usize,
        columns: usize,
    },
    #[error("the sizes {}×{} and {}×{} do not fit", .0[0], .0[1], .0[2], .0[3])]
    Misfit([usize; 4]),
    #[error("that divides by zero")]
    DivisionByZero,
    #[error("that matrix is singular, so it has no inverse")]
    Singular,
    #[error("these entries do not commute, so there is no determinant; rank works")]
    NoDeterminant,
    #[error("only rational numbers have an order")]
    Unordered,
}

#[derive(Clone)]
pub enum Quantity<R: Ring> {
    /// Stays outside the ring until it meets an entry, so that `order == 2`
    /// means the same in GF(2).
    Number(BigRational),
    /// Also stands for its multiple of an identity matrix.
    Scalar(R::Element),
    Matrix(Grid<R::Element>),
    Truth(bool),
}

type Evaluated<R> = Result<Quantity<R>, RunError>;

pub fn parse(text: &str) -> Result<Formula, RunError> {
    Formula::parse(text, LetterD::Symbol).map_err(|cause| {
        ExpressionError::Syntax {
            text: text.into(),
            cause,
        }
        .into()
    })
}

/// Padding is left out. Permutations mix it in, so beside one the other values
/// may have to keep theirs too.
pub fn evaluate<R: Ring>(machine: &Machine<R>, depth: usize, formula: &Formula) -> Evaluated<R> {
    let depth = depth.min(machine.depth());
    let frame = machine.frames().nth(depth).unwrap_or(machine.top());
    let places = place::of_bindings(
        machine.frames().map(Frame::call).take(depth + 1),
        machine.size(),
    )
    .pop()
    .unwrap_or_default();
    let scope = Scope {
        machine,
        frame,
        depth,
        places,
        kept_padding: Cell::new(false),
    };
    let value = scope.value(formula).or_else(|error| match error {
        RunError::Expression(_) if scope.kept_padding.get() => Scope {
            places: vec![],
            ..scope
        }
        .value(formula)
        .map_err(|_| error),
        error => Err(error),
    });
    machine.monitor().interrupt.check()?;
    value
}

impl<R: Ring> Quantity<R> {
    pub fn into_datum(self, ring: &R) -> Datum {
        match self {
            Number(number) => Datum::Scalar(Term::Rational(number)),
            Scalar(scalar) => Datum::Scalar(ring.term(&scalar)),
            Self::Matrix(entries) => Datum::Matrix(Matrix::of_grid(ring, entries)),
            Truth(truth) => Datum::Scalar(Term::name(truth.to_string())),
        }
    }

    /// A scalar becomes its multiple of the identity of this order.
    pub fn into_grid(self, ring: &R, order: usize) -> Result<Grid<R::Element>, RunError> {
        let scalar = match self {
            Self::Matrix(entries) => return Ok(entries),
            Number(number) => ring.embed(&number)?,
            Scalar(scalar) => scalar,
            Truth(_) => return Err(ExpressionError::NotANumber.into()),
        };
        Ok(Grid::from_fn(order, order, |i, j| {
            if i == j { scalar.clone() } else { ring.zero() }
        }))
    }

    pub fn truth(self) -> Result<bool, RunError> {
        if let Truth(truth) = self {
            Ok(truth)
        } else {
            Err(ExpressionError::NotACondition.into())
        }
    }

    fn size(&self) -> Option<(usize, usize)> {
        if let Self::Matrix(entries) = self {
            Some((entries.rows(), entries.columns()))
        } else {
            None
        }
    }
}

struct Scope<'a, R: Ring> {
    machine: &'a Machine<R>,
    frame: &'a Frame<R>,
    depth: usize,
    places: Vec<Option<Place>>,
    kept_padding: Cell<bool>,
}

impl<R: Ring> Scope<'_, R> {
    fn ring(&self) -> &R {
        self.machine.ring()
    }

    fn value(&self, formula: &Formula) -> Evaluated<R> {
        self.machine.monitor().interrupt.check()?;
        let fold =
            |parts: &[Formula], combine: fn(&Self, Quantity<R>, Quantity<R>) -> Evaluated<R>| {
                parts[1..]
                    .iter()
                    .try_fold(self.value(&parts[0])?, |so_far, part| {
                        combine(self, so_far, self.value(part)?)
                    })
            };
        let first_that_is = |parts: &[Formula], wanted: bool| {
            let found = parts
                .iter()
                .map(|part| self.value(part)?.truth())
                .find(|truth| truth != &Ok(!wanted));
            found.unwrap_or(Ok(!wanted)).map(Truth)
        };
        match formula {
            Formula::Number(number) => Ok(Number(number.clone())),
            Formula::Name(name) => self.name(name),
            Formula::Call(name, _) if name == "sqrt" => {
                Ok(Scalar(ring::evaluate(self.ring(), formula)?))
            }
            Formula::Call(name, argument) => {
                let (value, mut names_identity) = (self.value(argument)?, false);
                argument.walk(&mut |part| {
                    names_identity |= matches!(part, Formula::Name(name) if name == "I")
                });
                if names_identity && value.size().is_none() {
                    return Err(ExpressionError::NoSize.into());
                }
                self.call(name, value)
            }
            Formula::Negative(part) => self.product(
                Number(BigRational::from_integer((-1).into())),
                self.value(part)?,
            ),
            Formula::Sum(terms) => fold(terms, Self::sum),
            Formula::Product(factors) => fold(factors, Self::product),
            Formula::Reciprocal(part) => self.call("inv", self.value(part)?),
            Formula::Power(base, exponent) => {
                let exponent = ring::whole_exponent(exponent)?;
                let base = if exponent < 0 {
                    self.call("inv", self.value(base)?)?
                } else {
                    self.value(base)?
                };
                let one = Scalar(self.ring().one());
                let one = match base.size() {
                    Some((rows, columns)) if rows != columns => {
                        return Err(ExpressionError::NotSquare {
                            operation: "a power".into(),
                            rows,
                            columns,
                        }
                        .into());
                    }
                    Some((order, _)) => Quantity::Matrix(one.into_grid(self.ring(), order)?),
                    None => one,
                };
                ring::power(base, exponent.unsigned_abs(), one, |a, b| {
                    self.product(a.clone(), b.clone())
                })
            }
            Formula::Transpose(part) => self.call("transpose", self.value(part)?),
            Formula::Compare(left, how, right) => self
                .compare(self.value(left)?, *how, self.value(right)?)
                .map(Truth),
            Formula::All(parts) => first_that_is(parts, false),
            Formula::Any(parts) => first_that_is(parts, true),
        }
    }

    fn name(&self, name: &str) -> Evaluated<R> {
        let count = |count: u64| Ok(Number(BigRational::from_integer(count.into())));
        let bindings = self.frame.bindings();
        if let Some(index) = bindings.iter().rposition(|(bound, _)| bound.0 == name) {
            let value = &bindings[index].1;
            let place = self
                .places
                .get(index)
                .copied()
                .flatten()
                .filter(|_| matches!(value, Value::Block(_)));
            return match value.to_block(self.ring()) {
                Some(block) => Ok(Quantity::Matrix(self.without_padding(&block, place))),
                None => count(value.rank().unwrap_or(0) as u64),
            };
        }
        match (name, self.machine.tally()) {
            ("I", _) => Ok(Scalar(self.ring().one())),
            ("order", _) => count(self.frame.call().circumstances.order as u64),
            ("depth", _) => count(self.depth as u64),
            ("mul", tally) => count(tally.mul),
            ("add", tally) => count(tally.add),
            ("inv", tally) => count(tally.inv),
            _ if self
                .frame
                .call()
                .lines
                .iter()
                .any(|line| line.targets().iter().any(|target| target.0 == name)) =>
            {
                Err(ExpressionError::NotYetBound(name.into()).into())
            }
            _ => self.ring().symbol(name).map(Scalar).ok_or_else(|| {
                let known = bindings.iter().map(|(bound, _)| bound.0).chain(VARIABLES);
                ExpressionError::UnknownName {
                    name: name.into(),
                    suggestion: suggestion(name, known),
                }
                .into()
            }),
        }
    }

    fn without_padding(&self, block: &Block<R>, place: Option<Place>) -> Grid<R::Element> {
        let whole = block.to_grid(self.ring());
        let kept = |whole| {
            self.kept_padding.set(true);
            whole
        };
        let Some(Place { rows, columns }) = place else {
            return kept(whole);
        };
        let lines = || 0..block.order();
        let stands_apart = itertools::iproduct!(lines(), lines()).all(|(i, j)| {
            match (rows.is_padding(i), columns.is_padding(j)) {
                (false, false) => true,
                (true, true) if self.ring().is_one(&whole[(i, j)]) => true,
                _ => self.ring().is_zero(&whole[(i, j)]),
            }
        });
        let [rows, columns] = [rows, columns].map(|axis| {
            lines()
                .filter(|&line| !axis.is_padding(line))
                .collect::<Vec<_>>()
        });
        if stands_apart && !rows.is_empty() && !columns.is_empty() {
            whole.select(&rows, &columns)
        } else {
            kept(whole)
        }
    }

    /// Both as matrices of one size.
    fn alike(&self, a: Quantity<R>, b: Quantity<R>) -> Result<[Grid<R::Element>; 2], RunError> {
        let order = a.size().or(b.size()).map_or(1, |(rows, _)| rows);
        let (a, b) = (
            a.into_grid(self.ring(), order)?,
            b.into_grid(self.ring(), order)?,
        );
        if (a.rows(), a.columns()) == (b.rows(), b.columns()) {
            Ok([a, b])
        } else {
            Err(misfit(&a, &b))
        }
    }

    fn limited(&self, entries: Grid<R::Element>, is_scalar: bool) -> Evaluated<R> {
        let columns = entries.columns();
        let mut cells: Vec<_> = entries
            .into_cells()
            .into_iter()
            .map(|entry| within_limit(self.ring(), entry))
            .collect::<Result<_, _>>()?;
        Ok(if is_scalar {
            Scalar(cells.remove(0))
        } else {
            Quantity::Matrix(Grid::from_cells(columns, cells))
        })
    }

    fn sum(&self, a: Quantity<R>, b: Quantity<R>) -> Evaluated<R> {
        if let (Number(a), Number(b)) = (&a, &b) {
            return Ok(Number(within_limit(
                &Rationals,
                ring::Arithmetic::add(&Rationals, a, b),
            )?));
        }
        let is_scalar = a.size().or(b.size()).is_none();
        let [a, b] = self.alike(a, b)?;
        self.limited(
            crate::block::add_grids(
                self.ring(),
                &a.map(|x| x),
                &b.map(|x| x),
                &self.machine.monitor().interrupt,
            )?,
            is_scalar,
        )
    }

    fn product(&self, a: Quantity<R>, b: Quantity<R>) -> Evaluated<R> {
        if let (Number(a), Number(b)) = (&a, &b) {
            return Ok(Number(within_limit(
                &Rationals,
                ring::Arithmetic::mul(&Rationals, a, b),
            )?));
        }
        let inner = a
            .size()
            .map(|(_, columns)| columns)
            .or(b.size().map(|(rows, _)| rows));
        let (a, b) = (
            a.into_grid(self.ring(), inner.unwrap_or(1))?,
            b.into_grid(self.ring(), inner.unwrap_or(1))?,
        );
        if a.columns() != b.rows() {
            return Err(misfit(&a, &b));
        }
        ring::check_product_size(self.ring(), a.cells(), b.cells())?;
        self.limited(
            multiply_grids(
                self.ring(),
                &a.map(|x| x),
                &b.map(|x| x),
                &self.machine.monitor().interrupt,
            )?,
            inner.is_none(),
        )
    }

    fn call(&self, function: &str, argument: Quantity<R>) -> Evaluated<R> {
        if let ("inv", Number(number)) = (function, &argument) {
            return ring::Arithmetic::inverse(&Rationals, number)
                .map(Number)
                .ok_or_else(|| ExpressionError::DivisionByZero.into());
        }
        let (ring, is_scalar) = (self.ring(), argument.size().is_none());
        let entries = argument.into_grid(ring, 1)?;
        let (rows, columns) = (entries.rows(), entries.columns());
        match function {
            "transpose" => self.limited(entries.transposed(), is_scalar),
            "adjoint" => self.limited(
                Grid::from_fn(columns, rows, |i, j| {
                    ring.twist(ring.conjugate(&entries[(j, i)]), j as i64 - i as i64)
                }),
                is_scalar,
            ),
            "rank" => Ok(Number(BigRational::from_integer(
                Solution::compute(self.machine, Algorithm::Lu, entries)?
                    .rank
                    .unwrap_or(0)
                    .into(),
            ))),
            "inv" | "inverse" | "det" | "determinant" if rows != columns => {
                Err(ExpressionError::NotSquare {
                    operation: function.into(),
                    rows,
                    columns,
                }
                .into())
            }
            "inv" | "inverse" => {
                // Entries in t may have no Gram matrix, so `leu` decides.
                let leu = Solution::compute(self.machine, Algorithm::Leu, entries)?;
                let [(_, l), (_, e), (_, u)] = &leu.factors[..] else {
                    return Err(crate::machine::Fault::Listing.into());
                };
                if leu.rank != Some(rows) {
                    return Err(ExpressionError::Singular.into());
                }
                let [u, e, l] =
                    [u.clone(), e.clone().transposed(), l.clone()].map(Quantity::Matrix);
                self.limited(
                    self.product(self.product(u, e)?, l)?.into_grid(ring, 1)?,
                    is_scalar,
                )
            }
            "det" | "determinant" => Solution::compute(self.machine, Algorithm::Lu, entries)?
                .determinant
                .map(Scalar)
                .ok_or_else(|| ExpressionError::NoDeterminant.into()),
            _ => Err(ExpressionError::UnknownFunction(function.into()).into()),
        }
    }

    fn compare(&self, a: Quantity<R>, how: Comparison, b: Quantity<R>) -> Result<bool, RunError> {
        let as_number = |quantity: &Quantity<R>| match quantity {
            Number(number) => Some(number.clone()),
            Scalar(scalar) => self.ring().as_rational(scalar),
            Quantity::Matrix(entries) if entries.cells().len() == 1 => {
                self.ring().as_rational(&entries[(0, 0)])
            }
            _ => None,
        };
        let (Comparison::Is(ordering) | Comparison::IsNot(ordering)) = how;
        let holds = if ordering == Ordering::Equal && !matches!((&a, &b), (Number(_), Number(_))) {
            // Zero fits any shape.
            let is_zero =
                |quantity: &Quantity<R>| as_number(quantity) == Some(BigRational::default());
            match (is_zero(&b), a) {
                (true, Quantity::Matrix(entries)) => entries
                    .cells()
                    .iter()
                    .all(|entry| self.ring().is_zero(entry)),
                (_, a) => self.alike(a, b).map(|[a, b]| a == b)?,
            }
        } else {
            let (a, b) = as_number(&a)
                .zip(as_number(&b))
                .ok_or(ExpressionError::Unordered)?;
            (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())) == ordering
        };
        Ok(holds == matches!(how, Comparison::Is(_)))
    }
}

fn misfit<T>(a: &Grid<T>, b: &Grid<T>) -> RunError {
    ExpressionError::Misfit([a.rows(), a.columns(), b.rows(), b.columns()]).into()
}
