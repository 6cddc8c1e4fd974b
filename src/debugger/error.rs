//! What can go wrong under the debugger, in words for the user.

use crate::input::InputError;
use crate::machine::{Fault, Unreachable};
use crate::ring::{Cancelled, EntryError, RingError};
use crate::wording::{excerpt, suggestion};

/// Why something could not be done. Its `Display` is a message for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work was interrupted.
    #[error("cancelled")]
    Cancelled,
    /// An entry is not in the ring.
    #[error("row {}, column {}: {cause}", .row + 1, .column + 1)]
    Entry {
        /// From 0.
        row: usize,
        /// From 0.
        column: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The request or the input makes no sense, for the reason given.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        if fault == Fault::Cancelled { Self::Cancelled } else { Self::invalid(fault.to_string()) }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

macro_rules! invalid_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self::invalid(error.to_string())
            }
        }
    )*};
}

invalid_from!(InputError, EntryError, RingError);

impl From<Unreachable> for Error {
    fn from(unreachable: Unreachable) -> Self {
        Self::invalid(match unreachable {
            Unreachable::NoSuchLabel { label, known } => {
                format!("that call has no line {}{}", excerpt(&label), suggestion(&label, known))
            }
            Unreachable::NeverRuns(label) => format!("the line {} never runs in that call", excerpt(&label)),
            Unreachable::NoCall(label) => format!("the line {} has no call to go into", excerpt(&label)),
        })
    }
}
