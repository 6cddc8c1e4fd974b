//! A student's answer: one matrix, or several that each follow a name.

use std::sync::{Arc, LazyLock};

use regex::Regex;

use crate::block::Grid;
use crate::input::{self, Hints, InputError};
use crate::ring::RingName;

/// What a matrix in an answer claims to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Claim {
    P,
    L,
    U,
    Q,
    X,
    #[serde(rename = "inverse")]
    Inverse,
}

impl std::fmt::Display for Claim {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Inverse => f.write_str("M⁻¹"),
            _ => std::fmt::Debug::fmt(self, f),
        }
    }
}

/// Fewer decimals than this are taken to be exact, as in 0.25.
const FEWEST_ROUNDED_DECIMALS: usize = 3;

pub struct Sheet {
    /// A matrix with no name is X. There is none if the answer is a word such
    /// as `singular`.
    matrices: Vec<(Claim, Arc<Grid<String>>)>,
}

/// A name and its equals sign. `run` prints those in a comment.
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?m)(?:^[#%]?|[;,\s])[ \t]*([PLUQXplux])[ \t]*(?::?=|<-)")
        .expect("the pattern is valid")
});

/// Each name in the text, with the bytes of its matrix.
fn sections(text: &str) -> Vec<(Claim, std::ops::Range<usize>)> {
    let mut sections: Vec<(Claim, std::ops::Range<usize>)> = vec![];
    for found in NAME.captures_iter(text) {
        let whole = found.get(0).expect("a match has a span");
        if let Some((_, earlier)) = sections.last_mut() {
            earlier.end = whole.start();
        }
        let claim = match found[1].to_ascii_uppercase().as_str() {
            "P" => Claim::P,
            "L" => Claim::L,
            "U" => Claim::U,
            "Q" => Claim::Q,
            _ => Claim::X,
        };
        sections.push((claim, whole.end()..text.len()));
    }
    sections
}

impl Sheet {
    /// The names in an answer, without reading its matrices.
    pub fn claims_in(text: &str) -> Vec<Claim> {
        sections(text).into_iter().map(|(claim, _)| claim).collect()
    }

    /// Whether the answer is that there is no inverse, or no solution.
    pub fn says_none(text: &str) -> bool {
        let words = text.trim().trim_end_matches('.').to_lowercase();
        ["singular", "none", "no solution", "inconsistent"].contains(&words.as_str())
    }

    /// Gives the reader's notes too.
    pub fn read(text: &str, ring: &RingName) -> Result<(Self, Vec<String>), InputError> {
        let (mut matrices, mut notes) = (vec![], vec![]);
        if Self::says_none(text) {
            return Ok((Self { matrices }, notes));
        }
        let mut sections = sections(text);
        if sections.is_empty() {
            sections.push((Claim::X, 0..text.len()));
        }
        let hints = Hints {
            ring: Some(ring.clone()),
            ..Hints::default()
        };
        for (claim, bytes) in sections {
            if matrices.iter().any(|(earlier, _)| *earlier == claim) {
                return Err(InputError::new(format!("{claim} is given twice")));
            }
            // Blanks stand for what came before, so that an error has its true place.
            let blank = |c| if c == '\n' { c } else { ' ' };
            let mut own: String = text[..bytes.start].chars().map(blank).collect();
            own += text[bytes].trim_end().trim_end_matches([',', ';']);
            let table = input::read(&own, &hints)?;
            notes.extend(table.notes);
            matrices.push((claim, table.entries));
        }
        Ok((Self { matrices }, notes))
    }

    pub(super) fn get(&self, claim: Claim) -> Option<&Grid<String>> {
        let (_, matrix) = self.matrices.iter().find(|(own, _)| *own == claim)?;
        Some(matrix)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.matrices.is_empty()
    }

    /// The most decimals in any entry, if that suggests rounding.
    pub(super) fn decimals(&self) -> Option<usize> {
        let entries = self.matrices.iter().flat_map(|(_, matrix)| matrix.cells());
        let decimals = entries.filter_map(|entry| {
            let (_, after) = entry.split_once('.')?;
            Some(after.bytes().take_while(u8::is_ascii_digit).count())
        });
        decimals
            .max()
            .filter(|&most| most >= FEWEST_ROUNDED_DECIMALS)
    }
}
