//! The one grammar behind entries, `:print` expressions and breakpoint conditions.

mod lexer;
mod parser;

use std::cmp::Ordering;

use num_rational::BigRational;

use super::EntryError;

/// Sums and products are flat, so depth is bounded by the nesting limit and not by length.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Number(BigRational),
    Name(String),
    Call(String, Box<Formula>),
    Negative(Box<Formula>),
    Sum(Vec<Formula>),
    /// Factors in order; `a/b` is `a` times `b` to the power −1.
    Product(Vec<Formula>),
    Power(Box<Formula>, i64),
    Transpose(Box<Formula>),
    Compare(Box<Formula>, Comparison, Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Is(Ordering),
    IsNot(Ordering),
}

/// What the D in `2D+1` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterD {
    /// Fortran's: the value is 20.
    Exponent,
    Symbol,
}

impl Formula {
    pub fn parse(text: &str, letter_d: LetterD) -> Result<Self, EntryError> {
        parser::parse(lexer::tokens(text, letter_d)?)
    }

    /// Visits this formula and all its parts.
    pub fn walk(&self, visit: &mut dyn FnMut(&Formula)) {
        visit(self);
        match self {
            Self::Number(_) | Self::Name(_) => {}
            Self::Call(_, part) | Self::Negative(part) | Self::Power(part, _) | Self::Transpose(part) => {
                part.walk(visit)
            }
            Self::Compare(left, _, right) => [left, right].iter().for_each(|part| part.walk(visit)),
            Self::Sum(parts) | Self::Product(parts) | Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
        }
    }
}
