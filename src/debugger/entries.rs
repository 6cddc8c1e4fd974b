//! Reading a whole matrix in a ring.

use super::RunError;
use super::error::BadEntry;
use super::setup::SetupError;
use crate::block::Grid;
use crate::formula::MAX_DIGITS;
use crate::machine::Monitor;
use crate::ring::{self, Ring};

/// Exponents could otherwise make a small file fill the memory.
const MAX_TOTAL_DIGITS: usize = 1 << 28;

pub fn read_entries<R: Ring>(
    ring: &R,
    texts: &Grid<String>,
    monitor: &Monitor,
) -> Result<Grid<R::Element>, RunError> {
    let mut digits: usize = texts
        .cells()
        .iter()
        .map(|text| text.len() + exponent(text))
        .sum();
    let mut entries = Vec::with_capacity(texts.cells().len());
    for (index, text) in texts.cells().iter().enumerate() {
        if digits > MAX_TOTAL_DIGITS {
            return Err(SetupError::TooLarge.into());
        }
        let entry = ring::read(ring, text);
        monitor.interrupt.check()?;
        let entry = entry.map_err(|cause| RunError::Entry {
            row: index / texts.columns(),
            column: index % texts.columns(),
            cause: BadEntry {
                text: text.clone(),
                cause,
            }
            .into(),
        })?;
        // What an expression comes to shows only once it is worked out.
        if text.contains(['^', '*', '(']) {
            digits += ring.digits(&entry);
        }
        entries.push(entry);
    }
    Ok(Grid::from_cells(texts.columns(), entries))
}

/// The digits that a number's exponent stands for, if they are within the limit
/// on one entry.
fn exponent(text: &str) -> usize {
    let exponent = text.split(['e', 'E', 'd', 'D']).skip(1).filter_map(|rest| {
        let digits = rest
            .trim_start_matches(['+', '-'])
            .split(|c: char| !c.is_ascii_digit())
            .next()?;
        digits
            .parse::<usize>()
            .ok()
            .filter(|&digits| digits <= MAX_DIGITS)
    });
    exponent.sum()
}
