//! The names that listings bind.

use std::fmt;

use arrayvec::ArrayString;

/// A name as it is typed. It is stored in place, so binding one costs no
/// allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(ArrayString<{ Name::LONGEST }>);

impl Name {
    /// The most bytes in a name.
    pub const LONGEST: usize = 28;

    /// Gives `None` for a text that is too long.
    pub fn new(text: &str) -> Option<Self> {
        ArrayString::from(text).ok().map(Self)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl PartialEq<str> for Name {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
