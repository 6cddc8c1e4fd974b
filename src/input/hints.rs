//! What a user can say to override the reader's guesses.

use clap::ValueEnum;

use crate::ring::RingName;

#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    pub header: Option<Presence>,
    pub labels: Option<Presence>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub ring: Option<RingName>,
    /// The algorithm needs a square, which can settle whether a row of numbers
    /// is a header.
    pub wants_square: bool,
}

/// In order of preference, when several split the text equally well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Delimiter {
    Bar,
    Tab,
    Semicolon,
    Comma,
    Space,
}

impl Delimiter {
    pub fn byte(self) -> u8 {
        match self {
            Self::Bar => b'|',
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Comma => b',',
            Self::Space => b' ',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Presence {
    Yes,
    No,
}
