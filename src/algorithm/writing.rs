//! The vocabulary that listings are written in. `+`, `-` and `*` are the block
//! sum, difference and product.

use crate::block::Quadrant;
use crate::machine::{
    Expr, Line, Literal, Name, Notation, Procedure, Role, Size, Statement, Twist, Unary, Verdict,
};

// These fill a quadrant.
pub const ZERO: Expr = Expr::Literal(Literal::Zero, Size::Half);
pub const ONE: Expr = Expr::Literal(Literal::Identity, Size::Half);
/// `[0 I; I 0]`.
pub const T: Expr = whole(Literal::Exchange);

pub const fn whole(literal: Literal) -> Expr {
    Expr::Literal(literal, Size::Whole)
}

/// `name = value`, labelled with the name.
pub fn bind(name: Name, value: impl Into<Expr>) -> Line {
    Line::new(name.0, Statement::Bind(vec![(name, value.into())]))
}

pub fn bind_all(label: &str, names: &[Name], values: impl IntoIterator<Item = Expr>) -> Line {
    Line::new(
        label,
        Statement::Bind(names.iter().copied().zip(values).collect()),
    )
}

/// `names = procedure(argument)`.
pub fn receive(
    label: &str,
    names: &[Name],
    procedure: &'static Procedure,
    argument: impl Into<Expr>,
) -> Line {
    Line::new(
        label,
        Statement::Receive(names.into(), procedure, vec![argument.into()]),
    )
}

pub fn fail(label: &str, verdict: Verdict) -> Line {
    Line::new(label, Statement::Fail(verdict))
}

/// Binds the quadrants that are named, in the order A, B, C, D.
pub fn split(whole: Name, parts: [Option<Name>; 4]) -> Line {
    let named = || {
        parts
            .into_iter()
            .zip(Quadrant::ALL)
            .filter_map(|(name, quadrant)| Some((name?, quadrant)))
    };
    let bindings = named()
        .map(|(name, quadrant)| (name, Expr::Quadrant(whole, quadrant)))
        .collect();
    let written = |name| Notation::default().name(name);
    let caption = format!(
        "split {} into {}",
        written(whole),
        itertools::join(named().map(|(name, _)| written(name)), " ")
    );
    Line::new("split", Statement::Bind(bindings))
        .role(Role::Split)
        .captioned(caption)
}

pub fn call(procedure: &'static Procedure, argument: impl Into<Expr>) -> Expr {
    Expr::Call(procedure, vec![argument.into()])
}

pub fn join(
    a: impl Into<Expr>,
    b: impl Into<Expr>,
    c: impl Into<Expr>,
    d: impl Into<Expr>,
) -> Expr {
    Expr::Join([a.into(), b.into(), c.into(), d.into()].into())
}

/// Two permutations along the diagonal.
pub fn diagonal(first: Name, second: Name) -> Expr {
    let nothing = || Expr::Literal(Literal::NoOnes, Size::Half);
    join(first, nothing(), nothing(), second)
}

/// A product in which one factor is a permutation.
pub fn select(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::Select([left.into(), right.into()].into())
}

pub fn apply(operation: Unary, operand: impl Into<Expr>) -> Expr {
    Expr::Unary(operation, Box::new(operand.into()))
}

pub fn transposed(permutation: Name) -> Expr {
    apply(Unary::Transpose, permutation)
}

pub fn adjoint(block: Name, twist: Twist) -> Expr {
    apply(Unary::Adjoint(twist), block)
}

pub fn reciprocal(scalar: Name) -> Expr {
    apply(Unary::Reciprocal, scalar)
}
