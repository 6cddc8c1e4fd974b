//! What can go wrong under the debugger, with a case for each cause.

use super::breakpoint::BreakpointError;
use super::marking::MarkingError;
use super::question::QuestionError;
use super::setup::SetupError;
use crate::block::Quadrant;
use crate::input::InputError;
use crate::listing::{ListingError, Mistake};
use crate::machine::{ExpressionError, Fault, Unreachable};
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
    Listing(#[from] ListingError),
    #[error("cannot read {}: {cause}", excerpt(.text))]
    Unreadable { text: String, cause: Box<Mistake> },
    #[error(transparent)]
    Expression(ExpressionError),
    #[error(transparent)]
    Breakpoint(#[from] BreakpointError),
    #[error(transparent)]
    Question(#[from] QuestionError),
    #[error(transparent)]
    Marking(#[from] MarkingError),
    #[error("it expects {0}, but that is not so")]
    Unexpected(String),
    #[error(transparent)]
    Position(#[from] Unreachable),
    #[error(transparent)]
    Fault(Fault),
    #[error("this call has no pivot block to choose")]
    NoPivotSearch,
    #[error("{0} is not among the square blocks that this call can try as its pivot")]
    NoCandidate(Quadrant),
    #[error(
        "rounding breaks every equation, so a contract can be checked only in an \
         exact ring, such as rational"
    )]
    InexactContract,
    #[error(
        "the computation overflowed a 64-bit float, so there is no result; scale \
         the matrix, or use an exact ring"
    )]
    Overflow,
    #[error(
        "the expressions grew beyond the limit on terms, so there is no result; \
         put in values for some unknowns"
    )]
    TooManyTerms,
    #[error("the matrix has no unknown {}", crate::wording::excerpt(.0))]
    NoSuchUnknown(String),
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

impl From<ExpressionError> for RunError {
    fn from(error: ExpressionError) -> Self {
        match error {
            ExpressionError::Cancelled(_) => Self::Cancelled,
            other => Self::Expression(other),
        }
    }
}
