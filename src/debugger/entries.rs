//! Reading a whole matrix in a ring.

use super::Error;
use crate::block::Grid;
use crate::input::excerpt;
use crate::machine::Monitor;
use crate::ring::{self, Ring};

/// Exponents could otherwise make a small file fill the memory.
const MAX_TOTAL_DIGITS: usize = 1 << 28;

pub fn read_entries<R: Ring>(ring: &R, texts: &Grid<String>, monitor: &Monitor) -> Result<Grid<R::Element>, Error> {
    let mut digits = 0;
    let entries = texts.cells().iter().enumerate().map(|(index, text)| {
        let (row, column) = (index / texts.columns(), index % texts.columns());
        let entry = ring::read(ring, text);
        monitor.interrupt.check()?;
        let entry = entry.map_err(|cause| Error::Entry {
            row,
            column,
            cause: format!("cannot read {}: {cause}", excerpt(text)),
        })?;
        digits += if text.contains(['e', 'E', 'd', 'D', '^']) { ring.digits(&entry) } else { text.len() };
        match digits > MAX_TOTAL_DIGITS {
            true => Err(Error::Entry {
                row,
                column,
                cause: "the matrix is too large: written out, it passes the limit of 256 MiB".into(),
            }),
            false => Ok(entry),
        }
    });
    Ok(Grid::from_cells(texts.columns(), entries.collect::<Result<_, _>>()?))
}
