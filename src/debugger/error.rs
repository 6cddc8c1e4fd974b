//! What can go wrong under the debugger, with a case for each cause.

use super::breakpoint::BreakpointError;
use super::expression::ExpressionError;
use super::question::QuestionError;
use super::setup::SetupError;
use crate::input::InputError;
use crate::machine::{Fault, Unreachable};
use crate::ring::{Cancelled, EntryError, RingError};
use crate::wording::excerpt;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    #[error("cancelled")]
    Cancelled,
    /// The row and the column are counted from 0.
    #[error("row {}, column {}: {cause}", .row + 1, .column + 1)]
    Entry {
        row: usize,
        column: usize,
        cause: Box<BadEntry>,
    },
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Ring(#[from] RingError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(transparent)]
    Expression(#[from] ExpressionError),
    #[error(transparent)]
    Breakpoint(#[from] BreakpointError),
    #[error(transparent)]
    Question(#[from] QuestionError),
    #[error(transparent)]
    Position(#[from] Unreachable),
    #[error(transparent)]
    Fault(Fault),
    #[error("this call has no pivot to choose")]
    NoPivotSearch,
    #[error(
        "the computation overflowed a 64-bit float, so there is no result; scale \
         the matrix, or use an exact ring"
    )]
    Overflow,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read {}: {cause}", excerpt(.text))]
pub struct BadEntry {
    pub text: String,
    pub cause: EntryError,
}

impl From<Fault> for RunError {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Cancelled => Self::Cancelled,
            other => Self::Fault(other),
        }
    }
}

impl From<Cancelled> for RunError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<EntryError> for RunError {
    fn from(error: EntryError) -> Self {
        ExpressionError::from(error).into()
    }
}
