//! The lessons that are built in, in teaching order.

use super::SessionFile;

pub struct BuiltIn {
    pub stem: &'static str,
    pub json: &'static str,
}

macro_rules! lessons {
    ($($stem:literal),* $(,)?) => {
        &[$(BuiltIn {
            stem: $stem,
            json: include_str!(concat!("../../sessions/", $stem, ".json")),
        }),*]
    };
}

pub const LESSONS: &[BuiltIn] = lessons![
    "01-first-steps",
    "02-schur-complement",
    "03-singular-corner",
    "04-gram-matrix",
    "05-complex-and-quaternion",
    "06-gf2",
    "07-ldu-and-lu",
    "08-permutations",
    "09-randomising",
    "10-rank",
    "11-counting",
    "12-hilbert",
    "13-operators",
    "14-bug-hunt",
    "15-row-operations",
    "16-pivoting",
    "17-solving",
    "18-letters",
];

impl BuiltIn {
    /// The stem without its number.
    pub fn short_name(&self) -> &'static str {
        self.stem
            .split_once('-')
            .map_or(self.stem, |(_, name)| name)
    }

    pub fn answers_to(&self, name: &str) -> bool {
        name == self.stem || name == self.short_name()
    }

    pub fn title(&self) -> String {
        SessionFile::parse(self.json)
            .ok()
            .and_then(|file| file.title)
            .unwrap_or_else(|| self.short_name().into())
    }
}
