//! What can go wrong under the debugger, in words for the user.

use crate::input::{InputError, excerpt};
use crate::machine::{Fault, Unreachable};
use crate::ring::{Cancelled, EntryError, RingError};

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

/// `; did you mean …?`, or nothing when no known word is near.
pub fn suggestion<S: AsRef<str>>(typed: &str, known: impl IntoIterator<Item = S>) -> String {
    let typed: String = typed.to_lowercase().chars().take(40).collect();
    let distance = |word: &S| {
        let word = word.as_ref().to_lowercase();
        (strsim::damerau_levenshtein(&typed, &word), word.chars().next() != typed.chars().next())
    };
    let nearest = known.into_iter().min_by_key(distance).filter(|word| distance(word).0 <= 1 + typed.len() / 3);
    nearest.map_or(String::new(), |word| format!("; did you mean {}?", word.as_ref()))
}
