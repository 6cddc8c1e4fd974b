//! A procedure: its signature, its contract and its code.

use std::sync::Arc;

use super::{Expr, Line, Name, ProcedureId, Role, SourceLine};

#[derive(Debug)]
pub struct Procedure {
    pub id: ProcedureId,
    /// The name in its heading, such as `invert`.
    pub name: String,
    /// What the screen, the cost view and saved breakpoints call it, such as
    /// `Schur inverse`.
    pub title: String,
    pub origin: Origin,
    pub purpose: Purpose,
    pub parameters: Vec<Declared>,
    pub results: Vec<Declared>,
    /// Whether its first argument may have any shape when it is the method.
    pub takes_rectangles: bool,
    /// Whether its heading refuses padding.
    pub is_unpadded: bool,
    /// What it takes for granted of its arguments.
    pub requires: Vec<Clause>,
    /// What it promises of its results.
    pub ensures: Vec<Clause>,
    /// Why it can be stuck, to complete the sentence "Stuck: …".
    pub stuck_means: Option<String>,
    pub code: Vec<Instruction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Compiled in and tested, so its contract is trusted.
    BuiltIn,
    User,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Returns the product of its two arguments.
    Product,
    /// Returns the inverse of its argument.
    Inversion,
    Other,
}

/// A parameter or a result.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub name: Name,
    pub sort: Sort,
    pub meaning: Meaning,
}

/// The kind of value that a name holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Block,
    /// A square block, whose products pass over its half of zeros.
    Triangular(Triangle),
    Permutation,
    Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triangle {
    Lower,
    Upper,
}

/// What a result is reported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Inverse,
    /// The P of `M = P·L·U·Q`.
    RowOrder,
    /// The P of `P·M = L·U`.
    RowExchanges,
    /// The Q of `M = P·L·U·Q`.
    ColumnOrder,
    Lower,
    Upper,
    /// The D of `L·D·U`.
    Middle,
    /// The E of `L·M·U = E`.
    Pivots,
    Rank,
    /// The factors that M was multiplied by before it was factored.
    Left,
    Right,
    /// The X of `M·X = B`.
    Solution,
    /// Columns that are a basis of the null space.
    NullSpace,
    /// A row y with `y·M = 0` and `y·B ≠ 0`, or else no row.
    Certificate,
    Other,
}

/// One condition of a contract.
#[derive(Debug)]
pub struct Clause {
    pub condition: Expr,
    /// The comment that explains it, if there is one.
    pub why: Option<String>,
    pub source: SourceLine,
}

/// Only lines are stopped at. The other instructions choose the next line, at
/// no cost in the tally.
#[derive(Debug)]
pub enum Instruction {
    Line(Arc<Line>),
    If {
        condition: Expr,
        source: SourceLine,
        /// Where the code goes on when the condition fails.
        otherwise: usize,
        /// What to expect of a condition whose values are not known yet.
        is_likely: bool,
    },
    Jump(usize),
    /// The lines from here to `end` are the candidates for the pivot.
    Search {
        end: usize,
    },
    EndOfAttempt,
    Return,
}

impl Procedure {
    pub fn lines(&self) -> impl Iterator<Item = &Arc<Line>> {
        self.code
            .iter()
            .filter_map(|instruction| match instruction {
                Instruction::Line(line) => Some(line),
                _ => None,
            })
    }

    pub fn may_be_padded(&self) -> bool {
        !self.is_unpadded && self.parameters.len() == 1
    }

    /// Whether it clears a column by row operations.
    pub fn eliminates(&self) -> bool {
        self.lines().any(|line| line.role == Role::PivotRow)
    }

    /// The name of the result with this meaning.
    pub fn result(&self, meaning: Meaning) -> Option<Name> {
        self.results
            .iter()
            .find(|result| result.meaning == meaning)
            .map(|result| result.name)
    }

    /// Whether `test` holds for any part of any line or condition.
    pub fn mentions(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        self.code.iter().any(|instruction| match instruction {
            Instruction::Line(line) => line.expressions().iter().any(|expr| expr.contains(test)),
            Instruction::If { condition, .. } => condition.contains(test),
            _ => false,
        })
    }
}
