//! Where a block lies in the user's matrix, and so which of its entries are
//! padding.
//!
//! Places are worked out from the listings when a view is made, so the machine
//! pays nothing for them.

use std::ops::Range;

use crate::block::Quadrant;
use crate::machine::{Call, Expr, Fate, Kind, Literal, Name, Statement, Unary};

/// The rows, or the columns, of a block. Its line `i` is line `mask ^ i` of the
/// whole, as exchanges only flip bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    mask: usize,
    /// The user's matrix has this many lines.
    limit: usize,
}

impl Axis {
    pub fn is_padding(self, line: usize) -> bool {
        self.mask ^ line >= self.limit
    }

    /// The lines of the whole that a block of this order covers.
    pub fn span(self, order: usize) -> Range<usize> {
        let first = self.mask & !(order - 1);
        first..first + order
    }

    fn flipped(self, bit: usize) -> Self {
        Self {
            mask: self.mask ^ bit,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub rows: Axis,
    pub columns: Axis,
}

impl Place {
    pub fn quadrant(self, quadrant: Quadrant, half: usize) -> Self {
        let (down, across) = quadrant.offset(half);
        Self {
            rows: self.rows.flipped(down),
            columns: self.columns.flipped(across),
        }
    }

    fn transposed(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
        }
    }
}

/// For each open call, outermost first: the place of each of its bindings, in
/// order.
pub fn of_bindings<'a>(
    calls: impl Iterator<Item = &'a Call>,
    size: (usize, usize),
) -> Vec<Vec<Option<Place>>> {
    let [rows, columns] = [size.0, size.1].map(|limit| Axis { mask: 0, limit });
    let mut arguments = vec![Some(Place { rows, columns })];
    let of_call = |call: &Call| {
        let mut placing = Placing {
            half: call.circumstances.order / 2,
            bound: call
                .procedure
                .parameters
                .iter()
                .copied()
                .zip(arguments.drain(..))
                .collect(),
        };
        for record in call
            .records()
            .iter()
            .filter(|record| record.fate == Fate::Done)
        {
            let bound: Vec<_> = match &record.line.statement {
                Statement::Bind(bindings) => bindings
                    .iter()
                    .map(|(name, expr)| (*name, placing.place(expr)))
                    .collect(),
                Statement::Receive(names, _, arguments) => names
                    .iter()
                    .map(|name| (*name, placing.place(&arguments[0])))
                    .collect(),
                Statement::Fail(_) => vec![],
            };
            placing.bound.extend(bound);
        }
        let next_call = call.next_line().and_then(|line| line.call());
        arguments.extend(
            next_call
                .iter()
                .flat_map(|(_, arguments)| *arguments)
                .map(|argument| placing.place(argument)),
        );
        placing.bound.into_iter().map(|(_, place)| place).collect()
    };
    calls.map(of_call).collect()
}

struct Placing {
    half: usize,
    bound: Vec<(Name, Option<Place>)>,
}

impl Placing {
    fn place(&self, expr: &Expr) -> Option<Place> {
        let is_exchange = |expr: &Expr| matches!(expr, Expr::Literal(Literal::Exchange, _));
        let is_product = |expr: &Expr| {
            matches!(expr, Expr::Scalars(_))
                || matches!(expr, Expr::Call(procedure, _) if procedure.kind == Kind::Product)
        };
        match (expr, expr.parts()) {
            (Expr::Name(name), _) => self.bound.iter().rfind(|(bound, _)| bound == name)?.1,
            (Expr::Quadrant(name, quadrant), _) => {
                Some(self.place(&(*name).into())?.quadrant(*quadrant, self.half))
            }
            (Expr::Unary(Unary::Reciprocal | Unary::Adjoint(_), _), [part]) => {
                Some(self.place(part)?.transposed())
            }
            (Expr::Unary(Unary::Negate | Unary::FillDiagonal, _), [part]) => self.place(part),
            (Expr::Unary(..), _) => None,
            (Expr::Call(procedure, _), [part]) if procedure.kind == Kind::Inversion => {
                Some(self.place(part)?.transposed())
            }
            (Expr::Select(_), [a, b]) if is_exchange(a) => {
                Some(self.place(b)?.quadrant(Quadrant::C, self.half))
            }
            (Expr::Select(_), [a, b]) if is_exchange(b) => {
                Some(self.place(a)?.quadrant(Quadrant::B, self.half))
            }
            (_, [a, b]) if is_product(expr) => match (self.place(a), self.place(b)) {
                (Some(a), Some(b)) => Some(Place {
                    rows: a.rows,
                    columns: b.columns,
                }),
                (a, b) => a.or(b),
            },
            (Expr::Join(_), parts) => parts
                .iter()
                .zip(Quadrant::ALL)
                .find_map(|(part, quadrant)| Some(self.place(part)?.quadrant(quadrant, self.half))),
            (_, parts) => parts.iter().find_map(|part| self.place(part)),
        }
    }
}
