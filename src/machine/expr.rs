//! The expressions that listings are made of. One tree is both executed and
//! shown.

use std::ops::{Add, Neg, Sub};

use super::Procedure;
use crate::block::Quadrant;

/// A name as it is typed: a letter, a subscript, then `p` for a prime, `a` for
/// an adjoint and `i` for an inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name(pub &'static str);

/// At most one `Call` stands in a line, so that the line's label names it.
#[derive(Clone, Debug)]
pub enum Expr {
    Name(Name),
    Literal(Literal, Size),
    Quadrant(Name, Quadrant),
    Unary(Unary, Box<Expr>),
    Add(Box<[Expr; 2]>),
    Sub(Box<[Expr; 2]>),
    /// A product of order 1.
    Scalars(Box<[Expr; 2]>),
    /// A product with a permutation, which is free.
    Select(Box<[Expr; 2]>),
    Join(Box<[Expr; 4]>),
    Call(&'static Procedure, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    Zero,
    Identity,
    /// The identity, as a permutation.
    Unmoved,
    /// Zero, as a partial permutation.
    NoOnes,
    /// The permutation `[0 I; I 0]`.
    Exchange,
    Rank(usize),
    /// Unit triangular. Each number gives its own draw from the seed.
    Random(Triangle, u64),
}

/// A literal's order, against the call's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Whole,
    Half,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triangle {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    /// The inverse of a scalar.
    Reciprocal,
    Adjoint(Twist),
    /// Ones where the diagonal has zeros.
    FillDiagonal,
    // The rest take a permutation.
    Transpose,
    FreeRows,
    FreeColumns,
    RowsWithOnesFirst,
    ColumnsWithOnesFirst,
    Rank,
}

/// The power of t, in units of the operand's order, that goes with a twisted
/// adjoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Twist {
    Down = -1,
    None = 0,
    Up = 1,
}

impl Expr {
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Name(_) | Self::Literal(..) | Self::Quadrant(..) => &[],
            Self::Unary(_, part) => std::slice::from_ref(part),
            Self::Add(parts) | Self::Sub(parts) | Self::Scalars(parts) | Self::Select(parts) => {
                parts.as_slice()
            }
            Self::Join(parts) => parts.as_slice(),
            Self::Call(_, arguments) => arguments,
        }
    }

    pub fn call(&self) -> Option<(&'static Procedure, &[Expr])> {
        match self {
            Self::Call(procedure, arguments) => Some((procedure, arguments)),
            _ => self.parts().iter().find_map(Self::call),
        }
    }

    /// The names that it reads, from left to right.
    pub fn names(&self) -> Vec<Name> {
        match self {
            Self::Name(name) | Self::Quadrant(name, _) => vec![*name],
            _ => self.parts().iter().flat_map(Self::names).collect(),
        }
    }
}

impl From<Name> for Expr {
    fn from(name: Name) -> Self {
        Self::Name(name)
    }
}

macro_rules! arithmetic {
    ($($operand:ty),*) => {$(
        impl<T: Into<Expr>> Add<T> for $operand {
            type Output = Expr;

            fn add(self, other: T) -> Expr {
                Expr::Add([self.into(), other.into()].into())
            }
        }

        impl<T: Into<Expr>> Sub<T> for $operand {
            type Output = Expr;

            fn sub(self, other: T) -> Expr {
                Expr::Sub([self.into(), other.into()].into())
            }
        }

        impl Neg for $operand {
            type Output = Expr;

            fn neg(self) -> Expr {
                Expr::Unary(Unary::Negate, Box::new(self.into()))
            }
        }
    )*};
}

arithmetic!(Name, Expr);
