//! How names, expressions and lines are written, on the screen and in LaTeX.

use super::{Expr, Kind, Line, Literal, Name, Statement, Triangle, Twist, Unary, Verdict};
use crate::ring::Adjoint;

/// A part of a written formula. Names stay apart so that a pane can colour
/// them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Name(Name),
    Sign {
        text: &'static str,
        latex: &'static str,
    },
    Function(&'static str),
    Words(String),
    Number(usize),
}

const fn sign(text: &'static str, latex: &'static str) -> Piece {
    Piece::Sign { text, latex }
}

const OPEN: Piece = sign("(", "(");
const CLOSE: Piece = sign(")", ")");
const COMMA: Piece = sign(",", ",\\ ");
const EQUALS: Piece = sign(" = ", " = ");
const TIMES: Piece = sign("·", "\\,");
const TRANSPOSE: Piece = sign("ᵀ", "^{\\mathsf{T}}");
const INVERSE: Piece = sign("⁻¹", "^{-1}");

/// Writes formulas for a ring with this adjoint.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation(pub Adjoint);

impl Notation {
    fn adjoint(self) -> Piece {
        match self.0 {
            Adjoint::Transpose => TRANSPOSE,
            Adjoint::ConjugateTranspose => sign("*", "^{\\ast}"),
            Adjoint::Twisted => sign("°", "^{\\circ}"),
        }
    }

    /// A name's stem, subscript and raised marks.
    fn dissect(self, Name(id): Name) -> (&'static str, &'static str, Vec<Piece>) {
        if id.len() > 2 && id.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return (id, "", vec![]);
        }
        let (stem, rest) = id.split_at(1);
        let subscript = rest.trim_end_matches(|c: char| c.is_ascii_lowercase());
        let mark = |c| match c {
            'p' => sign("′", "'"),
            'a' => self.adjoint(),
            _ => INVERSE,
        };
        (
            stem,
            subscript,
            rest[subscript.len()..].chars().map(mark).collect(),
        )
    }

    pub fn name(self, name: Name) -> String {
        let (stem, subscript, marks) = self.dissect(name);
        let lowered = |c: char| {
            c.to_digit(10)
                .and_then(|digit| char::from_u32('₀' as u32 + digit))
                .unwrap_or(c)
        };
        format!(
            "{stem}{}{}",
            subscript.chars().map(lowered).collect::<String>(),
            self.text(&marks)
        )
    }

    pub fn text(self, pieces: &[Piece]) -> String {
        let text = |piece: &Piece| match piece {
            Piece::Name(name) => self.name(*name),
            Piece::Sign { text, .. } | Piece::Function(text) => (*text).into(),
            Piece::Words(words) => words.clone(),
            Piece::Number(number) => number.to_string(),
        };
        pieces.iter().map(text).collect()
    }

    pub fn latex(self, pieces: &[Piece]) -> String {
        let latex = |piece: &Piece| match piece {
            Piece::Name(name) => match self.dissect(*name) {
                (word, "", _) if word.len() > 1 => format!("\\mathit{{{word}}}"),
                (stem, "", marks) => format!("{stem}{}", self.latex(&marks)),
                (stem, subscript, marks) => format!("{stem}_{{{subscript}}}{}", self.latex(&marks)),
            },
            Piece::Sign { latex, .. } => (*latex).into(),
            Piece::Function(name) => format!("\\mathrm{{{name}}}"),
            Piece::Words(words) => format!("\\text{{{words}}}"),
            Piece::Number(number) => number.to_string(),
        };
        pieces.iter().map(latex).collect()
    }

    /// The line as its listing shows it.
    pub fn line(self, line: &Line) -> Vec<Piece> {
        if let Some(caption) = &line.caption {
            return vec![Piece::Words(caption.clone())];
        }
        let targets = listed(
            line.targets()
                .into_iter()
                .map(|name| vec![Piece::Name(name)]),
        );
        let values = match &line.statement {
            Statement::Bind(bindings) => listed(bindings.iter().map(|(_, expr)| self.expr(expr))),
            Statement::Receive(_, procedure, arguments) => {
                self.expr(&Expr::Call(procedure, arguments.clone()))
            }
            Statement::Fail(Verdict::Singular) => return vec![Piece::Words("singular".into())],
            Statement::Fail(Verdict::Stuck) => return vec![Piece::Words("stuck".into())],
        };
        [targets, vec![EQUALS], values].concat()
    }

    pub fn expr(self, expr: &Expr) -> Vec<Piece> {
        self.write(expr, false)
    }

    /// Inside a matrix, sums are written without spaces, which there part the
    /// columns.
    fn write(self, expr: &Expr, in_matrix: bool) -> Vec<Piece> {
        let part = |expr| self.write(expr, in_matrix);
        let factor = |expr| match expr {
            &Expr::Add(_) | &Expr::Sub(_) => {
                [vec![OPEN], self.write(expr, true), vec![CLOSE]].concat()
            }
            _ => part(expr),
        };
        let infix = |[a, b]: &[Expr; 2], sign| {
            [
                self.write(a, in_matrix),
                vec![sign],
                self.write(b, in_matrix),
            ]
            .concat()
        };
        match expr {
            Expr::Name(name) | Expr::Quadrant(name, _) => vec![Piece::Name(*name)],
            Expr::Literal(literal, _) => vec![literal_piece(*literal)],
            Expr::Unary(operation, operand) => self.unary(*operation, factor(operand)),
            Expr::Add(terms) => infix(terms, sign(if in_matrix { "+" } else { " + " }, " + ")),
            Expr::Sub(terms) => infix(terms, sign(if in_matrix { "−" } else { " − " }, " - ")),
            Expr::Call(procedure, arguments) if procedure.kind != Kind::Product => {
                applied(procedure.name, listed(arguments.iter().map(part)))
            }
            Expr::Scalars(_) | Expr::Select(_) | Expr::Call(..) => expr
                .parts()
                .iter()
                .map(factor)
                .collect::<Vec<_>>()
                .join(&TIMES),
            Expr::Join(parts) => {
                let between = [
                    sign("[", "\\begin{bmatrix} "),
                    sign(" ", " & "),
                    sign("; ", " \\\\ "),
                    sign(" ", " & "),
                ];
                let cells = between
                    .into_iter()
                    .zip(parts.iter())
                    .flat_map(|(sign, cell)| [vec![sign], self.write(cell, true)]);
                cells
                    .flatten()
                    .chain([sign("]", " \\end{bmatrix}")])
                    .collect()
            }
        }
    }

    fn unary(self, operation: Unary, operand: Vec<Piece>) -> Vec<Piece> {
        let function = match operation {
            Unary::Negate => return [vec![sign("−", "-")], operand].concat(),
            Unary::Reciprocal => return [vec![sign("1/", "1/")], operand].concat(),
            Unary::Transpose => return [operand, vec![TRANSPOSE]].concat(),
            Unary::Adjoint(Twist::None) if self.0 == Adjoint::Transpose => "transpose",
            Unary::Adjoint(Twist::None) => "adjoint",
            Unary::Adjoint(twist) => {
                let power = match (self.0, twist) {
                    (Adjoint::Twisted, Twist::Up) => vec![sign("tʰ", "t^{h}"), TIMES],
                    (Adjoint::Twisted, Twist::Down) => vec![sign("t⁻ʰ", "t^{-h}"), TIMES],
                    _ => vec![],
                };
                return [power, operand, vec![self.adjoint()]].concat();
            }
            Unary::FillDiagonal => "fill",
            Unary::FreeRows => "r",
            Unary::FreeColumns => "c",
            Unary::RowsWithOnesFirst => "rows",
            Unary::ColumnsWithOnesFirst => "columns",
            Unary::Rank => "rank",
        };
        applied(function, operand)
    }
}

fn applied(function: &'static str, arguments: Vec<Piece>) -> Vec<Piece> {
    [
        vec![Piece::Function(function), OPEN],
        arguments,
        vec![CLOSE],
    ]
    .concat()
}

fn listed(items: impl Iterator<Item = Vec<Piece>>) -> Vec<Piece> {
    items.collect::<Vec<_>>().join(&COMMA)
}

fn literal_piece(literal: Literal) -> Piece {
    match literal {
        Literal::Zero | Literal::NoOnes => Piece::Number(0),
        Literal::Identity | Literal::Unmoved => sign("I", "I"),
        Literal::Exchange => sign("T", "T"),
        Literal::Rank(rank) => Piece::Number(rank),
        Literal::Random(Triangle::Lower, _) => Piece::Words("random lower".into()),
        Literal::Random(Triangle::Upper, _) => Piece::Words("random upper".into()),
    }
}
