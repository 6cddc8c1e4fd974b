//! Reading a whole matrix in a ring.

use super::Error;
use crate::block::Grid;
use crate::formula::MAX_DIGITS;
use crate::machine::Monitor;
use crate::ring::{self, Ring};
use crate::wording::excerpt;

/// Exponents could otherwise make a small file fill the memory.
const MAX_TOTAL_DIGITS: usize = 1 << 28;

pub fn read_entries<R: Ring>(ring: &R, texts: &Grid<String>, monitor: &Monitor) -> Result<Grid<R::Element>, Error> {
    let too_large = || Error::invalid("the matrix is too large: written out, it passes the limit of 256 MiB");
    let mut digits: usize = texts.cells().iter().map(|text| text.len() + exponent(text)).sum();
    let entries = texts.cells().iter().enumerate().map(|(index, text)| {
        if digits > MAX_TOTAL_DIGITS {
            return Err(too_large());
        }
        let (row, column) = (index / texts.columns(), index % texts.columns());
        let entry = ring::read(ring, text);
        monitor.interrupt.check()?;
        let entry = entry.map_err(|cause| Error::Entry {
            row,
            column,
            cause: format!("cannot read {}: {cause}", excerpt(text)),
        })?;
        // What an expression comes to shows only once it is worked out.
        digits += if text.contains(['^', '*', '(']) { ring.digits(&entry) } else { 0 };
        Ok(entry)
    });
    Ok(Grid::from_cells(texts.columns(), entries.collect::<Result<_, _>>()?))
}

/// The digits that a number's exponent stands for, if they are within the limit on one entry.
fn exponent(text: &str) -> usize {
    let exponent = text.split(['e', 'E', 'd', 'D']).skip(1).filter_map(|rest| {
        let digits = rest.trim_start_matches(['+', '-']).split(|c: char| !c.is_ascii_digit()).next()?;
        digits.parse::<usize>().ok().filter(|&digits| digits <= MAX_DIGITS)
    });
    exponent.sum()
}
